using PrpUmp.Bench.Statistics;
using PrpUmp.Documents.Tables;

namespace PrpUmp.Reports.Sections;

/// <summary>The columns with which a table of gaps says what they are measured against.</summary>
internal static class BestColumns
{
    public static IReadOnlyList<string> Headers { get; } = ["instance", "best", "which is", "bound", "bound was", "gap to bound (%)"];

    public static Cell[] Of(Yardstick on) =>
        [
            on.Instance.Name,
            Cell.Volume(on.HasPlan ? on.Best : null),
            on.Kind,
            Cell.Volume(on.Bound?.Value),
            on.Bound?.Source ?? "",
            on.HasPlan && on.ToBound() is { HasNoShares: true } bound
                ? Difference(bound.Shortfall(on.Best))
                : Cell.Percent(on.HasPlan ? on.GapToBound(on.Best) : null),
        ];

    /// <summary>A gap that is no share, in a column of shares.</summary>
    public static Cell Difference(double gap) => Cell.Figure($"by {gap:G6}");

    public static IEnumerable<string> Notes(IReadOnlyList<Yardstick> instances)
    {
        if (instances.Any(on => on.Bound is not null))
            yield return "The gap to the bound is that of the best value.";
        if (instances.Any(on => on.HasPlan && on.HasNoShares))
            yield return "Where the best value or the bound is not positive, a gap is a difference, marked \"by\".";
        if (instances.Any(on => on.Bound?.Source == Bound.Supplied))
            yield return "A supplied bound is taken as given, and has not been checked here.";
        if (instances.Any(on => on.IsTrivial))
            yield return "A trivial optimum visits every well as often as it can be visited.";
        foreach (var sentence in instances.SelectMany(on => on.Refuted))
            yield return sentence;
    }
}
