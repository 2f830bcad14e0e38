using System.IO.Compression;
using NPOI.SS.UserModel;
using NPOI.XSSF.UserModel;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Documents.Workbooks;

/// <summary>The sheets of an xlsx or xls file, as a spreadsheet shows them.</summary>
internal sealed class Workbook(IWorkbook book)
{
    /// <summary>A title may be merged across the whole sheet; its value is not repeated further than this.</summary>
    private const int MostColumnsFilled = 500;

    private readonly Formulas formulas = new(book);
    private readonly Dictionary<short, CellFormat> formats = [];
    private readonly bool countsFrom1904 = book.IsDate1904();

    public static List<Sheet> Read(string path, byte[] bytes)
    {
        try
        {
            if (UnpackedBytes(bytes) > Limits.WorkbookMegabytes << 20)
                throw new InputException(
                    $"{path}: unpacked, it is larger than the limit of {Limits.WorkbookMegabytes} MB a workbook; save the sheet as CSV"
                );

            using var book = WorkbookFactory.Create(new MemoryStream(bytes), readOnly: true);
            return book.NumberOfSheets > 0 ? new Workbook(book).Sheets(path) : throw new InputException($"{path}: the workbook has no sheet");
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // The library tells damage from a form that it lacks only by the words of its message.
            throw new InputException(
                $"{path}: this workbook cannot be opened. It may be damaged, have a password, or be in a rare form such as Strict Open XML; "
                    + $"open it in a spreadsheet and save it as a plain xlsx or CSV. The cause was: {fault.Message.ReplaceLineEndings(" ")}"
            );
        }
    }

    private static double UnpackedBytes(byte[] bytes)
    {
        using var archive = TextFile.IsZip(bytes) ? new ZipArchive(new MemoryStream(bytes)) : null;
        return archive?.Entries.Sum(entry => (double)entry.Length) ?? bytes.Length;
    }

    private List<Sheet> Sheets(string path) =>
        [
            .. from i in Enumerable.Range(0, book.NumberOfSheets)
               let isHidden = book.IsSheetHidden(i) || book.IsSheetVeryHidden(i)
               select new Sheet(path, book.GetSheetName(i) ?? "", null, Rows(book.GetSheetAt(i))) { IsHidden = isHidden },
        ];

    /// <summary>Every cell of a merged range gets the value that the range shows.</summary>
    private List<SheetRow> Rows(ISheet sheet)
    {
        var startingIn = sheet.MergedRegions.ToLookup(range => range.FirstRow);
        var merged = new List<(int LastRow, int Column, SheetCell Value)>();
        var rows = new List<SheetRow>();
        foreach (var row in sheet.OrderBy(row => row.RowNum))
        {
            var cells = row.Select(cell => (Column: cell.ColumnIndex, Value: ValueOf(cell))).Where(cell => !cell.Value.IsBlank).ToList();
            merged.RemoveAll(cell => cell.LastRow < row.RowNum);
            merged.AddRange(
                from range in startingIn[row.RowNum]
                from first in cells.Where(cell => cell.Column == range.FirstColumn)
                from right in Enumerable.Range(0, Math.Min(range.LastColumn - range.FirstColumn + 1, MostColumnsFilled))
                select (range.LastRow, first.Column + right, first.Value with { IsMergedFromLeft = right > 0 })
            );
            if (cells.Count == 0)
                continue;

            cells.AddRange(merged.Select(cell => (cell.Column, cell.Value)));
            var filled = new SheetCell[cells.Max(cell => cell.Column) + 1];
            cells.ForEach(cell => filled[cell.Column] = cell.Value);
            rows.Add(new SheetRow(row.RowNum + 1, filled) { IsHidden = row.ZeroHeight || (row as XSSFRow)?.GetCTRow().ht == 0 });
        }

        return rows;
    }

    private SheetCell ValueOf(ICell cell) =>
        (cell.CellType != CellType.Formula ? cell.CellType : formulas.HasResult(cell) ? cell.CachedFormulaResultType : CellType.Formula) switch
        {
            CellType.String => SheetCell.Of(cell.StringCellValue),
            CellType.Numeric => FormatOf(cell.CellStyle).Cell(cell.NumericCellValue, countsFrom1904),
            CellType.Boolean => SheetCell.Of(cell.BooleanCellValue.ToString()),
            CellType.Error => SheetCell.OfError(ErrorIn(cell)),
            CellType.Formula => SheetCell.OfError("a formula with no saved value"),
            _ => default,
        };

    // The library has no code for the newer errors of xlsx, such as #SPILL!.
    private static string ErrorIn(ICell cell) => cell is XSSFCell named ? named.ErrorCellString : FormulaError.ForInt(cell.ErrorCellValue).String;

    private CellFormat FormatOf(ICellStyle style) =>
        formats.TryGetValue(style.DataFormat, out var format) ? format : formats[style.DataFormat] = new CellFormat(style);
}
