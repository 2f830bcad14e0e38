using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Exact.Rules;

/// <summary>Two relaxations of the shift that give each well a share of a route, whatever else is on it. See docs/exact.md.</summary>
internal sealed class Knapsacks
{
    /// <summary>Past this, finding each well's nearest neighbours takes too long for a first bound.</summary>
    private const int MostSitesCompared = 3000;

    private readonly int[] wells;

    // By site. The shares of one route's wells add up to at most 1, in each of the two.
    private readonly double[] shareOfStay;
    private readonly double[] shareOfLegs;

    public Knapsacks(ExactRules rules)
    {
        var flat = rules.Flat;
        wells = [.. Enumerable.Range(0, flat.Sites).Where(rules.MayReach)];
        shareOfStay = new double[flat.Sites];
        shareOfLegs = new double[flat.Sites];
        foreach (var well in wells)
        {
            // All of a route's service fits in what the round trip to any one of its wells leaves of the shift.
            shareOfStay[well] =
                flat.Service[well] == 0 ? 0 : Math.Min(1, flat.Service[well] / (rules.RelaxedLimit - rules.Trips.RoundTrip(well)));
            shareOfLegs[well] = (flat.Service[well] + (flat.Sites <= MostSitesCompared ? HalfOfLegs(flat, well) : 0)) / rules.RelaxedLimit;
        }
    }

    /// <summary>The most that this many routes collect if a visit earns the well's prize and each well takes a limited number.</summary>
    public double Bound(double[] prize, Func<int, int> mostVisits, int routes) =>
        Math.Min(Fill(shareOfStay, prize, mostVisits, routes), Fill(shareOfLegs, prize, mostVisits, routes));

    // Every leg is shared between its two ends, and a well's two legs lead to two different wells or to the depot.
    private static double HalfOfLegs(FlatInstance flat, int well)
    {
        double first = flat.Minutes(0, well),
            second = flat.Minutes(well, 0);
        if (second < first)
            (first, second) = (second, first);
        for (var other = 1; other < flat.Sites; other++)
        {
            var leg = flat.HasRoads ? Math.Min(flat.Minutes(well, other), flat.Minutes(other, well)) : flat.Minutes(well, other);
            if (leg < second && other != well)
                (first, second) = (Math.Min(first, leg), Math.Max(first, leg));
        }

        return (first + second) / 2;
    }

    private double Fill(double[] share, double[] prize, Func<int, int> mostVisits, double room)
    {
        var order = Array.FindAll(wells, well => prize[well] > 0);
        Array.Sort(Array.ConvertAll(order, well => share[well] / prize[well]), order);

        var total = 0.0;
        foreach (var well in order)
        {
            var visits = share[well] == 0 ? mostVisits(well) : Math.Min(mostVisits(well), Math.Max(0, room) / share[well]);
            total = total + (visits * prize[well]);
            room = room - (visits * share[well]);
        }

        return total;
    }
}
