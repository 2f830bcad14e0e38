using System.Runtime.CompilerServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Walks;

/// <summary>
/// The wells that walks may use, renumbered as nodes with the depot as 0, and a clock that counts whole steps. Legs are rounded down,
/// and what that would gain is taken back by charging every true minute at a rate, and refunding what the steps allow.
/// </summary>
internal sealed class WalkField
{
    /// <summary>The steps in a vector, the same on every processor; and the most vectors in a <see cref="Block"/>.</summary>
    public const int Lanes = 16;
    private const int MostVectors = 4;

    /// <summary>Every pair of nodes has a leg, at about 25 bytes each while the graph is built.</summary>
    public const int MostNodes = 4000;

    // The steps to a shift that are tried in turn, until the legs that must be lengthened add little; and the most that they may add.
    private static readonly int[] Resolutions = [512, 768, 1024, 1536, 2048, 3072];
    private const double LittleStretch = 0.04;
    private const double MostStretch = 0.5;

    private const double Rounding = 1e-12;

    private readonly ExactRules rules;
    private readonly bool keepsAll;
    private readonly double stepsPerMinute;

    // The most minutes that lengthened legs add to a route.
    private readonly double stretch;

    // By step. Rounding takes less than a step from each stop.
    private readonly int[] mostStopsBy;

    /// <param name="leastRate">The lowest charge for a minute at which wells that yield less are left out; null keeps them all.</param>
    /// <param name="fineness">Multiplies the steps.</param>
    public WalkField(ExactRules rules, double? leastRate, int fineness = 1)
    {
        this.rules = rules;
        keepsAll = leastRate is null || rules.Flat.HasRoads;
        Site = [0, .. Wells(rules, keepsAll ? null : leastRate)];
        var shift = rules.Trips.LongestRoute;
        var shortest = Nodes <= MostNodes ? ShortestLegs() : [];
        foreach (var steps in Resolutions)
        {
            stepsPerMinute = fineness * steps / shift;
            stretch = Stretch(shortest, shift, Lanes);
            if (stretch <= LittleStretch * shift)
                break;
        }

        MinutesPerStep = 1 / stepsPerMinute;
        LeastPoorService = rules.Flat.Service.Where(service => service > 0 && !keepsAll).Append(double.PositiveInfinity).Min();
        Block = Lanes * Enumerable.Range(1, MostVectors).Last(vectors => Stretch(shortest, shift, Lanes * vectors) <= stretch);
        IsUsable = Nodes <= MostNodes && stretch <= MostStretch * shift;
        Steps = IsUsable ? LastStep(shift) + 1 : 0;
        mostStopsBy = MostStops(shortest);
    }

    public int[] Site { get; }

    public int Nodes => Site.Length;

    /// <summary>False if the wells are too many, or so many legs take so little time that steps cannot count them.</summary>
    public bool IsUsable { get; }

    /// <summary>The steps computed at once. Every leg between wells counts at least this many.</summary>
    public int Block { get; }

    /// <summary>How many different times a walk can have.</summary>
    public int Steps { get; }

    public double MinutesPerStep { get; }

    /// <summary>Of the wells that may be left out although they have a prize; infinite if none may.</summary>
    public double LeastPoorService { get; }

    /// <summary>The most minutes that rounding takes from a route.</summary>
    public double MostHidden => mostStopsBy[^1] * MinutesPerStep;

    public double LongestRoute => rules.Trips.LongestRoute;

    /// <summary>The travel of a leg, and the service at its end.</summary>
    public double Minutes(int from, int to) => rules.Flat.Minutes(Site[from], Site[to]) + rules.Flat.Service[Site[to]];

    public int StepsOf(int from, int to) => Math.Max(from == 0 ? 0 : Block, WholeSteps(Minutes(from, to)));

    /// <summary>No part of a route that takes at most these minutes counts more steps; negative if no time is left.</summary>
    public int LastStep(double minutes) => minutes < 0 ? -1 : (int)((minutes + stretch) * stepsPerMinute * (1 + Rounding));

    /// <summary>The last step at which a route of this shift can leave the node and go straight home.</summary>
    public int LastStepHome(int node, double shift) => LastStep(DepotTrips.Widened(shift) - Minutes(node, 0));

