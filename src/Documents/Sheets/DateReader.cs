using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

/// <summary>
/// Reads one table's dates as people write them. Only a date like 03/04 can be read in two ways; it follows the user's
/// choice, else what the table's other dates or its headers show.
/// </summary>
/// <param name="texts">The cells and headers that may show the order.</param>
/// <param name="start">The date of day 1. A date without a year lies after it, or not long before.</param>
internal sealed class DateReader(IEnumerable<string> texts, bool? isDayFirst, DateOnly? start)
{
    public const string NeedsStart = "needs --start-date, the date of day 1";

    /// <summary>How far back a date without a year may lie, and how far from the start a weekday with a bare day of the month.</summary>
    private const int RecentDays = 90;
    private const int NearDays = 45;

    private const string Ordinal = "(?:st|nd|rd|th|º|°|o)?";
    private const string Time = @"(?:[ t]+\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?:z|[+-]\d\d:\d\d)?)?";

    // A spreadsheet counts days from here, and shows the count where a cell has lost its format.
    private static readonly DateOnly SerialEpoch = new(1899, 12, 30);
    private static readonly string Month = $@"(?<month>{DayNames.MonthPattern})(?![a-z])\.?";

    private static readonly Regex Date = new(
        @"\G(?:(?<y>\d{4})[-/.](?<m>\d\d?)[-/.](?<d>\d\d?)|(?<y>(?:19|20)\d\d)(?<m>\d\d)(?<d>\d\d)|(?<serial>[3-7]\d{4})(?:[.,]0+)?"
            + @"|(?<a>\d\d?)(?<mark>[-/.])(?<b>\d\d?)\k<mark>(?<y>\d{4}|\d\d)|(?<a>\d\d?)/(?<b>\d\d?)(?!/)"
            + $@"|(?<d>\d\d?)(?<mark>[-/ ]){Month}\k<mark>(?<y>\d\d)(?![\d/:]| ?(?:de )?{Month})"
            + $@"|(?<d>\d\d?){Ordinal}[ ./-]*(?:de |of )?{Month}(?:[ ,./-]*(?:del? )?(?<y>\d{{4}})(?![-/]\d\d?[-/]))?"
            + $@"|{Month}[ -]*(?<d>\d\d?)(?![\d/]){Ordinal}(?:[ ,-]+(?<y>\d{{4}})(?![-/]\d\d?[-/]))?)(?!\d){Time}",
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    );

    private static readonly Regex SpanishWord = new(
        @"\b(?:lun|mie|jue|vie|cerrad|cierre|fecha\b|fechas|camion|vehiculo)",
        RegexOptions.CultureInvariant
    );

    // Whether the day comes first, as a header such as "due (dd/mm/yyyy)" states it, and as the dates themselves show it.
    private readonly Lazy<bool?> stated = new(() => TheOnly(texts.Distinct().Select(OrderStatedIn)));
    private readonly Lazy<bool?> shown = new(() =>
        TheOnly(texts.Distinct().SelectMany(All).Where(date => !(Part(date, "a") > 12 && Part(date, "b") > 12)).Select(OwnOrder))
    );

    private readonly Lazy<bool> isSpanish = new(() => texts.Any(text => SpanishWord.IsMatch(Header.Unaccented(text))));

    public DateOnly? Start => start;

    /// <summary>Whether the table shows Spanish, in which mar is a Tuesday too.</summary>
    public bool IsSpanish => isSpanish.Value;

    /// <summary>A sentence on how dates like 03/04 were read, if there were any.</summary>
    public string? OrderUsed { get; private set; }

    /// <summary>The date that begins at a place in a text which is in small letters without accents.</summary>
    public static Match At(string text, int place) => Date.Match(text, place);

    /// <summary>Whether the text has a date in it, readable or not.</summary>
    public static bool HoldsDate(string text) => All(text).Any();

    /// <summary>Whether what looks like "Mar 13" is Tuesday the 13th.</summary>
    public bool IsTuesday(Match written) =>
        written.Groups["month"] is { Value: "mar" } month && month.Index == written.Index && !written.Groups["y"].Success && IsSpanish;

