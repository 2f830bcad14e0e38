using NPOI.OpenXmlFormats.Spreadsheet;
using NPOI.SS.UserModel;
using NPOI.XSSF.UserModel;

namespace PrpUmp.Documents.Workbooks;

/// <summary>
/// A formula has the result that a spreadsheet saved with it. A program that cannot calculate saves 0 or nothing in its place,
/// and then the formula is calculated here.
/// </summary>
internal sealed class Formulas(IWorkbook book)
{
    private readonly Lazy<IFormulaEvaluator> evaluator = new(() => book.GetCreationHelper().CreateFormulaEvaluator());

    private readonly bool isUncalculated =
        (book as XSSFWorkbook)?.GetCTWorkbook().calcPr is { fullCalcOnLoad: true } or { calcMode: ST_CalcMode.manual }
        || Enumerable
            .Range(0, book.NumberOfSheets)
            .SelectMany(book.GetSheetAt)
            .SelectMany(row => row)
            .All(cell => cell.CellType != CellType.Formula || HasPlaceholder(cell));

    /// <returns>Whether the cell now holds its formula's result.</returns>
    public bool Settle(ICell cell)
    {
        var lacksResult = cell is XSSFCell { CachedFormulaResultType: CellType.Numeric } raw && string.IsNullOrEmpty(raw.GetRawValue());
        if (!isUncalculated && !lacksResult)
            return true;

        var hadResult = !HasPlaceholder(cell);
        try
        {
            // The library would give each cell of an array formula the result of the first.
            if (cell.IsPartOfArrayFormulaGroup || evaluator.Value.Evaluate(cell) is not { CellType: not CellType.Error })
                return hadResult;
            evaluator.Value.EvaluateFormulaCell(cell);
            return true;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // It lacks some functions, and cannot follow a link to another file.
            return hadResult;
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
