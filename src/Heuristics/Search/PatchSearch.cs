using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Searches a field of many wells or routes: each thread anneals one <see cref="Patch"/> at a time, and the plan never gets worse.
/// Where the patches are fewer than the threads, several try the same one.
/// </summary>
internal sealed class PatchSearch(FlatInstance flat, SolverRun run, SearchBudget budget, SearchSettings settings, PhaseLog? log)
{
    public const int MostWholeSites = 1500;
    private const int MostWholeRoutes = 120;

    /// <summary>Over several days, a patch that holds every route pays from here, as it leaves out the wells that no route wants.</summary>
    private const int MostPeriodicSites = 450;

    // The first sweep over the plan has this many iterations for each visit, and each later one this many times as many.
    private const double FirstIterationsPerVisit = 12;
    private const double Growth = 3;

    /// <summary>After a sweep that gains this share, the plan needs new wells more than patience, so the next is no longer.</summary>
    private const double BriskGain = 0.02;

    private readonly WorkingPlan plan = new(flat);
    private readonly Rng rng = new(run.Options.Seed);

    // By thread.
    private readonly Snapshot?[] results = new Snapshot?[budget.Threads];
    private List<Patch> patches = [];
    private long rounds;
    private Sweep? sweep;

    // The most of the budget that a round of this sweep may take, and the effort of the next sweep.
    private double slice;
    private double volumeBeforeSweep;
    private double iterationsPerVisit = FirstIterationsPerVisit;

    // The part of the budget that this round has.
    private double from;
    private double until;

    /// <summary>Whether work that weighs every well for every route would take too long.</summary>
    public static bool IsLarge(FlatInstance flat) => flat.Sites > MostWholeSites || flat.WorkingRoutes > MostWholeRoutes;

    public static bool Suits(FlatInstance flat) => IsLarge(flat) || (flat.Days > 1 && flat.Sites > MostPeriodicSites);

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
        Announce();
        if (settings.Parts.Has(SearchParts.Scouting) && !budget.IsOver)
            new Scout(plan).Run(budget);
        if (NextRound())
            Lockstep.Run(budget.Threads, Improve, NextRound);
        return plan.IsValid() ? plan : null;
    }

    private void Announce()
    {
        if (!plan.IsValid())
            return;
        run.Announce(plan.Volume(), () => Tour.ToRoutes(plan.Tours));
        budget.Review(plan.Volume(), plan.Tours);
    }

    private bool NextRound()
    {
        foreach (var (place, patch) in patches.Index())
        {
            if (results.Where((_, thread) => thread % patches.Count == place).MaxBy(result => result?.Volume) is { } better)
                patch.WriteBack(better);
        }

        Announce();
        if (budget.IsOver)
            return false;

        var isNew = sweep is not { RoundsLeft: > 0 };
        if (isNew)
            sweep = new Sweep(plan, budget.Threads, rng);
        var roundsLeft = sweep!.RoundsLeft;
        patches = sweep.NextRound();
        if (isNew)
            PlanSweep(roundsLeft);
        (from, until) = (budget.Spent, budget.Spent + Math.Min(slice, budget.Left / roundsLeft));
        rounds++;
        return true;
    }

    private void PlanSweep(int sweepRounds)
    {
        if (rounds == 0 || plan.Volume() <= (1 + BriskGain) * volumeBeforeSweep)
        {
            slice = budget.BudgetFor(iterationsPerVisit * Math.Max(patches[0].Visits, patches[0].Routes));
            iterationsPerVisit *= Growth;
            slice = budget.ShouldTakeAll(sweepRounds * slice) ? double.PositiveInfinity : slice;
        }

        volumeBeforeSweep = plan.Volume();
    }

    private void Improve(int thread)
    {
        var patch = patches[thread % patches.Count];
        void Anneal(Annealing annealing)
        {
            annealing.Schedule((until - from) / budget.BudgetFor(1));

            // A short round would otherwise be over before its patch is ready.
            var (start, end) = budget.Postpone(from, until);
            Func<int[][]> routes = () => patch.ToRoutes(annealing.Best);
            void Batch(int iterations, double spent)
            {
                var before = annealing.Best.Volume;
                annealing.Run(iterations, (spent - start) / (end - start));
                if (annealing.Best.Volume > before && patch.HoldsEveryRoute)
                    run.Announce(annealing.Best.Volume, routes);
            }

            budget.Work(start, end, Batch, isDone: () => patch.IsUsedUp(annealing));
        }

        var own = new Rng(run.Options.Seed, (rounds * budget.Threads) + thread);
        results[thread] = patch.Improve(small => new Annealing(small, own, settings, budget, log), budget, Anneal);
    }
}
