using System.Text.RegularExpressions;
using ExcelNumberFormat;
using NPOI.SS.UserModel;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Documents.Workbooks;

/// <summary>A workbook stores dates and times as numbers. Only a cell's format says which it is.</summary>
internal sealed partial class CellFormat
{
    /// <summary>A number of days past this is no date of any calendar that a workbook has.</summary>
    private const double LastDay = 2_950_000;

    /// <summary>Under a format that has a clock and no year, fewer days than this are a duration and more are a date.</summary>
    private const double LongestDuration = 3000;
    private const int DaysFrom1900To1904 = 1462;

    private readonly NumberFormat? format;
    private readonly bool isTime;
    private readonly bool mayBeDuration;

    public CellFormat(ICellStyle style)
    {
        // ECMA-376 reserves these numbers for East Asian times and dates, and a workbook does not spell them out.
        var code = style.DataFormat switch
        {
            >= 32 and <= 35 => "h:mm:ss",
            (>= 27 and <= 36) or (>= 50 and <= 58) when style.GetDataFormatString() is null or ['r', ..] or "General" => "yyyy-mm-dd",
            _ => style.GetDataFormatString(),
        };
        if (code is null or "@" || code.Equals("General", StringComparison.OrdinalIgnoreCase) || new NumberFormat(code) is not { IsValid: true } valid)
            return;

        var letters = Literals().Replace(code, "").ToLowerInvariant();
        format = valid;
        isTime = valid.IsDateTimeFormat || valid.IsTimeSpanFormat;
        mayBeDuration = valid.IsTimeSpanFormat || (letters.AsSpan().ContainsAny('h', 's') && !letters.Contains('y'));
    }

    /// <param name="countsFrom1904">Whether day 0 is in 1904, as in workbooks from old Macs.</param>
    public SheetCell Cell(double number, bool countsFrom1904) =>
        !isTime ? SheetCell.OfNumber(number, format)
        : !(Math.Abs(number) < LastDay) ? SheetCell.OfNumber(number)
        : number < (mayBeDuration ? LongestDuration : 1) ? SheetCell.OfDuration(number, mayBeDuration && number >= 0 ? format : null)
        : SheetCell.Of(Invariant($"{DateTime.FromOADate(number + (countsFrom1904 ? DaysFrom1900To1904 : 0)):yyyy-MM-dd}"));

    [GeneratedRegex("\"[^\"]*\"|\\\\.|\\[[^\\]]*\\]")]
    private static partial Regex Literals();
}
