using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>Our own heuristic: ruin and rebuild under simulated annealing, over all days together. See docs/search.md.</summary>
internal sealed class SearchSolver(SearchSettings? settings = null, PhaseLog? log = null) : ISolver
{
    /// <summary>Keeps the last tidying within a few milliseconds.</summary>
    private const int MostPairsTidied = 200_000;

    public string Name => "search";

    public void Run(SolverRun run)
    {
        var field = new Field(run.Instance);
        if (!run.Instance.AllowIdle && !(field.HasRoads && PatchSearch.Suits(field)) && Shortage.Find(field, new Access(field)) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        var best = new Snapshot(field);
        if (run.BestRoutes is { } start)
            best.Keep(start, field);

        if (PatchSearch.Suits(field))
            new PatchSearch(field, run, settings ?? SearchSettings.Default, best, log).Run();
        else
            new WholeSearch(field, run, settings ?? SearchSettings.Default, best, log).Run();
        if (!best.HasPlan)
            return;

        foreach (var tour in best.Tours)
            DropNeedlessVisits(tour, field);
        if (best.Tours.Sum(tour => (long)tour.Count * tour.Count) <= MostPairsTidied)
            Tidy(best, field);
        run.Offer(best.ToRoutes());
    }

    /// <summary>Volume is blind to a needless detour on a route with time to spare, but a driver is not.</summary>
    private static void Tidy(Snapshot best, Field field)
    {
        var plan = new WorkingPlan(field);
        var shortener = new Shortener(plan, fewestWells: 2);
        plan.Load(best.Tours);
        foreach (var tour in plan.Tours)
        {
            foreach (var well in tour.Wells)
                shortener.Mark(tour, well);
        }

        shortener.Shorten();
        best.Keep(plan.Tours, best.Volume);
    }

    /// <summary>A dry well stays on a route only as a stepping stone, or to keep the vehicle busy.</summary>
    private static void DropNeedlessVisits(Tour tour, Field field)
    {
        for (var i = tour.Count; i >= 1 && (tour.Count > 1 || field.Instance.AllowIdle); i--)
        {
            if (field.Volume[tour[i]] == 0 && field.Detour(tour[i - 1], tour[i], tour[i + 1]) > field.Negligible)
                tour.Splice(i, 1, []);
        }
    }
}
