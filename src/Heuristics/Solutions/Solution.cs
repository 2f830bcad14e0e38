using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>
/// A plan that is being worked on. It takes no forbidden step, but its routes may be too long and its wells may lack visits that they
/// must get. Changes are tried, and then kept with <see cref="Commit"/> or taken back with <see cref="Undo"/>.
/// </summary>
internal sealed class Solution
{
    private readonly List<Route> changed = [];
    private readonly bool[] isChanged;
    private readonly bool[] isTooLong;
    private readonly List<(int Well, int Day, ushort Route)> journal = [];
    private readonly int[] scratch;
    private double savedWorth;

    public Solution(Field field)
    {
        Field = field;
        Calendar = new Calendar(field);
        Routes = new Route[field.InstanceRoutes.Length];
        for (var i = 0; i < Routes.Length; i++)
            Routes[i] = new Route(field, i);
        scratch = new int[2 * field.Sites];
        isChanged = new bool[Routes.Length];
        isTooLong = new bool[Routes.Length];
    }

    public Field Field { get; }

    public Calendar Calendar { get; }

    /// <summary>By day, then vehicle.</summary>
    public Route[] Routes { get; }

    /// <summary>The routes that were changed since the last commit.</summary>
    public ReadOnlySpan<Route> Changed => CollectionsMarshal.AsSpan(changed);

    /// <summary>What the wells have gained since the last commit.</summary>
    public double WorthGained => Calendar.Worth - savedWorth;

    // All as of the last commit.
    public int Visits { get; private set; }

    public double Minutes { get; private set; }

    public int BusyRoutes { get; private set; }

    public int RoutesTooLong { get; private set; }

    public ReadOnlySpan<Route> On(int day)
    {
        var (first, count) = Field.RoutesOn(day);
        return Routes.AsSpan(first, count);
    }

    /// <summary>Whether a route keeps its shift, as the checker would say.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(Route route) => route.Slack >= 2 * Route.Rounding * route.Limit || (route.Slack >= 0 && FitsExactly(route));

    public bool ChangedRoutesFit()
    {
        foreach (var route in Changed)
        {
            if (!Fits(route))
                return false;
        }

        return true;
    }

    /// <summary>The route that visits a well on a day or nearest to it; null if there is none, or that visit is a fixed one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route? NearestVisit(int well, int day)
    {
        ref readonly var slot = ref Calendar[well, day];
        if (slot.Route == Slot.Unvisited)
            day = slot.After == Field.Days || (slot.Before >= 0 && day - slot.Before < slot.After - day) ? slot.Before : slot.After;
        return day >= 0 && Calendar[well, day].HasRoute ? Routes[Calendar[well, day].Route] : null;
    }

    public bool MayAdd(Route route, int well) =>
        Calendar[well, route.Day].Route == Slot.Unvisited && Calendar.Gain(well, route.Day) > Steps.Forbidden && route.Admits(well);

    public void Insert(Route route, int position, int well) => Replace(route, position, 0, [well]);

    public void Remove(Route route, int position, int count = 1) => Replace(route, position, count, []);

    /// <summary>Removes a well's visit on a day.</summary>
    public void RemoveVisit(int well, int day)
    {
        var route = Routes[Calendar[well, day].Route];
        Remove(route, route.PositionOf(well));
    }

    /// <summary>Puts some wells in the place of those from a position on. Each must be free to come once those have gone.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Replace(Route route, int first, int count, ReadOnlySpan<int> wells)
    {
        foreach (var well in route.Stops.Slice(first, count))
            Visit(well, route.Day, Slot.Unvisited, -1);
        foreach (var well in wells)
            Visit(well, route.Day, (ushort)route.Index, 1);
        Touch(route).Splice(Field, first, count, wells);
    }

    /// <summary>Gives the wells from a position on another order.</summary>
    public void Reorder(Route route, int first, ReadOnlySpan<int> wells) => Touch(route).Splice(Field, first, wells.Length, wells);

    /// <summary>A copy of some wells, which a move may reorder. It lasts until the next copy into the same one of two buffers.</summary>
    public Span<int> Copy(ReadOnlySpan<int> wells, int buffer = 0)
    {
        var copy = scratch.AsSpan(buffer * Field.Sites, wells.Length);
        wells.CopyTo(copy);
        return copy;
    }

    /// <summary>Notes a route as changed, so that a repair attends to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Touch(Route route)
    {
        if (isChanged[route.Index])
            return route;
        isChanged[route.Index] = true;
        changed.Add(route);
        route.Save();
        return route;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Commit()
    {
        foreach (var route in Changed)
        {
            Visits += route.Count - route.Saved.Count;
            Minutes += route.Minutes - route.Saved.Minutes;
            BusyRoutes += Math.Sign(route.Count) - Math.Sign(route.Saved.Count);
            RoutesTooLong -= isTooLong[route.Index] ? 1 : 0;
            RoutesTooLong += (isTooLong[route.Index] = !Fits(route)) ? 1 : 0;
        }

        savedWorth = Calendar.Worth;
        Forget();
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Undo()
    {
        for (var i = journal.Count - 1; i >= 0; i--)
            Calendar.Set(journal[i].Well, journal[i].Day, journal[i].Route);
        foreach (var route in Changed)
            route.Restore();
        Calendar.Worth = savedWorth;
        Forget();
    }

    /// <summary>Empties every route, and reads the field's steps anew.</summary>
    public void Clear()
    {
        foreach (var route in Routes)
            Touch(route).Splice(Field, 1, route.Count, []);
        Calendar.Reset();
        Commit();
    }

    /// <summary>Becomes another plan of the same field.</summary>
    public void Load(SavedPlan plan)
    {
        Clear();
        foreach (var route in Routes)
            Replace(route, 1, 0, plan[route.Index]);
        Commit();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(int well, int day, ushort route, int sign)
    {
        Debug.Assert(sign < 0 || MayAdd(Routes[route], well), "The step is forbidden.");
        journal.Add((well, day, Calendar[well, day].Route));
        Calendar.Worth += sign * Calendar.Gain(well, day);
        Calendar.Set(well, day, route);
    }

    private void Forget()
    {
        foreach (var route in Changed)
            isChanged[route.Index] = false;
        changed.Clear();
        journal.Clear();
    }

    // The checker's own sum: travel in order, plus service in order.
    private bool FitsExactly(Route route)
    {
        var (instance, sites) = (Field.Instance, Field.InstanceSites);
        var (travel, service) = (0.0, 0.0);
        for (var i = 1; i <= route.Count; i++)
        {
            travel += instance.Minutes(sites[route[i - 1]], sites[route[i]]);
            service += instance.Wells[sites[route[i]] - 1].Service;
        }

        return travel + instance.Minutes(sites[route[route.Count]], 0) + service <= route.Shift + Problem.Instance.ShiftTolerance;
    }
}
