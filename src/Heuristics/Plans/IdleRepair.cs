using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>Where idling is forbidden, gives each empty route a well, taking one from another route if it must.</summary>
internal sealed class IdleRepair(WorkingPlan plan, Rng rng)
{
    private const int MostWellsTried = 200;
    private readonly Field field = plan.Field;

    /// <returns>Whether every vehicle now has work.</returns>
    public bool Apply()
    {
        if (field.Instance.AllowIdle)
            return true;

        // Taking a route's only well moves the gap elsewhere, so a few rounds may be needed.
        for (var round = 0; round < 8; round++)
        {
            var complete = true;
            foreach (var tour in plan.Tours)
            {
                if (tour.Count > 0)
                    continue;
                if (!Occupy(tour))
                    return false;
                complete = false;
            }

            if (complete)
                return true;
        }

        return false;
    }

    private bool Occupy(Tour idle)
    {
        var (chosen, bestGain) = (0, double.NegativeInfinity);
        var start = rng.Next(field.Sites);
        for (int step = 0, tried = 0; step < field.Sites && tried < MostWellsTried; step++)
        {
            var well = (start + step) % field.Sites;
            if (!field.IsOpen(well, idle.Day) || field.Detour(0, well, 0) > field.Shift)
                continue;

            tried++;
            var gain = field.Volume[well];
            for (var day = First(well, idle); day <= Last(well, idle); day++)
            {
                if (plan.TourOf(well, day) is not { } donor)
                    continue;
                gain -= field.Volume[well];
                if (donor.Count == 1)
                    gain -= (3 + rng.NextDouble()) * (field.LargestVolume + 1);
            }

            if (gain > bestGain)
                (chosen, bestGain) = (well, gain);
        }

        if (chosen == 0)
            return false;
        plan.MakeReady(chosen, idle.Day);
        for (var day = First(chosen, idle); day <= Last(chosen, idle) && field.HasRoads; day++)
        {
            foreach (var donor in plan.On(day))
                plan.Trim(donor);
        }

        plan.Insert(idle, 1, chosen);
        return true;
    }

    private int First(int well, Tour idle) => Math.Max(0, idle.Day - field.Refill[well]);

    private int Last(int well, Tour idle) => Math.Min(field.Days - 1, idle.Day + field.Refill[well]);
}
