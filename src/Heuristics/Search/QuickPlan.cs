using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// A first plan for a field too large to scan whole at each step. Each day draws on a pool of the most promising ready
/// wells, and each route goes greedily through a small group of them that it renews as it moves.
/// </summary>
internal sealed class QuickPlan(WorkingPlan plan)
{
    private const int GroupSize = 32;
    private const int StepsPerGroup = 12;

    // After the first day, the pool is sized by the visits of the day before. A day that uses it up draws another.
    private const int LeastPool = 500;
    private const int PoolPerVisit = 2;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Shortlist group = new(GroupSize);
    private readonly List<int> pool = [];

    /// <summary>If the run is cut short, the routes not yet built stay empty.</summary>
    public void Build(SearchBudget budget)
    {
        int[] byPromise = [.. Enumerable.Range(1, flat.Sites - 1).Where(well => flat.Volume[well] > 0)];
        Array.Sort(Array.ConvertAll(byPromise, well => -flat.Promise(well)), byPromise);

        var poolSize = flat.Sites;
        foreach (var day in plan.Working.Select(tour => tour.Day).Distinct())
        {
            var drawn = 0;
            bool DrawPool()
            {
                pool.Clear();
                for (; drawn < byPromise.Length && pool.Count < poolSize; drawn++)
                {
                    if (plan.IsReady(byPromise[drawn], day))
                        pool.Add(byPromise[drawn]);
                }

                return pool.Count > 0;
            }

            bool IsPoolUsedUp() => !pool.Exists(well => plan.IsReady(well, day));

            DrawPool();
            var visits = 0;
            foreach (var tour in plan.On(day))
            {
                while (!tour.IsOff() && (Extend(tour) || (IsPoolUsedUp() && DrawPool())))
                {
                    if (budget.IsAllCutShort)
                        return;
                }

                visits += tour.Count;
            }

            poolSize = Math.Max(LeastPool, PoolPerVisit * visits);
        }
    }

    /// <returns>Whether the route may grow further.</returns>
    private bool Extend(Tour tour)
    {
        group.Reset(GroupSize);
        var last = tour[tour.Count];
        var kept = 0;
        for (var i = 0; i < pool.Count; i++)
        {
            var well = pool[i];
            if (!plan.IsReady(well, tour.Day))
                continue;
            pool[kept++] = well;
            if (
                tour.HasRoomFor(flat.Service[well])
                && Appeal(last, well) is var appeal
                && appeal > group.Bar
                && Fits(tour, well)
            )
                group.Consider(well, appeal);
        }

        pool.RemoveRange(kept, pool.Count - kept);
        for (var step = 0; step < StepsPerGroup; step++)
        {
            var (next, most) = (0, 0f);
            foreach (var well in group.Wells)
            {
                if (plan.IsReady(well, tour.Day) && Appeal(tour[tour.Count], well) is var appeal && appeal > most && Fits(tour, well))
                    (next, most) = (well, appeal);
            }

            if (next == 0)
                return false;
            plan.Insert(tour, tour.Count + 1, next);
        }

        return true;
    }

    private float Appeal(int from, int well) => flat.Appeal(well, flat.Minutes(from, well));

    private bool Fits(Tour tour, int well) => tour.HasRoomFor(flat.Detour(tour[tour.Count], well, 0));
}
