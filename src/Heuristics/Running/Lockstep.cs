using System.Runtime.ExceptionServices;

namespace PrpUmp.Heuristics.Running;

/// <summary>Runs workers side by side in rounds. They meet only between rounds, so the outcome does not depend on timing.</summary>
internal static class Lockstep
{
    /// <param name="work">One round of one worker.</param>
    /// <param name="meet">Runs alone after each round, and says whether to go on.</param>
    public static void Run(int workers, Action<int> work, Func<bool> meet)
    {
        if (workers == 1)
        {
            do work(0);
            while (meet());
            return;
        }

        ExceptionDispatchInfo? failure = null;
        var going = true;
        void Guarded(Action<int> action, int worker)
        {
            try
            {
                action(worker);
            }
            catch (Exception fault)
            {
                failure ??= ExceptionDispatchInfo.Capture(fault);
            }
        }

        Action<int> decide = _ => going = meet();
        using var barrier = new Barrier(workers, _ =>
        {
            going = false;
            if (failure is null)
                Guarded(decide, 0);
        });
        void Loop(int worker)
        {
            do
            {
                Guarded(work, worker);
                barrier.SignalAndWait();
            } while (going);
        }

        var threads = Enumerable.Range(1, workers - 1).Select(worker => new Thread(() => Loop(worker)) { IsBackground = true }).ToList();
        threads.ForEach(thread => thread.Start());
        Loop(0);
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
