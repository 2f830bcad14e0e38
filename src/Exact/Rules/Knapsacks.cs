using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Rules;

/// <summary>Bounds from <see cref="RouteShares"/>: the best wells fill the routes, the last of them in part.</summary>
internal sealed class Knapsacks
{
    private readonly RouteShares shares;
    private readonly int[] wells;

    // By site.
    private readonly double[] shareOfStay;
    private readonly double[] shareOfLegs;

    public Knapsacks(ExactRules rules)
    {
        var flat = rules.Flat;
        shares = new RouteShares(flat.Instance, rules.Trips);
        wells = [.. Enumerable.Range(0, flat.Sites).Where(rules.MayReach)];
        shareOfStay = new double[flat.Sites];
        shareOfLegs = new double[flat.Sites];
        foreach (var well in wells)
            (shareOfStay[well], shareOfLegs[well]) = (shares.OfStay(well), shares.OfLegs(well));
        FirstBound = Bound(flat.Volume, flat.MostVisits, flat.Shift);
    }

    /// <summary>A bound on the whole plan.</summary>
    public double FirstBound { get; }

    /// <summary>The most that routes of these shifts collect if a visit earns the well's prize and each well takes a limited number.</summary>
    public double Bound(double[] prize, Func<int, int> mostVisits, IEnumerable<double> shifts)
    {
        var room = shifts.Sum(shares.Room);
        return Math.Min(Fill(shareOfStay, prize, mostVisits, room), Fill(shareOfLegs, prize, mostVisits, room));
    }

    /// <summary>
    /// Prizes in proportion to each well's larger share, at which the wells that are worth theirs only just fill the routes; and what a
    /// whole route then earns.
    /// </summary>
    public (double[] Prize, double Earnings) FirstPrizes(FlatInstance flat)
    {
        var share = shareOfStay.Zip(shareOfLegs, Math.Max).ToArray();
        var room = flat.Shift.Sum(shares.Room);
        var earnings = wells
            .Where(well => share[well] > 0)
            .OrderByDescending(well => flat.Volume[well] / share[well])
            .Where(well => (room -= share[well] * flat.MostVisits(well)) < 0)
            .Select(well => flat.Volume[well] / share[well])
            .FirstOrDefault();
        return ([.. flat.Volume.Select((volume, well) => Math.Min(volume, earnings * share[well]))], earnings);
    }

    private double Fill(double[] share, double[] prize, Func<int, int> mostVisits, double room)
    {
        var order = Array.FindAll(wells, well => prize[well] > 0);
        Array.Sort(Array.ConvertAll(order, well => -prize[well] / share[well]), order);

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
