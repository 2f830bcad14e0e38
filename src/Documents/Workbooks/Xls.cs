using System.Buffers.Binary;
using OpenMcdf;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Documents.Workbooks;

/// <summary>Streams the stored values of a workbook in the format of Excel 97 to 2003.</summary>
internal sealed class Xls(string path, byte[] bytes)
{
    private const int Excel97 = 0x600;
    private const int BufferBytes = 1 << 16;
    private const string BookStream = "Workbook";

    private readonly CellStyles styles = new();
    private readonly List<string> strings = [];

    public List<Sheet> Sheets()
    {
        var sheets = new List<Sheet>();
        foreach (var record in PartAt(0))
        {
            switch (record.Type)
            {
                case XlsRecord.Bof when record.Short() != Excel97:
                    throw Unreadable("is from Excel 95 or earlier");
                case XlsRecord.FilePass:
                    throw Unreadable("is protected by a password");
                case XlsRecord.Date1904:
                    styles.CountsFrom1904 = record.Short() == 1;
                    break;
                case XlsRecord.Format:
                    styles.AddFormat(record.Short(), record.Text(record.Short()));
                    break;
                case XlsRecord.Xf:
                    record.Short();
                    styles.AddStyle(record.Short());
                    break;
                case XlsRecord.BoundSheet when SheetOf(record) is { } sheet:
                    sheets.Add(sheet);
                    break;
                case XlsRecord.Sst:
                    record.Int();
                    for (var count = record.Int(); count > 0; count--)
                        strings.Add(record.Text(record.Short()));
                    break;
            }
        }

        return sheets;
    }

    private static bool IsCell(XlsRecord type) =>
        type
            is XlsRecord.Number
                or XlsRecord.Rk
                or XlsRecord.MulRk
                or XlsRecord.LabelSst
                or XlsRecord.Label
                or XlsRecord.RString
                or XlsRecord.BoolErr
                or XlsRecord.Formula;

    // Thirty bits of a whole number or of a double's top, with a flag for each, and one for hundredths.
    private static double Packed(int bits) =>
        ((bits & 2) != 0 ? bits >> 2 : BitConverter.Int64BitsToDouble((long)(bits & ~3) << 32)) / ((bits & 1) != 0 ? 100 : 1);

    private static SheetCell ErrorCell(int code) =>
        SheetCell.OfError(
            code switch
            {
                0x07 => "#DIV/0!",
                0x0F => "#VALUE!",
                0x17 => "#REF!",
                0x1D => "#NAME?",
                0x24 => "#NUM!",
                0x2A => "#N/A",
                _ => "#NULL!",
            }
        );

    private static SheetCell TruthCell(int truth) => SheetCell.Of(truth == 0 ? "False" : "True");

    private InputException Unreadable(string why) =>
        new($"{path}: this workbook {why}; open it in a spreadsheet and save it as a plain xlsx or CSV");

    /// <summary>The reader, standing on each record in turn of the part that starts here.</summary>
    private IEnumerable<XlsRecords> PartAt(long start)
    {
        using var root = RootStorage.Open(new MemoryStream(bytes));
        var names = root.EnumerateEntries().Select(entry => entry.Name).ToList();
        if (!names.Contains(BookStream, StringComparer.OrdinalIgnoreCase))
            throw Unreadable(
                names.Contains("EncryptedPackage") ? "is protected by a password" : "is from Excel 95 or earlier, or from another program"
            );

        using var book = root.OpenStream(BookStream);
        book.Position = start;
        var records = new XlsRecords(new BufferedStream(book, BufferBytes));
        foreach (var _ in records.OfPart())
            yield return records;
    }

    /// <returns>Null for a chart or a macro sheet.</returns>
    private Sheet? SheetOf(XlsRecords record)
    {
        var start = (uint)record.Int();
        var isHidden = (record.Byte() & 3) != 0;
        if (record.Byte() != 0)
            return null;

        var hiddenRows = new HashSet<int>();
        var outline = new Lazy<SheetOutline>(() => Outline(start, hiddenRows));
        return new Sheet(path, record.Text(record.Byte()), null, SheetOutline.Unmerge(Rows(start, hiddenRows), outline))
        {
            IsHidden = isHidden,
            CountQuickly = () => outline.Value.RowsWithValues,
        };
    }

    private SheetOutline Outline(long start, HashSet<int> hiddenRows)
    {
        const int BytesBeforeRowFlags = 10, HiddenFlag = 0x20;
        var outline = new SheetOutline();
        var lastRow = -1;
        foreach (var record in PartAt(start))
        {
            if (record.Type == XlsRecord.Row)
            {
                var row = record.Short();
                record.Bytes(BytesBeforeRowFlags);
                if ((record.Byte() & HiddenFlag) != 0)
                    hiddenRows.Add(row + 1);
            }
            else if (record.Type == XlsRecord.MergeCells)
            {
                for (var count = record.Short(); count > 0; count--)
                    outline.Merges.Add(new MergedRange(record.Short() + 1, record.Short() + 1, record.Short(), record.Short()));
            }
            else if (IsCell(record.Type) && record.Type != XlsRecord.Formula && record.Short() is var row && row != lastRow)
            {
                lastRow = row;
                outline.RowsWithValues++;
            }
        }

        return outline;
    }

    private IEnumerable<SheetRow> Rows(long start, HashSet<int> hiddenRows)
    {
        var builder = new RowBuilder();
        var (number, column) = (0, 0);
        foreach (var record in PartAt(start))
        {
            // The text that a formula gave follows it in a record of its own.
            if (record.Type == XlsRecord.String)
                builder.Put(column, SheetCell.Of(record.Text(record.Short())));
            if (!IsCell(record.Type))
                continue;

            var next = record.Short() + 1;
            if (next < number)
                throw new InvalidDataException("Its cells are not in the order of their rows.");
            if (next > number && builder.Take(number, hiddenRows.Contains(number)) is { } row)
                yield return row;
            (number, column) = (next, record.Short());
            PutCells(record, column, builder);
        }

        if (builder.Take(number, hiddenRows.Contains(number)) is { } last)
            yield return last;
    }

    private void PutCells(XlsRecords record, int column, RowBuilder builder)
    {
        const int BytesPerPackedCell = 6;
        if (record.Type is XlsRecord.Rk or XlsRecord.MulRk)
        {
            while (record.BytesLeft >= BytesPerPackedCell && record.Short() is var own)
                builder.Put(column++, styles.Cell(Packed(record.Int()), own));
            return;
        }

        var style = record.Short();
        var cell = record.Type switch
        {
            XlsRecord.Number => styles.Cell(BinaryPrimitives.ReadDoubleLittleEndian(record.Bytes(8)), style),
            XlsRecord.LabelSst => SheetCell.Of(strings[record.Int()]),
            XlsRecord.BoolErr => record.Bytes(2) is var pair && pair[1] != 0 ? ErrorCell(pair[0]) : TruthCell(pair[0]),
            XlsRecord.Formula => ResultOf(record.Bytes(8), style),
            _ => SheetCell.Of(record.Text(record.Short())),
        };
        builder.Put(column, cell);
    }

    // A result that is no number has its kind in the first byte.
    private SheetCell ResultOf(ReadOnlySpan<byte> result, int style) =>
        result switch
        {
            [1, _, var truth, _, _, _, 0xFF, 0xFF] => TruthCell(truth),
            [2, _, var code, _, _, _, 0xFF, 0xFF] => ErrorCell(code),
            [.., 0xFF, 0xFF] => default,
            _ => styles.Cell(BinaryPrimitives.ReadDoubleLittleEndian(result), style),
        };
}
