using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>
/// Simulated annealing by small moves, on routes that may run past their shifts. Each pays for its minutes at a price that it keeps
/// adjusting until it just fits, so a move is judged by the time that it saves, and not by what happens to fit into that time.
/// </summary>
internal sealed class OvertimeSearch
{
    /// <summary>A route's turn has this many offers for each of its gaps, on either side.</summary>
    private const int OffersPerSide = 3;

    // Out of 64: how often a turn tries to drop a stop, and how often an offered well is any promising one instead of a neighbour.
    private const int Drops = 24;
    private const int Strangers = 6;

    // In typical visits' volume.
    private const double EndHeat = 0.006;
    private const double PushLeeway = 0.05;

    // Prices, as shares of what a typical minute yields: at first, at least, and the fine for overtime past the grace.
    private const double FirstPrice = 0.65;
    private const double LeastPrice = 0.04;
    private const double Fine = 3;

    // In typical visits. Without a fine past this, a route to a far cluster would swallow the others that go there.
    private const double StartGrace = 2;
    private const double EndGrace = 1.3;

    // For each typical visit of overtime, as such a share: how much the price rises at once, and how much more with each turn.
    private const double StartStiffness = 0.03;
    private const double EndStiffness = 0.05;
    private const double Adjustment = 0.005;

    /// <summary>A route aims this many typical visits under its shift, as it cannot be filled to the minute.</summary>
    private const double Margin = 0.1;

    // Draws from an exponential distribution.
    private const int LossBits = 10;
    private static readonly float[] Losses = DrawLosses();

    private readonly LoosePlan plan;
    private readonly RankedField field;
    private readonly Rng rng;
    private readonly Moves moves;
    private readonly double visitVolume;
    private readonly double visitMinutes;

    // The route whose turn is next, and the offers that are asked for and not yet made.
    private int next;
    private long owed;

    public OvertimeSearch(WorkingPlan working, TypicalVisit visit, Rng rng, Func<bool> shouldStop)
    {
        this.rng = rng;
        plan = new LoosePlan(working, shouldStop);
        field = plan.Field;
        visitVolume = visit.Volume / working.Flat.LargestVolume;
        visitMinutes = visit.Minutes / working.Flat.LongestShift;
        moves = new Moves(plan, (float)(PushLeeway * visitVolume));
        foreach (var route in plan.Routes)
            route.Tariff = TariffAt(0) with { Price = (float)(FirstPrice * visitVolume / visitMinutes) };
    }

    /// <summary>Starts from the working plan. Each route keeps the price that it had.</summary>
    public void Begin()
    {
        plan.Load();
        foreach (var route in plan.Routes)
            route.Tariff = TariffAt(0) with { Price = route.Tariff.Price };
    }

    /// <inheritdoc cref="LoosePlan.Store"/>
    public void End() => plan.Store();

    /// <param name="heat">The starting temperature, in typical visits.</param>
    /// <param name="progress">From 0 to 1 over the schedule.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Run(int offers, double heat, double progress)
    {
        var temperature = (float)(visitVolume * heat * Math.Pow(EndHeat / heat, progress));
        var tariff = TariffAt(progress);
        var adjustment = Adjustment * visitVolume / (visitMinutes * visitMinutes);
        for (owed += offers; owed > 0; next = next + 1 < plan.Routes.Length ? next + 1 : 0)
        {
            var route = plan.Routes[next];
            route.Tariff = tariff with
            {
                Price = (float)Math.Max(0, route.Tariff.Price + (adjustment * (route.Over + (Margin * visitMinutes)))),
            };
            owed -= Turn(route, temperature);
        }
    }

    private static float[] DrawLosses()
    {
        var losses = new float[1 << LossBits];
        for (var i = 0; i < losses.Length; i++)
            losses[i] = (float)-Math.Log((i + 0.5) / losses.Length);
        return losses;
    }

    private Tariff TariffAt(double progress)
    {
        var yield = visitVolume / visitMinutes;
        var stiffness = Blend.Between(StartStiffness, EndStiffness, progress);
        var grace = Blend.Between(StartGrace, EndGrace, progress) * visitMinutes;
        return new(0, (float)(stiffness * yield / visitMinutes), (float)(Fine * yield), (float)grace, (float)(LeastPrice * yield));
    }

    /// <returns>The offers that it made.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Turn(Route route, float temperature)
    {
        var made = 0;
        for (var place = 0; place >> 1 <= route.Count; place++, made += OffersPerSide)
        {
            var (gap, side) = (place >> 1, place & 1);
            for (var i = 0; i < OffersPerSide && gap <= route.Count; i++)
            {
                // The low half of the bits is the move's own.
                var bits = rng.NextBits();
                var allowance = temperature * Losses[bits >> (64 - LossBits)];
                var well =
                    ((bits >> 48) & 63) < (ulong)Strangers
                        ? 1 + (int)((((bits >> 32) & 0xFFFF) * (ulong)field.Promising) >> 16)
                        : field.Neighbour(route[gap + side], (int)(bits >> 32) & (RankedField.Draws - 1));
                moves.Try(new Offer(route, gap, side, well, allowance, (uint)bits));
            }

            if (side == 1 && gap <= route.Count && rng.NextBits() is var draw && (draw & 63) < (ulong)Drops)
                moves.Visits.TryDrop(route, gap, temperature * Losses[draw >> (64 - LossBits)]);
        }

        return made;
    }
}
