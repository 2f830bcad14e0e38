using System.Diagnostics;
using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>
/// A granular neighbourhood under the Metropolis rule. Each trial offers a gap of a route one well, mostly a neighbour of the stop beside
/// it. Where that well is on the day decides the move.
/// </summary>
internal sealed class LocalSearch(Solution plan, Evaluator evaluator, Rescheduling rescheduling, Rng rng)
{
    private const int DrawBits = 10;
    private const int Draws = 1 << DrawBits;

    // Quantiles of an exponential distribution, and of a rank among the neighbours that favours the near ones.
    private static readonly float[] Losses = Quantiles(share => (float)-Math.Log(share));
    private static readonly byte[] Ranks = Quantiles(share => (byte)(Tuning.Neighbours * share * Math.Sqrt(share)));

    private readonly Field field = plan.Field;
    private double temperature;

    // Of the trial under way: the loss that it may have, and random bits that are not used yet.
    private double allowance;
    private ulong bits;

    /// <summary>Makes trials at each gap of a route.</summary>
    /// <returns>Their number.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int Sweep(Route route, double heat)
    {
        var (neighbours, trials) = (field.Neighbours, 0);
        temperature = heat;
        for (; trials / Tuning.TrialsPerGap <= route.Count; trials++)
        {
            bits = rng.NextBits();
            allowance = temperature * Losses[Take(DrawBits)];
            var (position, isAhead) = (1 + (trials / Tuning.TrialsPerGap), (trials & 1) == 1);
            var kind = Take(6);
            if (kind < Tuning.Drops && position <= route.Count)
                Try(new Substitution(route, 0, 0, position), 0);
            else if (kind < Tuning.Drops + Tuning.Strangers)
                Offer(route, position, isAhead, 1 + rng.Next(field.Sites - 1));
            else
                Offer(route, position, isAhead, neighbours[(route[position - (isAhead ? 0 : 1)] * Tuning.Neighbours) + Ranks[Take(DrawBits)]]);
        }

        return trials;
    }

    // Rounded, so that no processor's last bit can change a run.
    private static T[] Quantiles<T>(Func<double, T> of)
    {
        var quantiles = new T[Draws];
        for (var i = 0; i < Draws; i++)
            quantiles[i] = of((i + 0.5) / Draws);
        return quantiles;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take(int count)
    {
        var taken = (int)bits & ((1 << count) - 1);
        bits >>= count;
        return taken;
    }

    /// <param name="isAhead">Whether the well was drawn for the stop after the gap, and not for the one before it.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Offer(Route route, int position, bool isAhead, int well)
    {
        var (calendar, day) = (plan.Calendar, route.Day);
        ref readonly var slot = ref calendar[well, day];
        if (slot.Route == route.Index)
        {
            Reorder(route, position, isAhead, route.PositionOf(well));
            return;
        }

        if (slot.Route != Slot.Unvisited)
        {
            if (slot.HasRoute)
                Exchange(route, position, isAhead, well, plan.Routes[slot.Route]);
            return;
        }

        var (stepIn, stepOut) = (field.Steps.Of(well, slot.Before, day), field.Steps.Of(well, day, slot.After));
        var (isTooSoon, isTooLate) = (stepIn == Steps.Forbidden, stepOut == Steps.Forbidden);
        var other = isTooSoon || (!isTooLate && Take(1) == 0) ? slot.Before : slot.After;
        var mayMove = (uint)other < (uint)field.Days && calendar[well, other].HasRoute;
        if (!isTooSoon && !isTooLate && (!mayMove || Take(3) >= Tuning.Moves))
        {
            // It comes alone, in the place of the stop beside it, or for any other.
            var kind = Take(3);
            var dropped = kind < 3 ? 0 : kind < 5 ? position - (isAhead ? 1 : 0) : 1 + ((Take(DrawBits) * route.Count) >> DrawBits);
            var gain = stepIn + stepOut - field.Steps.Of(well, slot.Before, slot.After);
            if (route.Admits(well))
                Try(new Substitution(route, well, position, dropped > route.Count ? 0 : dropped), gain);
        }
        else if (mayMove && !(isTooSoon && isTooLate))
        {
            Exchange(route, position, isAhead, well, plan.Routes[calendar[well, other].Route]);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Reorder(Route route, int position, bool isAhead, int at)
    {
        var length = Take(2);
        if (length == 0)
        {
            var (anchor, shift) = isAhead ? (position, 0) : (position - 1, 1);
            Try(new TwoOpt(route, Math.Min(anchor, at) + shift, Math.Max(anchor, at) + shift - 1));
            return;
        }

        var isForward = Take(1) == 0;
        var (first, last) = isForward ? (at, Math.Min(route.Count, at + length - 1)) : (Math.Max(1, at - length + 1), at);
        Try(new OrOpt(route, first, last, position, IsReversed: isForward == isAhead));
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Exchange(Route route, int position, bool isAhead, int well, Route other)
    {
        // A route's multiplier suits the ground that it works, so it gives up half of its wells at most.
        var isLong = Take(5) < Tuning.Stretches;
        var (given, taken) = isLong ? (Math.Min(Take(3), route.Count / 2), Math.Min(1 + Take(3), (other.Count + 1) / 2)) : (Take(1), 1);
        var at = other.PositionOf(well);
        given = Math.Min(given, isAhead ? position - 1 : route.Count + 1 - position);
        var isForward = Take(1) == 0;
        taken = Math.Min(taken, isForward ? other.Count + 1 - at : at);

        var move = new CrossExchange(new(route, isAhead ? position - given : position, given), new(other, isForward ? at : at + 1 - taken, taken));
        if (move.Evaluate(plan, evaluator, allowance + (Tuning.MovingLeeway * evaluator.Visit.Worth)) is var gain && gain > -allowance)
        {
            move.Apply(plan);
            Keep(gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(Substitution move, double wellsGain)
    {
        if (move.Evaluate(plan, evaluator, wellsGain) is var gain && gain > -allowance)
        {
            move.Apply(plan);
            Keep(gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try<TMove>(TMove move)
        where TMove : struct, IReordering
    {
        var minutes = move.Minutes(field, evaluator.Visit.Minutes);
        if (minutes < evaluator.Visit.Minutes && -evaluator.Charge(move.Route, minutes) is var gain && gain > -allowance)
        {
            move.Apply(plan);
            Keep(gain);
        }
    }

    /// <summary>Gives a random well of a route, or a neighbour of one, its best days.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Reschedule(Route route, double heat)
    {
        var well = field.Neighbours[(route[rng.Next(route.Count + 1)] * Tuning.Neighbours) + Ranks[rng.Next(Draws)]];
        if (plan.Calendar[well, route.Day].Route != Slot.Fixed && rescheduling.Apply(well, route.Day, Tuning.Reach, Tuning.ReschedulingNoise * heat))
            Keep(null);
    }

    private void Keep(double? foreseen)
    {
        Debug.Assert(
            foreseen is not { } gain || Math.Abs(evaluator.Gained() - gain) <= 1e-9 * (field.Penalty + Math.Abs(gain)),
            "A move gained other than it said."
        );
        if (evaluator.IsSoft || plan.ChangedRoutesFit())
            plan.Commit();
        else
            plan.Undo();
    }
}
