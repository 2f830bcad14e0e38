using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>
/// A price on each window. Whatever the prices, a plan collects at most their <see cref="Worth"/> plus, for each day
/// and vehicle at work, the most that a route earns from the prizes they leave.
/// </summary>
internal sealed class Prices
{
    /// <summary>The rounding error of one route's earnings, as a share of the sizes of all prices.</summary>
    private const double Rounding = 1e-15;

    private readonly ExactRules rules;
    private double size;

    public Prices(ExactRules rules)
    {
        this.rules = rules;
        var flat = rules.Flat;
        Prize = new double[flat.Days][];
        Tolls = [.. Enumerable.Range(0, flat.Days).Select(_ => new List<Toll>())];
        for (var day = 0; day < flat.Days; day++)
        {
            Prize[day] = (double[])flat.Volume.Clone();
            for (var well = 1; well < flat.Sites; well++)
            {
                if (!rules.IsOpen(well, day))
                    Prize[day][well] = double.NegativeInfinity;
            }
        }
    }

    /// <summary>[day][site]: the well's volume less the prices of the windows that cover the day.</summary>
    public double[][] Prize { get; }

    /// <summary>By day, the dearest first.</summary>
    public List<Toll>[] Tolls { get; }

    public double Worth { get; private set; }

    /// <summary>By squad, what no vehicle earns more than, from a bound on its best route, which may be infinite.</summary>
    public double[] Earnings(double[] bounds, Knapsacks knapsacks) =>
        [
            .. rules.Squads.Zip(
                bounds,
                (squad, bound) =>
                {
                    var best = double.IsFinite(bound) ? bound : knapsacks.Bound(Prize[squad.Day], _ => 1, [squad.Shift]);
                    return rules.MayIdle ? Math.Max(0, best) : best;
                }
            ),
        ];

    /// <summary>The bound that these prices give, from those earnings.</summary>
    public double Bound(double[] earnings) =>
        Worth + (Rounding * size * rules.WorkingRoutes) + rules.Squads.Zip(earnings, (squad, most) => squad.Vehicles.Length * most).Sum();

    /// <param name="visits">The most visits that the window may hold if the price is positive, and the fewest if it is negative.</param>
    public void Charge(Window window, double price, double visits = 1)
    {
        Worth += price * visits;
        size += Math.Abs(price) * (1 + visits);
        for (var day = window.First; day <= window.Last; day++)
            Prize[day][window.Well] -= price;
    }

    public void Charge(TripleCut cut, double price)
    {
        Worth += price;
        size += price;
        foreach (var (day, tolls) in Tolls.Index())
        {
            if (cut.Tolls[day] is { } toll)
                tolls.Add(toll with { Price = price });
        }
    }
}
