namespace PrpUmp.Planning;

/// <summary>
/// What the dispatch files show besides the plan. Without a date and a time, they count days from 1 and minutes from the
/// start of the shift.
/// </summary>
public sealed record DispatchOptions
{
    /// <summary>The date of day 1.</summary>
    public DateOnly? StartDate { get; init; }

    /// <summary>When each shift begins.</summary>
    public TimeOnly? StartTime { get; init; }

    /// <summary>A name for each vehicle, in order. By default they have only numbers.</summary>
    public IReadOnlyList<string> VehicleNames { get; init; } = [];

    /// <summary>Sentences for the plan page on how the field was read, as <see cref="WellTable"/> gives them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>By day, then vehicle: the minute of the day at which a roster lets the shift begin. It goes before <see cref="StartTime"/>.</summary>
    internal IReadOnlyList<double?> ShiftStarts { get; init; } = [];

    /// <summary>Whether anything is known of visits before day 1.</summary>
    internal bool KnowsPast { get; init; }
}
