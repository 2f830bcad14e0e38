using PrpUmp.Bench.Statistics;

namespace PrpUmp.Tests;

public class RankTestTests
{
    [Test]
    public void FriedmanMatchesHollanderAndWolfesRoundingTimes()
    {
        // Their data as in the manual of R's friedman.test, which gives 11.143 and p = 0.003805. In hundredths of a second.
        int[] times =
        [
            540,
            550,
            555,
            585,
            570,
            575,
            520,
            560,
            550,
            555,
            550,
            540,
            590,
            585,
            570,
            545,
            555,
            560,
            540,
            540,
            535,
            545,
            550,
            535,
            525,
            515,
            500,
            585,
            580,
            570,
            525,
            520,
            510,
            565,
            555,
            545,
            560,
            535,
            545,
            505,
            500,
            495,
            550,
            550,
            540,
            545,
            555,
            550,
            555,
            555,
            535,
            545,
            550,
            555,
            550,
            545,
            525,
            565,
            560,
            540,
            570,
            565,
            555,
            630,
            630,
            625,
        ];
        var (_, statistic, p) = RankTests.Friedman([.. times.Select(time => (double)time).Chunk(3)]);
        Assert.That(statistic, Is.EqualTo(11.143).Within(5e-4));
        Assert.That(p, Is.EqualTo(0.003805).Within(5e-7));
    }

    // Darwin's maize, as in the manual of scipy.stats.wilcoxon.
    [Test]
    public void WilcoxonMatchesScipysWorkedExample() =>
        Assert.That(
            RankTests.Wilcoxon([6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75]),
            Is.EqualTo((24.0, 0.041259765625, 1))
        );

    // Ranks 1.5, 1.5 and 3 after dropping the zero: three of the eight signings sum to at most 1.5, and the test is two-sided.
    [Test]
    public void WilcoxonSharesRanksAndDropsZeros() => Assert.That(RankTests.Wilcoxon([0, -1, 1, 2]), Is.EqualTo((1.5, 0.75, 1)));

    [Test]
    public void ManyPairsUseTheNormalApproximation()
    {
        // Ranks 1 to 200 of 300 are negative: W = 20100 against a mean of 22575 and a variance of 300·301·601/24, so z = -1.6459.
        var (w, p, _) = RankTests.Wilcoxon(Enumerable.Range(1, 300).Select(rank => rank <= 200 ? -rank : (double)rank));
        Assert.That(w, Is.EqualTo(20100));
        Assert.That(p, Is.EqualTo(0.0998).Within(1e-4));
    }

    // Wikipedia's example of the method: at 5 %, only 0.01 and 0.005 are rejected.
    [Test]
    public void HolmMatchesTheWorkedExample() =>
        Assert.That(RankTests.Holm([0.01, 0.03, 0.04, 0.005]), Is.EqualTo(new[] { 0.03, 0.06, 0.06, 0.02 }).Within(1e-15));
}
