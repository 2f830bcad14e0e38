namespace PrpUmp.Heuristics.Plans;

/// <summary>The mean visit of a plan. Every parameter of the search is a multiple of these, so units do not matter.</summary>
/// <param name="Scarcity">Scales the price of a minute: 1 on a usual field, and less where only poor wells are left over.</param>
internal readonly record struct TypicalVisit(double Volume, double Minutes, double Scarcity = 1)
{
    private const int GuessedVisitsPerRoute = 20;

    /// <summary>The volume by which a minute is priced.</summary>
    public double MinuteWorth => Scarcity * Volume / Minutes;

    /// <summary>Stands in until there is a plan to measure.</summary>
    public static TypicalVisit Guess(FlatInstance flat) => new(flat.LargestVolume, flat.LongestShift / GuessedVisitsPerRoute);
}
