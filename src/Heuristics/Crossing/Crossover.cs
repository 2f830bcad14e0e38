using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Crossing;

/// <summary>
/// Lets a plan of one day take over a few legs of another. This is the edge assembly crossover of Nagata and Kobayashi, for routes
/// that choose their wells.
/// </summary>
internal sealed class Crossover
{
    /// <summary>With more routes, each child changes too few of them.</summary>
    private const int MostRoutes = 8;

    private const int MostCycles = 20;

    private readonly Solution plan;
    private readonly Evaluator evaluator;
    private readonly Route[] longestFirst;
    private readonly double[] gains;
    private readonly double fleetMinutes;
    private readonly LegSet first;
    private readonly LegSet second;
    private readonly Differences differences;
    private readonly List<Swap> swaps = [];
    private readonly List<Swap> combined = [];
    private readonly List<Cycle> cycles = [];

    // The merit that a child must pass, and the score of the best one that does.
    private double bar;
    private double most;

    private Child child;
    private Child best;

    /// <param name="plan">Receives the children.</param>
    public Crossover(Solution plan, Evaluator evaluator, Rng rng)
    {
        var field = plan.Field;
        (this.plan, this.evaluator) = (plan, evaluator);
        longestFirst = [.. plan.Routes.OrderByDescending(route => route.Shift)];
        fleetMinutes = plan.Routes.Sum(route => route.Shift);
        gains = [.. Enumerable.Range(0, field.Sites).Select(well => field.Steps.Gain(well, Steps.Start, 0, 1))];
        first = new LegSet(field.Sites, plan.Routes.Length);
        second = new LegSet(field.Sites, plan.Routes.Length);
        differences = new Differences(field.Sites, plan.Routes.Length, rng);
        child = new Child(field, gains);
        best = new Child(field, gains);
    }

    /// <summary>Legs have no day here, no vehicle and no direction: a child drives each route the quicker way round.</summary>
    public static bool Suits(Field field) => field is { Days: 1, InstanceRoutes.Length: <= MostRoutes, Pins.Count: 0 };

    /// <summary>The value of a plan, and what its spare minutes are worth.</summary>
    public double Merit(SavedPlan saved)
    {
        var merit = saved.Value;
        foreach (var route in plan.Routes)
            merit += Worth(route.Shift - saved.MinutesOf(route.Index), route.Shift);
        return merit;
    }

    /// <summary>Makes the working plan the most promising of some children, if any promises more than its first parent.</summary>
    public bool Cross(SavedPlan parent, SavedPlan donor)
    {
        first.Load(parent);
        second.Load(donor);
        differences.Begin(first, second);
        var (worth, minutes) = (0.0, 0.0);
        for (var route = 0; route < parent.Routes; route++)
        {
            minutes += parent.MinutesOf(route);
            foreach (var well in parent[route])
                worth += gains[well];
        }

        bar = Merit(parent) - parent.Value + worth - (evaluator.PerMinute * minutes) + (Route.Rounding * evaluator.Visit.Worth);
        most = 0;
        swaps.Clear();
        cycles.Clear();
        for (var start = 0; cycles.Count < MostCycles && differences.AddCycle(swaps); start = swaps.Count)
        {
            var made = Try(CollectionsMarshal.AsSpan(swaps)[start..]);
            var added = made.Minutes - minutes;
            cycles.Add(new Cycle(start, swaps.Count - start, made.Worth - worth - (evaluator.PerMinute * added), added));
        }

        Combine(fleetMinutes - minutes);
        if (most == 0)
            return false;
        plan.Clear();
        for (var rank = 0; rank < longestFirst.Length; rank++)
            plan.Replace(longestFirst[rank], 1, 0, best.WellsOf(rank));
        return true;
    }

    /// <returns>The child, until the next call.</returns>
    private Child Try(ReadOnlySpan<Swap> taken)
    {
        var made = child;
        made.Become(first, taken, evaluator.PerMinute + (Tuning.SpareShare * evaluator.Visit.WorthOfMinute));
        var gain = made.Worth - (evaluator.PerMinute * made.Minutes) - bar;
        for (var rank = 0; rank < longestFirst.Length; rank++)
            gain += Worth(longestFirst[rank].Shift - made.MinutesOf(rank), longestFirst[rank].Shift);

        // The less that a child takes over for its gain, the longer the plans stay unlike.
        if (gain / Math.Sqrt(Math.Sqrt(taken.Length)) is var score && score > most)
            (best, child, most) = (made, best, score);
        return made;
    }

    /// <summary>
    /// One cycle may free the minutes that another needs. So it tries the best pair, with any further cycles that then gain.
    /// </summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Combine(double spare)
    {
        var shift = fleetMinutes;
        var (one, other, merit) = (-1, -1, Worth(spare, shift));
        for (var i = 0; i < cycles.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var both = cycles[i].Gain + cycles[j].Gain + Worth(spare - cycles[i].Minutes - cycles[j].Minutes, shift);
                if (both > merit)
                    (one, other, merit) = (i, j, both);
            }
        }

        if (one < 0)
            return;
        combined.Clear();
        spare -= Take(cycles[one]) + Take(cycles[other]);
        for (var i = 0; i < cycles.Count; i++)
        {
            if (i != one && i != other && cycles[i].Gain + Worth(spare - cycles[i].Minutes, shift) > Worth(spare, shift))
                spare -= Take(cycles[i]);
        }

        Try(CollectionsMarshal.AsSpan(combined));
    }

    /// <returns>The minutes that it adds.</returns>
    private double Take(Cycle cycle)
    {
        combined.AddRange(CollectionsMarshal.AsSpan(swaps).Slice(cycle.First, cycle.Count));
        return cycle.Minutes;
    }

    // The more minutes must be filled or shed, the worse are the wells that are left for it.
    private double Worth(double spare, double shift) =>
        spare * evaluator.Visit.WorthOfMinute * ((spare > 0 ? Tuning.SpareShare : Tuning.OvertimeShare) - (spare / shift));

    /// <summary>Some swaps, and the value and minutes that they add by themselves.</summary>
    private readonly record struct Cycle(int First, int Count, double Gain, double Minutes);
}
