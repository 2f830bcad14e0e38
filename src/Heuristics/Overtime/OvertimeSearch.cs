using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>Simulated annealing by small moves, on routes that may run past their shifts and pay their <see cref="Tariffs"/>.</summary>
internal sealed class OvertimeSearch
{
    /// <summary>A route's turn has this many offers for each of its gaps, on either side.</summary>
    private const int OffersPerSide = 3;

    // Out of 64: how often a turn tries to drop a stop, and how often an offered well is any promising one instead of a neighbour.
    private const int Drops = 24;
    private const int Strangers = 6;

    /// <summary>In typical visits' volume.</summary>
    private const double PushLeeway = 0.05;

    // Draws from an exponential distribution.
    private const int LossBits = 10;
    private static readonly float[] Losses = DrawLosses();

    private readonly LoosePlan plan;
    private readonly RankedField field;
    private readonly Rng rng;
    private readonly Moves moves;
    private readonly Tariffs tariffs;
    private readonly Tour[] tours;
    private readonly double visitVolume;

    // The route whose turn is next, and the offers that are asked for and not yet made.
    private int next;
    private long owed;

    public OvertimeSearch(WorkingPlan working, Tariffs tariffs, TypicalVisit visit, Rng rng, Func<bool> shouldStop)
    {
        this.rng = rng;
        this.tariffs = tariffs;
        tours = working.Working;
        plan = new LoosePlan(working, shouldStop);
        field = plan.Field;
        visitVolume = visit.Volume / working.Flat.LargestVolume;
        moves = new Moves(plan, (float)(PushLeeway * visitVolume));
    }

    /// <summary>Starts from the working plan.</summary>
    public void Begin()
    {
        plan.Load();
        foreach (var route in plan.Routes)
            route.Tariff = tariffs[tours[route.Index].Index];
    }

    /// <inheritdoc cref="LoosePlan.Store"/>
    public void End() => plan.Store();

    /// <param name="heat">The temperature, in typical visits.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Run(int offers, double heat)
    {
        var temperature = (float)(visitVolume * heat);
        for (owed += offers; owed > 0; next = next + 1 < plan.Routes.Length ? next + 1 : 0)
        {
            var (route, index) = (plan.Routes[next], tours[next].Index);
            tariffs.Adjust(index, route.Over, turns: 1);
            route.Tariff = tariffs[index];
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
