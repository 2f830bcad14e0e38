using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Exact.Pricing;

/// <summary>One squad's question: which route earns the most, if a visit earns the well's prize?</summary>
/// <param name="Prize">By site; minus infinity for a well that may not be visited, and 0 for the depot.</param>
/// <param name="Floor">Only routes that earn more than this are of interest.</param>
internal sealed record PricingProblem(double[] Prize, double Floor, double Shift)
{
    /// <summary>Legs that branching has closed, as from * Sites + to.</summary>
    public IReadOnlySet<int>? ClosedLegs { get; init; }

    /// <summary>The dearest first.</summary>
    public List<Toll> Tolls { get; init; } = [];

    public static double Sum(double[] prize, int[] route)
    {
        var total = 0.0;
        foreach (var well in route)
            total += prize[well];
        return total;
    }

    public double Earns(int[] route)
    {
        var total = Sum(Prize, route);
        foreach (var toll in Tolls)
            total -= toll.TimesDue(route) * toll.Price;
        return total;
    }

    public bool Allows(int[] route, FlatInstance flat)
    {
        for (var i = 0; ClosedLegs is not null && i <= route.Length; i++)
        {
            if (ClosedLegs.Contains(Leg(route, i, flat)))
                return false;
        }

        return true;
    }

    /// <summary>The route's i-th leg, counting the one from the depot as 0.</summary>
    public static int Leg(int[] route, int i, FlatInstance flat) =>
        ((i == 0 ? 0 : route[i - 1]) * flat.Sites) + (i == route.Length ? 0 : route[i]);
}

/// <param name="Bound">No route earns more than this, which is at least the floor. Infinity if nothing was proved.</param>
/// <param name="Routes">Routes, or walks in their place, that earn more than the floor.</param>
/// <param name="IsCutShort">Whether better routes may have been missed for want of time or labels.</param>
internal sealed record Priced(double Bound, List<int[]> Routes, bool IsCutShort = false);
