using Google.OrTools.ConstraintSolver;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Model.Linear;
using PrpUmp.Model.Native;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Model.Peer;

/// <summary>
/// OR-Tools' routing library as a competent user would apply it. It has no refill rule, so it plans one day at a time
/// for what the ready wells then hold, by parallel cheapest insertion and guided local search, with time split evenly.
/// </summary>
internal sealed class RoutingPeer : ISolver
{
    /// <summary>How many days of the fleet's work the library should find worth their time.</summary>
    private const double Choice = 2;

    // The wells for which the library finds a first solution in a day's slice of time. Its work grows with their square.
    private const double WellsInASecond = 1000;
    private const double SliceLeeway = 1.05;
    private const int FewestWellsPerVehicle = 20;

    // A day's time when only the solutions are limited, and the range of limits that the library takes.
    private const double SecondsPerSite = 0.02;
    private const double SolutionsInThatTime = 20;
    private const double LeastSeconds = 0.002;
    private const double MostSeconds = 1e8;

    private const double DefaultSeconds = 10;
    private const long TicksPerShift = 1_000_000;

    public string Name => "ortools-routing";

    public void Run(SolverRun run)
    {
        if (run.Instance.Wells.Count > Limits.MatrixWells)
            throw new InputException($"ortools-routing takes at most {Limits.MatrixWells} wells; use --solver search");

        Rules.RefuseRequiredVisits(run.Instance, Name);
        OrTools.Require(Name);
        var plan = new WorkingPlan(new FlatInstance(run.Instance));
        var end = run.HasBudget ? run.Seconds + Deadline.SecondsLeft(run) : DefaultSeconds;
        var closed = false;
        Deadline.Keep(run, () =>
        {
            var trips = new DepotTrips(run.Instance);
            int?[] lastVisit = [null, .. run.Instance.Wells.Select(well => well.LastVisit)];
            var daysLeft = plan.Working.DistinctBy(tour => tour.Day).Count();
            foreach (var fleet in plan.Working.GroupBy(tour => tour.Day).TakeWhile(_ => !run.IsCutShort))
            {
                var day = fleet.Key;
                int[] ready =
                [
                    .. Enumerable.Range(1, plan.Flat.Sites - 1).Where(well => plan.IsReady(well, day) && trips.MayReach(well)),
                ];

                // These arrays are the peer's own, so they can follow the wells as they fill.
                foreach (var well in ready)
                    plan.Flat.Volume[well] = run.Instance.Wells[well - 1].VolumeAfter(day + 1L - lastVisit[well]);
                var routes = PlanDay(plan.Flat, [.. fleet], ready, run, run.Seconds + ((end - run.Seconds) / daysLeft--));
                lock (plan)
                {
                    if (closed)
                        return;
                    foreach (var (tour, wells) in fleet.Zip(routes))
                        plan.Assign(tour, wells);
                    TopUp(plan, day, ready, run);
                    foreach (var well in ready.Where(well => !plan.IsReady(well, day)))
                        lastVisit[well] = day + 1;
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
        var flat = plan.Flat;
        foreach (var tour in plan.On(day))
            plan.Trim(tour);
        foreach (var well in ready.Where(well => flat.Volume[well] > 0).OrderByDescending(well => flat.Volume[well]))
        {
            if (run.IsCancelled)
                return;
            var (target, place, least) = ((Tour?)null, 0, double.PositiveInfinity);
            foreach (var tour in plan.IsReady(well, day) ? plan.On(day) : [])
            {
                if (!tour.HasRoomFor(flat.LeastStop))
                    continue;
                var (position, minutes) = flat.CheapestPlace(tour, well);
                if (minutes < least && tour.HasRoomFor(minutes))
                    (target, place, least) = (tour, position, minutes);
            }

            if (target is not null)
                plan.Insert(target, place, well);
        }
    }

    /// <param name="fleet">The day's routes whose vehicles are at work.</param>
    private static List<int[]> PlanDay(FlatInstance flat, Tour[] fleet, int[] ready, SolverRun run, double until)
    {
        // Given too little time for its first solution the library returns none, so a short slice gets the most promising wells.
        var most = (int)
            Math.Clamp(
                WellsInASecond * Math.Sqrt(SliceLeeway * Math.Max(0, until - run.Seconds)),
                FewestWellsPerVehicle * fleet.Length,
                int.MaxValue
            );
        int[] sites = [0, .. ready.OrderByDescending(flat.Promise).Take(most).Order()];
        if (sites.Length == 1)
            return [];

        using var manager = new RoutingIndexManager(sites.Length, fleet.Length, 0);
        using var routing = new RoutingModel(manager);

        // Matrices keep the search in native code, where a callback would cross into .NET for every arc.
        long Ticks(double minutes) => (long)Math.Round(TicksPerShift * Math.Min(minutes / flat.LongestShift, 1e6));
        var time = routing.RegisterTransitMatrix([
            .. sites.Select(from => Array.ConvertAll(sites, to => from == to ? 0 : Ticks(flat.Minutes(from, to) + flat.Service[from]))),
        ]);
        routing.SetArcCostEvaluatorOfAllVehicles(time);
        routing.AddDimensionWithVehicleCapacity(time, 0, Array.ConvertAll(fleet, tour => Ticks(tour.Shift)), true, "shift");

        var minutesPerVolume = Weight(flat, fleet, sites);
        for (var node = 1; node < sites.Length; node++)
            routing.AddDisjunction([manager.NodeToIndex(node)], Ticks(minutesPerVolume * flat.Volume[sites[node]]));

        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        if (run.Options.Iterations is { } solutions)
            parameters.SolutionLimit = solutions;

        // With nothing left to try, the search would otherwise wait for solutions that never come.
        var limit = double.IsFinite(until)
            ? until - run.Seconds
            : SecondsPerSite * sites.Length * Math.Max(1, parameters.SolutionLimit / SolutionsInThatTime);
        parameters.TimeLimit = Google.Protobuf.WellKnownTypes.Duration.FromTimeSpan(
            TimeSpan.FromSeconds(Math.Clamp(limit, LeastSeconds, MostSeconds))
        );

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
                    .Range(0, fleet.Length)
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
    private static double Weight(FlatInstance flat, Tour[] fleet, int[] sites)
    {
        var wells = sites
            .Where(site => flat.Volume[site] > 0)
            .Select(well =>
                (
                    Volume: flat.Volume[well],
                    Minutes: flat.Service[well] + sites.Where(other => other != well).Min(other => flat.Minutes(other, well))
                )
            )
            .OrderBy(well => well.Minutes / well.Volume)
            .ToList();
        var room = Choice * fleet.Sum(tour => tour.Shift);
        foreach (var (volume, minutes) in wells)
        {
            if ((room -= minutes) < 0)
                return Math.Min(2 * minutes / volume, flat.LongestShift / volume);
        }

        return wells.Count == 0 ? 0 : flat.LongestShift / wells.Average(well => well.Volume);
    }
}
