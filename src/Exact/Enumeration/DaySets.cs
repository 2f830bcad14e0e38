using System.Numerics;
using System.Runtime.CompilerServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Enumeration;

/// <summary>Every set of wells that the whole fleet can visit on one day. Days with the same shifts share one.</summary>
internal sealed class DaySets
{
    /// <summary>The sets of all kinds of day together, at about 20 bytes each.</summary>
    private const long MostSets = 1 << 23;

    private readonly List<SquadSets> squads = [];

    // [k][set]: whether the first k squads can visit exactly that set between them.
    private readonly List<bool[]> covered;

    // Whether the fleet can visit some set that contains this one; found on first use.
    private bool[]? isPartOfDay;

    private DaySets(int sets)
    {
        covered = [new bool[sets]];
        covered[0][0] = true;
        BestVolume = new double[sets];
        BestSet = new int[sets];
    }

    /// <summary>The most volume that the day yields from within a set; minus infinity if the fleet cannot be kept busy.</summary>
    public double[] BestVolume { get; }

    /// <summary>The subset that yields <see cref="BestVolume"/>.</summary>
    public int[] BestSet { get; }

    /// <returns>The sets of each day; null if stopped, or if the days differ too much to hold them all.</returns>
    public static DaySets[]? Enumerate(ExactRules rules, Func<bool> shouldStop)
    {
        var squadsOn = rules.Squads.ToLookup(squad => squad.Day);
        var kinds = Enumerable
            .Range(0, rules.Flat.Days)
            .GroupBy(day =>
                string.Join(' ', squadsOn[day].Select(squad => (BitConverter.DoubleToInt64Bits(squad.Shift), squad.Vehicles.Length)))
            )
            .ToList();
        var count = 1 << (rules.Flat.Sites - 1);
        if (
            kinds.Sum(days => (long)count * squadsOn[days.First()].Count()) > MostSets
            || RouteSets.Enumerate(rules, shouldStop) is not { } routes
        )
            return null;

        var byDay = new DaySets[rules.Flat.Days];
        foreach (var days in kinds)
        {
            var sets = new DaySets(count);
            foreach (var squad in squadsOn[days.First()])
            {
                if (SquadSets.Enumerate(rules, routes, squad, shouldStop) is not { } own || !sets.Join(own, shouldStop))
                    return null;
            }

            sets.FindBestSubsets(rules.Flat.Volume);
            foreach (var day in days)
                byDay[day] = sets;
        }

        return byDay;
    }

    public bool CanVisit(int set) => covered[^1][set];

    /// <summary>Whether the fleet can visit these wells, perhaps only together with others.</summary>
    public bool CanInclude(int set)
    {
        if (isPartOfDay is not null)
            return isPartOfDay[set];

        isPartOfDay = (bool[])covered[^1].Clone();
        for (var larger = isPartOfDay.Length - 1; larger > 0; larger--)
        {
            for (var rest = isPartOfDay[larger] ? larger : 0; rest != 0; rest &= rest - 1)
                isPartOfDay[larger ^ (rest & -rest)] = true;
        }

        return isPartOfDay[set];
    }

    /// <summary>The routes of each squad for a set that the fleet can visit.</summary>
    public int[][][] Split(int set)
    {
        var routes = new int[squads.Count][][];
        for (var squad = squads.Count - 1; squad >= 0; squad--)
        {
            var own = set;
            while (!squads[squad].CanVisit(own) || !covered[squad][set ^ own])
                own = (own - 1) & set;
            routes[squad] = squads[squad].Split(own);
            set ^= own;
        }

        return routes;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Join(SquadSets squad, Func<bool> shouldStop)
    {
        var before = covered[^1];
        var after = new bool[before.Length];
        for (var own = 0; own < after.Length; own++)
        {
            if (!squad.CanVisit(own))
                continue;
            if (squads.Count > 0 && shouldStop())
                return false;

            after[own] |= before[0];
            var others = squads.Count == 0 ? 0 : (after.Length - 1) & ~own;
            for (var rest = others; rest != 0; rest = (rest - 1) & others)
                after[own | rest] |= before[rest];
        }

        squads.Add(squad);
        covered.Add(after);
        return true;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void FindBestSubsets(double[] volumeOfSite)
    {
        var volume = new double[BestSet.Length];
        var canVisit = covered[^1];
        for (var set = 0; set < volume.Length; set++)
        {
            if (set > 0)
                volume[set] = volume[set & (set - 1)] + volumeOfSite[1 + BitOperations.TrailingZeroCount(set)];
            var (best, bestSet) = (canVisit[set] ? volume[set] : double.NegativeInfinity, set);
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                // On a tie the smaller set wins, as it drains fewer wells.
                var smaller = set ^ (rest & -rest);
                if (BestVolume[smaller] >= best)
                    (best, bestSet) = (BestVolume[smaller], BestSet[smaller]);
            }

            (BestVolume[set], BestSet[set]) = (best, bestSet);
        }
    }
}
