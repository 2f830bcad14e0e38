using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Rules;

/// <summary>
/// The days from <paramref name="First"/> to <paramref name="Last"/> of one well: a row of the master counts its visits on
/// them.
/// </summary>
internal readonly record struct Window(int Well, int First, int Last)
{
    public bool Covers(int day) => day >= First && day <= Last;
}

/// <summary>The vehicles that have the same shift on one day, and so are interchangeable.</summary>
/// <param name="Vehicles">Counted from 0.</param>
internal sealed record Squad(int Day, double Shift, int[] Vehicles)
{
    /// <summary>The longest that a route may take, summed in the checker's order.</summary>
    public double Limit => Shift + Instance.ShiftTolerance;
}

/// <summary>
/// The one place where the exact method asks whether a route fits, and whether a well may be visited. A proof must lose no
/// valid plan, so where the heuristics stay a hair inside the rules, these answers are exact or a hair outside.
/// </summary>
internal sealed class ExactRules(Instance instance)
{
    private bool? isReversible;

    public FlatInstance Flat { get; } = new(instance);

    public DepotTrips Trips { get; } = new(instance);

    /// <summary>By day, and within a day the longest shift first. A vehicle that is off is in none.</summary>
    public Squad[] Squads { get; } =
    [
        .. instance
            .ShiftRows()
            .SelectMany(
                (shifts, day) =>
                    Enumerable
                        .Range(0, shifts.Length)
                        .Where(vehicle => shifts[vehicle] > 0)
                        .GroupBy(vehicle => shifts[vehicle], (shift, vehicles) => new Squad(day, shift, [.. vehicles]))
                        .OrderByDescending(squad => squad.Shift)
            ),
    ];

    /// <summary>The routes of a plan whose vehicles are not off.</summary>
    public int WorkingRoutes => Flat.WorkingRoutes;

    /// <summary>Whether every plan stays valid with its days in reverse order.</summary>
    public bool IsReversible =>
        isReversible ??=
            Flat.DueWells.Length == 0
            && Enumerable
                .Range(0, Flat.Days / 2)
                .All(day =>
                    instance.ShiftsOn(day + 1).Order().SequenceEqual(instance.ShiftsOn(Flat.Days - day).Order())
                    && Enumerable.Range(1, Flat.Sites - 1).All(well => IsOpen(well, day) == IsOpen(well, Flat.Days - 1 - day))
                );

    public bool MayIdle => instance.AllowIdle;

    /// <summary>Summed in the checker's order.</summary>
    public double Minutes(int[] route) => Checker.RouteMinutes(instance, route);

    public bool Fits(int[] route, double shift) => Minutes(route) <= shift + Instance.ShiftTolerance;

    /// <summary>The same for a route that is known to fit some shift.</summary>
    public bool Holds(double shift, int[] route) => shift == instance.Shift || Fits(route, shift);

    /// <summary>False only if no route that fits can visit the well.</summary>
    public bool MayReach(int well) => Trips.MayReach(well);

    /// <summary>Whether a well may be visited on a day, its other visits aside.</summary>
    public bool IsOpen(int well, int day) => Flat.IsOpen(well, day);

    /// <summary>Whether a visit leaves the well unready that many days later.</summary>
    public bool IsStillEmpty(int well, int daysLater) => daysLater <= Flat.Refill[well];

    /// <summary>The refill rule as rows: each of these windows holds at most one visit.</summary>
    public IEnumerable<Window> RefillWindows(int well)
    {
        var first = Flat.FirstDay[well];
        var refill = Flat.Refill[well];
        for (var day = first; day < Flat.Days && (day == first || day + refill < Flat.Days); day++)
            yield return new Window(well, day, Math.Min(Flat.Days - 1, day + refill));
    }

    public IEnumerable<Window> RefillWindows() => Enumerable.Range(1, Flat.Sites - 1).SelectMany(RefillWindows);

    /// <summary>The due days as rows: each of these windows holds at least one visit.</summary>
    public IEnumerable<Window> DueWindows() => Flat.DueWells.Select(well => new Window(well, 0, Flat.DueDay[well]));
}
