using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

/// <summary>Reads days as people list them: "sat, sun", "seg a sex", "3-5 March", "2027-03-03; 2027-03-08..2027-03-10", "until 05/03".</summary>
/// <param name="takesNumbers">Whether a bare number is a day of the plan. Beside a date, it is always a day of that month.</param>
internal sealed partial class DayListReader(DateReader dates, bool takesNumbers, bool isPast = false)
{
    public const string NoDays = "is not understood as a date";

    private const int LongestList = 10_000;
    private const int Weekend = 0b100_0001;

    private enum Kind
    {
        Date,
        Number,
        Weekday,
        Weekdays,
        To,
        From,
        After,
        Before,
        Break,
    }

    /// <summary>Whether a bare number has been read as a day of the plan.</summary>
    public bool HasTakenNumbers { get; private set; }

    /// <returns>What is wrong with the text, or null.</returns>
    public string? TryRead(string text, out DayPattern pattern)
    {
        pattern = new DayPattern(0, []);
        var tokens = new List<Token>();
        return text.Length > LongestList
            ? NoDays
            : Scan(Spelt(Header.Unaccented(text)), tokens) ?? Settle(tokens) ?? Join(tokens, ref pattern);
    }

    private static string? Join(List<Token> tokens, ref DayPattern pattern)
    {
        var weekdays = 0;
        var spans = new List<(int First, int Last)>();
        for (var rest = tokens.ToArray().AsSpan(); rest.Length > 0;)
        {
            (int Length, int Weekdays, (int, int)? Span) item = rest switch
            {
                [{ Kind: Kind.Break }, ..] or [{ Kind: Kind.From }, _, { Kind: Kind.To }, ..] => (1, 0, null),
                [{ Kind: Kind.Weekday } a, { Kind: Kind.To }, { Kind: Kind.Weekday } b, ..] => (3, Between(a.Value, b.Value), null),
                [{ Kind: Kind.Number } a, { Kind: Kind.To }, { Kind: Kind.Number } b, ..] => (3, 0, (a.Value, b.Value)),
                [_, { Kind: Kind.To }, ..] => default,
                [{ Kind: Kind.Weekday } a, ..] => (1, 1 << a.Value, null),
                [{ Kind: Kind.Weekdays } a, ..] => (1, a.Value, null),
                [{ Kind: Kind.Number } a, ..] => (1, 0, (a.Value, a.Value)),
                [{ Kind: Kind.From }, { Kind: Kind.Number } a, ..] => (2, 0, (a.Value, DayPattern.Distant)),
                [{ Kind: Kind.To }, { Kind: Kind.Number } b, ..] when spans.Count == 0 => (2, 0, (-DayPattern.Distant, b.Value)),
                [{ Kind: Kind.After }, { Kind: Kind.Number } a, ..] => (2, 0, (a.Value + 1, DayPattern.Distant)),
                [{ Kind: Kind.Before }, { Kind: Kind.Number } b, ..] => (2, 0, (-DayPattern.Distant, b.Value - 1)),
                _ => default,
            };
            if (item.Length == 0)
                return NoDays;
            weekdays |= item.Weekdays;
            if (item.Span is { } span)
                spans.Add(span);
            rest = rest[item.Length..];
        }

        pattern = new DayPattern(weekdays, spans);
        return spans.Exists(span => span.Last < span.First) ? "ends before it begins"
            : pattern.Width == 0 ? NoDays
            : null;
    }

    // A span of weekdays may pass the weekend, as sat-wed does.
    private static int Between(int first, int last) => Enumerable.Range(first, 1 + ((last - first + 7) % 7)).Sum(day => 1 << (day % 7));

