using PrpUmp.Bench.Runs;

namespace PrpUmp.Tests;

/// <summary>The files in tests/Formats were written by releases. They are never edited, and must always open whole.</summary>
public class ReleasedFormatTests
{
    private static string PathOf(string name) => Repository.PathOf("tests", "Formats", name);

    [Test]
    public void VersionOneOfEachFormatOpens()
    {
        var instance = InstanceFile.Read(PathOf("instance-1.json"));
        var run = RunFile.Read(PathOf("run-1.json"));
        Assert.That(
            InstanceSummary.Of(instance),
            Is.EqualTo(run.Instance),
            "a changed hash would cut campaigns off from their stored runs"
        );
        foreach (var plan in new[] { PlanFile.Read(PathOf("plan-1.json")), run.Plan })
            Assert.That(
                (plan.Status, plan.UpperBound, Checker.Check(instance, plan).Volume),
                Is.EqualTo((PlanStatus.Optimal, 300.0, 300.0))
            );
    }
}
