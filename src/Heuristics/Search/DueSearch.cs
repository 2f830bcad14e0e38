using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Looks for routes that meet every due day, before any volume is sought. It ruins and rebuilds a plan of the due wells alone,
/// keeps it short, and lets a well weigh more the longer it stays overdue.
/// </summary>
internal sealed class DueSearch
{
    /// <summary>The temperature, in the minutes of a mean visit.</summary>
    private const double Heat = 0.05;

    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly Rng rng;
    private readonly Shortener shortener;
    private readonly Ruin ruin;
    private readonly Trimmer trimmer;
    private readonly DueVisits dueVisits;

    // By well: the iterations that it has been overdue.
    private readonly long[] waited;
    private TypicalVisit visit;

    public DueSearch(WorkingPlan plan, Rng rng)
    {
        this.plan = plan;
        this.rng = rng;
        flat = plan.Flat;
        shortener = new Shortener(plan, fewestWells: 3);
        ruin = new Ruin(plan, shortener, rng, SearchParts.None);
        trimmer = new Trimmer(plan, rng);
        dueVisits = new DueVisits(plan, shortener, trimmer, rng);
        waited = new long[flat.Sites];
        visit = TypicalVisit.Guess(flat);
    }

    /// <returns>Whether the plan now meets every due day. If not, the run is told which wells the nearest miss left late.</returns>
    public bool Run(SolverRun run, SearchBudget budget)
    {
        dueVisits.PlaceAll(visit, budget);
        shortener.Shorten(budget);
        visit = visit with { Minutes = Math.Max(plan.Minutes(), flat.LongestShift) / Math.Max(1, plan.Visits.Sum()) };
        for (var fewest = int.MaxValue; plan.Overdue > 0; Iterate())
        {
            if (plan.Overdue < fewest)
            {
                fewest = plan.Overdue;
                run.LateWells = Array.FindAll(flat.DueWells, plan.IsOverdue);
            }

            if (budget.IsOver)
                return false;
            run.CountIterations();
        }

        run.LateWells = [];
        return true;
    }

    private void Iterate()
    {
        foreach (var well in flat.DueWells)
            waited[well] += plan.IsOverdue(well) ? 1 : 0;
        var (lateness, minutes) = (Lateness(), plan.Minutes());

        plan.Checkpoint();
        var spared = ruin.Apply();
        foreach (var tour in plan.Changed)
            trimmer.Fit(tour, spared);
        dueVisits.PlaceSome(visit);
        shortener.Shorten();

        var leeway = -Heat * visit.Minutes * Math.Log(1 - rng.NextDouble());
        if (Lateness() is var now && (now > lateness || (now == lateness && plan.Minutes() > minutes + leeway)))
            plan.Undo();
        foreach (var tour in plan.Changed)
            flat.Measure(tour);
    }

    private long Lateness()
    {
        var total = 0L;
        foreach (var well in flat.DueWells)
            total += plan.IsOverdue(well) ? 1 + waited[well] : 0;
        return total;
    }
}
