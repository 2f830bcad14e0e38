namespace PrpUmp.Heuristics.Search;

/// <summary>The values of <c>search</c> that are worth tuning. Temperatures are in typical visits' volume.</summary>
internal sealed record SearchSettings
{
    private const double HeatPerRootIteration = 0.03;

    public static SearchSettings Default { get; } = new();

    /// <summary>The highest temperature at which an annealing starts.</summary>
    public double StartHeat { get; init; } = 0.6;

    public double EndHeat { get; init; } = 0.012;

    /// <summary>The mean share by which a well's volume is misjudged when a route is filled.</summary>
    public double Noise { get; init; } = 0.12;

    public SearchParts Parts { get; init; } = SearchParts.All;

    /// <summary>A short annealing cannot afford to melt its plan.</summary>
    public double HeatFor(double iterationsPerVisit) => Math.Min(StartHeat, HeatPerRootIteration * Math.Sqrt(iterationsPerVisit));
}
