namespace PrpUmp.Heuristics.Grasp;

/// <summary>The paper's parameters, and the sizes that it leaves open. docs/grasp.md explains each.</summary>
internal sealed record GraspSettings
{
    public static GraspSettings Default { get; } = new();

    /// <summary>The paper's α: how far below the best nominee C-IMP may draw, from 0 (greedy) to 1.</summary>
    public double Alpha { get; init; } = 0.3;

    /// <summary>The plans in the elite set, as in the paper.</summary>
    public int Elite { get; init; } = 4;

    /// <summary>The length of the restricted list for a route's first well.</summary>
    public int FirstWells { get; init; } = 15;

    /// <summary>The wells in a petal.</summary>
    public int Petal { get; init; } = 15;

    /// <summary>The paper's k.</summary>
    public int Nominees { get; init; } = 8;

    /// <summary>The wells that periodic search reschedules, for each vehicle.</summary>
    public int Rescheduled { get; init; } = 20;

    /// <summary>How many then get their most frequent schedule whatever it displaces.</summary>
    public int Imposed { get; init; } = 4;
}