    [GeneratedRegex(
        @"\G(?:(?<weekend>weekends?|fi(?:m|n|ns|nes) de semana)|(?<workweek>weekdays?|workdays?|dias? ute?i[sl]|dias? (?:habil|laborable)e?s?)"
            + @"|(?<week>always|daily|every ?day|all(?: days| week)?|s(?:i)?empre|todos(?: [l]?os dias)?)|(?<from>from|since|desde|a partir del?)"
            + @"|(?<after>after|apos|depois|despues)|(?<before>before|antes)"
            + @"|(?<to>to|until|till|through|thru|ate|hasta|ao?s?|al)|(?<and>and|e|y)|(?:del?|do|on|em|en|the|el|los|days?|dias?|every|o))(?![a-z])"
            + @"|\G(?:(?<word>[a-z]+)(?:[- ]feiras?)?\.?(?!\.)|(?<word>[a-z]+)|(?<number>\d{1,4})(?:st|nd|rd|th|º)?(?![\d/])|(?<to>\.\.+|[-–—~]+)|(?<and>[,;|&+/\n])|[\s()]+)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Part();

    [GeneratedRegex(@"(?<![\d/])([2-6])(?:ª|a(?=[ -]feira))|^(?:m ?(?:-|to) ?f|l ?[-a] ?v)$")]
    private static partial Regex Shorthand();

    // In Portuguese, Monday to Friday are 2ª to 6ª.
    private static string Spelt(string text) =>
        Shorthand().Replace(text, found => found.Groups[1].Success ? DayNames.Of(found.Groups[1].Value[0] - '1') : "mon-fri");

    private string? Scan(string text, List<Token> tokens)
    {
        for (var place = 0; place < text.Length;)
        {
            if (DateReader.At(text, place) is { Success: true } written && !dates.IsTuesday(written))
            {
                if (dates.TryRead(written, isPast, out var date) is { } fault)
                    return fault;
                if (tokens is [.., { Kind: Kind.From or Kind.After }] && dates.NeedsYear(written, date))
                    return "needs a year";
                tokens.Add(new Token(Kind.Date, date.DayNumber));
                place += written.Length;
                continue;
            }

            var part = Part().Match(text, place);
            bool Has(string group) => part.Groups[group].Success;
            if (
                !part.Success
                || (Has("word") && DayNames.Weekday(part.Groups["word"].Value) is null)
                || (text == "mar" && !dates.IsSpanish)
            )
                return NoDays;
            Token? token =
                Has("word") ? new(Kind.Weekday, DayNames.Weekday(part.Groups["word"].Value)!.Value)
                : Has("number") && int.TryParse(part.Groups["number"].ValueSpan, CultureInfo.InvariantCulture, out var number)
                    ? new(Kind.Number, number)
                : Has("weekend") ? new(Kind.Weekdays, Weekend)
                : Has("workweek") ? new(Kind.Weekdays, DayPattern.WholeWeek & ~Weekend)
                : Has("week") ? new(Kind.Weekdays, DayPattern.WholeWeek)
                : Has("from") ? new(Kind.From)
                : Has("after") ? new(Kind.After)
                : Has("before") ? new(Kind.Before)
                : Has("to") ? new(Kind.To)
                : Has("and") ? new(Kind.Break)
                : null;
            if (token is { } known)
                tokens.Add(known);
            place += part.Length;
        }

        return null;
    }

    /// <summary>Turns dates and bare numbers into days of the plan, and drops a weekday that only accompanies its date.</summary>
    private string? Settle(List<Token> tokens)
    {
        for (var i = tokens.Count - 1; i >= 0; i--)
        {
            if (tokens[i].Kind != Kind.Weekday)
                continue;
            if (tokens.ElementAtOrDefault(i + 1) is { Kind: Kind.Number } number && !tokens.Skip(i).Any(token => token.Kind == Kind.Date))
            {
                if (dates.Nearest((DayOfWeek)tokens[i].Value, number.Value) is not { } meant)
                    return dates.Start is null ? DateReader.NeedsStart : "is no day within a month of the start; write its month too";
                tokens[i + 1] = new Token(Kind.Date, meant.DayNumber);
            }
            else if (tokens.ElementAtOrDefault(i + 1).Kind == Kind.Number)
            {
                // As in "Wed 3 - Fri 5 March", where the number takes the month of the date that follows.
                tokens.RemoveAt(i);
                continue;
            }

            var next = i + 1 + (tokens.ElementAtOrDefault(i + 1).Kind == Kind.Break ? 1 : 0);
            var beside =
                next < tokens.Count && tokens[next].Kind == Kind.Date ? next
                : i > 0 && tokens[i - 1].Kind == Kind.Date ? i - 1
                : -1;
            if (beside >= 0 && (int)DateOnly.FromDayNumber(tokens[beside].Value).DayOfWeek == tokens[i].Value)
                tokens.RemoveRange(i, beside > i ? beside - i : 1);
            else if (beside >= 0 && Math.Abs(beside - i) == 1)
                return Invariant($"names another weekday than {DateOnly.FromDayNumber(tokens[beside].Value):dddd yyyy-MM-dd}");
        }

        var written = tokens.ToArray();
        for (var i = 0; i < written.Length; i++)
        {
            var (kind, value) = written[i];
            if (kind is Kind.Weekday or Kind.Weekdays && value != DayPattern.WholeWeek && dates.Start is null)
                return DateReader.NeedsStart;
            if (kind is not (Kind.Number or Kind.Date))
                continue;

            var dated = written[i..].Concat(Enumerable.Reverse(written[..i])).Where(token => token.Kind == Kind.Date).Take(1).ToList();
            if (dated is [var near] && DateOnly.FromDayNumber(near.Value) is var date)
            {
                if (kind == Kind.Number && (value < 1 || value > DateTime.DaysInMonth(date.Year, date.Month)))
                    return NoDays;
                var dayNumber = kind == Kind.Date ? value : near.Value - date.Day + value;
                tokens[i] = new Token(Kind.Number, dayNumber - dates.Start!.Value.DayNumber + 1);
            }
            else if (!takesNumbers || value < 1)
            {
                return NoDays;
            }
            else
            {
                HasTakenNumbers = true;
            }
        }

        return null;
    }

    private readonly record struct Token(Kind Kind, int Value = 0);
}
