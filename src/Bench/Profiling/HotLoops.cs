using BenchmarkDotNet.Jobs;
using Perfolizer.Horology;
using PrpUmp.Bench.Harness;
using PrpUmp.Heuristics.Grasp;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Bench.Profiling;

internal sealed record HotLoop(string Name, string Operation, Func<FlatInstance, SolverRun, Action> Prepare);

internal sealed record HotLoopTiming(HotLoop Loop, Instance Instance, Timing Timing);

/// <summary>The heuristics' inner loops as benchmarks.</summary>
internal static class HotLoops
{
    /// <summary>Operations take turns among this many different plans, so that branches cannot be learnt.</summary>
    private const int Plans = 16;

    private static readonly Job Job = Job
        .Default.WithIterationTime(TimeInterval.FromMilliseconds(50))
        .WithWarmupCount(2)
        .WithIterationCount(10)
        .WithUnrollFactor(1);

    public static IReadOnlyList<HotLoop> All { get; } =
    [
        new("scan-vector", "best well for each edge of a route", (flat, run) => Scan(flat, run, WellScan.Vectorised)),
        new("scan-scalar", "the same, one well at a time", (flat, run) => Scan(flat, run, WellScan.Scalar)),
        new("petal-construction", "one plan", (flat, run) => Construct(Worker(flat, run, 1), run)),
        new("insertion-construction", "one plan", (flat, run) => Construct(Worker(flat, run, 4), run)),
        new("daily-search", "load a constructed plan and search it", (flat, run) => Improve(flat, run, worker => worker.Daily.Improve())),
        new("periodic-search", "load a constructed plan and search it", (flat, run) =>
            Improve(flat, run, worker => worker.Periodic.Improve())
        ),
        new("path-relinking", "load a constructed plan and walk to another", Relink),
        .. Enumerable
            .Range(1, 4)
            .Select(number => new HotLoop($"g{number}-iteration", "construction and both searches", (flat, run) =>
                Iterate(Worker(flat, run, number))
            )),
        new("search-iteration", "one ruin and recreate, half-way through an annealing", Anneal),
    ];

    /// <summary>A clustered field of 10 days and 2 vehicles.</summary>
    public static FieldRecipe FieldOf(int wells) => new($"field-{wells}", wells, 10, 2, FieldLayout.Clustered, Seed: wells);

    public static List<HotLoopTiming> Measure(
        IEnumerable<HotLoop> loops,
        IReadOnlyList<Instance> instances,
        Action<JobProgress> report,
        CancellationToken cancellation
    )
    {
        var cases = loops.SelectMany(_ => instances, (loop, instance) => (Loop: loop, Instance: instance)).ToList();
        var workloads = cases.Select(
            (each, index) =>
                new Workload(() =>
                {
                    report(new JobProgress($"{each.Loop.Name} on {each.Instance.Name}", index, cases.Count));
                    var operation = each.Loop.Prepare(
                        new FlatInstance(each.Instance),
                        new SolverRun(each.Instance, new SolveOptions(), cancellation)
                    );
                    WarmUp.UntilCompiled(operation, cancellation);
                    return operation;
                })
        );
        var timings = InProcess.Measure([.. workloads], Job, memory: true, cancellation);

        // The one in hand when cancelled was cut short.
        return
        [
            .. cases
                .Zip(timings)
                .TakeWhile(pair => pair.Second is not null)
                .SkipLast(cancellation.IsCancellationRequested ? 1 : 0)
                .Select(pair => new HotLoopTiming(pair.First.Loop, pair.First.Instance, pair.Second!.Value)),
        ];
    }

    private static GraspWorker Worker(FlatInstance flat, SolverRun run, int variant) =>
        new(flat, new GraspVariant(variant, Relinks: false), GraspSettings.Default, run);

    private static Action Construct(GraspWorker worker, SolverRun run) => () => worker.Construction.Build(run);

    private static Action Iterate(GraspWorker worker)
    {
        long iteration = 0;
        return () => worker.Iterate(iteration++, elite: null);
    }

    private static Action Anneal(FlatInstance flat, SolverRun run)
    {
        var instance = flat.Instance;
        int[] routes = [.. Enumerable.Range(0, flat.Routes).Where(route => instance.ShiftOfRoute(route) > 0)];
        var part = new Decomposition(instance, new Rng(1)).Cut([.. Enumerable.Repeat(Array.Empty<int>(), flat.Routes)], [routes], keepsLastVisits: false);
        if (routes.Length == 0 || part.Count == 0)
            throw new InputException("there is nothing to search: the instance has no well, or no vehicle at work");
        var annealer = new Annealer(part[0].Field, new Rng(1), SearchSettings.Default);
        annealer.Begin();
        var heat = Math.Sqrt(SearchSettings.Default.StartHeat * SearchSettings.Default.EndHeat);
        return () => annealer.RuinAndRecreate(1, heat * annealer.Evaluator.Visit.Worth);
    }

    // As in the daily search: the first route, with room for about one more well.
    private static Action Scan(FlatInstance flat, SolverRun run, Action<Yield, Shortlist> scan)
    {
        var worker = Worker(flat, run, 4);
        worker.Construction.Build(run);
        var tour = worker.Plan.Tours[0];
        var candidates = new Candidates(worker.Plan);
        var best = new Shortlist(1);
        candidates.Open(0);
        Yield[] edges =
        [
            .. Enumerable
                .Range(0, Math.Min(tour.Count + 1, 12))
                .Select(i => candidates.YieldBetween(tour[i], tour[i + 1], flat.LongestShift / (tour.Count + 1))),
        ];
        return () =>
        {
            best.Reset(1);
            foreach (var edge in edges)
                scan(edge, best);
        };
    }

    private static Action Improve(FlatInstance flat, SolverRun run, Action<GraspWorker> improve)
    {
        var worker = Worker(flat, run, 4);
        var plans = new Snapshot[Plans];
        for (var i = 0; i < Plans; i++)
        {
            worker.Construction.Build(run);
            (plans[i] = new Snapshot(flat)).Keep(worker.Plan.Tours, worker.Plan.Volume());
        }

        var turn = 0;
        return () =>
        {
            worker.Plan.Load(plans[turn++ % Plans].Tours);
            improve(worker);
        };
    }

    private static Action Relink(FlatInstance flat, SolverRun run)
    {
        var guide = Worker(flat, run, 4);
        var best = new Snapshot(flat);
        guide.Iterate(1, elite: null);
        return Improve(flat, run, worker => worker.Relinking.Walk(guide.Result, best));
    }
}
