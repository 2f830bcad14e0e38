using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Juggling;

/// <summary>
/// Anneals the routes of one day by ruin and rebuild, and lets them run past their shifts at a price. The working plan takes the best
/// routes that fit.
/// </summary>
internal sealed class Juggler
{
    /// <summary>More routes would too seldom all fit at once.</summary>
    private const int MostRoutes = 8;

    /// <summary>Keeps a thread's table of legs under 10 MB.</summary>
    private const int MostSites = 1500;

    /// <summary>In typical visits.</summary>
    private const double EndHeat = 0.04;

    /// <summary>In largest volumes. Less may be the drift of a running sum.</summary>
    private const double LeastGain = 1e-9;

    private readonly WorkingPlan plan;
    private readonly Rng rng;
    private readonly DayMap map;
    private readonly LinkedRoutes routes;
    private readonly TimePrices prices;
    private readonly SpotRebuild rebuild;
    private readonly Tour[] trials;
    private readonly int[] wells;
    private double visitVolume;
    private double bestVolume;

    public Juggler(WorkingPlan plan, Rng rng)
    {
        this.plan = plan;
        this.rng = rng;
        map = new DayMap(plan.Flat);
        routes = new LinkedRoutes(map, plan.Working.Length);
        prices = new TimePrices(routes.Overtime);
        rebuild = new SpotRebuild(plan, map, routes, prices, rng);
        trials = Array.ConvertAll(plan.Working, tour => plan.Flat.NewTour(tour.Index));
        wells = new int[map.Sites];
    }

    public static bool Suits(FlatInstance flat) =>
        flat is { Days: 1, WorkingRoutes: > 1 and <= MostRoutes, Sites: <= MostSites, HasOneWayRoads: false };

    /// <summary>Starts from the working plan, which it then replaces even with a worse one.</summary>
    public void Begin(TypicalVisit visit)
    {
        var flat = plan.Flat;
        routes.Load(plan.Working, flat.LongestShift);
        visitVolume = visit.Volume / flat.LargestVolume;
        prices.Reset((float)(visitVolume * flat.LongestShift / visit.Minutes));
        bestVolume = 0;
    }

    /// <param name="heat">The starting temperature, in typical visits.</param>
    /// <param name="progress">From 0 to 1 over the schedule.</param>
    /// <returns>Whether the working plan has changed.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Run(int iterations, double heat, double progress)
    {
        var before = bestVolume;
        var temperature = visitVolume * heat * Math.Pow(EndHeat / heat, progress);
        for (; iterations > 0 && map.Wells.Length > 0; iterations--)
        {
            var least = routes.Volume - prices.Total() + (temperature * Math.Log(1 - rng.NextDouble()));
            rebuild.Apply();
            if (routes.Volume > bestVolume + LeastGain && prices.SeemAllToFit())
                KeepIfValid();
            if (routes.Volume - prices.Total() >= least && !LacksWork())
                routes.Checkpoint();
            else
                routes.Undo();
            prices.Adapt();
        }

        return bestVolume > before;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool LacksWork()
    {
        for (var route = 0; route < trials.Length; route++)
        {
            if (!trials[route].MayIdle && routes.Links[map.Start(route)].After == map.End(route))
                return true;
        }

        return false;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void KeepIfValid()
    {
        for (var route = 0; route < trials.Length; route++)
        {
            var trial = trials[route];
            trial.Splice(1, trial.Count, wells.AsSpan(0, routes.List(route, wells)));
            plan.Flat.Measure(trial);
            if (!trial.IsValid())
                return;
        }

        bestVolume = routes.Volume;
        plan.Clear();
        for (var route = 0; route < trials.Length; route++)
            plan.Assign(plan.Working[route], trials[route].Wells);
    }
}
