using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>For a well between two of its visits: one of them comes to the route, and those on the other side make way in turn.</summary>
internal sealed class Push(LoosePlan plan, float leeway)
{
    /// <summary>A pushed visit goes beside one of this many of the nearest wells that are visited on its new day.</summary>
    private const int Guides = 6;

    private readonly Diary diary = plan.Diary;
    private readonly Link[] links = new Link[plan.Field.Flat.Days];

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Try(in Offer offer)
    {
        var (well, day, direction) = (offer.Well, offer.Route.Day, offer.Coin ? 1 : -1);
        var (rhythm, due) = (plan.Field.Refill[well] + 1, plan.Field.DueDay[well]);
        var link = new Link(diary.Beyond(well, day, -direction), offer.Route, offer.Gap);
        var loss = offer.Route.Charge(offer.Route.With(offer.Gap, offer.Gap + 1, plan.Alone(well)));
        var count = 0;
        for (var next = diary.Beyond(well, day, direction); ; next = diary.Beyond(well, next, direction))
        {
            var (route, position) = plan.VisitOf(well, link.From);
            loss += route.Charge(route.Without(position - 1, position + 1));
            if (
                loss > offer.Allowance + leeway
                || (link.To is not null && !diary.IsOpen(well, day))
                || (link.From <= due && (day > due || link.To is null))
            )
                return;
            links[count++] = link;
            if (link.To is null || (next - day) * direction >= rhythm)
                break;

            day += direction * rhythm;
            (link, var cost) = (uint)day < links.Length ? Cheapest(well, next, day) : (new Link(next, null, 0), plan.Field.Volume[well]);
            loss += cost;
        }

        if (loss < offer.Allowance)
            Apply(well, count);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private (Link Link, float Cost) Cheapest(int well, int from, int day)
    {
        var (best, least, alone) = (default(Link), float.PositiveInfinity, plan.Alone(well));
        var (left, last) = (Guides, 0);
        foreach (var neighbour in plan.Field.NeighboursOf(well))
        {
            if (diary[neighbour, day].Before != day | neighbour == last)
                continue;

            var (route, at) = plan.VisitOf(last = neighbour, day);
            var (before, after) = (route.With(at - 1, at, alone), route.With(at, at + 1, alone));
            if (route.Charge(float.MinNative(before, after)) is var cost && cost < least)
                (best, least) = (new Link(from, route, before < after ? at - 1 : at), cost);
            if (--left == 0)
                break;
        }

        return (best with { From = from }, least);
    }

    // From the far end, so that each day is free by the time that a visit comes to it.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Apply(int well, int count)
    {
        while (count-- > 0)
        {
            var (route, position) = plan.VisitOf(well, links[count].From);
            plan.Remove(route, position);
            if (links[count].To is { } target)
                plan.Insert(target, links[count].Gap, well);
        }
    }

    /// <param name="From">The day of a visit.</param>
    /// <param name="To">Null if it is pushed off the horizon.</param>
    private readonly record struct Link(int From, Route? To, int Gap);
}
