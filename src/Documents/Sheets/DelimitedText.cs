using CsvHelper;
using PrpUmp.Problem;

namespace PrpUmp.Documents.Sheets;

/// <summary>Reads CSV and TSV text, whichever separator it uses.</summary>
internal static class DelimitedText
{
    /// <summary>A row of the largest matrix is a tenth of this.</summary>
    private const int LongestRow = 1 << 20;

    // In order of trust: a comma may also be a decimal mark.
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    /// <param name="given">The user's separator. It is passed over in a file that lacks it, as one option serves several files.</param>
    public static Sheet Sheet(string path, ReadOnlyMemory<byte> text, char? given)
    {
        var hint = text.Span.TrimStart((byte)'"');
        if (hint.Length > 4 && System.Text.Ascii.EqualsIgnoreCase(hint[..4], "sep="u8) && MaySeparate((char)hint[4]))
        {
            // The line is emptied and not cut, so that rows keep their numbers.
            var rest = text[(text.Span.IndexOfAny("\r\n"u8) is >= 0 and var end ? end : text.Length)..];
            return new Sheet(path, "", (char)hint[4], Rows(path, rest, (char)hint[4], strict: true));
        }

        var start = text[..Math.Min(text.Length, LongestRow / 2)];
        if (given is { } chosen && start.Span.Contains((byte)chosen))
            return new Sheet(path, "", chosen, Rows(path, text, chosen, strict: true));

        int RegularityBy(char candidate) =>
            Regularity([.. Rows(path, start, candidate, strict: false).Take(2 * Sheets.Sheet.TitleRows).Select(row => row.Cells.Length)]);
        var separator = Separators.MaxBy(RegularityBy);

        // NumPy and R write spaces unless told otherwise. Names have spaces too, so these are the last resort.
        if (RegularityBy(separator) <= 1 && RegularityBy(' ') > 1)
            separator = ' ';
        return new Sheet(path, "", separator, Rows(path, text, separator, strict: true));
    }

    public static bool MaySeparate(char mark) => mark is '\t' or (>= ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(mark);

    /// <summary>How many rows have the same number of cells, or step by one cell as those of a triangular table do.</summary>
    private static int Regularity(List<int> widths)
    {
        var steps = widths.Zip(widths.Skip(1), (above, below) => below - above).ToList();
        var alike = widths.Where(width => width > 1).CountBy(width => width).Select(same => same.Value).DefaultIfEmpty().Max();
        return Math.Max(alike, Math.Abs(steps.Count(step => step == 1) - steps.Count(step => step == -1)));
    }

    private static IEnumerable<SheetRow> Rows(string path, ReadOnlyMemory<byte> text, char separator, bool strict)
    {
        using var reader = CsvReader.Create(
            text,
            new CsvReaderOptions
            {
                Separator = separator,
                HasHeader = false,
                SkipEmptyLines = false,
                TrimWhitespace = separator != ' ',
                WhitespaceCharacters = " ",
                FieldCountMismatch = CsvFieldCountHandling.Allow,
                MalformedData = CsvMalformedDataHandling.Recover,
            }
        );
        for (var number = 1; reader.Read(); number++)
        {
            // A quote that is never closed would swallow the rows after it without a trace.
            if (strict && reader.RawRecord.IndexOfAny("\r\n"u8) >= 0 && HoldsRows(reader, separator))
                throw InputException.At(path, $"row {number}", "a quotation mark opens here and is not closed before the next rows");
            if (reader.RawRecord.Length > LongestRow)
                throw InputException.At(path, $"row {number}", "the row is longer than the limit of 1 MB");
            if (reader.RawRecord.Length < reader.FieldCount)
                continue;

            var cells = new SheetCell[reader.FieldCount];
            for (var i = 0; i < cells.Length; i++)
                cells[i] = SheetCell.Of(reader.GetString(i));
            if (separator == ' ')
                cells = Array.FindAll(cells, cell => !cell.IsBlank);
            if (Array.Exists(cells, cell => !cell.IsBlank))
                yield return new SheetRow(number, cells);
        }
    }

    private static bool HoldsRows(CsvReader reader, char separator)
    {
        if (reader.RawRecord.Count((byte)'"') % 2 == 1)
            return true;

        // A stray quote may also pair with one in a later row. The cell then holds a whole row's separators.
        for (var i = 0; i < reader.FieldCount; i++)
        {
            var cell = reader.GetSpan(i);
            if (cell.IndexOfAny("\r\n"u8) >= 0 && cell.Count((byte)separator) >= Math.Max(3, reader.FieldCount - 1))
                return true;
        }

        return false;
    }
}
