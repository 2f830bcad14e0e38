using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Table1;
using PrpUmp.Reports.Sections;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class Table1Tests
{
    [Test]
    public void TheCommandTimesHitsAndShowsMissesAsGaps()
    {
        // GRASP starts each route from one well, so on stepping-stone it finds 40 of 90: a gap of 55.56 %.
        using var scratch = new Scratch();
        foreach (var name in new[] { "idle-forbidden", "stepping-stone", "too-few-wells" })
            InstanceFile.Write(Repository.Edge(name), scratch[$"in/{name}.json"]);
        var outcome = Prpump.Run("table1", scratch["in"], "--milp-limit", "60", "--out", scratch["out"]);

        Assert.That(outcome.Code, Is.Zero, outcome.Error);
        Assert.That(outcome.Out, Does.Match(@"idle-forbidden +250( +[\d.]+){3}").And.Match(@"idle-forbidden.*( +[\d.]+ ±[\d.]+){4}"));
        Assert.That(outcome.Out, Does.Match(@"stepping-stone +90( +[\d.]+){3}").And.Match("stepping-stone.*( +0/5, 55.56 %){4}"));
        Assert.That(outcome.Out.Split('\n').Max(line => line.Length), Is.AtMost(120));
        Assert.That(outcome.Prose, Does.Contain("in 20 of their 40 runs").And.Not.Contain("times that of"));
        Assert.That(outcome.Out, Does.Match("too-few-wells +infeasible"));
        Assert.That(File.ReadAllLines(scratch["out/table1.csv"]), Has.Length.EqualTo(4).And.ItemAt(1).StartsWith("idle-forbidden,250,"));
        Assert.That(File.ReadAllText(scratch["out/table1.md"]), Does.Contain("| stepping-stone | 90 |"));
    }

    [Test]
    public void AMilpOutOfTimeShowsItsLimitAndGap()
    {
        var instance = Repository.Small("I05-1-1");
        var exact = Solve("exact", instance);
        var stopped = exact with { Status = PlanStatus.Feasible, Volume = 150, UpperBound = 200 };
        var table = Table1Tables.ForReading(
            new Table1Result([new Table1Row(InstanceSummary.Of(instance), exact, stopped, exact, [])], new MilpLimits(5, 5))
        );
        Assert.That(table.Rows[0][3].Text, Is.EqualTo("> 5 (25.00 %)"));
        Assert.That((table.Rows[1][3].Text, table.Rows[2][3].Text), Is.EqualTo(("> 5.00", "0/1")));
    }

    [Test]
    public void APlanThatContradictsAProofStopsTheRun()
    {
        var optimal = Solve("exact", Repository.Edge("idle-forbidden"));
        var better = Solve("exact", Repository.Edge("idle-allowed"));
        var infeasible = Solve("exact", Repository.Edge("too-few-wells"));
        Assert.That(() => CrossCheck.Enforce([optimal, optimal]), Throws.Nothing);
        Assert.That(
            () => CrossCheck.Enforce([optimal, better]),
            Throws.TypeOf<ContradictionException>().With.Message.Contains("a bound of 250")
        );
        Assert.That(() => CrossCheck.Enforce([optimal, infeasible]), Throws.TypeOf<ContradictionException>());
    }
}
