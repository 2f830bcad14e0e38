using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Search;

/// <summary>What one thread may spend on a piece of work: some iterations, the time until some second of the run, or both.</summary>
/// <param name="ShouldStop">Whether the work must be dropped at once.</param>
/// <param name="Pace">The iterations that are expected in a second.</param>
internal sealed record Allowance(SolverRun Run, double Iterations, double Until, double Pace, Func<bool> ShouldStop)
{
    private readonly double from = Run.Seconds;
    private bool isEnded;

    /// <summary>The iterations that have been made.</summary>
    public long Spent { get; set; }

    /// <summary>From 0 to 1.</summary>
    public double Progress => Math.Max(Spent / Iterations, double.IsFinite(Until) ? (Until > from ? (Run.Seconds - from) / (Until - from) : 1) : 0);

    /// <summary>The iterations that are expected to follow.</summary>
    public double Expected => Math.Max(0, Math.Min(Iterations - Spent, Pace * (Until - Run.Seconds)));

    public bool IsOver => isEnded || Progress >= 1 || ShouldStop();

    /// <summary>For work that has nothing left to do.</summary>
    public void End() => isEnded = true;

    /// <summary>A share of what is left, from now on.</summary>
    public Allowance Part(double share, double mostIterations = double.PositiveInfinity)
    {
        var iterations = Math.Clamp(Math.Ceiling(share * (Iterations - Spent)), 1, Math.Max(1, mostIterations));
        return new(Run, iterations, Run.Seconds + (share * (Until - Run.Seconds)), Pace, ShouldStop);
    }
}
