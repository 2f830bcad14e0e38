using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>What both constructions of section 4.1 share: routes are built one by one, day by day, from a drawn first well.</summary>
internal abstract class Construction(WorkingPlan plan, Candidates candidates, Rng rng, GraspSettings settings)
{
    private const int WellsBetweenClockReads = 32;

    protected GraspSettings Settings { get; } = settings;

    protected WorkingPlan Plan { get; } = plan;

    protected Candidates Candidates { get; } = candidates;

    protected Rng Rng { get; } = rng;

    protected Shortlist List { get; } = new(Math.Max(settings.FirstWells, settings.Petal));

    /// <summary>Replaces the plan. If the run is cut short, the routes not yet built stay empty.</summary>
    public void Build(SolverRun run)
    {
        Plan.Clear();
        foreach (var tour in Plan.Tours)
        {
            if (tour.Index % Plan.Flat.Vehicles == 0)
                Candidates.Open(tour.Day);
            if (tour.Index > 0 && run.IsCutShort)
                return;
            if (tour.IsOff())
                continue;

            List.Reset(Settings.FirstWells);
            WellScan.Vectorised(Candidates.YieldBetween(0, 0, tour.Slack()), List);
            if (List.Count == 0 || !TryInsert(tour, 1, List.Wells[Rng.Next(List.Count)]))
                continue;

            // As in the paper, the first drawn well that does not fit ends the route.
            while (Grow(tour) && (tour.Count % WellsBetweenClockReads != 0 || !run.IsCutShort)) { }
        }
    }

    /// <summary>Draws one more well for the route.</summary>
    /// <returns>Whether it was added.</returns>
    protected abstract bool Grow(Tour tour);

    protected bool TryInsert(Tour tour, int position, int well)
    {
        Plan.MovesTried++;
        if (!tour.HasRoomFor(Plan.Flat.Detour(tour[position - 1], well, tour[position])))
            return false;
        Plan.Insert(tour, position, well);
        Candidates.Withdraw(well);
        return true;
    }
}
