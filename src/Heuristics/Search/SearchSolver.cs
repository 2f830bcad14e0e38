using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>Our own heuristic: ruin and rebuild under simulated annealing, over all days together. See docs/search.md.</summary>
internal sealed class SearchSolver(SearchSettings? settings = null, PhaseLog? log = null) : ISolver
{
    /// <summary>Keeps the last tidying within a few milliseconds.</summary>
    private const int MostPairsTidied = 200_000;

    public string Name => "search";

    public void Run(SolverRun run)
    {
        var flat = new FlatInstance(run.Instance);
        if (CannotKeepFleetBusy(flat))
        {
            run.ProveInfeasible();
            return;
        }

        var best = new Snapshot(flat);
        if (run.BestRoutes is { } start)
            best.Keep(start, flat);

        if (PatchSearch.Suits(flat))
            new PatchSearch(flat, run, settings ?? SearchSettings.Default, best, log).Run();
        else
            new WholeSearch(flat, run, settings ?? SearchSettings.Default, best, log).Run();
        if (!best.HasPlan)
            return;

        foreach (var tour in best.Tours)
            DropNeedlessVisits(tour, flat);
        if (best.Tours.Sum(tour => (long)tour.Count * tour.Count) <= MostPairsTidied)
            Tidy(best, flat);
        run.Offer(best.ToRoutes());
    }

    // On a large matrix, finding which wells can be reached would take too much of a short run.
    private static bool CannotKeepFleetBusy(FlatInstance flat) =>
        !flat.Instance.AllowIdle
        && !(flat.HasRoads && PatchSearch.Suits(flat))
        && BusyFleet.FindShortage(flat.Instance, new DepotTrips(flat.Instance)) is not null;

    /// <summary>Volume is blind to a needless detour on a route with time to spare, but a driver is not.</summary>
    private static void Tidy(Snapshot best, FlatInstance flat)
    {
        var plan = new WorkingPlan(flat);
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
    private static void DropNeedlessVisits(Tour tour, FlatInstance flat)
    {
        for (var i = tour.Count; i >= 1 && (tour.Count > 1 || tour.MayIdle); i--)
        {
            if (flat.Volume[tour[i]] == 0 && flat.Detour(tour[i - 1], tour[i], tour[i + 1]) > flat.Negligible)
                tour.Splice(i, 1, []);
        }
    }
}
