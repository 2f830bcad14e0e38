using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>Searches a field too large to anneal whole: each thread anneals one <see cref="Patch"/> at a time, and the plan never gets worse.</summary>
internal sealed class PatchSearch(Field field, SolverRun run, SearchSettings settings, Snapshot best, PhaseLog? log)
{
    private const int MostWholeSites = 1500;
    private const int MostWholeRoutes = 120;

    /// <summary>The annealing of a patch gets this much longer with each sweep over the plan.</summary>
    private const double Growth = 1.8;

    private readonly WorkingPlan plan = new(field);
    private readonly Pace pace = new(run, field);
    private readonly Rng rng = new(run.Options.Seed);

    public static bool Suits(Field field) => field.Sites > MostWholeSites || field.Routes > MostWholeRoutes;

    public void Run()
    {
        if (best.HasPlan)
            plan.Load(best.Tours);
        else
            new QuickPlan(plan).Build(pace);
        new IdleRepair(plan, rng).Apply();

        var patchesPerSweep = Math.Max(1.0, (double)field.Routes / Patch.MostRoutes);
        var (patches, drawn, from, until, heat) = (new List<Patch>(), 0L, 0.0, 0.0, 0.0);
        bool NextRound()
        {
            foreach (var patch in patches)
                patch.WriteBack();
            if (plan.IsValid())
                run.Announce(plan.Volume(), () => Tour.ToRoutes(plan.Tours));
            if (pace.IsOver)
                return false;

            patches = Patch.Draw(plan, pace.Threads, rng);
            var iterations = Math.Min(1e7, 1000 * Math.Pow(Growth, drawn / patchesPerSweep));
            var roundsPerSweep = Math.Ceiling(patchesPerSweep / patches.Count);
            var budget = Math.Min(
                pace.BudgetFor(iterations),
                Math.Max(pace.BudgetFor(1000), (pace.Spent + pace.Left) / (3 * roundsPerSweep))
            );
            heat = settings.HeatFor(budget / pace.BudgetFor(400));
            (from, until, drawn) = (pace.Spent, pace.Spent + Math.Min(budget, pace.Left), drawn + patches.Count);
            return true;
        }

        void Improve(int thread) =>
            patches
                .ElementAtOrDefault(thread)
                ?.Improve(
                    small => new Annealer(small, new Rng(run.Options.Seed, drawn - thread), settings, log),
                    pace,
                    annealer =>
                        pace.Work(from, until, (iterations, spent) => annealer.Run(iterations, heat, (spent - from) / (until - from)))
                );

        if (NextRound())
            Lockstep.Run(pace.Threads, Improve, NextRound);
        if (plan.IsValid())
            best.Keep(plan.Tours, plan.Volume());
    }
}
