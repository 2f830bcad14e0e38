using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Documents;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Planning;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.MadeUp;

namespace PrpUmp.Tests;

/// <summary>The wording of a report, on campaigns whose answer is known.</summary>
public class FindingsTests
{
    private static double?[] Times(int count, double? volume) => [.. Enumerable.Repeat(volume, count)];

    [Test]
    public void OneFailureCostsTheMeanButNotTheTest()
    {
        // The failure is a gap of 100 % on one instance of 14, and the rival has 1 % on the other 13.
        var text = Conclusion([.. Series("good", [null, .. Times(13, 100)]), .. Series("poor", Times(14, 99))]);
        Assert.That(text, Does.Contain("poor has the smallest mean gap, 0.93 %; next is good with 7.14 %."));
        Assert.That(text, Does.Contain("good beats poor on 13 instances and loses on 1").And.Contain("the test favours good"));
        Assert.That(text, Does.Contain("1 run failed (1 of 14 by good)"));
    }

    [Test]
    public void MeansAndRanksThatDisagreeAreSaidTo()
    {
        // The one large win has rank 14 and the thirteen small losses share the rest, 91.
        var text = Conclusion([.. Series("lucky", [100, .. Times(13, 99)]), .. Series("steady", [10, .. Times(13, 100)])]);
        Assert.That(text, Does.Contain("lucky has the smallest mean gap").And.Not.Contain("lead of lucky"));
        Assert.That(
            text,
            Does.Contain("Means and ranks disagree: steady beats lucky on 13 instances and loses on 1")
                .And.Contain("the test favours steady")
        );
    }

    [Test]
    public void ASignificantLeadIsNeverClaimedAgainstTheSignedRanks()
    {
        var random = new Random(1);
        var claimed = 0;
        for (var campaign = 0; campaign < 300; campaign++)
        {
            var (count, bias) = (random.Next(1, 20), random.NextDouble());
            double?[] Draw(double chance) =>
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(_ =>
                            random.Next(12) switch
                            {
                                0 => null,
                                1 => 20,
                                _ => (double?)(random.NextDouble() < chance ? 100 : 99),
                            }
                        ),
                ];
            var (a, b) = (Draw(bias), Draw(1 - bias));
            var text = Conclusion([.. Series("a", a), .. Series("b", b)]);
            foreach (
                var (name, own, other) in new[] { ("a", a, b), ("b", b, a) }.Where(each => text.Contains($"the lead of {each.Item1} over"))
            )
            {
                claimed++;
                var leads = own.Zip(other, (x, y) => ((x ?? 0) - (y ?? 0)) / new[] { x, y }.Max()).OfType<double>().ToList();
                Assert.That(leads.Sum(), Is.Positive, text);
                Assert.That(leads.Count(lead => lead > 0), Is.GreaterThanOrEqualTo(Math.Max(6, leads.Count(lead => lead < 0))), text);
            }
        }

