using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using ExcelNumberFormat;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Documents.Workbooks;

/// <summary>A workbook stores dates and times as numbers. Only a cell's format says which it is.</summary>
internal sealed partial class CellStyles
{
    /// <summary>The serial number of 1 January 10000.</summary>
    private const double LastDay = 2_958_466;
    private const int DaysFrom1900To1904 = 1462;
    private static readonly DateTime Epoch = new(1899, 12, 30);

    private readonly Dictionary<int, string> codes = [];
    private readonly List<int> formatOfStyle = [];
    private readonly Dictionary<int, (Meaning Meaning, NumberFormat? Format)> known = [];

    private enum Meaning
    {
        Number,
        Duration,
        Date,
    }

    /// <summary>Whether day 0 is in 1904, as in workbooks from old Macs.</summary>
    public bool CountsFrom1904 { get; set; }

    public void AddFormat(int id, string code) => codes[id] = code;

    public void AddStyle(int formatId) => formatOfStyle.Add(formatId);

    public SheetCell Cell(double number, int style)
    {
        var id = style >= 0 && style < formatOfStyle.Count ? formatOfStyle[style] : 0;
        if (!known.TryGetValue(id, out var kind))
            known[id] = kind = Understand(codes.GetValueOrDefault(id) ?? BuiltIn(id));

        // A time of day is a moment of the calendar's first day, in whatever format.
        return kind.Meaning switch
        {
            _ when !(Math.Abs(number) < LastDay - DaysFrom1900To1904) => SheetCell.OfNumber(number, kind.Format),
            Meaning.Duration => SheetCell.OfDuration(number),
            Meaning.Date when number < 1 => SheetCell.OfDuration(number),
            Meaning.Date => DateCell(Epoch.AddDays(number + (CountsFrom1904 ? DaysFrom1900To1904 : 0))),
            _ => SheetCell.OfNumber(number, kind.Format),
        };
    }

    /// <summary>Strict Open XML writes a date or a time as ISO 8601 text.</summary>
    public SheetCell CellOfIso(string text, int style)
    {
        if (text.Contains('P'))
            return SheetCell.OfDuration(XmlConvert.ToTimeSpan(text).TotalDays);
        if (!text.Contains('-'))
            return SheetCell.OfDuration(DateTime.Parse(text.Trim('T', 'Z'), CultureInfo.InvariantCulture).TimeOfDay.TotalDays);

        // Writers disagree on whether day 0 is 30 or 31 December 1899, which only matters before March 1900.
        var moment = DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);
        var days = (moment - Epoch).TotalDays;
        return moment.Year > 1900 ? DateCell(moment) : Cell(days >= 1 ? days - 1 : days, style);
    }

    private static SheetCell DateCell(DateTime moment) => SheetCell.Of(Invariant($"{moment:yyyy-MM-dd}"));

    private static (Meaning, NumberFormat?) Understand(string? code)
    {
        if (
            code is null or "@"
            || code.Equals("General", StringComparison.OrdinalIgnoreCase)
            || new NumberFormat(code) is not { IsValid: true } format
        )
            return (Meaning.Number, null);
        if (!format.IsDateTimeFormat && !format.IsTimeSpanFormat)
            return (Meaning.Number, format);

        var letters = Literals().Replace(code, "").ToLowerInvariant();
        var hasClock = format.IsTimeSpanFormat || letters.AsSpan().ContainsAny('h', 's');
        var hasCalendar =
            letters.Contains('y')
            || letters.Contains("mmm", StringComparison.Ordinal)
            || (letters.Contains('d') && letters.AsSpan().ContainsAny('/', '-'));
        return (hasClock && !hasCalendar ? Meaning.Duration : Meaning.Date, null);
    }

    // The formats that ECMA-376 gives a number and that a workbook does not spell out.
    private static string? BuiltIn(int id) =>
        id switch
        {
            1 => "0",
            2 => "0.00",
            3 or 37 or 38 => "#,##0",
            4 or 39 or 40 => "#,##0.00",
            (>= 18 and <= 21) or (>= 32 and <= 35) or (>= 45 and <= 47) => "[h]:mm:ss",
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => "yyyy-mm-dd",
            _ => null,
        };

    [GeneratedRegex("\"[^\"]*\"|\\\\.|\\[[^\\]]*\\]")]
    private static partial Regex Literals();
}
