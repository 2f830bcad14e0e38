using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PrpUmp.Bench.Statistics;

/// <summary>The rank tests that MathNet lacks, on its ranks and distributions.</summary>
internal static class RankTests
{
    /// <summary>Up to this many pairs, the signed-rank distribution is counted exactly.</summary>
    private const int MostExactPairs = 200;

    /// <summary>Friedman's test with the correction for ties. In each block the smallest value gets rank 1.</summary>
    public static (double[] MeanRanks, double ChiSquared, double P) Friedman(IReadOnlyList<double[]> blocks)
    {
        var ranks = blocks.Select(block => block.Ranks()).ToList();
        var treatments = ranks[0].Length;
        double[] mean = [.. Enumerable.Range(0, treatments).Select(i => ranks.Average(block => block[i]))];

        var middle = (treatments + 1) / 2.0;
        var spread = ranks.Sum(block => block.Sum(rank => Math.Pow(rank - middle, 2)));
        if (spread == 0)
            return (mean, 0, 1);

        var statistic = (treatments - 1) * mean.Sum(rank => Math.Pow(ranks.Count * (rank - middle), 2)) / spread;
        return (mean, statistic, MathNet.Numerics.SpecialFunctions.GammaUpperRegularized((treatments - 1) / 2.0, statistic / 2));
    }

    /// <summary>Wilcoxon's two-sided signed-rank test. Zeros are dropped and ties share their mean rank.</summary>
    /// <returns>The smaller rank sum, its p-value, and the sign of the differences that have the larger.</returns>
    public static (double W, double P, int Direction) Wilcoxon(IEnumerable<double> differences)
    {
        var signed = differences.Where(difference => difference != 0).ToArray();
        if (signed.Length == 0)
            return (0, 1, 0);

        var ranks = signed.Select(Math.Abs).Ranks();
        var positive = ranks.Where((_, i) => signed[i] > 0).Sum();
        var w = Math.Min(positive, ranks.Sum() - positive);
        var tail =
            signed.Length <= MostExactPairs
                ? ExactTail(ranks, w)
                : Normal.CDF(ranks.Sum() / 2, Math.Sqrt(ranks.Sum(rank => rank * rank) / 4), w);
        return (w, Math.Min(1, 2 * tail), Math.Sign((2 * positive) - ranks.Sum()));
    }

    /// <summary>Whether winning every one of this many pairs would be significant among this many tests.</summary>
    public static bool CanDecide(int pairs, int tests) => tests * Math.Pow(2, 1 - pairs) < PairTest.Level;

    /// <summary>Holm's step-down adjustment, in the order given.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        var adjusted = new double[p.Count];
        var highest = 0.0;
        foreach (var (place, i) in Enumerable.Range(0, p.Count).OrderBy(i => p[i]).Index())
            adjusted[i] = highest = Math.Max(highest, Math.Min(1, (p.Count - place) * p[i]));
        return adjusted;
    }

    // The chance of a rank sum of at most w when each sign is a coin toss. Doubling makes shared ranks whole.
    private static double ExactTail(double[] ranks, double w)
    {
        var chance = new double[(int)Math.Round(2 * w) + 1];
        chance[0] = 1;
        foreach (var rank in ranks.Select(rank => (int)Math.Round(2 * rank)))
        {
            for (var sum = chance.Length - 1; sum >= 0; sum--)
                chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
        }

        return chance.Sum();
    }
}