        Assert.That(claimed, Is.Positive);
    }

    [Test]
    public void UnequalEffortStandsInTheSentenceThatNamesTheLeader()
    {
        var iterations = new RunSettings(null, 200, null, 1);
        var text = Conclusion(
            Run("a", "g4", 100, seconds: 0.6) with
            {
                Settings = iterations,
            },
            Run("a", "search", 98, seconds: 0.001) with
            {
                Settings = iterations,
            }
        );
        Assert.That(
            text,
            Does.Contain("Every run had 200 iterations")
                .And.Contain("but on 600 times the running time of search")
                .And.Contain("Effort was unequal")
        );
        Assert.That(
            Conclusion(Run("a", "g4", 100), Run("a", "search", 98)),
            Does.Contain("a time limit of 1 s").And.Not.Contain("ffort").And.Not.Contain("running time")
        );
    }

    [Test]
    public void VolumeBeyondATargetRanksNoSolver()
    {
        var text = Conclusion(Run("a", "lucky", 100, seconds: 0.7, target: 80), Run("a", "quick", 81, seconds: 0.1, target: 80));
        Assert.That(text, Does.Contain("lucky and quick have the same mean gap, 0.00 %").And.Contain("1 of 1 for quick (after 0.100 s"));
    }

    [Test]
    public void AnInfeasibleInstanceIsNoSolversFailure()
    {
        var proof = Run("a", "exact", null) with { Plan = new Plan([]) { Status = PlanStatus.Infeasible } };
        Assert.That(Conclusion(proof, Run("a", "g4", null)), Does.Contain("a is proved infeasible").And.Not.Contain("found no plan"));
    }

    [Test]
    public void FewInstancesCannotShowALead() =>
        Assert.That(
            Conclusion([.. Series("a", Times(5, 100)), .. Series("b", Times(5, 50))]),
            Does.Contain("not significant, and with 5 instances it could not be")
        );

    [Test]
    public void GapsThatDifferAreNeverPrintedAlike() =>
        Assert.That(
            Conclusion([.. Series("a", 99000, 100000), .. Series("b", 100000, 98998)]),
            Does.Contain("smallest mean gap, 0.500 %; next is b with 0.501 %")
        );

    [Test]
    public void ASolverWithFewPlansComesLastAndDoesNotNarrowTheRest()
    {
        var text = Conclusion([.. Series("a", Times(8, 100)), .. Series("b", Times(8, 90)), .. Series("milp", [100, .. Times(7, null)])]);
        Assert.That(
            text,
            Does.Contain("next is b with 10.00 %").And.Contain("the lead of a over b and milp is significant")
        );
    }

    [TestCase(null, null, "the best value found here", 0, null)]
    [TestCase(200, null, "the best known value", 0.5, null)]
    [TestCase(90, 125, "the best value found here", 0, 0.2)]
    [TestCase(null, 100, "a supplied bound that the best value meets", 0, 0)]
    [TestCase(null, 99, "The supplied bound of 99 for a is not used", 0, null)]
    public void TheBestIsNamedForWhereItComesFrom(double? known, double? bound, string words, double gap, double? toBound)
    {
        var run = Run("a", "x", 100) with { Supplied = new KnownValues(known, bound) };
        var on = Yardstick.Of(run.Instance, [run]);
        Assert.That(Conclusion(run), Does.Contain(words));
        Assert.That((on.Gap(100), on.GapToBound(100)), Is.EqualTo((gap, toBound)).Within(1e-12));
    }

    [Test]
    public void OnlyAShippedInstanceGetsTheShippedValues()
    {
        var shipped = Repository.Large("Inst02");
        var row = File.ReadLines(Repository.PathOf("data", "large", "best-known.csv"))
            .Single(line => line.StartsWith("Inst02,", StringComparison.Ordinal));
        var values = ShippedValues.For(InstanceSummary.Of(shipped));
        Assert.That(row, Does.StartWith($"Inst02,{values.Volume},{values.Bound}"));
        Assert.That(ShippedValues.For(InstanceSummary.Of(Week.Apply(shipped, new() { Days = 3 }))), Is.Null);
        foreach (var instance in PaperSizes.Small.Select(FieldGenerator.Generate))
        {
            var optimum = Solving.Solve("exact", instance).Volume;
            Assert.That(ShippedValues.For(InstanceSummary.Of(instance)), Is.EqualTo(new KnownValues(optimum, optimum)));
        }
    }

    [Test]
    public void APlanThatCameLateInAnOldFolderDoesNotWin()
    {
        using var scratch = new Scratch();
        var limit = new RunSettings(0.02, null, null, 1);
        var slow = Run("a", "slow", 100, seconds: 0.5) with { Settings = limit, Trace = [new(0.01, 60, null), new(0.5, 100, null)] };
        var text = MadeUp.Report(scratch, [slow, Run("a", "fair", 80, seconds: 0.021) with { Settings = limit }]);
        Assert.That(
            text,
            Does.Contain("fair has the smallest mean gap, 0.00 %; next is slow with 25.00 %")
                .And.Contain("1 run went past the time limit (1 of 1 by slow)")
        );
        Assert.That(File.ReadAllText(scratch["tables/overruns.csv"]), Does.Contain("slow,0.02,1,0.500,1"));
    }

    [Test]
    public void TheTableOfVolumesGivesBestMeanAndDeviation()
    {
        // 9, 10, 0 and 13 have a mean of 8, and squared deviations of 1 + 4 + 64 + 25 = 94, so the deviation is the root of 94 / 3.
        using var scratch = new Scratch();
        MadeUp.Report(scratch, new double?[] { 9, 10, null, 13 }.Select((volume, seed) => Run("a", "x", volume) with { Seed = seed }));
        Assert.That(File.ReadAllText(scratch["tables/volumes.csv"]), Does.Contain("a,x,4,3,13,8.0,5.6"));
    }

    [TestCase(0.00489, 0.00031, "0.00489", "0.00031")]
    [TestCase(5234.7, 2411, "5200", "2400")]
    [TestCase(12.3456, 0.0996, "12.35", "0.10")]
    [TestCase(6253, 0, "6253", "0")]
    public void AValueHasTheDigitsOfItsError(double value, double error, string shown, string shownError) =>
        Assert.That(Figures.WithError(value, error), Is.EqualTo((shown, shownError)));
}
