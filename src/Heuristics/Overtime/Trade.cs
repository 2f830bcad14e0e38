using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>Takes a well from another route, perhaps of another day and with some that follow it, and may give some back.</summary>
internal sealed class Trade(LoosePlan plan)
{
    // Of 32 trades, some are of stretches, and the rest of the one well for one or none.
    private const int StretchesBelow = 3;
    private const int LongestStretch = 6;

    private readonly Diary diary = plan.Diary;

    /// <param name="at">The well's position on the other route.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Try(in Offer offer, Route other, int at)
    {
        var (route, gap, kind) = (offer.Route, offer.Gap, offer.Draw(0, 32));
        var (given, more) = kind < StretchesBelow ? (offer.Draw(1, LongestStretch + 1), offer.Draw(2, LongestStretch)) : (kind & 1, 0);

        // Each route loses what lies between two positions.
        var (before, after) = offer.Side == 0 ? (gap, Math.Min(route.Count, gap + given) + 1) : (Math.Max(0, gap - given), gap + 1);
        var (from, to) = offer.Coin ? (at - 1, Math.Min(other.Count, at + more) + 1) : (Math.Max(1, at - more) - 1, at + 1);
        if (kind < StretchesBelow && (IsMostOf(route, before, after) || IsMostOf(other, from, to)))
            return;

        var comesReversed = offer.Coin == (offer.Side == 1);
        var loss = route.Charge(route.With(before, after, other.Stretch(from + 1, to - 1, comesReversed)));
        var (added, goesReversed) = (other.Without(from, to), false);
        if (after > before + 1)
        {
            var straight = other.With(from, to, route.Stretch(before + 1, after - 1, reversed: false));
            var back = other.With(from, to, route.Stretch(before + 1, after - 1, reversed: true));
            (added, goesReversed) = (float.MinNative(straight, back), back < straight);
        }

        if (
            loss + other.Charge(added) >= offer.Allowance
            || !MayMove(other, from, to, route.Day)
            || !MayMove(route, before, after, other.Day)
        )
            return;

        var coming = other.Between(from, to, comesReversed, plan.One);
        var going = route.Between(before, after, goesReversed, plan.Other);
        Move(coming, other.Day, route.Day);
        Move(going, route.Day, other.Day);
        route.Replace(before, after, coming, diary);
        other.Replace(from, to, going, diary);
    }

    // A route's price suits the ground that it works. Routes that traded most of their wells would each have the other's price.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMostOf(Route route, int before, int after) => 2 * (after - before - 1) > route.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayMove(Route route, int before, int after, int day)
    {
        for (var position = before + 1; position < after && day != route.Day; position++)
        {
            if (!diary.MayMove(route[position], route.Day, day))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(ReadOnlySpan<int> wells, int from, int to)
    {
        foreach (var well in from == to ? [] : wells)
        {
            diary.Leave(well, from);
            diary.Enter(well, to);
        }
    }
}
