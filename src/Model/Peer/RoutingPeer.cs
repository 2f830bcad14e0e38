using Google.OrTools.ConstraintSolver;
using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Model;

/// <summary>
/// OR-Tools' routing library as a competent user would apply it. It has no refill rule, so it plans one day at a time
/// over the wells that are ready, by parallel cheapest insertion and guided local search, with time split evenly.
/// </summary>
internal sealed class RoutingPeer : ISolver
{
    /// <summary>How many days of the fleet's work the library should find worth their time.</summary>
    private const double Choice = 2;

    private const double WellsInASecond = 1000;
    private const double DefaultSeconds = 10;
    private const long TicksPerShift = 1_000_000;

    public string Name => "ortools-routing";

    public void Run(SolverRun run)
    {
        if (run.Instance.Wells.Count > Limits.MatrixWells)
            throw new InputException($"ortools-routing takes at most {Limits.MatrixWells} wells; use --solver search");

        OrTools.Require(Name);
        var plan = new WorkingPlan(new Field(run.Instance));
        var end = run.HasBudget ? run.Seconds + Deadline.SecondsLeft(run) : DefaultSeconds;
        var closed = false;
        Deadline.Keep(run, () =>
        {
            var access = new Access(plan.Field);
            for (var day = 0; day < run.Instance.Days && !run.IsCutShort; day++)
            {
                int[] ready =
                [
                    .. Enumerable.Range(1, plan.Field.Sites - 1).Where(well => plan.IsReady(well, day) && access.MayReach(well)),
                ];
                var routes = PlanDay(plan.Field, ready, run, run.Seconds + ((end - run.Seconds) / (run.Instance.Days - day)));
                lock (plan)
                {
                    if (closed)
                        return;
                    foreach (var (vehicle, wells) in routes.Index())
                        plan.Assign(plan.On(day)[vehicle], wells);
                    TopUp(plan, day, ready, run);
                }
            }
        });

        lock (plan)
        {
            closed = true;
            if (new IdleRepair(plan, new Rng(run.Options.Seed)).Apply())
                run.Offer(Tour.ToRoutes(plan.Tours));
        }
    }

    /// <summary>
    /// The library rounds times, and skips a well that does not pay for its minutes even with time to spare. So each route
    /// is trimmed to the true shift, and then every well that still fits goes to its cheapest place, the richest first.
    /// </summary>
    private static void TopUp(WorkingPlan plan, int day, int[] ready, SolverRun run)
    {
        var field = plan.Field;
        foreach (var tour in plan.On(day))
            plan.Trim(tour);
        foreach (var well in ready.Where(well => field.Volume[well] > 0).OrderByDescending(well => field.Volume[well]))
        {
            if (run.IsCancelled)
                return;
            var (target, place, least) = ((Tour?)null, 0, double.PositiveInfinity);
            foreach (var tour in plan.IsReady(well, day) ? plan.On(day) : [])
            {
                if (tour.Minutes + field.LeastStop > field.Shift)
                    continue;
                var (position, minutes) = field.CheapestPlace(tour, well);
                if (minutes < least && tour.Minutes + minutes <= field.Shift)
                    (target, place, least) = (tour, position, minutes);
            }

            if (target is not null)
                plan.Insert(target, place, well);
        }
    }

    private static List<int[]> PlanDay(Field field, int[] ready, SolverRun run, double until)
    {
        // Given too little time for its first solution the library returns none, so a short slice gets the most promising wells.
        var most = (int)Math.Clamp(WellsInASecond * Math.Sqrt(1.05 * Math.Max(0, until - run.Seconds)), 20 * field.Vehicles, int.MaxValue);
        int[] sites = [0, .. ready.OrderByDescending(field.Promise).Take(most).Order()];
        if (sites.Length == 1)
            return [];

        using var manager = new RoutingIndexManager(sites.Length, field.Vehicles, 0);
        using var routing = new RoutingModel(manager);

        // Matrices keep the search in native code, where a callback would cross into .NET for every arc.
        long Ticks(double minutes) => (long)Math.Round(TicksPerShift * Math.Min(minutes / field.Shift, 1e6));
        var time = routing.RegisterTransitMatrix([
            .. sites.Select(from => Array.ConvertAll(sites, to => from == to ? 0 : Ticks(field.Minutes(from, to) + field.Service[from]))),
        ]);
        routing.SetArcCostEvaluatorOfAllVehicles(time);
        routing.AddDimension(time, 0, TicksPerShift, true, "shift");

        var minutesPerVolume = Weight(field, sites);
        for (var node = 1; node < sites.Length; node++)
            routing.AddDisjunction([manager.NodeToIndex(node)], Ticks(minutesPerVolume * field.Volume[sites[node]]));

        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        if (run.Options.Iterations is { } solutions)
            parameters.SolutionLimit = solutions;

        // With nothing left to try, the search would otherwise wait for solutions that never come.
        var limit = double.IsFinite(until) ? until - run.Seconds : 0.02 * sites.Length * Math.Max(1, parameters.SolutionLimit / 20.0);
        parameters.TimeLimit = Google.Protobuf.WellKnownTypes.Duration.FromTimeSpan(TimeSpan.FromSeconds(Math.Clamp(limit, 0.002, 1e8)));

        using var solution = Interruption.During(
            () => routing.SolveWithParameters(parameters),
            () => run.IsCancelled,
            routing.CancelSearch
        );
        return solution is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, field.Vehicles)
                    .Select(vehicle =>
                    {
                        var route = new List<int>();
                        for (
                            var index = solution.Value(routing.NextVar(routing.Start(vehicle)));
                            !routing.IsEnd(index);
                            index = solution.Value(routing.NextVar(index))
                        )
                            route.Add(sites[manager.IndexToNode(index)]);
                        return route.ToArray();
                    }),
            ];
    }

    /// <summary>
    /// The library weighs a skipped well against minutes, and does best when time has a real price. So where wells abound,
    /// the weight lets only the best few days' work pay for its time; where they are scarce, it is a shift for a mean well.
    /// </summary>
    private static double Weight(Field field, int[] sites)
    {
        var wells = sites
            .Where(site => field.Volume[site] > 0)
            .Select(well =>
                (
                    Volume: field.Volume[well],
                    Minutes: field.Service[well] + sites.Where(other => other != well).Min(other => field.Minutes(other, well))
                )
            )
            .OrderBy(well => well.Minutes / well.Volume)
            .ToList();
        var room = Choice * field.Vehicles * field.Shift;
        foreach (var (volume, minutes) in wells)
        {
            if ((room -= minutes) < 0)
                return Math.Min(2 * minutes / volume, field.Shift / volume);
        }

        return wells.Count == 0 ? 0 : field.Shift / wells.Average(well => well.Volume);
    }
}
