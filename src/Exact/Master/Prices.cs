using PrpUmp.Heuristics;

namespace PrpUmp.Model;

/// <summary>The days from <paramref name="First"/> to <paramref name="Last"/> of one well: a row of the master counts its visits on them.</summary>
internal readonly record struct Window(int Well, int First, int Last)
{
    public bool Covers(int day) => day >= First && day <= Last;

    /// <summary>The refill rule: each of these windows holds at most one visit.</summary>
    public static IEnumerable<Window> OfRefill(Field field, int well)
    {
        var (first, refill) = (field.FirstDay[well], field.Refill[well]);
        for (var day = first; day < field.Days && (day == first || day + refill < field.Days); day++)
            yield return new Window(well, day, Math.Min(field.Days - 1, day + refill));
    }
}

/// <summary>
/// A price on each window. Whatever the prices, a plan collects at most their <see cref="Worth"/> plus, for each day
/// and vehicle, the most that a route earns from the prizes they leave.
/// </summary>
internal sealed class Prices
{
    public Prices(Field field)
    {
        Prize = new double[field.Days][];
        for (var day = 0; day < field.Days; day++)
        {
            Prize[day] = (double[])field.Volume.Clone();
            for (var well = 1; well < field.Sites; well++)
            {
                if (!field.IsOpen(well, day))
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
