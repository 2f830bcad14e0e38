using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Cuts a plan into subproblems that fit the cache: groups of routes that lie near one another, each with its own wells and the most
/// promising others. A plan of modest size is one subproblem, which still leaves out the wells that no route wants.
/// </summary>
internal sealed class Decomposition(Instance instance, Rng rng)
{
    /// <summary>The share of its volume at which a well is guessed to be worth a visit.</summary>
    private const double MostlyFull = 0.7;

    /// <summary>No subproblem is larger, as its table of legs then takes 100 MB.</summary>
    public const int MostSites = 5000;

    /// <summary>A well's distance from a group is taken to the nearest of this many of its stops.</summary>
    private const int SampledStops = 48;

    private readonly int[] working = [.. Enumerable.Range(0, instance.Days * instance.Vehicles).Where(route => instance.ShiftOfRoute(route) > 0)];

    // A field that is searched whole is laid out once.
    private Subproblem? whole;

    /// <summary>Up to this many wells, none is left out. On roads, any may be needed as a stepping stone.</summary>
    private int AlwaysWhole => instance.Travel is MatrixTravel ? Tuning.UsualSites / 2 : Tuning.FewestSites;

    /// <summary>The whole field as one subproblem, which has every way to make a plan valid; none if it is too large or has no route.</summary>
    public List<Subproblem> Whole(int[][] plan) =>
        instance.Wells.Count is 0 or > MostSites || working.Length == 0
            ? []
            : [whole ??= new(instance, plan, [.. Enumerable.Range(0, instance.Wells.Count + 1)], working, new HashSet<int>(), keepsLastVisits: false)];

    /// <summary>Groups of routes, each in order. Every working route is in one.</summary>
    public List<int[]> Groups(int[][] plan, int threads)
    {
        var (visits, wells) = (plan.Sum(route => route.Length), plan.SelectMany(route => route).Distinct().Count());
        if (visits == 0)
            wells = Promising(plan, working, new int[instance.Wells.Count + 1], int.MaxValue, isLocal: false).Count / 2;
        var count = instance.Wells.Count <= Tuning.UsualSites ? 1 : 1 + (int)(Tuning.Choice * wells / Tuning.UsualSites);

        // Threads share out a large plan, and each try a small one for themselves.
        if (count > 1 || visits > Tuning.VisitsPerThread * threads)
            count = (count + threads - 1) / threads * threads;
        var groups = new List<int[]>();
        if (working.Length > 0)
            Bisect(plan, working, Math.Min(count, Math.Max(1, working.Length / Tuning.FewestRoutes)), groups);
        return groups;
    }

    /// <summary>Subproblems for some groups, which may be searched at the same time.</summary>
    public List<Subproblem> Cut(int[][] plan, int[][] groups, bool keepsLastVisits)
    {
        var visitsOf = new int[instance.Wells.Count + 1];
        foreach (var site in plan.SelectMany(route => route))
            visitsOf[site]++;

        // A group adds no well that another is changing meanwhile.
        var visited = groups.SelectMany(routes => routes).SelectMany(route => plan[route]).ToHashSet();
        var (claimed, parts) = (new HashSet<int>(), new List<Subproblem>());
        foreach (var routes in groups)
        {
            var isAll = routes.Length == working.Length;
            if (isAll && !keepsLastVisits && instance.Wells.Count <= AlwaysWhole)
                return Whole(plan);

            var own = routes.SelectMany(route => plan[route]).ToHashSet();
            var room = Math.Min(MostSites, Math.Max(instance.Days == 1 && isAll ? MostSites : Tuning.UsualSites, (int)(Tuning.Choice * own.Count)));
            var others = Promising(plan, routes, visitsOf, room, isLocal: !isAll).Where(site => !visited.Contains(site) && !claimed.Contains(site));
            int[] sites = [0, .. own.Concat(others.Take(room - own.Count)).Order()];
            if (sites.Length == 1 || own.Count > MostSites)
                continue;

            parts.Add(new Subproblem(instance, plan, sites, routes, own.Where(claimed.Contains).ToHashSet(), keepsLastVisits));
            claimed.UnionWith(sites);
        }

        return parts;
    }

