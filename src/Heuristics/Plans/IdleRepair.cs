using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Plans;

/// <summary>Where idling is forbidden, gives each empty route a well, taking one from another route if it must.</summary>
internal sealed class IdleRepair(WorkingPlan plan, Rng rng)
{
    private const int MostWellsTried = 200;
    private const int MostRounds = 8;

    /// <summary>What taking a route's only well counts against a choice, in largest volumes.</summary>
    private const double OnlyWellPenalty = 3;

    private readonly FlatInstance flat = plan.Flat;

    /// <returns>Whether every vehicle now has work.</returns>
    public bool Apply()
    {
        if (flat.Instance.AllowIdle)
            return true;

        // Taking a route's only well moves the gap elsewhere, so a few rounds may be needed.
        for (var round = 0; round < MostRounds; round++)
        {
            var complete = true;
            foreach (var tour in plan.Tours)
            {
                if (!tour.LacksWork())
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
        var start = rng.Next(flat.Sites);
        for (int step = 0, tried = 0; step < flat.Sites && tried < MostWellsTried; step++)
        {
            var well = (start + step) % flat.Sites;
            if (!flat.IsOpen(well, idle.Day) || !idle.HasRoomFor(flat.Detour(0, well, 0)))
                continue;

            tried++;
            var gain = flat.Volume[well];
            for (var (day, last) = flat.ClashingDays(well, idle.Day); day <= last; day++)
            {
                if (plan.TourOf(well, day) is not { } donor)
                    continue;
                gain -= flat.Volume[well];
                if (donor.Count == 1)
                    gain -= (OnlyWellPenalty + rng.NextDouble()) * (flat.LargestVolume + 1);
            }

            if (gain > bestGain)
                (chosen, bestGain) = (well, gain);
        }

        if (chosen == 0)
            return false;
        plan.MakeReady(chosen, idle.Day);
        for (var (day, last) = flat.ClashingDays(chosen, idle.Day); day <= last && flat.HasRoads; day++)
        {
            foreach (var donor in plan.On(day))
                plan.Trim(donor);
        }

        plan.Insert(idle, 1, chosen);
        return true;
    }
}
