using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Juggling;

/// <summary>Takes strings of wells out around one spot, and offers those wells and their unvisited neighbours to the routes.</summary>
/// <param name="plan">Says which wells must stay, and which routes must work.</param>
internal sealed class SpotRebuild(WorkingPlan plan, DayMap map, LinkedRoutes routes, TimePrices prices, Rng rng)
{
    private const int MostStrings = 3;
    private const int LongestString = 12;

    /// <summary>Of this many wells nearest to the spot and to each removed well, the unvisited ones are offered too.</summary>
    private const int Neighbours = 8;

    /// <summary>A well is tried beside this many visited ones.</summary>
    private const int PlacesBeside = 5;

    /// <summary>A first round of offers marks time up by at most this, which leaves room for the wells that pay best.</summary>
    private const float MostMarkup = 0.5f;

    private readonly int[] dueDay = plan.Flat.DueDay;
    private readonly int[] offered = new int[map.Sites];
    private readonly bool[] isOffered = new bool[map.Sites];
    private int offeredCount;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Apply()
    {
        offeredCount = 0;
        Ruin(map.Wells[rng.Next(map.Wells.Length)]);

        // The first well goes in whatever it costs, as a group of wells may pay where none does alone.
        var wells = offered.AsSpan(0, offeredCount);
        var markup = MostMarkup * (float)rng.NextDouble();
        for (var i = 0; i < wells.Length; i++)
        {
            isOffered[wells[i]] = false;
            Offer(wells[i], markup, isForced: i == 0 || MustStay(wells[i]));
        }

        foreach (var well in wells)
        {
            if (!routes.Visits(well))
                Offer(well, markup: 0, isForced: false);
        }

        foreach (var well in wells)
        {
            if (routes.Visits(well) && !MustStay(well) && prices.Refund(routes.Links[well].Route, routes.Saving(well)) > map.Volume[well])
                routes.Remove(well);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MustStay(int well) => well == plan.Pinned || dueDay[well] != Rules.NotDue;

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Ruin(int spot)
    {
        var (strings, longest) = (1 + rng.Next(MostStrings), 1 + rng.Next(LongestString));
        var nearest = map.Nearest(spot);
        for (var i = -1; i < nearest.Length && strings > 0; i++)
        {
            var well = i < 0 ? spot : nearest[i];
            if (!routes.Visits(well))
                continue;
            RemoveString(well, 1 + rng.Next(longest));
            strings--;
        }

        ListAround(spot);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void RemoveString(int well, int length)
    {
        var links = routes.Links;
        for (var back = rng.Next(length); back > 0 && links[well].Before < map.Sites; back--)
            well = links[well].Before;
        for (; length > 0 && well < map.Sites; length--, well = links[well].After)
        {
            routes.Remove(well);
            ListAround(well);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void ListAround(int well)
    {
        List(well);
        var nearest = map.Nearest(well);
        foreach (var other in nearest.AsSpan(0, Math.Min(Neighbours, nearest.Length)))
            List(other);
    }

    /// <summary>Gives an unvisited well a random place among those to be offered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void List(int well)
    {
        if (routes.Visits(well) || isOffered[well])
            return;
        isOffered[well] = true;
        var place = rng.Next(offeredCount + 1);
        offered[offeredCount++] = offered[place];
        offered[place] = well;
    }

    /// <summary>Puts a well in its cheapest place beside a near well or the depot, if it pays. A route that lacks work goes first.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Offer(int well, float markup, bool isForced)
    {
        var links = routes.Links;
        var legs = map.LegsOf(well);
        var (place, least) = (0, isForced ? float.PositiveInfinity : map.Volume[well]);
        var left = PlacesBeside;
        foreach (var near in map.Nearest(well))
        {
            ref var link = ref links[near];
            if (link.Route == LinkedRoutes.Unvisited)
                continue;
            var (behind, ahead) = (legs[link.After] - link.Onward, legs[link.Before] - links[link.Before].Onward);
            if (prices.Charge(link.Route, legs[near] + float.MinNative(behind, ahead), markup) is var charge && charge < least)
                (place, least) = (behind < ahead ? near : link.Before, charge);
            if (--left == 0)
                break;
        }

        for (var route = 0; route < routes.Overtime.Length; route++)
        {
            var (start, end) = (map.Start(route), map.End(route));
            var last = links[end].Before;
            var leaving = legs[start] + legs[links[start].After] - links[start].Onward;
            var returning = legs[last] + legs[end] - links[last].Onward;
            if (last == start && !plan.Working[route].MayIdle && routes.Overtime[route] + leaving <= 0)
                (place, least) = (start, float.NegativeInfinity);
            else if (prices.Charge(route, float.MinNative(leaving, returning), markup) is var charge && charge < least)
                (place, least) = (leaving < returning ? start : last, charge);
        }

        if (place != 0)
            routes.Insert(well, place);
    }
}
