using System.Diagnostics;
using System.Runtime;
using PrpUmp.Bench.Programs;
using PrpUmp.Bench.Runs;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Bench.Harness;

internal static class WarmUp
{
    private const double QuietSeconds = 0.25;
    private const double MostSeconds = 3;

    /// <summary>Has a spare core compile <c>search</c>, if that is the solver, and returns at once.</summary>
    public static void InBackground(ISolver solver)
    {
        if (Environment.ProcessorCount > 1 && IsSearch(solver))
            new Thread(SearchSolver.Compile) { IsBackground = true }.Start();
    }

    /// <summary>Runs each solver briefly on two small fields, so that no measured run pays for compiling or loading it.</summary>
    public static void Solvers(IReadOnlyList<ISolver> solvers, CancellationToken cancellation)
    {
        Instance[] fields =
        [
            FieldGenerator.Generate(PaperSizes.Small[0]),
            FieldGenerator.Generate(new FieldRecipe("warm-up", 40, 3, 1, FieldLayout.Clustered, Seed: 0)),
        ];
        var options = new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromMilliseconds(30) };

        // These fields are too small for much of what search does on large ones.
        if (solvers.Select(NamedSolver.PlainOf).Any(IsSearch))
            SearchSolver.Compile();

        // A program starts afresh for every run, so there is nothing of it to warm.
        var jobs = solvers
            .Select(NamedSolver.PlainOf)
            .Where(solver => solver is not ProgramSolver)
            .SelectMany(_ => fields, (solver, field) => new PlannedRun("", field, InstanceSummary.Of(field), solver, options))
            .ToList();
        UntilCompiled(() => jobs.ForEach(job => job.Run(cancellation)), cancellation);
    }

    /// <summary>Repeats the work until the JIT, which recompiles hot code in stages, has been quiet for a while.</summary>
    public static void UntilCompiled(Action work, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var compiled = -1L;
        var since = 0.0;
        while (clock.Elapsed.TotalSeconds < Math.Min(since + QuietSeconds, MostSeconds) && !cancellation.IsCancellationRequested)
        {
            work();
            if (JitInfo.GetCompiledMethodCount() is var count && count > compiled + 2)
                (compiled, since) = (count, clock.Elapsed.TotalSeconds);
        }
    }

    private static bool IsSearch(ISolver solver) => solver.Name.Split(':')[0] == "search";
}
