using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Looks for ground that pays better than the plan's weakest route, and sends routes there. A greedy plan stays near the depot and
/// a <see cref="Patch"/> near its routes, so neither would find a far group of wells that pays only as a whole.
/// </summary>
internal sealed class Scout(WorkingPlan plan)
{
    // The places that are tried, each the farthest from the depot and those before it; and the wells that a route there draws on.
    private const int Places = 48;
    private const int PoolSize = 200;

    /// <summary>A route must yield this many times as much as the one it replaces. Annealing finds smaller gains by itself.</summary>
    private const double Margin = 1.1;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Shortlist pool = new(PoolSize);
    private double poolVolume;

    // The wells that the plan left out, and the appeal of each from the latest place. The pool holds those that are open on one day.
    private int[] unvisited = [];
    private float[] appeals = [];
    private int? poolDay;

    public void Run(SearchBudget budget)
    {
        unvisited = [.. Enumerable.Range(1, flat.Sites - 1).Where(well => plan.Visits[well] == 0 && flat.Volume[well] > 0)];
        appeals = new float[unvisited.Length];
        var away = Array.ConvertAll(unvisited, well => IsInReach(well) ? flat.Minutes(0, well) : 0);
        var weakest = Weakest(plan.Working);
        for (var tried = 0; tried < Places && away.DefaultIfEmpty().Max() is > 0 and var most && !budget.IsCutShort; tried++)
        {
            Survey(unvisited[Array.IndexOf(away, most)], away);
            if (!weakest.Exists(TryReplace))
                continue;

            // That was a trial. Early visits leave the wells time to refill, so the days are taken in order.
            plan.Undo();
            for (var day = 0; day < flat.Days && !budget.IsCutShort; day++)
            {
                while (Weakest(plan.On(day).ToArray()).Exists(TryReplace)) { }
            }

            weakest = Weakest(plan.Working);
        }
    }

    private static double Yield(Tour tour) => tour.Volume / tour.Shift;

    /// <summary>The routes that yield less for their shift than any other that is at least as long, the weakest first.</summary>
    private List<Tour> Weakest(Tour[] tours)
    {
        var weakest = new List<Tour>();
        foreach (var tour in tours.Where(MayGo).OrderBy(Yield))
        {
            if (weakest.Count == 0 || tour.Shift > weakest[^1].Shift)
                weakest.Add(tour);
        }

        return weakest;
    }

    // The quicker way stands for both, as a group of wells may have its road in and its road out at different wells.
    private bool IsInReach(int well) =>
        (2 * Math.Min(flat.Minutes(0, well), flat.Minutes(well, 0))) + flat.Service[well] <= flat.LongestShift;

    private bool MayGo(Tour tour)
    {
        for (var i = 1; i <= tour.Count && flat.DueWells.Length > 0; i++)
        {
            if (plan.IsNeeded(tour[i], tour.Day))
                return false;
        }

        return !tour.IsOff();
    }

    /// <summary>Notes how much each well appeals from a place.</summary>
    /// <param name="away">For each well, the minutes from the nearest place so far; 0 if it is not to be one.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Survey(int place, double[] away)
    {
        poolDay = null;
        for (var i = 0; i < unvisited.Length; i++)
        {
            var minutes = unvisited[i] == place ? 0 : flat.Minutes(place, unvisited[i]);
            away[i] = double.MinNative(away[i], minutes);
            appeals[i] = flat.Appeal(unvisited[i], minutes);
        }
    }

    /// <summary>Rich wells that are closed on the day must not crowd out those that a route could visit.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void DrawPool(int day)
    {
        poolDay = day;
        pool.Reset(PoolSize);
        for (var i = 0; i < unvisited.Length; i++)
        {
            if (flat.IsOpen(unvisited[i], day))
                pool.Consider(unvisited[i], appeals[i]);
        }

        poolVolume = 0;
        foreach (var well in pool.Wells)
            poolVolume += flat.Volume[well];
    }

    /// <summary>Builds the route anew from the pool, starting at its most appealing ready well, unless that gains too little.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool TryReplace(Tour tour)
    {
        if (poolDay != tour.Day)
            DrawPool(tour.Day);
        var enough = Margin * tour.Volume;
        if (poolVolume <= enough)
            return false;

        plan.Checkpoint();
        plan.Clear(tour);
        if (Open(tour))
        {
            // Wells with no way home can still go before the last one.
            Grow(tour, wellsAfter: 0);
            Grow(tour, wellsAfter: 1);
        }

        flat.Measure(tour);
        if (tour.Volume > enough && tour.Fits())
            return true;
        plan.Undo();
        return false;
    }

    /// <summary>Gives an empty route its first well, and on roads a last one too if the first has no way home.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Open(Tour tour)
    {
        var home = double.PositiveInfinity;
        foreach (var well in pool.Wells)
            home = double.MinNative(home, flat.Minutes(well, 0));
        foreach (var first in pool.Wells)
        {
            if (!plan.IsReady(first, tour.Day) || !tour.HasRoomFor(flat.Minutes(0, first) + flat.Service[first] + home))
                continue;
            plan.Insert(tour, 1, first);
            if (!tour.Fits() && flat.HasRoads && Next(tour, 2) is > 0 and var last)
                plan.Insert(tour, 2, last);
            if (tour.Fits())
                return true;
            plan.Clear(tour);
        }

        return false;
    }

    private void Grow(Tour tour, int wellsAfter)
    {
        for (var position = tour.Count + 1 - wellsAfter; Next(tour, position) is > 0 and var well; position++)
            plan.Insert(tour, position, well);
    }

    /// <returns>The well to put in at this position, or 0 if none fits.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Next(Tour tour, int position)
    {
        var (before, after) = (tour[position - 1], tour[position]);
        var (next, most) = (0, 0f);
        foreach (var well in pool.Wells)
        {
            if (
                plan.IsReady(well, tour.Day)
                && flat.Appeal(well, flat.Minutes(before, well)) is var appeal
                && appeal > most
                && tour.HasRoomFor(flat.Detour(before, well, after))
            )
                (next, most) = (well, appeal);
        }

        return next;
    }
}