    /// <summary>Recursive bisection: routes are ordered between two stops that lie far apart. Empty ones keep to their vehicles.</summary>
    private void Bisect(int[][] plan, int[] routes, int count, List<int[]> groups)
    {
        if (count == 1)
        {
            groups.Add([.. routes.Order()]);
            return;
        }

        var stops = Sample(plan, routes);
        var one = stops.Length > 0 ? stops[0] : 0;
        var other = stops.Length > 0 ? stops.MaxBy(stop => Apart(one, stop)) : 0;
        double Place(int route) => plan[route].Length > 0 ? plan[route].Average(stop => Apart(one, stop) - Apart(other, stop)) : 0;
        int[] vehicleOrder = [.. Enumerable.Range(0, instance.Vehicles)];
        rng.Shuffle(vehicleOrder);
        int[] ordered = [.. routes.OrderBy(Place).ThenBy(route => vehicleOrder[route % instance.Vehicles])];
        var split = (int)((long)ordered.Length * (count / 2) / count);
        Bisect(plan, ordered[..split], count / 2, groups);
        Bisect(plan, ordered[split..], count - (count / 2), groups);
    }

    private int[] Sample(int[][] plan, int[] routes)
    {
        int[] stops = [.. routes.SelectMany(route => plan[route])];
        rng.Shuffle(stops);
        return stops[..Math.Min(stops.Length, SampledStops)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Apart(int one, int other) => double.MinNative(instance.Minutes(one, other), instance.Shift);

    /// <summary>
    /// The wells that would yield most for their time, best first, until their service alone would fill the routes a few times.
    /// </summary>
    /// <param name="isLocal">Whether other groups will see to the wells that lie far from this one.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private List<int> Promising(int[][] plan, int[] routes, int[] visitsOf, int most, bool isLocal)
    {
        var count = instance.Wells.Count;
        if (count <= AlwaysWhole)
            return [.. Enumerable.Range(1, count)];

        var stops = Sample(plan, routes);
        var legs = routes.SelectMany(route => plan[route].Zip(plan[route].Skip(1), Apart)).ToList();
        var leg = (legs.Count > 0 ? legs.Average() : instance.Shift / 100) + (instance.Shift / 1e6);
        var minutes = Tuning.Choice * routes.Sum(instance.ShiftOfRoute);
        List<int> Ranked(bool byDistance)
        {
            var (sites, keys) = (new int[count], new double[count]);
            for (var site = 1; site <= count; site++)
            {
                var (well, away) = (instance.Wells[site - 1], byDistance && stops.Length > 0 ? instance.Shift : 0);
                foreach (var stop in byDistance ? stops : [])
                    away = double.MinNative(away, instance.Minutes(stop, site));
                var spare = Math.Max(0.01, 1 - ((Apart(0, site) + Apart(site, 0)) / instance.Shift));
                var worth = (instance.Economics.Price * well.Volume) + Math.Max(0, well.EndValueAfter(1) - well.EndValueAfter(null));
                var promise = worth * spare * (1 + (Tuning.Noise * rng.NextDouble())) / (well.Service + leg + (Tuning.Locality * away));
                (sites[site - 1], keys[site - 1]) = (site, IsOwed(well) && visitsOf[site] == 0 ? double.MinValue * rng.NextDouble() : -promise);
            }

            Array.Sort(keys, sites);
            var (taken, left) = (new List<int>(), minutes);
            foreach (var site in sites.TakeWhile(_ => (left > 0 || taken.Count < Tuning.FewestSites) && taken.Count < most))
            {
                var lacking = UsualVisits(instance.Wells[site - 1]) - (isLocal ? visitsOf[site] : 0);
                if (lacking > 0)
                    taken.Add(site);
                left -= Math.Max(0, lacking) * instance.Wells[site - 1].Service * (IsOwed(instance.Wells[site - 1]) ? 0 : 1);
            }

            return taken;
        }

        return !isLocal && Ranked(byDistance: false) is var all && all.Count < most ? all : Ranked(byDistance: true);
    }

    private bool IsOwed(Well well) => well.DueDay <= instance.Days || well.Pins.Count > 0;

    /// <summary>How often a well would be visited if it were wanted: whenever it is ready and mostly full.</summary>
    private int UsualVisits(Well well)
    {
        var visits = 0;
        for (var (day, last) = (well.ReadyDay, (long?)null); day <= instance.Days; day++)
        {
            if (!well.IsClosedOn((int)day) && well.VolumeAfter(day - last) >= MostlyFull * well.Volume)
                (visits, last, day) = (visits + 1, day, day + well.RefillDays);
        }

        return visits;
    }
}
