using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Moves;

/// <summary>The wells of a route from a position on. With none, it is the gap before that position.</summary>
internal readonly record struct Stretch(Route Route, int First, int Count)
{
    public ReadOnlySpan<int> Wells => Route.Stops.Slice(First, Count);

    public int Before => Route[First - 1];

    public int After => Route[First + Count];
}

/// <summary>
/// Two routes, of any days, exchange a stretch, and each drives its new one the quicker way round. With short or empty stretches, this
/// is a swap or a relocation.
/// </summary>
internal readonly record struct CrossExchange(Stretch One, Stretch Other)
{
    /// <summary>What it gains. Where the routes alone lose more than the leeway, the wells are not asked and it is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(Solution plan, Evaluator evaluator, double leeway)
    {
        var field = plan.Field;
        var (own, others) = (Within(field, One), Within(field, Other));
        var gain =
            -evaluator.Charge(One.Route, Links(field, One, Other).Minutes + others - Links(field, One) - own, Other.Count - One.Count)
            - evaluator.Charge(Other.Route, Links(field, Other, One).Minutes + own - Links(field, Other) - others, One.Count - Other.Count);
        return gain < -leeway ? Steps.Forbidden : gain + Moving(plan, One, Other.Route) + Moving(plan, Other, One.Route);
    }

    public void Apply(Solution plan)
    {
        Span<int> coming = plan.Copy(Other.Wells, 0), going = plan.Copy(One.Wells, 1);
        if (Links(plan.Field, One, Other).IsReversed)
            coming.Reverse();
        if (Links(plan.Field, Other, One).IsReversed)
            going.Reverse();
        plan.Remove(One.Route, One.First, One.Count);
        plan.Replace(Other.Route, Other.First, Other.Count, going);
        plan.Replace(One.Route, One.First, 0, coming);
    }

    /// <summary>The minutes from arriving at a stretch to leaving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Within(Field field, Stretch stretch)
    {
        var wells = stretch.Wells;
        var minutes = wells.Length > 0 ? field.Service[wells[0]] : 0.0;
        for (var i = 1; i < wells.Length; i++)
            minutes += (double)field.Minutes(wells[i - 1], wells[i]) + field.Service[wells[i]];
        return minutes;
    }

    /// <summary>The legs into and out of a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Links(Field field, Stretch place) =>
        place.Count == 0
            ? field.Minutes(place.Before, place.After)
            : (double)field.Minutes(place.Before, place.Route[place.First]) + field.Minutes(place.Route[place.First + place.Count - 1], place.After);

    /// <summary>The same with another stretch in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Minutes, bool IsReversed) Links(Field field, Stretch place, Stretch newcomer)
    {
        var (before, after) = (place.Before, place.After);
        if (newcomer.Count == 0)
            return (field.Minutes(before, after), false);

        var (head, tail) = (newcomer.Route[newcomer.First], newcomer.Route[newcomer.First + newcomer.Count - 1]);
        var straight = (double)field.Minutes(before, head) + field.Minutes(tail, after);
        var back = head == tail ? straight : (double)field.Minutes(before, tail) + field.Minutes(head, after) + TwoOpt.Turning(field, newcomer.Wells);
        return (double.MinNative(straight, back), back < straight);
    }

    private static double Moving(Solution plan, Stretch stretch, Route to)
    {
        var gain = 0.0;
        foreach (var well in stretch.Wells)
            gain += to.Admits(well) ? plan.Calendar.GainOfMoving(well, stretch.Route.Day, to.Day) : Steps.Forbidden;
        return gain;
    }
}
