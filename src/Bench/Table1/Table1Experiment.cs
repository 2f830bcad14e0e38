using PrpUmp.Bench.Harness;
using PrpUmp.Bench.Runs;
using PrpUmp.Model.Flow;
using PrpUmp.Problem;

namespace PrpUmp.Bench.Table1;

/// <summary>Each engine's time on each instance.</summary>
internal readonly record struct MilpLimits(double ScipSeconds, double CpSatSeconds)
{
    /// <summary>CP-SAT gets the time to prove every shipped optimum on a slow machine; SCIP would need far longer.</summary>
    public static MilpLimits Default { get; } = new(ScipSeconds: 10, CpSatSeconds: 600);
}

/// <summary>
/// The paper's section 5.1: exact methods against the time G1–G4 need to reach the optimum. Every run has one thread.
/// The short ones are timed first, with nothing else running; the engines then run two at a time.
/// </summary>
internal sealed class Table1Experiment(MilpLimits limits, Action<JobProgress> report, CancellationToken cancellation)
{
    public const int Seeds = 5;

    /// <summary>A seed that has not reached the optimum by then counts as a miss.</summary>
    public const int IterationCap = 20_000;

    /// <summary>The exact method has this long, or SCIP's limit if that is longer.</summary>
    private const double ExactSeconds = 60;
    private const int MostEnginesAtOnce = 2;
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static IReadOnlyList<string> Variants { get; } = ["g1", "g2", "g3", "g4"];

    /// <summary>The runs, without results, that show the table's time limits.</summary>
    public List<StoredRun> Planned(IEnumerable<Instance> instances) =>
        [.. instances.SelectMany(instance => EngineJobs(instance).Append(ExactJob(instance))).Select(job => job.Blank)];

    /// <param name="onTimed">Given every row before the engines start, with runs of theirs that have no result yet.</param>
    /// <param name="onRow">Given the runs of each instance once they are complete, in the order of the instances.</param>
    public void Run(IReadOnlyList<Instance> instances, Action<List<StoredRun>> onTimed, Action<List<StoredRun>> onRow)
    {
        if (instances.Count == 0 || cancellation.IsCancellationRequested)
            return;
        foreach (var instance in instances)
            InstanceFile.Naming(instance.Name, () => FlowModel.RefuseIfTooLarge(instance));

        report(new JobProgress("warming up", 0, 0));
        WarmUp.Solvers([Solvers.Named("exact"), Solvers.Named("milp-scip"), Solvers.Named("milp-cpsat")], cancellation);
        var optima = instances.Select(Prove).OfType<StoredRun>().ToList();
        var timed = Time([.. instances.Zip(optima, GraspJobs).SelectMany(jobs => jobs)]).ToLookup(run => run.Instance);
        if (cancellation.IsCancellationRequested)
            return;

        List<PlannedRun> engines = [.. instances.SelectMany(EngineJobs)];
        onTimed([.. engines.Select(job => job.Blank), .. timed.SelectMany(runs => runs), .. optima]);
        SolveModels(engines, (row, milps) =>
        {
            List<StoredRun> runs = [.. milps, .. timed[optima[row].Instance], optima[row]];
            if (runs.Find(run => run.Error is not null) is { } failed)
                throw new ContradictionException($"{failed.Instance.Name}: {failed.Solver} failed: {failed.Error}");
            CrossCheck.Enforce([.. runs.Select(run => run.Plan)]);
            onRow(runs);
        });
    }

    private static PlannedRun JobOf(Instance instance, string solver, SolveOptions options) =>
        new(Stages.Table1, instance, InstanceSummary.Of(instance), Solvers.Named(solver), options);

    private static PlannedRun JobOf(Instance instance, string solver, double seconds) =>
        JobOf(instance, solver, OneThread with { TimeLimit = TimeSpan.FromSeconds(seconds) });

