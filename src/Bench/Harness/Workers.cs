using System.Runtime.ExceptionServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Bench.Harness;

internal static class Workers
{
    /// <summary>Does the jobs in order, some at a time. After a fault or a cancellation, no further one starts.</summary>
    public static void Run<T>(int atOnce, IReadOnlyList<T> jobs, Action<T> work, CancellationToken cancellation)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;
        void TakeJobs(int worker)
        {
            try
            {
                while (
                    failure is null && !cancellation.IsCancellationRequested && Interlocked.Increment(ref next) is var i && i < jobs.Count
                )
                    work(jobs[i]);
            }
            catch (Exception fault)
            {
                failure ??= ExceptionDispatchInfo.Capture(fault);
            }
        }

        Lockstep.Run(Math.Clamp(jobs.Count, 1, atOnce), TakeJobs, () => false);
        failure?.Throw();
    }
}
