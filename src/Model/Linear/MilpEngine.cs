namespace PrpUmp.Model.Linear;

/// <summary>What one call of an engine may do.</summary>
internal sealed record MilpRequest(LinearModel Model, Func<double> SecondsLeft, Func<bool> ShouldStop)
{
    /// <summary>The step of which objective coefficients are whole multiples, or 0.</summary>
    public double ObjectiveStep { get; init; }

    public long Seed { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>In all: branch-and-bound nodes for SCIP, and thousandths of a unit of deterministic time for CP-SAT.</summary>
    public long? Effort { get; init; }

    public double? Target { get; init; }

    /// <summary>A value for every column, to start from.</summary>
    public double[]? Hint { get; init; }

    /// <summary>Told of solutions on the way, by engines that can.</summary>
    public Action<double[]>? OnSolution { get; init; }
}

/// <param name="Proved">The search is complete: <paramref name="Values"/> is optimal, or null and no solution exists.</param>
/// <param name="Bound">A proved bound on the objective, or infinity.</param>
internal sealed record MilpAnswer(bool Proved, double[]? Values, double Bound)
{
    public static MilpAnswer Nothing { get; } = new(false, null, double.PositiveInfinity);

    /// <summary>The effort spent, in the unit of <see cref="MilpRequest.Effort"/>.</summary>
    public long Effort { get; init; }
}

internal delegate MilpAnswer MilpEngine(MilpRequest request);

internal static class Interruption
{
    /// <summary>Runs a native solve, interrupting it again and again once it should stop: a request made before it starts is lost.</summary>
    public static T During<T>(Func<T> solve, Func<bool> shouldStop, Action interrupt)
    {
        using var done = new ManualResetEventSlim();
        var watcher = new Thread(() =>
        {
            while (!done.Wait(10))
            {
                if (shouldStop())
                    interrupt();
            }
        })
        {
            IsBackground = true,
        };
        watcher.Start();
        try
        {
            return solve();
        }
        finally
        {
            done.Set();
            watcher.Join();
        }
    }
}
