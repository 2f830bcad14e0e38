using System.Diagnostics;
using PrpUmp.Bench.Harness;
using PrpUmp.Documents;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Screen;

/// <summary>Shows a run's progress from a timer, so that the solver's threads never wait for the screen.</summary>
internal sealed class SolveWatch : IProgress<SolveProgress>
{
    private const int Steps = 1000;
    private readonly Lock gate = new();
    private SolveProgress latest;

    /// <returns>The result, and whether memory ran out before the run could end by its own rules.</returns>
    public static (SolveResult Result, bool IsOutOfMemory) Solve(
        Terminal terminal,
        ISolver solver,
        Instance instance,
        SolveOptions given
    ) =>
        terminal.WithProgress(show =>
        {
            var options = solver.OptionsFor(given);
            var guarded = new MemoryGuard(solver);
            var watch = new SolveWatch();
            var clock = Stopwatch.StartNew();
            var timer = new Timer(_ => show(watch.Describe(solver.Name, clock.Elapsed, options.TimeLimit)), null, 250, 250);
            try
            {
                var result = guarded.Solve(instance, options with { Progress = watch }, terminal.Interrupt);
                return (result, guarded.HasTripped);
            }
            finally
            {
                timer.DisposeAsync().AsTask().Wait();
            }
        });

    public void Report(SolveProgress value)
    {
        lock (gate)
            latest = value;
    }

    private JobProgress Describe(string solver, TimeSpan elapsed, TimeSpan? limit)
    {
        lock (gate)
        {
            var activity =
                $"{solver}, {elapsed.TotalSeconds:0} s: {(latest.Volume is { } volume ? Figures.Worth(volume, latest.Value) : "working")}"
                + (latest.UpperBound is { } bound ? $", bound {Figures.Volume(bound)}" : "");
            return limit is { } total
                ? new JobProgress(activity, (int)Math.Min(Steps, Steps * elapsed / total), Steps)
                : new JobProgress(activity, 0, 0);
        }
    }

    /// <summary>Ends a run that is out of memory as if it had been stopped, which keeps its best plan.</summary>
    private sealed class MemoryGuard(ISolver solver) : ISolver
    {
        public string Name => solver.Name;

        public bool HasTripped { get; private set; }

        public void Run(SolverRun run)
        {
            try
            {
                solver.Run(run);
            }
            catch (Exception fault) when (OutOfMemory.Caused(fault) && run.HasPlan)
            {
                HasTripped = true;
            }
        }
    }
}
