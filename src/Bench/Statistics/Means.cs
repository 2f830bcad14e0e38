namespace PrpUmp.Bench.Statistics;

internal static class Means
{
    /// <summary>Absent if any value is: a mean over the rest would flatter.</summary>
    public static double? OfAll(IEnumerable<double?> values) => values.ToList() is var all && all.Contains(null) ? null : all.Average();
}
