namespace PrpUmp.Documents.Sheets;

/// <summary>Some days, as a cell or a header lists them: by weekday, by date, or by their number in the plan.</summary>
/// <param name="Weekdays">A bit for each <see cref="DayOfWeek"/>.</param>
/// <param name="Spans">Days of the plan, counted from 1. They may lie before or after it.</param>
internal sealed record DayPattern(int Weekdays, IReadOnlyList<(int First, int Last)> Spans)
{
    public const int WholeWeek = 0b111_1111;

    /// <summary>Stands for the open end of a span such as "until 5 March".</summary>
    public const int Distant = 10_000_000;

    public static DayPattern EveryDay { get; } = new(WholeWeek, []);

    /// <summary>How many days it names, with a weekday counted once.</summary>
    public long Width => int.PopCount(Weekdays) + Spans.Sum(span => span.Last - span.First + 1L);

    /// <param name="start">The date of day 1. Without it, only the whole week and numbered days can be told.</param>
    public bool Covers(int day, DateOnly? start) =>
        Weekdays == WholeWeek
        || (start is { } date && (Weekdays & (1 << (int)date.AddDays(day - 1).DayOfWeek)) != 0)
        || Spans.Any(span => span.First <= day && day <= span.Last);
}
