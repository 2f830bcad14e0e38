using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Searches a field too large to anneal whole: each thread anneals one <see cref="Patch"/> at a time, and the plan never gets worse.
/// Where the patches are fewer than the threads, several try the same one.
/// </summary>
internal sealed class PatchSearch(FlatInstance flat, SolverRun run, SearchBudget budget, SearchSettings settings, PhaseLog? log)
{
    private const int MostWholeSites = 1500;
    private const int MostWholeRoutes = 120;

    // The first sweep over the plan has this many iterations for each visit, and each later one this many times as many.
    private const double FirstIterationsPerVisit = 12;
    private const double Growth = 4;

    private readonly WorkingPlan plan = new(flat);
    private readonly Rng rng = new(run.Options.Seed);

    // By thread.
    private readonly Snapshot?[] results = new Snapshot?[budget.Threads];
    private List<Patch> patches = [];
    private long rounds;
    private int sweeps;
    private int roundsInSweep;

    // The part of the budget that this round has.
    private double from;
    private double until;

    public static bool Suits(FlatInstance flat) =>
        flat.Sites > MostWholeSites || flat.WorkingRoutes > MostWholeRoutes;

    /// <param name="best">The plan to start from, if it holds one.</param>
    /// <param name="dueRoutes">Routes that meet every due day, on which a first plan is built.</param>
    /// <returns>The first plan, which may not be valid.</returns>
    public WorkingPlan Begin(Snapshot best, Snapshot? dueRoutes)
    {
        if ((best.HasPlan ? best : dueRoutes) is { } start)
            plan.Load(start.Tours);
        if (!best.HasPlan)
            new QuickPlan(plan).Build(budget);
        new IdleRepair(plan, rng).Apply();
        return plan;
    }

    /// <returns>The best plan, if it found one.</returns>
    public WorkingPlan? Run()
    {
        if (NextRound())
            Lockstep.Run(budget.Threads, Improve, NextRound);
        return plan.IsValid() ? plan : null;
    }

    private bool NextRound()
    {
        foreach (var (place, patch) in patches.Index())
        {
            if (results.Where((_, thread) => thread % patches.Count == place).MaxBy(result => result?.Volume) is { } better)
                patch.WriteBack(better);
        }

        if (plan.IsValid())
        {
            run.Announce(plan.Volume(), () => Tour.ToRoutes(plan.Tours));
            budget.Review(plan.Volume(), plan.Tours);
        }

        if (budget.IsOver)
            return false;

        patches = Patch.Draw(plan, budget.Threads, rng);
        var roundsPerSweep = Math.Ceiling((double)plan.Tours.Length / patches.Sum(patch => patch.Routes));
        var slice = budget.BudgetFor(FirstIterationsPerVisit * Math.Max(patches[0].Visits, patches[0].Routes) * Math.Pow(Growth, sweeps));

        // A sweep that would leave too little for a longer one shares out all that is left.
        var roundsLeft = Math.Max(1, roundsPerSweep - roundsInSweep);
        if (budget.Left < (roundsLeft + (roundsPerSweep * Growth / 2)) * slice)
            slice = budget.Left / roundsLeft;
        (from, until) = (budget.Spent, budget.Spent + slice);
        (sweeps, roundsInSweep) = roundsLeft > 1 ? (sweeps, roundsInSweep + 1) : (sweeps + 1, 0);
        rounds++;
        return true;
    }

    private void Improve(int thread)
    {
        void Anneal(Annealing annealing)
        {
            annealing.Schedule((until - from) / budget.BudgetFor(1));
            budget.Work(from, until, (iterations, spent) => annealing.Run(iterations, (spent - from) / (until - from)));
        }

        var own = new Rng(run.Options.Seed, (rounds * budget.Threads) + thread);
        results[thread] = patches[thread % patches.Count]
            .Improve(small => new Annealing(small, own, settings, budget, log), budget, Anneal);
    }
}
