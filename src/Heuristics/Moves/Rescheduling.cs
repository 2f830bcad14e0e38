using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>
/// Gives one well its best days anew. With a cost for a visit on each day, that is a shortest path over the well's <see cref="Steps"/>.
/// </summary>
internal sealed class Rescheduling(Solution plan, Evaluator evaluator, Rng rng)
{
    private readonly Field field = plan.Field;

    // The days that may be on the path, between the two visits that stay.
    private readonly Node[] nodes = new Node[plan.Field.Days + 2];

    /// <summary>Changes the well's visits within some days of one day.</summary>
    /// <param name="temperature">The scale of the noise on each day's cost.</param>
    /// <param name="forced">
    /// A route of that day which must get a visit. Minutes are then bought at each route's price whether it has room or not, so a repair
    /// must follow.
    /// </param>
    /// <returns>Whether there was a path.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Apply(int well, int day, int reach, double temperature, Route? forced = null)
    {
        var (calendar, steps) = (plan.Calendar, field.Steps);
        var (first, last) = (day, day);
        while (first > Math.Max(0, day - reach) && calendar[well, first - 1].Route != Slot.Fixed)
            first--;
        while (last < Math.Min(field.Days - 1, day + reach) && calendar[well, last + 1].Route != Slot.Fixed)
            last++;

        var (count, earliest) = (1, 0);
        nodes[0] = new Node { Day = calendar[well, first].Before };
        for (var next = first; next <= last + 1; next++)
        {
            ref var node = ref nodes[count];
            node = next > last ? new Node { Day = calendar[well, last].After }
                : forced is not null && next == day ? Place(well, forced, isPriced: true)
                : Cheapest(well, next, isPriced: forced is not null);
            node.Cost += temperature * (rng.NextDouble() - rng.NextDouble());
            node.Best = Steps.Forbidden;
            for (var i = earliest; i < count; i++)
            {
                if (nodes[i].Best + steps.Of(well, nodes[i].Day, node.Day) - node.Cost is var worth && worth > node.Best)
                    (node.Best, node.Previous) = (worth, i);
            }

            var isNeeded = next > last || (forced is not null && next == day);
            if (isNeeded && !(node.Best > Steps.Forbidden))
                return false;
            earliest = isNeeded ? count : earliest;
            count += node.Best > Steps.Forbidden ? 1 : 0;
        }

        Follow(well, count - 1, first, last);
        return true;
    }

    /// <summary>Removes the visits that the path lacks before it adds its own, so that no step is ever too short.</summary>
    private void Follow(int well, int end, int first, int last)
    {
        for (var (day, kept) = (last, nodes[end].Previous); day >= first; day--)
        {
            var isKept = nodes[kept].Day == day;
            if (plan.Calendar[well, day].HasRoute && !(isKept && nodes[kept].Position == 0))
                plan.RemoveVisit(well, day);
            kept = isKept ? nodes[kept].Previous : kept;
        }

        for (var kept = nodes[end].Previous; kept > 0; kept = nodes[kept].Previous)
        {
            if (nodes[kept].Position > 0)
                plan.Insert(plan.Routes[nodes[kept].Route], nodes[kept].Position, well);
        }
    }

    /// <summary>The visit that the day has, or else one by a route that serves a near well.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private Node Cheapest(int well, int day, bool isPriced)
    {
        var calendar = plan.Calendar;
        if (calendar[well, day].HasRoute)
            return Place(well, plan.Routes[calendar[well, day].Route], isPriced);

        var routes = plan.On(day);
        if (routes.Length == 0)
            return new Node { Day = day, Cost = double.PositiveInfinity };
        foreach (var near in field.Neighbours.AsSpan(well * Tuning.Neighbours, routes.Length > 1 ? Tuning.Neighbours : 0))
        {
            if (calendar[near, day].HasRoute && plan.Routes[calendar[near, day].Route].Admits(well))
                return Place(well, plan.Routes[calendar[near, day].Route], isPriced);
        }

        var drawn = rng.Next(routes.Length);
        for (var tries = 1; tries < routes.Length && !routes[drawn].Admits(well); tries++)
            drawn = (drawn + 1) % routes.Length;
        return Place(well, routes[drawn], isPriced);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Node Place(int well, Route route, bool isPriced)
    {
        var isThere = plan.Calendar[well, route.Day].Route == route.Index;
        var (position, minutes) = isThere ? (0, route.DetourAt(field, route.PositionOf(well))) : route.CheapestPlace(field, well);
        var cost =
            !route.Admits(well) ? double.PositiveInfinity
            : isPriced ? minutes * evaluator.PriceOf(route)
            : isThere ? -evaluator.Charge(route, -minutes, -1)
            : evaluator.Charge(route, minutes, 1);
        return new Node { Day = route.Day, Route = route.Index, Position = position, Cost = cost };
    }

    /// <summary>A visit that the path may take. Its position is 0 if it is made already.</summary>
    private struct Node
    {
        public int Day;
        public int Route;
        public int Position;
        public int Previous;
        public double Cost;

        /// <summary>The worth of the best path that ends here.</summary>
        public double Best;
    }
}
