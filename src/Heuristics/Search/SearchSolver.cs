using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Juggling;
using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Heuristics.Sequencing;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>Our own heuristic: ruin and rebuild under simulated annealing, over all days together. See docs/search.md.</summary>
internal sealed class SearchSolver(SearchSettings? settings = null, PhaseLog? log = null) : ISolver
{
    /// <summary>Keeps the last tidying within a few milliseconds.</summary>
    private const int MostPairsTidied = 200_000;

    public string Name => "search";

    /// <summary>A process's first search loses a fifth of a second to the JIT, unless this has run, as it can while the input is read.</summary>
    public static void Compile() =>
        Jit.Compile(
            typeof(WorkingPlan),
            typeof(Candidates),
            typeof(SearchSolver),
            typeof(OvertimeSearch),
            typeof(Crossover),
            typeof(Sequencer),
            typeof(Juggler)
        );

    public void Run(SolverRun run)
    {
        var flat = new FlatInstance(run.Instance);
        if (IsWorthCounting(flat) && Conflict.Find(run.Instance) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        var budget = new SearchBudget(run, flat);
        if (Search(flat, run, budget) is not { } plan)
            return;

        DropNeedlessVisits(plan);
        if (!run.SeeksVolumeAlone && budget.SecondsLeft > 0)
            new LeastDriving(plan, run, budget).Shorten();
        if (plan.Tours.Sum(tour => (long)tour.Count * tour.Count) <= MostPairsTidied)
            Tidy(plan);
        run.Offer(Tour.ToRoutes(plan.Tours), run.Seconds, winsTies: !run.SeeksVolumeAlone);
    }

    // On a large matrix, finding which wells can be reached would take too much of a short run.
    private static bool IsWorthCounting(FlatInstance flat) => flat.DueWells.Length > 0 || !flat.HasRoads || flat.Sites <= PatchSearch.MostWholeSites;

    /// <returns>The plan of the most volume, if it finds any.</returns>
    private WorkingPlan? Search(FlatInstance flat, SolverRun run, SearchBudget budget)
    {
        var best = new Snapshot(flat);
        if (run.BestRoutes is { } start)
            best.Keep(start, flat);

        Snapshot? dueRoutes = null;
        if (flat.DueWells.Length > 0 && !best.HasPlan)
        {
            var plan = new WorkingPlan(flat);
            if (!new DueSearch(plan, new Rng(run.Options.Seed)).Run(run, budget))
                return null;
            dueRoutes = new Snapshot(flat);
            dueRoutes.Keep(plan.Tours, plan.Volume());
        }

        // Overtime is undone by skipping wells. Where that leaves a leg with no road, the whole route is lost.
        var suited = settings ?? SearchSettings.Default;
        if (flat.HasFewRoads())
            suited = suited with { Parts = suited.Parts & ~SearchParts.WithOvertime };

        if (PatchSearch.Suits(flat))
        {
            var patches = new PatchSearch(flat, run, budget, suited, log);
            var first = patches.Begin(best, dueRoutes);

            // A vehicle that the first plan leaves idle may need any well as a stepping stone, and a patch holds only some.
            var staysWhole = first.IsValid() ? Crossover.Suits(flat) : !PatchSearch.IsLarge(flat);
            if (!staysWhole || budget.IsOver)
                return patches.Run();
            if (first.IsValid())
                best.Keep(first.Tours, first.Volume());
        }

        new WholeSearch(flat, run, budget, suited, best, dueRoutes, log).Run();
        if (!best.HasPlan)
            return null;

        var found = new WorkingPlan(flat);
        found.Load(best.Tours);
        return found;
    }

    /// <summary>Volume is blind to a needless detour on a route with time to spare, but a driver is not.</summary>
    private static void Tidy(WorkingPlan plan)
    {
        var shortener = new Shortener(plan, fewestWells: 2);
        foreach (var tour in plan.Tours)
        {
            foreach (var well in tour.Wells)
                shortener.Mark(tour, well);
        }

        shortener.Shorten();
    }

    /// <summary>A dry well stays on a route only as a stepping stone, to keep the vehicle busy, or because it is due.</summary>
    private static void DropNeedlessVisits(WorkingPlan plan)
    {
        var flat = plan.Flat;
        foreach (var tour in plan.Tours)
        {
            for (var i = tour.Count; i >= 1 && (tour.Count > 1 || tour.MayIdle); i--)
            {
                if (
                    flat.Volume[tour[i]] == 0
                    && !plan.IsNeeded(tour[i], tour.Day)
                    && flat.Detour(tour[i - 1], tour[i], tour[i + 1]) > flat.Negligible
                )
                    plan.RemoveAt(tour, i);
            }
        }
    }
}
