using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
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

    /// <summary>A child is filled from a table of all legs, which then takes 100 MB.</summary>
    private const int MostSites = RowCache.MostWholeSites;

    private const int MostCycles = 20;
    private const int Neighbours = 10;

    // As shares of what a typical minute yields: what the first minute to spare is worth, and what the first of overtime costs.
    private const double SpareShare = 0.45;
    private const double OvertimeShare = 0.7;

    private readonly WorkingPlan plan;
    private readonly Tour[] longestFirst;
    private readonly LegSet first;
    private readonly LegSet second;
    private readonly Differences differences;
    private readonly List<Swap> swaps = [];
    private readonly List<Swap> combined = [];
    private readonly List<Cycle> cycles = [];
    private TypicalVisit visit;

    // The merit that a child must pass, and the score of the best one that does.
    private double bar;
    private double most;

    private Child child;
    private Child best;

    /// <param name="plan">Receives the children.</param>
    public Crossover(WorkingPlan plan, int[][] neighbours, Rng rng)
    {
        var flat = plan.Flat;
        this.plan = plan;
        longestFirst = [.. plan.Working.OrderByDescending(tour => tour.Shift)];
        first = new LegSet(flat.Sites, flat.WorkingRoutes);
        second = new LegSet(flat.Sites, flat.WorkingRoutes);
        differences = new Differences(flat.Sites, flat.WorkingRoutes, rng);
        child = new Child(flat, neighbours);
        best = new Child(flat, neighbours);
    }

    /// <summary>Legs have no day here, and no direction: a child drives each route the quicker way round.</summary>
    public static bool Suits(FlatInstance flat) =>
        flat.Days == 1 && flat.WorkingRoutes is > 0 and <= MostRoutes && flat.Sites <= MostSites;

    /// <summary>By well, the nearest other wells; none for those that it has no time for.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public static int[][] FindNeighbours(FlatInstance flat, Func<bool> shouldStop)
    {
        var lists = new int[flat.Sites][];
        var nearest = new Shortlist(Neighbours);
        for (var well = 1; well < flat.Sites; well++)
        {
            nearest.Reset(Neighbours, float.NegativeInfinity);
            for (var other = shouldStop() ? flat.Sites : 1; other < flat.Sites; other++)
            {
                if (other != well)
                    nearest.Consider(other, (float)(-flat.Minutes(well, other) / flat.LongestShift));
            }

            lists[well] = nearest.Wells.ToArray();
        }

        return lists;
    }

    /// <summary>The volume of a plan, and what its spare minutes are worth.</summary>
    public static double Merit(Snapshot plan, TypicalVisit visit)
    {
        var merit = plan.Volume;
        foreach (var tour in plan.Tours)
            merit += tour.IsOff() ? 0 : Worth(tour.Slack(), tour.Shift, visit);
        return merit;
    }

    /// <summary>Makes the working plan the most promising of some children, if any promises more than its first parent.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Cross(Snapshot parent, Snapshot donor, TypicalVisit visit)
    {
        first.Load(parent.Tours);
        second.Load(donor.Tours);
        differences.Begin(first, second);
        this.visit = visit;
        bar = Merit(parent, visit) + (plan.Flat.Negligible * visit.MinuteWorth);
        most = 0;
        var minutes = 0.0;
        foreach (var tour in parent.Tours)
            minutes += tour.Minutes;
        swaps.Clear();
        cycles.Clear();
        for (var start = 0; cycles.Count < MostCycles && differences.AddCycle(swaps); start = swaps.Count)
        {
            var made = Try(CollectionsMarshal.AsSpan(swaps)[start..]);
            cycles.Add(new Cycle(start, swaps.Count - start, made.Volume - parent.Volume, made.Minutes - minutes));
        }

        Combine(plan.Flat.FleetMinutes - minutes);
        if (most == 0)
            return false;
        plan.Clear();
        for (var rank = 0; rank < longestFirst.Length; rank++)
            plan.Assign(longestFirst[rank], best.WellsOf(rank));
        return true;
    }

    /// <returns>The child, until the next call.</returns>
    private Child Try(ReadOnlySpan<Swap> taken)
    {
        var made = child;
        made.Become(first, taken, SpareShare * visit.MinuteWorth);
        var gain = made.Volume - bar;
        for (var rank = 0; rank < longestFirst.Length; rank++)
            gain += Worth(longestFirst[rank].Shift - made.MinutesOf(rank), longestFirst[rank].Shift, visit);

        // The less that a child takes over for its gain, the longer the plans stay unlike.
        if (gain / Math.Sqrt(Math.Sqrt(taken.Length)) is var score && score > most)
            (best, child, most) = (made, best, score);
        return made;
    }

    /// <summary>One cycle may free the minutes that another needs. So it tries the best pair, with any further cycles that then gain.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Combine(double spare)
    {
        var shift = plan.Flat.FleetMinutes;
        var (one, other, merit) = (-1, -1, Worth(spare, shift, visit));
        for (var i = 0; i < cycles.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var both = cycles[i].Volume + cycles[j].Volume + Worth(spare - cycles[i].Minutes - cycles[j].Minutes, shift, visit);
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
            if (i != one && i != other && cycles[i].Volume + Worth(spare - cycles[i].Minutes, shift, visit) > Worth(spare, shift, visit))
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
    private static double Worth(double spare, double shift, TypicalVisit visit) =>
        spare * visit.MinuteWorth * ((spare > 0 ? SpareShare : OvertimeShare) - (spare / shift));

    /// <summary>Some swaps, and the volume and minutes that they add by themselves.</summary>
    private readonly record struct Cycle(int First, int Count, double Volume, double Minutes);
}
