namespace PrpUmp.Planning;

/// <summary>What places a plan in the calendar. Without these, the files count days from 1 and minutes from the start of the shift.</summary>
public sealed record DispatchOptions
{
    /// <summary>The date of day 1.</summary>
    public DateOnly? StartDate { get; init; }

    /// <summary>When each shift begins.</summary>
    public TimeOnly? StartTime { get; init; }
}
