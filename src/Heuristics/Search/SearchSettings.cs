namespace PrpUmp.Heuristics.Search;

/// <summary>The values of <c>search</c> that users may set. Temperatures are in the worth of a mean visit.</summary>
internal sealed record SearchSettings
{
    public static SearchSettings Default { get; } = new();

    /// <summary>The highest temperature at which an annealing starts.</summary>
    public double StartHeat { get; init; } = Tuning.StartHeat;

    public double EndHeat { get; init; } = Tuning.EndHeat;

    /// <summary>The mean share by which a well's gain is misjudged when a route is filled.</summary>
    public double Noise { get; init; } = Tuning.Noise;
}
