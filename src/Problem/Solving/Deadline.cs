using System.Runtime.ExceptionServices;

namespace PrpUmp.Problem.Solving;

/// <summary>Keeps a run's time limit around work, such as native code, that does not always look at the clock.</summary>
internal static class Deadline
{
    private const double GraceSeconds = 0.12;
    private const double GraceShare = 0.03;

    /// <summary>Leaves time to write the plan within two seconds of Ctrl+C.</summary>
    private const double GraceWhenCancelled = 1;
    private const int PollMilliseconds = 2;

    /// <summary>
    /// The seconds that an engine may still take. It hands over its plan only once it has stopped, so where a late plan
    /// would not count, its grace comes before the limit and not after.
    /// </summary>
    public static double SecondsLeft(SolverRun run) =>
        run is { Options.IsLimitStrict: true, WorkingSeconds: { } working }
            ? run.SecondsLeft - Math.Min(working / 4, Math.Max(GraceSeconds, GraceShare / 3 * working))
            : run.SecondsLeft;

    /// <summary>
    /// Does the work on a thread of its own and waits until shortly after the run is cut short. Work still going then
    /// is left to wind down, and what it offers later is ignored.
    /// </summary>
    public static void Keep(SolverRun run, Action work)
    {
        ExceptionDispatchInfo? failure = null;
        var worker = new Thread(
            () =>
            {
                try
                {
                    work();
                }
                catch (Exception fault)
                {
                    failure = ExceptionDispatchInfo.Capture(fault);
                }
            },
            maxStackSize: 64 << 20
        )
        {
            IsBackground = true,
        };
        worker.Start();

        while (!worker.Join(PollMilliseconds))
        {
            if (!run.IsCutShort)
                continue;

            var grace =
                run.IsCancelled ? GraceWhenCancelled
                : run.Options.IsLimitStrict ? 0
                : run.SecondsLeft + Math.Max(GraceSeconds, GraceShare * run.Seconds);
            if (!worker.Join(TimeSpan.FromSeconds(Math.Max(0, grace))))
                run.LeftBehind = worker;
            break;
        }

        failure?.Throw();
    }
}
