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

    /// <summary>Sentences for the plan page on how the field was read, as <see cref="WellTable"/> gives them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
