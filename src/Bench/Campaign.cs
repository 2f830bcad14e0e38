using PrpUmp.Problem;

namespace PrpUmp.Bench;

/// <summary>Solvers × instances × seeds. Running it again into the same folder does only what is missing.</summary>
public sealed class Campaign(IEnumerable<Instance> instances, IEnumerable<ISolver> solvers)
{
    /// <summary>Runs of each solver on each instance. Their seeds count up from that of <see cref="Options"/>.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>The settings of every run. As many run at once as the cores have room for.</summary>
    public SolveOptions Options { get; init; } = new() { Threads = 1 };

    /// <summary>Best known volumes by instance name, for the report's gaps.</summary>
    public IReadOnlyDictionary<string, double> BestKnown { get; init; } = new Dictionary<string, double>();

    /// <summary>Told of reused runs, of runs by a solver that has changed since, and of failures. By default, standard error.</summary>
    public Action<string> Log { get; init; } = line => Console.Error.WriteLine(line);

    /// <summary>Proved bounds by instance name.</summary>
    internal IReadOnlyDictionary<string, double> KnownBounds { get; init; } = new Dictionary<string, double>();

    internal bool StopsAtBestKnown { get; init; }

    /// <summary>
    /// Stores each run in the folder as it ends. A run that throws is stored as failed, and a plan that is offered after
    /// the time limit does not count.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written, or holds runs with other instances or settings.</exception>
    public void Run(string folder, CancellationToken cancellation = default)
    {
        void Warn(string message) => Log($"warning: {message}");
        new Runner(new RunStore(folder, Warn), _ => { }, Warn, cancellation) { Note = Log }.Run(Jobs(Stages.Compare));
    }

    /// <summary>In an order that depends on names alone, so that shards agree on it.</summary>
    internal List<PlannedRun> Jobs(string stage)
    {
        var fields = instances
            .Select(instance => (Instance: instance, Summary: InstanceSummary.Of(instance)))
            .DistinctBy(each => each.Summary)
            .ToList();
        if (fields.CountBy(each => each.Summary.Name).FirstOrDefault(name => name.Value > 1).Key is { } shared)
            throw new InputException($"two different instances are named \"{shared}\"; give each its own name");
        if (solvers.Distinct().CountBy(solver => solver.Name).FirstOrDefault(name => name.Value > 1).Key is { } twin)
            throw new InputException($"two solvers are named \"{twin}\"");

        return
        [
            .. from field in fields.OrderBy(each => each.Summary.Name, StringComparer.Ordinal)
            let supplied = SuppliedFor(field.Summary.Name)
            let target = StopsAtBestKnown ? supplied?.Volume ?? ShippedValues.For(field.Summary)?.Volume ?? Options.Target : Options.Target
            from solver in solvers.Distinct().OrderBy(solver => solver.Name, StringComparer.Ordinal)
            from run in Enumerable.Range(0, Runs)
            let options = solver.OptionsFor(Options) with { Seed = Options.Seed + run, Target = target, IsLimitStrict = true }
            select new PlannedRun(stage, field.Instance, field.Summary, solver, options) { Supplied = supplied },
        ];
    }

    private KnownValues? SuppliedFor(string instance)
    {
        double? In(IReadOnlyDictionary<string, double> values) => values.TryGetValue(instance, out var value) ? value : null;
        return new KnownValues(In(BestKnown), In(KnownBounds)) is not (null, null) and var known ? known : null;
    }
}
