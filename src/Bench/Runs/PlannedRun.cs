using PrpUmp.Bench.Programs;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench.Runs;

/// <summary>A run still to do.</summary>
internal sealed record PlannedRun(string Stage, Instance Instance, InstanceSummary Summary, ISolver Solver, SolveOptions Options)
{
    public KnownValues? Supplied { get; init; }

    /// <summary>The run as it will be stored, before it has a result.</summary>
    public StoredRun Blank =>
        new(Stage, Summary, Solver.Name, Options.Seed, RunSettings.Of(Options), new Plan([]) { Status = PlanStatus.Unknown })
        {
            Supplied = Supplied ?? new KnownValues(null, null),
            IsCutAtLimit = Options.IsLimitStrict,
            IsOfProgram = NamedSolver.PlainOf(Solver) is ProgramSolver,
            Build = Provenance.BuildOf(Solver),
        };

    /// <summary>Returns only once all of the solver's work has ended, so that none of it slows the next run.</summary>
    /// <returns>Null if cancelled: a run cut short is not a result.</returns>
    /// <exception cref="InputException">This machine cannot run the solver at all.</exception>
    public StoredRun? Run(CancellationToken cancellation)
    {
        using var program = (NamedSolver.PlainOf(Solver) as ProgramSolver)?.Prepare(Instance);
        try
        {
            var before = Provenance.ThreadSeconds();
            var result = (program ?? Solver).Solve(Instance, Options, cancellation);
            var run = Blank with
            {
                Plan = result.Plan,
                Trace = result.Trace,
                Iterations = result.Iterations,
                LateVolume = result.LateVolume,
                ThreadSeconds = program is null ? Provenance.ThreadSeconds() - before : null,
            };
            while (result.LeftBehind?.Join(TimeSpan.FromMilliseconds(20)) == false && !cancellation.IsCancellationRequested) { }
            return result.Interrupted ? null : run with { Error = run.Plan.Volume is null ? program?.WhyNoPlan() : null };
        }
        catch (Exception fault) when (fault is not InputException { IsOfMachine: true })
        {
            return cancellation.IsCancellationRequested
                ? null
                : Blank.AsFailed(Describe(fault));
        }
    }

    // Where a bug struck helps its author; a whole stack would put this machine's paths into a report.
    private static string Describe(Exception fault) =>
        fault is OutOfMemoryException ? "ran out of memory"
        : fault is InputException || fault.GetType() == typeof(InvalidOperationException) || fault.TargetSite is not { } method
            ? fault.Message
        : $"{fault.GetType().Name} in {method.DeclaringType?.Name}.{method.Name}: {fault.Message}";
}
