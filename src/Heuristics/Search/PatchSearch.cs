using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Searches a field too large to anneal whole: each thread anneals one <see cref="Patch"/> at a time, and the plan never
/// gets worse.
/// </summary>
internal sealed class PatchSearch(FlatInstance flat, SolverRun run, SearchBudget budget, SearchSettings settings, PhaseLog? log)
{
    private const int MostWholeSites = 1500;
    private const int MostWholeRoutes = 120;

    /// <summary>The annealing of a patch gets this much longer with each sweep over the plan.</summary>
    private const double Growth = 1.8;
    private const double FirstIterations = 1000;
    private const double MostIterations = 1e7;

    /// <summary>However long an annealing may have grown, the run has room for this many sweeps.</summary>
    private const int FewestSweeps = 3;

    private readonly WorkingPlan plan = new(flat);
    private readonly Rng rng = new(run.Options.Seed);

    public static bool Suits(FlatInstance flat) => flat.Sites > MostWholeSites || flat.Shift.Count(shift => shift > 0) > MostWholeRoutes;

    /// <param name="best">The plan to start from, if it holds one.</param>
    /// <param name="dueRoutes">Routes that meet every due day, on which a first plan is built.</param>
    /// <returns>The best plan, if it found one.</returns>
    public WorkingPlan? Run(Snapshot best, Snapshot? dueRoutes)
    {
        if ((best.HasPlan ? best : dueRoutes) is { } start)
            plan.Load(start.Tours);
        if (!best.HasPlan)
            new QuickPlan(plan).Build(budget);
        new IdleRepair(plan, rng).Apply();

        var patchesPerSweep = Math.Max(1.0, (double)plan.Working.Length / Patch.MostRoutes);
        var patches = new List<Patch>();
        var drawn = 0L;
        var from = 0.0;
        var until = 0.0;
        var heat = 0.0;
        bool NextRound()
        {
            foreach (var patch in patches)
                patch.WriteBack();
            if (plan.IsValid())
            {
                run.Announce(plan.Volume(), () => Tour.ToRoutes(plan.Tours));
                budget.Review(plan.Volume(), plan.Tours);
            }

            if (budget.IsOver)
                return false;

            patches = Patch.Draw(plan, budget.Threads, rng);
            var iterations = Math.Min(MostIterations, FirstIterations * Math.Pow(Growth, drawn / patchesPerSweep));
            var roundsPerSweep = Math.Ceiling(patchesPerSweep / patches.Count);
            var slice = Math.Min(
                budget.BudgetFor(iterations),
                Math.Max(budget.BudgetFor(FirstIterations), (budget.Spent + budget.Left) / (FewestSweeps * roundsPerSweep))
            );
            heat = settings.HeatFor(slice / budget.BudgetFor(Patch.Visits));
            from = budget.Spent;
            until = budget.Spent + Math.Min(slice, budget.Left);
            drawn = drawn + patches.Count;
            return true;
        }

        void Improve(int thread) =>
            patches
                .ElementAtOrDefault(thread)
                ?.Improve(
                    small => new Annealer(small, new Rng(run.Options.Seed, drawn - thread), settings, log),
                    budget,
                    annealer =>
                        budget.Work(from, until, (iterations, spent) => annealer.Run(iterations, heat, (spent - from) / (until - from)))
                );

        if (NextRound())
            Lockstep.Run(budget.Threads, Improve, NextRound);
        return plan.IsValid() ? plan : null;
    }
}
