namespace PrpUmp.Heuristics.Search;

/// <summary>The course of one annealing: geometric cooling, first under soft shifts and then under hard ones.</summary>
/// <param name="StartHeat">In the worth of a mean visit, as is <paramref name="EndHeat"/>.</param>
/// <param name="SoftShare">The share of the annealing for which shifts are soft.</param>
internal readonly record struct Schedule(double StartHeat, double EndHeat, double SoftShare)
{
    /// <summary>
    /// For a plan that lacks visits which wells must get. Trimming would drop those, so overtime is squeezed out by a rising fine. Minutes
    /// grow dear meanwhile, and the temperatures with them.
    /// </summary>
    public static Schedule Squeezing { get; } = new(Tuning.SqueezingStartHeat, Tuning.SqueezingEndHeat, Tuning.SqueezingShare) { Squeezes = true };

    public bool Squeezes { get; private init; }

    public double HeatAt(double progress) => StartHeat * Math.Pow(EndHeat / StartHeat, progress);

    /// <summary>From 0, while overtime is free of the fine, to 1.</summary>
    public double SqueezeAt(double progress) => Squeezes ? Math.Max(0, (2 * progress / SoftShare) - 1) : 0;
}
