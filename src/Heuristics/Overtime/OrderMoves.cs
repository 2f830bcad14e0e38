using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>The moves that bring a well of the same route beside a stop: 2-opt and or-opt.</summary>
internal sealed class OrderMoves(LoosePlan plan)
{
    private const int LongestStretch = 4;

    /// <param name="at">The well's position.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Try(in Offer offer, int at)
    {
        if ((uint)(at - offer.Gap) <= 1)
            return;
        if (offer.Draw(0, 2) == 0)
            TryReverse(offer, at);
        else
            TryShift(offer, at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryReverse(in Offer offer, int at)
    {
        var (route, other) = (offer.Route, at - offer.Side);
        var (before, after) = (Math.Min(offer.Gap, other), Math.Max(offer.Gap, other) + 1);
        if (route.Charge(route.With(before, after, route.Stretch(before + 1, after - 1, reversed: true))) < offer.Allowance)
            route.Replace(before, after, route.Between(before, after, reversed: true, plan.One), plan.Diary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryShift(in Offer offer, int at)
    {
        var (route, gap, more) = (offer.Route, offer.Gap, offer.Draw(1, LongestStretch));
        var (first, last) = offer.Coin ? (at, Math.Min(route.Count, at + more)) : (Math.Max(1, at - more), at);
        var reversed = offer.Coin == (offer.Side == 1);
        if (gap >= first - 1 && gap <= last)
            return;
        if (
            route.Charge(route.With(gap, gap + 1, route.Stretch(first, last, reversed)) + route.Without(first - 1, last + 1))
            >= offer.Allowance
        )
            return;

        var wells = route.Between(first - 1, last + 1, reversed, plan.One);
        route.Replace(first - 1, last + 1, [], plan.Diary);
        gap -= gap > last ? wells.Length : 0;
        route.Replace(gap, gap + 1, wells, plan.Diary);
    }
}
