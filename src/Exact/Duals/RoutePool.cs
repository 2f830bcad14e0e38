using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Duals;

/// <summary>A route, or a walk that stands in for one.</summary>
/// <param name="Refund">What it earns besides its prizes.</param>
internal readonly record struct Candidate(int[] Wells, double Refund)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Earns(double[] prize)
    {
        var total = Refund;
        foreach (var well in Wells)
            total += prize[well];
        return total;
    }
}

/// <summary>Known routes of one shift, as a stand-in for all of them while the prizes of one tie are sought.</summary>
internal sealed class RoutePool
{
    /// <summary>A route this many temperatures behind the best counts for nothing.</summary>
    private const double Negligible = 12;

    private readonly Dictionary<int[], int> placeOf = new(SameWells.Comparer);
    private readonly List<Candidate> routes = [];
    private double[] earnings = [];

    /// <param name="known">The first of them stays at home.</param>
    public RoutePool(IEnumerable<Candidate> known)
    {
        foreach (var route in known)
            Add(route);
    }

    /// <summary>Adds those that are at most so far behind the best that it had.</summary>
    public void AddNearBest(IEnumerable<Candidate> found, double[] prize, double behind)
    {
        var bar = Best(prize) - behind;
        foreach (var route in found)
        {
            if (route.Earns(prize) > bar)
                Add(route);
        }
    }

    /// <summary>The most that a route earns.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public double Best(double[] prize)
    {
        if (earnings.Length < routes.Count)
            earnings = new double[2 * routes.Count];
        var all = CollectionsMarshal.AsSpan(routes);
        var best = 0.0;
        for (var i = 0; i < all.Length; i++)
            best = double.MaxNative(best, earnings[i] = all[i].Earns(prize));
        return best;
    }

    /// <summary>Those that earn most first.</summary>
    public IEnumerable<Candidate> Leading(double[] prize) => routes.Skip(1).OrderByDescending(route => route.Earns(prize));

    /// <summary>The routes that have a share of some vehicles, as in <see cref="Spread"/>.</summary>
    public List<(int[] Wells, double Vehicles)> Shares(double[] prize, double temperature, int vehicles)
    {
        var (_, total) = Weigh(prize, temperature);
        return [.. routes.Select((route, i) => (route.Wells, Vehicles: vehicles * earnings[i] / total)).Where(each => each.Vehicles > 0)];
    }

    /// <summary>Shares some vehicles among the routes by a soft maximum of what they earn.</summary>
    /// <param name="visits">By site; gains their visits.</param>
    /// <returns>The soft maximum, summed over the vehicles.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public double Spread(double[] prize, double temperature, int vehicles, double[] visits)
    {
        var (best, total) = Weigh(prize, temperature);
        for (var i = 0; i < routes.Count; i++)
        {
            if (earnings[i] == 0)
                continue;
            var share = vehicles * earnings[i] / total;
            foreach (var well in routes[i].Wells)
                visits[well] += share;
        }

        return vehicles * (best + (temperature * Math.Log(total)));
    }

    private void Add(Candidate route)
    {
        if (placeOf.TryAdd(route.Wells, routes.Count))
            routes.Add(route);
        else if (placeOf[route.Wells] is var place && route.Refund > routes[place].Refund)
            routes[place] = route;
    }

    // Leaves each route's weight in place of its earnings.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (double Best, double Total) Weigh(double[] prize, double temperature)
    {
        var best = Best(prize);
        var total = 0.0;
        foreach (ref var each in earnings.AsSpan(0, routes.Count))
            total += each = best - each > Negligible * temperature ? 0 : Math.Exp((each - best) / temperature);
        return (best, total);
    }
}
