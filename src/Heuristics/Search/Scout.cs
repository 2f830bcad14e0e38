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

    public void Run(SearchBudget budget)
    {
        int[] unvisited = [.. Enumerable.Range(1, flat.Sites - 1).Where(IsWorthATrip)];
        var away = Array.ConvertAll(unvisited, well => flat.Minutes(0, well));
        for (var tried = 0; tried < Math.Min(Places, unvisited.Length) && !budget.IsCutShort; tried++)
        {
            var place = unvisited[Array.IndexOf(away, away.Max())];
            Survey(place, unvisited, away);
            if (plan.Working.Where(MayGo).MinBy(Yield) is not { } weakest || !TryReplace(weakest))
                continue;

            // That was a trial. Early visits leave the wells time to refill, so the days are taken in order.
            plan.Undo();
            for (var day = 0; day < flat.Days && !budget.IsCutShort; day++)
            {
                while (plan.On(day).ToArray().Where(MayGo).MinBy(Yield) is { } tour && TryReplace(tour)) { }
            }
        }
    }

    private static double Yield(Tour tour) => tour.Volume / tour.Shift;

    private bool IsWorthATrip(int well) => plan.Visits[well] == 0 && flat.Volume[well] > 0 && flat.Detour(0, well, 0) <= flat.LongestShift;

    private bool MayGo(Tour tour)
    {
        for (var i = 1; i <= tour.Count && flat.DueWells.Length > 0; i++)
        {
            if (plan.IsNeeded(tour[i], tour.Day))
                return false;
        }

        return !tour.IsOff();
    }

    /// <summary>Fills the pool with the wells that appeal most from a place.</summary>
    /// <param name="away">For each well, the minutes from the nearest place so far.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Survey(int place, int[] wells, double[] away)
    {
        pool.Reset(PoolSize);
        for (var i = 0; i < wells.Length; i++)
        {
            var minutes = wells[i] == place ? 0 : flat.Minutes(place, wells[i]);
            away[i] = double.MinNative(away[i], minutes);
            pool.Consider(wells[i], flat.Appeal(wells[i], minutes));
        }

        poolVolume = 0;
        foreach (var well in pool.Wells)
            poolVolume += flat.Volume[well];
    }

    /// <summary>Builds the route anew from the pool, starting at its most appealing ready well, unless that gains too little.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool TryReplace(Tour tour)
    {
        var enough = Margin * tour.Volume;
        if (poolVolume <= enough)
            return false;

        plan.Checkpoint();
        plan.Clear(tour);
        while (Next(tour) is > 0 and var well)
            plan.Insert(tour, tour.Count + 1, well);
        flat.Measure(tour);
        if (tour.Volume > enough && tour.Fits())
            return true;
        plan.Undo();
        return false;
    }

    /// <returns>0 if no well fits.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Next(Tour tour)
    {
        var (last, next, most) = (tour[tour.Count], 0, 0f);
        foreach (var well in pool.Wells)
        {
            if (
                plan.IsReady(well, tour.Day)
                && flat.Appeal(well, flat.Minutes(last, well)) is var appeal
                && appeal > most
                && tour.HasRoomFor(flat.Detour(last, well, 0))
            )
            {
                (next, most) = (well, appeal);
                if (tour.Count == 0)
                    break;
            }
        }

        return next;
    }
}
