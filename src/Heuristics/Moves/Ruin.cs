using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>The ways to disturb a plan. They may leave routes too long, too short or empty.</summary>
internal sealed class Ruin(Solution plan, Evaluator evaluator, Rescheduling rescheduling, RouteOptimiser optimiser, Rng rng)
{
    /// <summary>On a long route fewer wells are drawn, so that together they try no more places than this.</summary>
    private const int MostPlaces = 20_000;

    private readonly Field field = plan.Field;

    /// <summary>The string removal of Christiaens and Vanden Berghe, over the routes of nearby days.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void RemoveStrings(Route route)
    {
        var position = 1 + rng.Next(route.Count);
        var seed = route[position];
        RemoveString(route, position);

        // The days that matter to a well reach to its visits on either side.
        ref readonly var slot = ref plan.Calendar[seed, route.Day];
        var reach = Math.Clamp(Math.Min(route.Day - slot.Before, slot.After - route.Day), 2, Tuning.Reach);
        var (first, last) = (Math.Max(0, route.Day - reach), Math.Min(field.Days - 1, route.Day + reach));
        for (var more = rng.Next(Tuning.MostStrings); more > 0; more--)
        {
            var well = field.Neighbours[(seed * Tuning.Neighbours) + rng.Next(1 + rng.Next(Tuning.Neighbours))];
            if (plan.NearestVisit(well, first + rng.Next(last - first + 1)) is { } near)
                RemoveString(near, near.PositionOf(well));
        }
    }

    /// <summary>A route changes places with one of a nearby day. Wells that gain nothing on their new day are left out.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void SwapDays(Route route)
    {
        var day = route.Day + ((1 + rng.Next(1 + rng.Next(Tuning.SwapReach))) * ((2 * rng.Next(2)) - 1));
        if ((uint)day >= field.Days || plan.On(day) is not { Length: > 0 } routes)
            return;

        var other = routes[rng.Next(routes.Length)];
        Span<int> going = plan.Copy(route.Wells, 0), coming = plan.Copy(other.Wells, 1);
        plan.Remove(route, 1, route.Count);
        plan.Remove(other, 1, other.Count);
        Append(other, going);
        Append(route, coming);
    }

    /// <summary>Puts a well on the route whatever it displaces, and gives its other visits their best days around that one.</summary>
    /// <returns>The well; 0 if none could come.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int ForceInsertion(Route route, double temperature)
    {
        // A route that starts anew may find a far group of wells that pays only as a whole.
        var isRestart = rng.Next(Tuning.RestartOneIn) == 0;
        var well = isRestart ? 1 + rng.Next(field.Sites - 1) : Draw(route, temperature);
        if (well == 0 || plan.Calendar[well, route.Day].Route == Slot.Fixed)
            return 0;
        if (isRestart)
            plan.Remove(route, 1, route.Count);
        else if (route.Count > 0 && rng.Next(2) == 0)
            RemoveString(route, 1 + rng.Next(route.Count));

        if (plan.MayAdd(route, well) && rng.Next(4) > 0)
            plan.Insert(route, route.CheapestPlace(field, well).Position, well);
        else if (!rescheduling.Apply(well, route.Day, Tuning.Reach, Tuning.ForcingNoise * evaluator.Visit.Worth, route))
            return 0;
        optimiser.Mark(route, well);
        return well;
    }

    private void Append(Route route, ReadOnlySpan<int> wells)
    {
        foreach (var well in wells)
        {
            if (plan.MayAdd(route, well) && plan.Calendar.Gain(well, route.Day) > 0)
                plan.Insert(route, route.Count + 1, well);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void RemoveString(Route route, int around)
    {
        var longest = rng.Next(Tuning.WholeRouteOneIn) == 0 ? route.Count : Math.Min(route.Count, Tuning.StringLength + (route.Count / 10));
        var length = 1 + rng.Next(longest);
        var first = Math.Clamp(around - rng.Next(length), 1, route.Count - length + 1);
        plan.Remove(route, first, length);
        optimiser.Mark(route, route[first]);
    }

    /// <summary>
    /// A tournament of random size. Each well is judged as if routes could buy and sell minutes at their prices, which is far quicker
    /// than a repair, and the first that loses little wins at once.
    /// </summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Draw(Route route, double temperature)
    {
        var (calendar, day, price) = (plan.Calendar, route.Day, evaluator.PriceOf(route));
        var enough = -((Tuning.ForcingLeeway * evaluator.Visit.Worth) + temperature) * 2 * rng.NextDouble();
        var (best, most) = (0, double.NegativeInfinity);
        var size = Math.Min(1 << rng.Next(1 + Math.Min(Tuning.MostDoublings, int.Log2(field.Sites))), 1 + (MostPlaces / (route.Count + 1)));
        for (var draws = 1 + rng.Next(size); draws > 0 && most < enough; draws--)
        {
            var well = 1 + rng.Next(field.Sites - 1);
            ref readonly var slot = ref calendar[well, day];
            if (slot.Route == route.Index)
                continue;

            // A well that cannot simply be added brings one of its visits along, which frees minutes there.
            var gain = slot.Route == Slot.Unvisited ? calendar.Gain(well, day) : Steps.Forbidden;
            if (gain == Steps.Forbidden)
            {
                if (plan.NearestVisit(well, day) is not { } rival)
                    continue;
                var moving = calendar.GainOfMoving(well, rival.Day, day);
                gain = moving > Steps.Forbidden ? moving : -Tuning.PushLoss * evaluator.Visit.Worth;
                gain += evaluator.PriceOf(rival) * rival.DetourAt(field, rival.PositionOf(well));
            }

            if (gain - (price * field.Service[well]) > most && gain - (price * route.CheapestPlace(field, well).Minutes) is var net && net > most)
                (best, most) = (well, net);
        }

        return best;
    }
}
