using System.Text.Json;
using PrpUmp.Cli.Results;

namespace PrpUmp.Tests;

public class VerifyTests
{
    private static readonly string IdleAllowed = Repository.PathOf("tests", "Edge", "idle-allowed.json");

    private static string PlanText(params string[] days) =>
        PlanFile.ToJson(new Plan([.. days.Select((wells, i) => new PlanDay(i + 1, [new Route(1, [.. wells.Select(id => $"{id}")])]))]));

    // A yields 100 and B 50, each every other day at most: the optimum visits both on days 1 and 3.
    [TestCase("AB,,AB", 0, "optimal: volume 300")]
    [TestCase("A,B,A", 0, "not optimal: volume 250 is short by 50 (16.67 %) of the optimum, 300")]
    [TestCase("A,A,A", 1, "invalid: 2 broken rules")]
    public void SaysWhatAPlanIs(string days, int code, string verdict)
    {
        using var scratch = new Scratch();
        var outcome = Prpump.Run("verify", IdleAllowed, scratch.Write("p.json", PlanText(days.Split(','))));
        Assert.That((outcome.Code, outcome.Out.Split('\n')[0].TrimEnd()), Is.EqualTo((code, verdict)));
    }

    [Test]
    public void HandsOverTheBetterPlan()
    {
        using var scratch = new Scratch();
        var outcome = Prpump.Run(
            "verify",
            IdleAllowed,
            scratch.Write("p.json", PlanText("A", "B", "A")),
            "--json",
            "--out",
            scratch.Folder
        );
        using var json = JsonDocument.Parse(outcome.Out);
        Assert.That(json.RootElement.GetProperty("verdict").GetString(), Is.EqualTo("not-optimal"));
        Assert.That(json.RootElement.GetProperty("betterPlan").GetProperty("volume").GetDouble(), Is.EqualTo(300));
        Assert.That(Prpump.Run("check", IdleAllowed, scratch["better-plan.json"]).Out, Does.StartWith("valid: volume 300"));
    }

    [TestCase(3, true)]
    [TestCase(40, false)]
    public void OnlyAShortBetterPlanIsPrinted(int days, bool isShown)
    {
        using var scratch = new Scratch();
        var idle = scratch.Write("p.json", PlanText([.. Enumerable.Repeat("", days)]));
        var outcome = Prpump.Run("verify", IdleAllowed, idle, "--days", $"{days}");
        Assert.That((outcome.Out.Contains("A better plan", StringComparison.Ordinal), outcome.Error.Contains("--out DIR", StringComparison.Ordinal)), Is.EqualTo((isShown, !isShown)));
    }

    [Test]
    public void WithoutAProofItGivesTheGap() =>
        Assert.That(
            new Verdict(new CheckResult(98, []), new Plan([]) { Volume = 98, UpperBound = 100 }).Lines(),
            Is.EqualTo(new[] { "within 2.00 % of the optimum: volume 98, upper bound 100" })
        );

    [Test]
    public void AFleetThatCannotBeKeptBusyIsExplained([Values("search", "exact", "g1")] string solver)
    {
        var path = Repository.PathOf("tests", "Edge", "too-few-wells.json");
        Assert.That(
            Prpump.Run("solve", path, "--solver", solver).Error,
            Does.Contain("takes 4 visits").And.Contain("allow only 3").And.Contain("--allow-idle")
        );
        Assert.That(Prpump.Run("solve", path, "--solver", solver, "--allow-idle").Out, Does.Contain("volume 160"));
    }
}