    private static IEnumerable<PlannedRun> GraspJobs(Instance instance, StoredRun exact) =>
        from variant in Variants
        from seed in Enumerable.Range(1, exact.Plan.Volume is null ? 0 : Seeds)
        select JobOf(instance, variant, OneThread with { Seed = seed, Target = exact.Plan.Volume, Iterations = IterationCap });

    private PlannedRun ExactJob(Instance instance) => JobOf(instance, "exact", Math.Max(ExactSeconds, limits.ScipSeconds));

    private PlannedRun[] EngineJobs(Instance instance) =>
        [JobOf(instance, "milp-scip", limits.ScipSeconds), JobOf(instance, "milp-cpsat", limits.CpSatSeconds)];

    private StoredRun? Prove(Instance instance)
    {
        report(new JobProgress($"{instance.Name}: exact", 0, 0));
        var exact = ExactJob(instance).Run(cancellation);
        return exact is { Error: null } && !Table1Result.IsProved(exact.Plan)
            ? throw new InputException($"{instance.Name}: its optimum could not be proved; table1 is for small instances")
            : exact;
    }

    /// <param name="jobs">Two for each row.</param>
    private void SolveModels(List<PlannedRun> jobs, Action<int, StoredRun[]> onRow)
    {
        // The longest solve is likely that of the most wells on the engine with most time. Started first, it ends with the rest.
        var longest = jobs.Index().MaxBy(job => (job.Item.Summary.Wells, job.Item.Options.TimeLimit, job.Index)).Index;
        int[] order = [.. Enumerable.Range(0, jobs.Count).OrderBy(i => i != longest)];
        var runs = new StoredRun?[jobs.Count];
        var nextRow = 0;
        void HandOver(bool skipsGaps)
        {
            for (; 2 * nextRow < runs.Length; nextRow++)
            {
                if (runs[2 * nextRow] is { } scip && runs[(2 * nextRow) + 1] is { } cpSat)
                    onRow(nextRow, [scip, cpSat]);
                else if (!skipsGaps)
                    return;
            }
        }

        void Solve(int i)
        {
            lock (runs)
                report(new JobProgress($"{jobs[i].Summary.Name}: {jobs[i].Solver.Name}", 0, 0));
            var run = jobs[i].Run(cancellation);
            lock (runs)
            {
                runs[i] = run;
                HandOver(skipsGaps: false);
            }
        }

        Workers.Run(Math.Min(MostEnginesAtOnce, Environment.ProcessorCount), order, Solve, cancellation);
        HandOver(skipsGaps: true);
    }

    // A run is repeatable, so each is first run once to see whether it arrives. Those that do take BenchmarkDotNet's time as theirs.
    private List<StoredRun> Time(List<PlannedRun> jobs)
    {
        report(new JobProgress("timing G1 to G4", 0, 0));
        var runs = jobs.Select(job => job.Run(cancellation)).ToList();
        if (cancellation.IsCancellationRequested)
            return [];

        var hits = Enumerable.Range(0, jobs.Count).Where(i => runs[i]!.SecondsTo(jobs[i].Options.Target!.Value) is not null).ToList();
        void Solve(int i) => jobs[i].Solver.Solve(jobs[i].Instance, jobs[i].Options, cancellation);
        Workload WorkloadOf(int i, int done) =>
            new(() =>
            {
                report(new JobProgress("timing G1 to G4", done, hits.Count));
                return () => Solve(i);
            });

        WarmUp.UntilCompiled(() => hits.ForEach(Solve), cancellation);
        var timings = InProcess.Measure([.. hits.Select(WorkloadOf)], InProcess.FewCalls, memory: false, cancellation);
        foreach (var (i, timing) in hits.Zip(timings))
        {
            var run = runs[i]!;
            var seconds = timing?.Mean ?? 0;
            var trace = run.Trace.Select(point => point with { Seconds = point.Seconds * seconds / run.Plan.Seconds!.Value });
            runs[i] = run with { Plan = run.Plan with { Seconds = seconds }, Trace = [.. trace], ThreadSeconds = null };
        }

        return [.. runs.OfType<StoredRun>()];
    }
}