    /// <summary>Whether a date without a year lies so far ahead that, as the start of a span, it may as well be last year's.</summary>
    public bool NeedsYear(Match written, DateOnly date) =>
        !written.Groups["y"].Success && !written.Groups["serial"].Success && date.DayNumber - start?.DayNumber > RecentDays;

    /// <summary>The date near the start that is meant by "Wed 7"; null if there is none.</summary>
    public DateOnly? Nearest(DayOfWeek weekday, int dayOfMonth) =>
        Enumerable
            .Range(-NearDays, (2 * NearDays) + 1)
            .OrderBy(Math.Abs)
            .Select(days => start?.AddDays(days))
            .FirstOrDefault(date => date?.DayOfWeek == weekday && date?.Day == dayOfMonth);

    /// <param name="isPast">Whether a date without a year is the latest up to the start.</param>
    /// <returns>What is wrong with the date, or null.</returns>
    public string? TryRead(Match written, bool isPast, out DateOnly date)
    {
        date = default;
        if (start is not { } anchor)
            return NeedsStart;
        if (Part(written, "serial") is { } serial)
        {
            date = SerialEpoch.AddDays(serial);
            return null;
        }

        var day = Part(written, "d");
        var month = written.Groups["month"].Success ? DayNames.Month(written.Groups["month"].Value) : Part(written, "m");
        if ((Part(written, "a"), Part(written, "b")) is ({ } a, { } b))
        {
            if ((OwnOrder(written) ?? (a == b ? true : isDayFirst ?? stated.Value ?? shown.Value)) is not { } first)
                return "may have the day or the month first; say which with --date-order dmy or --date-order mdy";
            if (a != b && first == !isDayFirst)
                return $"does not fit --date-order {(first ? "mdy" : "dmy")}";
            if (a != b && first == !stated.Value && isDayFirst is null)
                return "does not fit the order that the header gives";
            if (a != b && OwnOrder(written) is null && isDayFirst is null)
                OrderUsed = $"with the {(first ? "day" : "month")} first";
            (day, month) = first ? (a, b) : (b, a);
        }

        var candidates = Years(Part(written, "y"), written.Groups["y"].Length, anchor)
            .Where(year =>
                year is >= 1900 and < 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month.Value)
            )
            .Select(year => new DateOnly(year, month!.Value, day!.Value))
            .ToList();
        if (candidates.Count == 0)
            return "is no day of the calendar";
        bool IsUnlikely(DateOnly each) =>
            isPast ? each > anchor : !written.Groups["y"].Success && anchor.DayNumber - each.DayNumber > RecentDays;
        date = candidates.MinBy(each => (IsUnlikely(each), Math.Abs(each.DayNumber - anchor.DayNumber)));
        return null;
    }

    private static int[] Years(int? year, int digits, DateOnly anchor) =>
        year is not { } given ? [anchor.Year - 1, anchor.Year, anchor.Year + 1]
        : digits == 2 ? [1900 + given, 2000 + given]
        : [given];

    private static int? Part(Match written, string name) =>
        int.TryParse(written.Groups[name].ValueSpan, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static bool? OwnOrder(Match written) =>
        (Part(written, "a") > 12, Part(written, "b") > 12) switch
        {
            (true, false) => true,
            (false, true) => false,
            (true, true) => true,
            _ => null,
        };

    private static IEnumerable<Match> All(string text)
    {
        const int LongestScanned = 2000;
        text = Header.Unaccented(text[..Math.Min(text.Length, LongestScanned)]);
        for (var place = 0; place < text.Length; place++)
        {
            if ((place > 0 && char.IsLetterOrDigit(text[place - 1])) || At(text, place) is not { Success: true } date)
                continue;
            yield return date;
            place += date.Length - 1;
        }
    }

    private static bool? OrderStatedIn(string text)
    {
        var folded = Header.Fold(text);
        bool Has(string part) => folded.Contains(part, StringComparison.Ordinal);
        return Has("ddmm") ? true
            : Has("mmdd") && !Has("yymm") && !Has("aamm") ? false
            : null;
    }

    // A table that shows both orders shows none.
    private static bool? TheOnly(IEnumerable<bool?> orders) =>
        orders.OfType<bool>().Distinct().Take(2).ToList() is [var only] ? only : null;
}
