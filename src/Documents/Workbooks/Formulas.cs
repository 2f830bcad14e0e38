using NPOI.OpenXmlFormats.Spreadsheet;
using NPOI.SS.UserModel;
using NPOI.XSSF.UserModel;

namespace PrpUmp.Documents.Workbooks;

/// <summary>
/// Tells a formula's saved result from the 0 or the blank that a program saves when it cannot calculate. The library's own results
/// are never read, since some differ from a spreadsheet's; it only confirms a saved 0 or blank that is in doubt.
/// </summary>
internal sealed class Formulas(IWorkbook book)
{
    private readonly Lazy<IFormulaEvaluator> evaluator = new(() => book.GetCreationHelper().CreateFormulaEvaluator());
    private readonly bool isUncalculated = (book as XSSFWorkbook)?.GetCTWorkbook().calcPr is { fullCalcOnLoad: true };

    private readonly bool isInDoubt =
        (book as XSSFWorkbook)?.GetCTWorkbook().calcPr is { calcMode: ST_CalcMode.manual }
        || Enumerable
            .Range(0, book.NumberOfSheets)
            .SelectMany(book.GetSheetAt)
            .SelectMany(row => row)
            .All(cell => cell.CellType != CellType.Formula || HasPlaceholder(cell));

    public bool HasResult(ICell cell) =>
        !(cell is XSSFCell { CachedFormulaResultType: CellType.Numeric } raw && string.IsNullOrEmpty(raw.GetRawValue()))
        && (!HasPlaceholder(cell) || (!isUncalculated && (!isInDoubt || IsConfirmed(cell))));

    private bool IsConfirmed(ICell cell)
    {
        try
        {
            // The library would give each cell of an array formula the result of the first.
            return !cell.IsPartOfArrayFormulaGroup
                && evaluator.Value.Evaluate(cell) is { } result
                && result.CellType == cell.CachedFormulaResultType
                && (result.CellType == CellType.Numeric ? result.NumberValue == 0 : result.StringValue == cell.StringCellValue);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // It lacks some functions, and cannot follow a link to another file.
            return false;
        }
    }

    private static bool HasPlaceholder(ICell cell) =>
        cell.CachedFormulaResultType switch
        {
            CellType.Numeric => cell.NumericCellValue == 0,
            CellType.String => cell.StringCellValue is "" or "0",
            _ => false,
        };
}
