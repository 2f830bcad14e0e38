using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Exact.Walks;

/// <summary>
/// By site, the wells that a walk can still remember there. It may not return to a well that it remembers, so the more it can, the
/// more it is like a route. The memory grows where walks are seen to circle.
/// </summary>
internal sealed class WalkMemory(int sites)
{
    /// <summary>A cycle that fewer vehicles than this drive, for each of its legs, is not worth the memory.</summary>
    private const double LeastDemand = 0.003;

    private readonly List<int>[] wells = [.. Enumerable.Range(0, sites).Select(_ => new List<int>())];

    public void LearnFrom(WalkMemory other)
    {
        foreach (var (site, known) in other.wells.Index())
            known.ForEach(well => Add(site, well));
    }

    public IReadOnlyList<int> At(int site) => wells[site];

    /// <summary>Lets each of some sites that has no memory yet remember its nearest few among them.</summary>
    public void RememberNeighbours(FlatInstance flat, int[] among, int count)
    {
        var nearest = new Shortlist(count);
        foreach (var site in among.Where(site => wells[site].Count == 0))
        {
            nearest.Reset(count, float.NegativeInfinity);
            foreach (var other in among)
            {
                if (other != site)
                    nearest.Consider(
                        other,
                        (float)(-(flat.Minutes(site, other) + flat.Service[other] + flat.Minutes(other, site)) / flat.LongestShift)
                    );
            }

            foreach (var other in nearest.Wells)
                Add(site, other);
        }
    }

    /// <summary>Whether a walk, as sites, returns only to wells that it has forgotten.</summary>
    public bool Allows(int[] walk) => !Cycles(walk).Any(cycle => cycle.Skip(1).All(site => wells[site].Contains(cycle[0])));

    /// <summary>Forbids the cycles of some walks, the most driven and the shortest first, as far as there is room.</summary>
    /// <param name="most">The wells that one site may remember.</param>
    /// <returns>How many wells were added to some site's memory.</returns>
    public int Forbid(IEnumerable<(int[] Walk, double Weight)> walks, int most, double leastDemand = LeastDemand)
    {
        var cycles = walks.SelectMany(each => Cycles(each.Walk), (each, cycle) => (Sites: cycle, each.Weight)).ToList();
        var demand = new Dictionary<(int Site, int Well), double>();
        foreach (var (cycle, weight) in cycles)
        {
            foreach (var site in cycle.AsSpan(1))
                demand[(site, cycle[0])] = demand.GetValueOrDefault((site, cycle[0])) + (weight / cycle.Length);
        }

        double Demand(int[] cycle) =>
            cycle.Skip(1).Where(site => !wells[site].Contains(cycle[0])).Select(site => demand[(site, cycle[0])]).DefaultIfEmpty().Min();
        var added = 0;
        foreach (
            var cycle in cycles.Select(each => each.Sites).Where(cycle => Demand(cycle) > leastDemand).OrderByDescending(Demand).ToList()
        )
        {
            if (cycle.Skip(1).All(site => wells[site].Count < most || wells[site].Contains(cycle[0])))
                added += cycle.Skip(1).Count(site => Add(site, cycle[0]));
        }

        return added;
    }

    // Each is the well that is returned to, and then those between.
    private static IEnumerable<int[]> Cycles(int[] walk)
    {
        for (var end = 1; end < walk.Length; end++)
        {
            if (Array.LastIndexOf(walk, walk[end], end - 1) is >= 0 and var start)
                yield return walk[start..end];
        }
    }

    private bool Add(int site, int well)
    {
        if (wells[site].Contains(well))
            return false;
        wells[site].Add(well);
        return true;
    }
}
