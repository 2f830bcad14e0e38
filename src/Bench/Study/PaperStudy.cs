using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Table1;
using PrpUmp.Heuristics.Grasp;
using PrpUmp.Problem;

namespace PrpUmp.Bench.Study;

/// <summary>How much of the paper's protocol to run.</summary>
/// <param name="TargetRuns">Runs towards each target; each gets half as many iterations again as a plain run.</param>
/// <param name="BesideSeconds">For <c>search</c> and the peer.</param>
internal sealed record Protocol(
    string Name,
    int Runs,
    int Iterations,
    int TargetRuns,
    double MilpSeconds,
    double BesideSeconds,
    double ExactSeconds
)
{
    public static Protocol Full { get; } = new("full", 30, GraspSolver.PaperIterations, 100, 5, 10, 40);

    public static Protocol Quick { get; } = new("quick", 3, 50, 20, 1, 1, 4);
}

/// <summary>Sections 5.1 to 5.3 of the paper as stored runs, with our own solvers and the peer beside them.</summary>
internal sealed class PaperStudy(Protocol protocol, RunStore store, Runner runner, Table1Experiment table1, CancellationToken cancellation)
{
    /// <summary>The paper plots its sixth instance.</summary>
    public const int PlottedInstance = 6;
    private const int FirstTargetSeed = 1001;

    private static readonly ISolver[] Variants = [.. GraspVariant.All.Select(variant => Solvers.Named(variant.Name))];

    public void Run(IReadOnlyList<Instance> large, IReadOnlyList<Instance> small)
    {
        // Table 1 comes last, but a clash with its settings must show at the start.
        var options = new SolveOptions { Threads = 1, Iterations = protocol.Iterations };
        var variants = new Campaign(large, Variants) { Runs = protocol.Runs, Options = options }.PlannedRuns(Stages.Study);
        store.Prepare();
        var runs = store.Load();
        using var reservation = store.Reserve([.. variants.Select(job => job.Blank), .. table1.Planned(Unmeasured(small, runs))], ref runs);
        runs = runner.Run(variants);
        if (cancellation.IsCancellationRequested)
            return;

        // The easy target is always plotted; the paper's claim is tested wherever its rule gives a harder one.
        var plotted = large[Math.Min(PlottedInstance, large.Count) - 1];
        List<PlannedRun> Towards(Instance instance, double target, string stage) =>
            new Campaign([instance], Variants)
            {
                Runs = protocol.TargetRuns,
                Options = options with { Iterations = protocol.Iterations * 3 / 2, Target = target, Seed = FirstTargetSeed },
            }.PlannedRuns(stage);
        var towards = new List<PlannedRun>();
        foreach (
            var (instance, targets) in large
                .DistinctBy(each => each.Name)
                .Join(Targets.OfEach(runs), each => each.Name, each => each.Instance.Name, (a, b) => (a, b))
        )
        {
            if (targets.IsHarder || instance == plotted)
                towards.AddRange(Towards(instance, targets.Easy, Stages.EasyTarget));
            if (targets.IsHarder)
                towards.AddRange(Towards(instance, targets.Hard, Stages.HardTarget));
        }

        runner.Run(towards);

        List<PlannedRun> Beside(string solver, double seconds) =>
            new Campaign(large, [Solvers.Named(solver)])
            {
                Options = new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromSeconds(seconds) },
            }.PlannedRuns(Stages.Beside);
        runner.Run([
            .. Beside("search", protocol.BesideSeconds),
            .. Beside("ortools-routing", protocol.BesideSeconds),
            .. Beside("exact", protocol.ExactSeconds),
        ]);

        foreach (var instance in small)
            store.Instances.Keep(instance, InstanceSummary.Of(instance));
        table1.Run(Unmeasured(small, runs), _ => { }, row => row.ForEach(store.Save));
    }

    private static List<Instance> Unmeasured(IEnumerable<Instance> small, List<StoredRun> runs)
    {
        var measured = Table1Result.Of(runs).Rows.Select(row => row.Instance.Name).ToHashSet();
        measured.ExceptWith(runs.Where(run => run is { Stage: Stages.Table1, Error: not null }).Select(run => run.Instance.Name));
        return [.. small.Where(instance => !measured.Contains(instance.Name))];
    }
}
