using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>RC. Walks from the working plan to a guide by adopting the guide's days one at a time, the best gain first.</summary>
internal sealed class PathRelinking(WorkingPlan plan, DailySearch daily, IdleRepair idleRepair, SolverRun run)
{
    private readonly FlatInstance flat = plan.Flat;

    // The paper's Δ: the days not yet adopted.
    private readonly bool[] differs = new bool[plan.Flat.Days];
    private readonly bool[] damaged = new bool[plan.Flat.Days];

    /// <summary>Leaves in <paramref name="best"/> any plan on the way that beats it.</summary>
    public void Walk(Snapshot guide, Snapshot best)
    {
        var remaining = 0;
        for (var day = 0; day < flat.Days; day++)
        {
            differs[day] = false;
            foreach (var tour in plan.On(day))
                differs[day] |= !tour.Wells.SequenceEqual(guide.Tours[tour.Index].Wells);
            if (differs[day])
                remaining++;
        }

        // The last step would only arrive at the guide.
        for (; remaining > 1 && !run.IsCutShort; remaining--)
        {
            Adopt(BestDay(guide), guide);
            Repair();
            if (plan.Volume() > best.Volume && plan.IsValid())
                best.Keep(plan.Tours, plan.Volume());
        }
    }

    private int BestDay(Snapshot guide)
    {
        var (best, most) = (0, double.NegativeInfinity);
        for (var day = 0; day < flat.Days; day++)
        {
            if (!differs[day])
                continue;

            plan.MovesTried++;
            var gain = 0.0;
            foreach (var tour in plan.On(day))
            {
                gain += guide.Tours[tour.Index].Volume - tour.Volume;
                foreach (var well in guide.Tours[tour.Index].Wells)
                    gain -= flat.Volume[well] * Clashes(well, day);
            }

            if (gain > most)
                (best, most) = (day, gain);
        }

        return best;
    }

    // A visit on the day itself blocks the well once, and rules out any other nearby.
    private int Clashes(int well, int day) => plan.TourOf(well, day) is null ? plan.BlocksOn(day)[well] : 0;

    private void Adopt(int day, Snapshot guide)
    {
        differs[day] = false;
        foreach (var tour in plan.On(day))
            plan.Clear(tour);
        foreach (var tour in plan.On(day))
        {
            var wells = guide.Tours[tour.Index].Wells;
            foreach (var well in wells)
            {
                for (var other = flat.ClashingDays(well, day).First; !plan.IsReady(well, day); other++)
                {
                    if (plan.TourOf(well, other) is not { } clash)
                        continue;
                    plan.Remove(clash, well);
                    damaged[other] = true;
                }
            }

            plan.Assign(tour, wells);
        }
    }

    /// <summary>Makes the days that lost a well whole again: within the shift, refilled, and with no vehicle idle.</summary>
    private void Repair()
    {
        for (var day = 0; day < flat.Days; day++)
        {
            if (!damaged[day])
                continue;
            damaged[day] = false;
            foreach (var tour in plan.On(day))
                plan.Trim(tour);
            daily.Improve(day);
        }

        idleRepair.Apply();
    }
}
