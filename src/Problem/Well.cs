namespace PrpUmp.Problem;

/// <summary>A place in the plane, or on the globe with <see cref="X"/> as longitude and <see cref="Y"/> as latitude.</summary>
public readonly record struct Position(double X, double Y);

/// <summary>A well that yields its whole volume at every visit.</summary>
/// <param name="Service">Minutes spent at the well.</param>
/// <param name="RefillDays">Whole days that must pass between two visits.</param>
public sealed record Well(string Id, double Volume, double Service, int RefillDays)
{
    private readonly DaySet closedDays = DaySet.Empty;

    /// <summary>The first day, counted from 1, on which the well is ready.</summary>
    public int FirstDay { get; init; } = 1;

    /// <summary>The days, counted from 1, on which the well may not be visited.</summary>
    public IReadOnlyList<int> ClosedDays
    {
        get => closedDays;
        init => closedDays = value.Count == 0 ? DaySet.Empty : new DaySet(value);
    }

    /// <summary>The well must be visited on or before this day, even if it is dry. A day past the horizon asks nothing.</summary>
    public int? DueDay { get; init; }

    /// <summary>Optional when travel is a matrix.</summary>
    public Position? Position { get; init; }

    internal bool IsClosedOn(int day) => closedDays.Has(day);
}
