using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>The moves that add a visit or drop one.</summary>
internal sealed class VisitMoves(LoosePlan plan)
{
    // Of 8 offers of a ready well, some just add it, some put it in the place of the next stop, and the rest drop any other.
    private const int AddsBelow = 3;
    private const int ReplacesBelow = 5;

    private readonly float[] volume = plan.Field.Volume;
    private readonly Diary diary = plan.Diary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TryDrop(Route route, int position, float allowance)
    {
        var well = route[position];
        if (
            well != 0
            && volume[well] + route.Charge(route.Without(position - 1, position + 1)) < allowance
            && !diary.IsNeeded(well, route.Day)
        )
            plan.Remove(route, position);
    }

    /// <summary>For a well that no other visit keeps from the route's day.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void TryAdd(in Offer offer)
    {
        var (route, gap, well) = (offer.Route, offer.Gap, offer.Well);
        var kind = offer.Draw(0, 8);
        var dropped = kind < AddsBelow ? 0 : kind < ReplacesBelow ? gap + 1 - offer.Side : 1 + offer.Draw(1, route.Count);
        var lost = route[dropped];
        var added =
            lost == 0 ? route.With(gap, gap + 1, plan.Alone(well))
            : (uint)(dropped - gap) <= 1 ? route.With(dropped - 1, dropped + 1, plan.Alone(well))
            : route.With(gap, gap + 1, plan.Alone(well)) + route.Without(dropped - 1, dropped + 1);
        if (
            route.Charge(added) + volume[lost] - volume[well] >= offer.Allowance
            || !diary.IsOpen(well, route.Day)
            || diary.IsNeeded(lost, route.Day)
        )
            return;

        plan.Insert(route, gap, well);
        if (lost != 0)
            plan.Remove(route, dropped > gap ? dropped + 1 : dropped);
    }
}
