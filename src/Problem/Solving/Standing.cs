namespace PrpUmp.Problem.Solving;

/// <summary>A plan as a solver handed it in: the sites of each route, by day and then vehicle.</summary>
/// <param name="Days">The same plan once it has passed the checker; null until then.</param>
internal sealed record Finding(double Value, int[][] Routes, PlanDay[]? Days = null)
{
    /// <summary>The value as the checker states it, free of the noise of summation.</summary>
    public double Stated { get; init; } = Value;

    public double Volume { get; init; } = Value;
}

/// <summary>What a run has found and proved by some moment.</summary>
internal readonly record struct Standing(Finding? Best, double? Bound, bool IsInfeasible)
{
    /// <summary>The bound was lowered to a plan's volume from up to this. A plan between the two raises it again.</summary>
    public double Ceiling { get; init; }

    public PlanStatus Status =>
        IsInfeasible ? PlanStatus.Infeasible
        : Best is null ? PlanStatus.Unknown
        : Bound is { } bound && Volumes.Reaches(Best.Value, bound) ? PlanStatus.Optimal
        : PlanStatus.Feasible;

    public bool IsContradictory => Best is not null && (IsInfeasible || (Bound is { } bound && Volumes.Exceeds(Best.Value, bound)));

    public bool IsBeatenBy(double value) => Best is null || Volumes.Exceeds(value, Best.Value);

    /// <summary>Takes a checked plan in place of one that is no better.</summary>
    public Standing With(Finding plan) => Best is null || Volumes.Reaches(plan.Value, Best.Value) ? this with { Best = plan } : this;
}
