using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Documents.Sheets;

/// <summary>Reads the stored values of an xlsx workbook. Formulas give the result that was last saved.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(string path, ReadOnlySpan<byte> bytes) =>
        TextFile.IsCompoundDocument(bytes)
            ? throw new InputException($"{path}: this is an old or password-protected Excel file; save it as xlsx or CSV")
            : TextFile.IsZip(bytes);

    public static List<Sheet> Sheets(string path, byte[] bytes) => Guard(path, () =>
        {
            RefuseIfTooLarge(path, bytes);
            using var reader = Open(bytes);
            var sheets = new List<Sheet>();
            for (var index = 0; index == 0 || reader.NextResult(); index++)
            {
                if (reader.VisibleState is null or "visible")
                    sheets.Add(new Sheet(path, reader.Name ?? "", null, Rows(path, bytes, index)));
            }

            return sheets.Count > 0 ? sheets : throw new InputException($"{path}: the workbook has no visible sheet");
        });

    private static IExcelDataReader Open(byte[] bytes) => ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));

    private static void RefuseIfTooLarge(string path, byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileMegabytes << 20)
            throw new InputException($"{path}: unpacked, it is larger than the limit of {Limits.FileMegabytes} MB a file");
        if (archive.GetEntry("xl/workbook.xml") is null)
            throw new InputException($"{path}: this is not an xlsx workbook; save it as xlsx or CSV");

        // The reader parses a whole sheet before it gives a row, so a lone sheet's rows are counted first, in raw bytes.
        if (
            archive.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)).ToList()
            is not [var only]
        )
            return;
        using var stream = only.Open();
        var block = new byte[1 << 20];
        for (int read, rows = 0; (read = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
        {
            rows += block.AsSpan(0, read).Count("</v></c></row>"u8) + block.AsSpan(0, read).Count("</is></c></row>"u8);
            if (rows > Limits.Wells + (2 * Sheet.TitleRows))
                throw new InputException($"{path}: more rows than the limit of {Limits.Wells} wells");
        }
    }

    private static IEnumerable<SheetRow> Rows(string path, byte[] bytes, int index)
    {
        using var reader = Guard(path, () => Open(bytes));
        for (var skipped = 0; skipped < index; skipped++)
            Guard(path, reader.NextResult);
        for (var number = 1; Guard(path, reader.Read); number++)
        {
            var cells = new SheetCell[reader.FieldCount];
            for (var i = 0; i < cells.Length; i++)
                cells[i] = CellOf(reader, i);
            if (Array.Exists(cells, cell => !cell.IsBlank))
                yield return new SheetRow(number, cells);
        }
    }

    private static SheetCell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            // An error such as #DIV/0! comes as no value.
            null => new SheetCell(""),
            double number => new SheetCell(Invariant($"{number}"), number),
            int number => new SheetCell(Invariant($"{number}"), number),
            TimeSpan span => Duration(span),

            // A time of day is stored as a moment of the calendar's first day.
            DateTime moment => moment.Date <= new DateTime(1900, 1, 1) || moment.Date == new DateTime(1904, 1, 1)
                ? Duration(moment.TimeOfDay)
                : new SheetCell(Invariant($"{moment:yyyy-MM-dd}")),
            var other => SheetCell.Of(Invariant($"{other}")),
        };

    private static SheetCell Duration(TimeSpan span) => new(Invariant($"{span:c}"), Minutes: Math.Round(span.TotalSeconds) / 60);

    // A damaged archive surfaces as any of a dozen exceptions from the zip, XML and workbook readers.
    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw new InputException($"{path}: the workbook is damaged: {fault.Message}");
        }
    }
}
