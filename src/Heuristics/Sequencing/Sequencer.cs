using System.Numerics;
using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Sequencing;

/// <summary>
/// Chooses a route from the stock for each vehicle and day in turn, by dynamic programming over the day on which each well is ready again.
/// Only the most promising states are kept. Annealing settles in one rhythm, whereas this weighs all that the routes allow.
/// </summary>
internal sealed class Sequencer(WorkingPlan plan, Rng rng)
{
    /// <summary>The least share of their volume at which a well's later visits are counted.</summary>
    private const double LeastTrust = 0.3;

    private readonly FlatInstance flat = plan.Flat;

    // By well and day: the volume that it is still expected to give, if it is ready from that day on.
    private readonly double[][] prospects = new double[plan.Flat.Sites][];

    // By well: what each day of its wait adds to a state's key.
    private readonly ulong[] dayKey = [.. Enumerable.Range(0, plan.Flat.Sites).Select(_ => rng.NextBits())];

    // [256 * byte + bits]: the merit that visiting those of that byte's eight wells adds today.
    private readonly double[] gains = new double[256 * ((plan.Flat.Sites + 7) / 8)];

    /// <summary>Makes the working plan the best sequence that it finds, unless it must stop. It may need trimming and filling.</summary>
    /// <param name="guide">A good plan, which shows the wells that are wanted as soon as they are ready.</param>
    /// <param name="width">The states to keep.</param>
    public void Arrange(StockRoute[] stock, Snapshot guide, int width, Func<bool> mustStop)
    {
        plan.Load(guide.Tours);
        DrawProspects();
        var beam = new Beam(width);
        var steps = new Step[plan.Working.Length][];
        State[] states = [new(0, new short[flat.Sites])];
        for (var turn = 0; turn < steps.Length; turn++)
        {
            if (mustStop())
                return;
            var (tour, before) = (plan.Working[turn], states);
            Expand(before, stock, tour, turn + 1 < steps.Length ? plan.Working[turn + 1].Day : flat.Days, beam);
            steps[turn] = beam.Take();
            states = Array.ConvertAll(steps[turn], step => After(before[step.From], step.Sites, tour.Day));
        }

        plan.Clear();
        for (var (turn, at) = (steps.Length - 1, 0); turn >= 0; at = steps[turn--][at].From)
        {
            var step = steps[turn][at];
            if (step.Sites != 0)
                plan.Assign(plan.Working[turn], Array.FindAll(stock[step.Route].Wells, well => (step.Sites >> well & 1) != 0));
        }
    }

    // A well that the guide visits as often as it can is likely to get its later visits too, and only whole ones count. No one way of
    // weighing that suits every field, so each call draws its own.
    private void DrawProspects()
    {
        var (trust, rounding) = (Blend.Between(LeastTrust, 1, rng.NextDouble()), rng.NextDouble());
        for (var well = 1; well < flat.Sites; well++)
        {
            var visits = new int[flat.Days + 1];
            for (var day = flat.Days - 1; day >= 0; day--)
                visits[day] = flat.IsOpen(well, day) ? 1 + visits[ReadyAfter(well, day)] : visits[day + 1];
            var use = (double)plan.Visits[well] / Math.Max(1, visits[0]);
            var worth = trust * use * flat.Volume[well];
            var rhythm = (double)flat.Rhythm(well);
            prospects[well] = [.. visits.Select((most, day) => worth * Blend.Between((flat.Days - day) / rhythm, most, rounding * use))];
        }
    }

    private int ReadyAfter(int well, int day) => Math.Min(flat.Days, day + flat.Rhythm(well));

    [MethodImpl(Jit.OptimiseAtOnce)]
    private State After(State state, ulong sites, int day)
    {
        var (volume, readyDay) = (state.Volume, state.ReadyDay.AsSpan().ToArray());
        for (; sites != 0; sites &= sites - 1)
        {
            var well = BitOperations.TrailingZeroCount(sites);
            volume += flat.Volume[well];
            readyDay[well] = (short)ReadyAfter(well, day);
        }

        return new State(volume, readyDay);
    }

    /// <summary>Offers the beam each state's steps for one route.</summary>
    /// <param name="nextDay">The day of the route after it.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Expand(State[] states, StockRoute[] stock, Tour tour, int nextDay, Beam beam)
    {
        Span<ulong> keys = stackalloc ulong[flat.Sites];
        var open = 0UL;
        for (var well = 1; well < flat.Sites; well++)
        {
            var again = Math.Max(nextDay, ReadyAfter(well, tour.Day));
            open |= flat.IsOpen(well, tour.Day) ? 1UL << well : 0;
            keys[well] = dayKey[well] * (ulong)(again - nextDay);
            var (row, bit) = (256 * (well / 8), 1 << (well % 8));
            for (var lower = 0; lower < bit; lower++)
                gains[row + bit + lower] = gains[row + lower] + flat.Volume[well] + prospects[well][again] - prospects[well][nextDay];
        }

        // The last entry is the vehicle that stays at the depot.
        ulong[] offers = [.. stock.Select(route => route.Minutes <= tour.Shift ? route.Sites & open : 0), 0];
        for (var from = 0; from < states.Length; from++)
        {
            var ((merit, readyDay), key, ready) = (states[from], 0UL, 0UL);
            for (var well = 1; well < readyDay.Length; well++)
            {
                var day = Math.Max(nextDay, readyDay[well]);
                merit += prospects[well][day];
                key += dayKey[well] * (ulong)(day - nextDay);
                ready |= (readyDay[well] <= tour.Day ? 1UL : 0) << well;
            }

            for (var route = 0; route < offers.Length; route++)
            {
                var sites = offers[route] & ready;
                var reached = merit + Gain(sites);
                if (reached <= beam.Bar)
                    continue;
                var reachedKey = key;
                for (var left = sites; left != 0; left &= left - 1)
                    reachedKey += keys[BitOperations.TrailingZeroCount(left)];
                beam.Offer(new Step(reachedKey, sites, from, route), reached);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gain(ulong sites)
    {
        var gain = 0.0;
        for (var row = 0; row < gains.Length; row += 256, sites >>= 8)
            gain += gains[row + (byte)sites];
        return gain;
    }

    private readonly record struct State(double Volume, short[] ReadyDay);
}
