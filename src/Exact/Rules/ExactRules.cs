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

/// <summary>
/// The one place where the exact method asks whether a route fits, and whether a well may be visited. A proof must lose no
/// valid plan, so where the heuristics stay a hair inside the rules, these answers are exact or a hair outside.
/// </summary>
internal sealed class ExactRules(Instance instance)
{
    public FlatInstance Flat { get; } = new(instance);

    public DepotTrips Trips { get; } = new(instance);

    /// <summary>The longest that a route may take, summed in the checker's order.</summary>
    public double Limit => instance.Shift + Instance.ShiftTolerance;

    /// <summary>The same for a relaxation, which may sum in any order.</summary>
    public double RelaxedLimit => Trips.LongestRoute;

    public bool MayIdle => instance.AllowIdle;

    public bool Fits(int[] route) => Checker.RouteMinutes(instance, route) <= Limit;

    /// <summary>False only if no route that fits can visit the well.</summary>
    public bool MayReach(int well) => Trips.MayReach(well);

    /// <summary>Whether a well may be visited on a day, its other visits aside.</summary>
    public bool IsOpen(int well, int day) => day >= Flat.FirstDay[well];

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
}