    /// <summary>The same by any way home, in the longest shift.</summary>
    public int LastStepAt(int node) => LastStep(LongestRoute - rules.Trips.Home[Site[node]]);

    /// <summary>Of a route that leaves its last well at this step, and then takes so long to get home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Duration DurationAt(int step, double home) =>
        new(
            (((step * MinutesPerStep) + home) * (1 - (4 * Rounding))) - stretch,
            (((step + mostStopsBy[step]) * MinutesPerStep) + home) * (1 + (4 * Rounding))
        );

    /// <summary>Whether a best walk may need the node at these prizes, which are by site.</summary>
    public bool IsWorthVisiting(int node, double[] prize, double rate) =>
        keepsAll ? double.IsFinite(prize[Site[node]]) : prize[Site[node]] > rate * rules.Flat.Service[Site[node]];

    /// <summary>Of a walk, as sites; null unless it has only nodes of this field, and ends in time by its clock.</summary>
    public Duration? DurationOf(int[] walk, double shift)
    {
        var (last, steps) = (0, 0);
        foreach (var site in walk)
        {
            if (Array.BinarySearch(Site, site) is not (> 0 and var node))
                return null;
            (last, steps) = (node, steps + StepsOf(last, node));
        }

        return steps <= LastStepHome(last, shift) ? DurationAt(steps, Minutes(last, 0)) : null;
    }

    /// <summary>False only if no route that fits drives the leg.</summary>
    public bool MayDrive(int from, int to) =>
        from != to
        && rules.Trips.Out[Site[from]] + rules.Flat.Service[Site[from]] + Minutes(from, to) + rules.Trips.Home[Site[to]] <= LongestRoute;

    /// <summary>By node, its place on a tour from the depot that always goes on to the nearest node left.</summary>
    public int[] RanksAlongTour()
    {
        var rank = new int[Nodes];
        for (var (place, last) = (1, 0); place < Nodes; rank[last] = place++)
        {
            var (from, least) = (last, double.PositiveInfinity);
            for (var node = 1; node < Nodes; node++)
            {
                if (rank[node] == 0 && rules.Flat.Minutes(Site[from], Site[node]) is var minutes && minutes <= least)
                    (last, least) = (node, minutes);
            }
        }

        return rank;
    }

    // Where skipping a well never lengthens a route, one that yields less than its service is charged is better skipped.
    private static IEnumerable<int> Wells(ExactRules rules, double? rate)
    {
        var flat = rules.Flat;
        return Enumerable
            .Range(1, flat.Sites - 1)
            .Where(well => rules.MayReach(well) && flat.FirstDay[well] < flat.Days)
            .Where(well => rate is null || flat.DueDay[well] >= 0 || flat.Volume[well] > rate * flat.Service[well]);
    }

    private int WholeSteps(double minutes) => (int)Math.Min(Steps, minutes * stepsPerMinute * (1 - Rounding));

    // Every stop but the first is reached from another well.
    private int[] MostStops(double[] shortest)
    {
        var most = new int[Steps];
        for (var (step, stops, taken) = (0, 1, 0); step < Steps; most[step++] = stops)
        {
            while (stops <= shortest.Length && taken + Math.Max(Block, WholeSteps(shortest[stops - 1])) is var more && more <= step)
                (stops, taken) = (stops + 1, more);
        }

        return most;
    }

    /// <summary>The shortest leg into each well from another, in rising order.</summary>
    private double[] ShortestLegs()
    {
        var shortest = new double[Nodes - 1];
        for (var to = 1; to < Nodes; to++)
        {
            var least = LongestRoute;
            for (var from = 1; from < Nodes; from++)
                least = from == to ? least : double.MinNative(least, Minutes(from, to));
            shortest[to - 1] = least;
        }

        Array.Sort(shortest);
        return shortest;
    }

    // A route enters each well once, and gains most by entering as many of the quickest as its shift holds.
    private double Stretch(double[] shortest, double shift, int block)
    {
        var least = block / stepsPerMinute * (1 + (4 * Rounding));
        var (used, added) = (0.0, 0.0);
        foreach (var leg in shortest.TakeWhile(leg => leg < least && used <= shift))
            (used, added) = (used + leg, added + least - leg);
        return added;
    }
}
