namespace PrpUmp.Problem;

/// <summary>
/// How a run goes. It ends at the first stop rule met; with neither a time limit nor iterations,
/// each solver ends by a rule of its own.
/// </summary>
public sealed record SolveOptions
{
    /// <summary>Wall time, the solver's set-up included.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Iterations of all threads together.</summary>
    public long? Iterations { get; init; }

    /// <summary>Stop once a plan has this value.</summary>
    public double? Target { get; init; }

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A valid plan to continue from. The result is never worse.</summary>
    public Plan? Start { get; init; }

    /// <summary>Told of each better value or bound, on the solver's thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Whether plans and proofs that come after the time limit are left out of the result, as in a campaign.</summary>
    internal bool IsLimitStrict { get; init; }
}

/// <summary>The best volume and bound at some moment of a run.</summary>
public readonly record struct SolveProgress(double Seconds, double? Volume, double? UpperBound)
{
    /// <summary>The value of that plan, of which the bound speaks.</summary>
    public double? Value { get; init; } = Volume;
}

/// <summary>A checked plan and how the run came to it.</summary>
public sealed class SolveResult
{
    internal SolveResult(Plan plan, IReadOnlyList<SolveProgress> trace, long iterations, bool interrupted) =>
        (Plan, Trace, Iterations, Interrupted) = (plan, trace, iterations, interrupted);

    public Plan Plan { get; }

    /// <summary>Each improvement, in order of time.</summary>
    public IReadOnlyList<SolveProgress> Trace { get; }

    public long Iterations { get; }

    /// <summary>Whether the run was cancelled.</summary>
    public bool Interrupted { get; }

    /// <summary>The value of a better plan that came too late to count.</summary>
    internal double? LateVolume { get; init; }

    /// <summary>A thread of the solver that was still at work when the run ended.</summary>
    internal Thread? LeftBehind { get; init; }

    /// <summary>If there is no plan: the due wells that the nearest miss left late, as sites.</summary>
    internal IReadOnlyList<int> LateWells { get; init; } = [];
}
