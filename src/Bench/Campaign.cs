using PrpUmp.Bench.Harness;
using PrpUmp.Bench.Programs;
using PrpUmp.Bench.Runs;
using PrpUmp.Documents;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench;

/// <summary>Solvers × instances × seeds. Running it again into the same folder does only what is missing.</summary>
public sealed class Campaign(IEnumerable<Instance> instances, IEnumerable<ISolver> solvers)
{
    /// <summary>Runs of each solver on each instance. Their seeds count up from that of <see cref="Options"/>.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>The settings of every run.</summary>
    public SolveOptions Options { get; init; } = new() { Threads = 1 };

    /// <summary>Best known values by instance name, for the report's gaps.</summary>
    public IReadOnlyDictionary<string, double> BestKnown { get; init; } = new Dictionary<string, double>();

    /// <summary>Told of reused runs, of runs by a solver that has changed since, and of failures. By default, standard error.</summary>
    public Action<string> Log { get; init; } = line => Console.Error.WriteLine(line);

    /// <summary>Upper bounds by instance name. The report cannot check them, and calls them supplied.</summary>
    public IReadOnlyDictionary<string, double> KnownBounds { get; init; } = new Dictionary<string, double>();

    /// <summary>Whether each run ends once it reaches its instance's best known value.</summary>
    public bool StopsAtBestKnown { get; init; }

    /// <summary>How many runs go at once. By default, as many as the cores have room for.</summary>
    public int? Jobs { get; init; }

    /// <summary>Which of how many equal parts of the runs to do, counting from 1. The parts may share a folder.</summary>
    public (int Part, int Parts) Shard { get; init; } = (1, 1);

    /// <summary>Whether stored runs of another build, or of a program that has changed since, are done again.</summary>
    public bool RedoesChanged { get; init; }

    internal Action<JobProgress> Progress { get; init; } = _ => { };

    /// <summary>
    /// Stores each run in the folder as it ends. A run that throws is stored as failed, and a plan that is offered after
    /// the time limit does not count.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written, or holds runs with other instances or settings.</exception>
    public void Run(string folder, CancellationToken cancellation = default)
    {
        if (Jobs < 1)
            throw new InputException("jobs must be at least 1");
        if (Shard.Part < 1 || Shard.Part > Shard.Parts)
            throw new InputException($"there is no shard {Shard.Part} of {Shard.Parts}; shards count from 1");

        void Warn(string message) => Log($"warning: {message}");
        if (Jobs * Options.Threads > Environment.ProcessorCount)
            Warn(
                $"{Jobs} runs at once, on {Figures.Count(Options.Threads, "thread")} each, share {Environment.ProcessorCount} cores; "
                    + "that will lengthen their times"
            );

        var planned = PlannedRuns(Stages.Compare);
        var runner = new Runner(new RunStore(folder, Warn), Progress, Warn, cancellation)
        {
            Parallelism = Jobs,
            Shard = Shard,
            RedoesChanged = RedoesChanged,
            Note = Log,
        };
        var stored = runner.Run(planned);
        if (
            cancellation.IsCancellationRequested
            && planned.Select(run => run.Blank.Key).Except(stored.Select(run => run.Key)).Count() is > 0 and var left
        )
            Log($"{Figures.Count(left, "run")} left; the same command goes on from here");
    }

    /// <summary>In an order that depends on names alone, so that shards agree on it.</summary>
    internal List<PlannedRun> PlannedRuns(string stage)
    {
        var distinct = instances
            .Select(instance => (Instance: instance, Summary: InstanceSummary.Of(instance)))
            .DistinctBy(each => each.Summary)
            .ToList();
        if (distinct.CountBy(each => each.Summary.Name).FirstOrDefault(name => name.Value > 1).Key is { } shared)
            throw new InputException($"two different instances are named \"{shared}\"; give each its own name");
        if (solvers.Distinct().CountBy(solver => solver.Name).FirstOrDefault(name => name.Value > 1).Key is { } twin)
            throw new InputException($"two solvers are named \"{twin}\"");

        return
        [
            .. from each in distinct.OrderBy(one => one.Summary.Name, StringComparer.Ordinal)
            let supplied = SuppliedFor(each.Summary.Name)
            let target = StopsAtBestKnown ? supplied?.Volume ?? ShippedValues.For(each.Summary)?.Volume ?? Options.Target : Options.Target
            from solver in solvers.Distinct().OrderBy(solver => solver.Name, StringComparer.Ordinal)
            from run in Enumerable.Range(0, Runs)
            let options = OptionsOf(solver) with { Seed = Options.Seed + run, Target = target, IsLimitStrict = true }
            select new PlannedRun(stage, each.Instance, each.Summary, solver, options) { Supplied = supplied },
        ];
    }

    private SolveOptions OptionsOf(ISolver solver) =>
        NamedSolver.PlainOf(solver) is ProgramSolver program ? program.Taking(solver.OptionsFor(Options)) : solver.OptionsFor(Options);

    private KnownValues? SuppliedFor(string instance)
    {
        double? In(IReadOnlyDictionary<string, double> values) => values.TryGetValue(instance, out var value) ? value : null;
        return new KnownValues(In(BestKnown), In(KnownBounds)) is not (null, null) and var known ? known : null;
    }
}
