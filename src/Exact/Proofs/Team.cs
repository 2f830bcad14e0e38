using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Proofs;

/// <summary>Shares tasks among a run's threads. A result must not depend on the thread that takes its task.</summary>
internal sealed class Team(int threads)
{
    public int Threads => threads;

    public void Each(int tasks, Action<int> work) => Map(tasks, (_, task) => { work(task); return true; });

    /// <param name="work">Given the thread's number and the task's.</param>
    public T[] Map<T>(int tasks, Func<int, int, T> work)
    {
        var results = new T[tasks];
        var next = -1;
        Lockstep.Run(
            Math.Clamp(tasks, 1, threads),
            thread =>
            {
                for (int task; (task = Interlocked.Increment(ref next)) < tasks;)
                    results[task] = work(thread, task);
            },
            () => false
        );
        return results;
    }
}
