using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>
/// BLD. On each day alone, it shortens the sum of the routes by relocating, exchanging and reordering the day's wells,
/// then spends the time saved on wells that are still ready. Every move is evaluated in constant time.
/// </summary>
internal sealed class DailySearch(WorkingPlan plan, Candidates candidates, SolverRun run)
{
    private const int PositionsBetweenClockReads = 8;
    private const int MostSitesScannedQuickly = 2000;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Shortlist best = new(1);

    public void Improve()
    {
        for (var day = 0; day < flat.Days && !run.IsCutShort; day++)
            Improve(day);
    }

    public void Improve(int day)
    {
        do Shorten(day);
        while (Fill(day) && !run.IsCutShort);
    }

    /// <summary>Adds ready wells, the most volume per added minute first.</summary>
    /// <returns>Whether any was added.</returns>
    public bool Fill(int day)
    {
        candidates.Open(day);
        var added = false;
        foreach (var tour in plan.On(day))
        {
            while (BestInsertion(tour) is (var position and > 0, var well))
            {
                plan.MovesTried++;
                candidates.Withdraw(well);
                if (!tour.HasRoomFor(flat.Detour(tour[position - 1], well, tour[position])))
                    continue;
                plan.Insert(tour, position, well);
                added = true;
            }
        }

        return added;
    }

    private (int Position, int Well) BestInsertion(Tour tour)
    {
        var (position, well, bar) = (0, 0, 0f);
        for (var i = 1; i <= tour.Count + 1; i++)
        {
            if (IsCutShortAt(i))
                return default;
            best.Reset(1, bar);
            WellScan.Vectorised(candidates.YieldBetween(tour[i - 1], tour[i], tour.Slack()), best);
            if (best.Count > 0)
                (position, well, bar) = (i, best.Wells[0], best.Bar);
        }

        return (position, well);
    }

    public void Shorten(int day)
    {
        var tours = plan.On(day);
        for (var shorter = true; shorter;)
        {
            shorter = false;
            foreach (var tour in tours)
            {
                for (var position = 1; position <= tour.Count; position++)
                {
                    if (IsCutShortAt(position))
                        return;
                    plan.MovesTried++;
                    shorter |= Relocate(tour, position, tours) || Exchange(tour, position, tours) || Reverse(tour, position);
                }
            }
        }
    }

    // The clock costs as much as a short route's whole scan, so it is read only now and then.
    private bool IsCutShortAt(int position) =>
        (position % PositionsBetweenClockReads == 0 || (position == 1 && flat.Sites > MostSitesScannedQuickly)) && run.IsCutShort;

    /// <summary>Moves a well to the place, in any of the day's routes, that serves it most cheaply.</summary>
    private bool Relocate(Tour source, int position, ReadOnlySpan<Tour> tours)
    {
        var well = source[position];
        var saved = flat.Detour(source[position - 1], well, source[position + 1]);
        var mayLeave = source.CanSpareWell(saved);
        var (target, place, least) = (source, 0, saved - flat.Negligible);
        foreach (var tour in tours)
        {
            if (tour != source && !mayLeave)
                continue;

            var slack = tour == source ? saved : tour.Slack();
            for (var i = 1; i <= tour.Count + 1; i++)
            {
                if (tour[i] == well || tour[i - 1] == well)
                    continue;
                var added = flat.Detour(tour[i - 1], well, tour[i]);
                if (added < least && added <= slack)
                    (target, place, least) = (tour, i, added);
            }
        }

        if (place == 0)
            return false;
        var predicted = target.Minutes + least - (target == source ? saved : 0);
        plan.RemoveAt(source, position);
        plan.Insert(target, target == source && place > position ? place - 1 : place, well);
        flat.AssertMinutes(target, predicted);
        return true;
    }

    /// <summary>Lets a well trade places with one on a later route of the day.</summary>
    private bool Exchange(Tour tour, int position, ReadOnlySpan<Tour> tours)
    {
        var before = tour[position - 1];
        var well = tour[position];
        var after = tour[position + 1];
        var own = flat.Detour(before, well, after);
        foreach (var other in tours[(tour.Index - tours[0].Index + 1)..])
        {
            for (var i = 1; i <= other.Count; i++)
            {
                var here = flat.Detour(before, other[i], after) - own;
                if (!tour.HasRoomFor(here))
                    continue;
                var there = flat.Detour(other[i - 1], well, other[i + 1]) - flat.Detour(other[i - 1], other[i], other[i + 1]);
                if (here + there > -flat.Negligible || !other.HasRoomFor(there))
                    continue;

                var predicted = other.Minutes + there;
                plan.RemoveAt(tour, position);
                plan.Insert(tour, position, plan.RemoveAt(other, i));
                plan.Insert(other, i, well);
                flat.AssertMinutes(other, predicted);
                return true;
            }
        }

        return false;
    }

    /// <summary>Drives a stretch of the route backwards. A running sum prices that on asymmetric roads too.</summary>
    private bool Reverse(Tour tour, int first)
    {
        var inside = 0.0;
        for (var last = first + 1; last <= tour.Count; last++)
        {
            inside += flat.Minutes(tour[last], tour[last - 1]) - flat.Minutes(tour[last - 1], tour[last]);
            var change =
                inside
                + flat.Minutes(tour[first - 1], tour[last])
                + flat.Minutes(tour[first], tour[last + 1])
                - flat.Minutes(tour[first - 1], tour[first])
                - flat.Minutes(tour[last], tour[last + 1]);
            if (change > -flat.Negligible)
                continue;

            var predicted = tour.Minutes + change;
            plan.Reverse(tour, first, last);
            flat.AssertMinutes(tour, predicted);
            return true;
        }

        return false;
    }
}
