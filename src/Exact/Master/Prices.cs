using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>
/// A price on each window. Whatever the prices, a plan collects at most their <see cref="Worth"/> plus, for each day
/// and vehicle at work, the most that a route earns from the prizes they leave.
/// </summary>
internal sealed class Prices
{
    public Prices(ExactRules rules)
    {
        var flat = rules.Flat;
        Prize = new double[flat.Days][];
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

    public double Worth { get; private set; }

    /// <param name="visits">The most visits that the window may hold if the price is positive, and the fewest if it is negative.</param>
    public void Charge(Window window, double price, double visits = 1)
    {
        Worth += price * visits;
        for (var day = window.First; day <= window.Last; day++)
            Prize[day][window.Well] -= price;
    }
}
