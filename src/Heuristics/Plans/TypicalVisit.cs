namespace PrpUmp.Heuristics.Plans;

/// <summary>The mean visit of a plan. Every parameter of the search is a multiple of these, so units do not matter.</summary>
internal readonly record struct TypicalVisit(double Volume, double Minutes)
{
    private const int GuessedVisitsPerRoute = 20;

    /// <summary>Stands in until there is a plan to measure.</summary>
    public static TypicalVisit Guess(FlatInstance flat) => new(flat.LargestVolume, flat.LongestShift / GuessedVisitsPerRoute);
}
