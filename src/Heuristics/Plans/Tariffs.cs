using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Plans;

/// <summary>
/// What the routes of a plan pay while they may run past their shifts. Each keeps adjusting its price until it just fits, so a move is
/// judged by the time that it saves, and not by what happens to fit into that time.
/// </summary>
internal sealed class Tariffs
{
    // Prices, as shares of what a typical minute yields: at first, at least, and the fine for overtime past the grace.
    private const double FirstPrice = 0.65;
    private const double LeastPrice = 0.04;
    private const double Fine = 3;

    // In typical visits. Without a fine past this, a route to a far cluster would swallow the others that go there.
    private const double StartGrace = 2;
    private const double EndGrace = 1.3;

    // For each typical visit of overtime, as such a share: how much the price rises at once, and how much more with each turn.
    private const double StartStiffness = 0.045;
    private const double EndStiffness = 0.075;
    private const double Adjustment = 0.007;

    /// <summary>Ruin and rebuild needs a price that is this many times as stiff, or routes would swap ground to use each other's prices.</summary>
    private const double RebuildingStiffness = 5;

    /// <summary>A route aims this many typical visits under its shift, as it cannot be filled to the minute.</summary>
    private const double Margin = 0.04;

    private readonly FlatInstance flat;
    private readonly double perShift;

    // In the units of a Tariff.
    private readonly double visitMinutes;
    private readonly double yield;
    private readonly double adjustment;

    // By route; and all else of a tariff, which the routes share.
    private readonly float[] prices;
    private Tariff terms;

    public Tariffs(FlatInstance flat, TypicalVisit visit)
    {
        this.flat = flat;
        perShift = 1 / flat.LongestShift;
        visitMinutes = visit.Minutes * perShift;
        yield = visit.Volume / flat.LargestVolume / visitMinutes;
        adjustment = Adjustment * yield / visitMinutes;
        prices = new float[flat.Routes];
        Array.Fill(prices, (float)(FirstPrice * yield));
        SetTerms(progress: 0, rebuilds: false);
    }

    /// <summary>The minutes past its shift from which a route is fined. Ruin and rebuild goes no further.</summary>
    public double Grace { get; private set; }

    public Tariff this[int route]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => terms with { Price = prices[route] };
    }

    /// <param name="progress">From 0, with the loosest terms, to 1.</param>
    /// <param name="rebuilds">Whether they are for ruin and rebuild, or for small moves.</param>
    public void SetTerms(double progress, bool rebuilds)
    {
        var stiffness = Blend.Between(StartStiffness, EndStiffness, progress) * (rebuilds ? RebuildingStiffness : 1) * yield / visitMinutes;
        var grace = Blend.Between(StartGrace, EndGrace, progress) * visitMinutes;
        terms = new(0, (float)stiffness, (float)(Fine * yield), (float)grace, (float)(LeastPrice * yield));
        Grace = grace * flat.LongestShift;
    }

    /// <summary>Moves a route's price for the turns in which it has been this many longest shifts too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Adjust(int route, double over, double turns) =>
        prices[route] = (float)Math.Max(0, prices[route] + (turns * adjustment * (over + (Margin * visitMinutes))));

    /// <summary>The same for routes that have shared some turns.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Adjust(ReadOnlySpan<Tour> tours, double turns)
    {
        foreach (var tour in tours)
            Adjust(tour.Index, -tour.Slack() * perShift, turns / tours.Length);
    }

    /// <summary>The volume that a route pays for a minute at the end of its shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOf(Tour tour) => (prices[tour.Index] + terms.Least) * flat.LargestVolume * perShift;

    public void CopyPrices(Tariffs other) => other.prices.CopyTo(prices, 0);

    /// <summary>The volume that a route would pay for some minutes more. They may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(Tour tour, double minutes)
    {
        var (tariff, over) = (this[tour.Index], -tour.Slack());
        return flat.LargestVolume * (tariff.For((float)((over + minutes) * perShift)) - tariff.For((float)(over * perShift)));
    }
}
