using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Chooses the well to force into a route. It first reckons what each would gain if routes could buy and sell minutes at a price,
/// which takes a hundredth of the time of a rebuild and spares most of the hopeless ones.
/// </summary>
internal sealed class Newcomers(WorkingPlan plan, Scope scope, Rng rng)
{
    /// <summary>The price of a minute, as a share of its worth, until the routes have prices of their own.</summary>
    private const double PriceShare = 0.65;

    /// <summary>A route that may not run over pays this many times its price, as it frees minutes only by whole visits.</summary>
    private const double PackedMarkup = 1.2;

    // The mean loss that is let through: in typical visits, and in temperatures besides.
    private const double LeastLeeway = 0.03;
    private const double LeewayPerHeat = 1.5;

    /// <summary>The limit on the draws is any power of 2 up to this. After few, the well may be far off, which leads a route to new ground.</summary>
    private const int MostDoublings = 9;

    /// <summary>On a long route the draws are fewer, so that together they try no more places than this.</summary>
    private const int MostPlaces = 20_000;

    private readonly FlatInstance flat = plan.Flat;
    private readonly int doublings = Math.Min(MostDoublings, int.Log2(plan.Flat.Sites));
    private Tariffs? prices;
    private double markup;
    private double usualPrice;
    private double leeway;

    /// <param name="routePrices">What a minute is worth on each route, if overtime has shown that.</param>
    public void SetTerms(TypicalVisit visit, double temperature, Tariffs? routePrices = null)
    {
        prices = routePrices;
        markup = plan.Tariffs is null ? PackedMarkup : 1;
        usualPrice = PriceShare * visit.MinuteWorth;
        leeway = (LeastLeeway * visit.Volume) + (LeewayPerHeat * temperature);
    }

    /// <summary>Of some wells drawn at random, the first that loses little enough, or else the one that loses least; 0 if none is open.</summary>
    /// <param name="pushes">Whether its clashing visits will be pushed away, and not just dropped.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int Draw(Tour tour, bool pushes)
    {
        var enough = leeway * Math.Log(1 - rng.NextDouble());
        var (best, most) = (0, double.NegativeInfinity);
        var limit = Math.Min(1 << rng.Next(doublings + 1), 1 + (MostPlaces / (tour.Count + 1)));
        for (var draws = 1 + rng.Next(limit); draws > 0 && most < enough; draws--)
        {
            var well = scope.DrawSite(rng);
            if (Gain(tour, well, flat.Service[well]) <= most || !scope.IsOpen(well, tour.Day) || plan.TourOf(well, tour.Day) == tour)
                continue;

            var gain = Gain(tour, well, flat.CheapestPlace(tour, well).Minutes);
            if (gain > most && !plan.IsReady(well, tour.Day))
            {
                gain -= plan.TourOf(well, tour.Day) is { } rival
                    ? Worth(rival, well)
                    : Displaced(well, tour.Day, -1, pushes) + Displaced(well, tour.Day, 1, pushes);
            }

            if (gain > most)
                (best, most) = (well, gain);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gain(Tour tour, int well, double minutes) =>
        flat.Volume[well] - ((prices is null ? usualPrice : markup * prices.PriceOf(tour)) * minutes);

    /// <summary>What a route gains by its visit to the well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Worth(Tour tour, int well)
    {
        var position = tour.Stops.IndexOf(well);
        return Gain(tour, well, flat.Detour(tour[position - 1], well, tour[position + 1]));
    }

    /// <summary>What the well's visits on one side of this day lose by making way.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private double Displaced(int well, int day, int direction, bool pushes)
    {
        var loss = 0.0;
        while (plan.ClashBeyond(well, day, direction) is { } clash)
        {
            loss += Worth(clash, well);
            if (!pushes || (day = scope.NextOpenDay(well, day, direction)) < 0)
                break;

            var most = double.NegativeInfinity;
            foreach (var tour in plan.On(day))
            {
                if (!tour.IsOff() && scope.Holds(tour))
                    most = double.MaxNative(most, Gain(tour, well, flat.CheapestPlace(tour, well).Minutes));
            }

            loss -= most;
        }

        return loss;
    }
}
