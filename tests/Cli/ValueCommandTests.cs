using PrpUmp.Bench.Statistics;
using static PrpUmp.Tests.ValueRuleTests;

namespace PrpUmp.Tests;

/// <summary>The commands and the solvers on instances of the third version of the model.</summary>
public class ValueCommandTests
{
    private const string Filling = "'fill': [12, 21, 27, 30], 'lastVisit': -1";
    private const string Costly = "\"economics\": {\"perRoute\": 50},";
    private Scratch scratch;

    [SetUp]
    public void MakeFolder() => scratch = new Scratch();

    [TearDown]
    public void DeleteFolder() => scratch.Dispose();

    private string Render(string instance, params int[] days)
    {
        PlanFile.Write(Visiting(days), scratch["by-hand.json"]);
        Assert.That(Prpump.Run("render", instance, scratch["by-hand.json"], "--out", scratch["first"]).Code, Is.Zero);
        return scratch["first"];
    }

    [Test]
    public void SheetsFollowTheFillCurve()
    {
        Render(scratch.Write("one.json", FileWith(Filling, Costly)), 1, 4);
        Assert.That(File.ReadLines(scratch["first/dispatch.csv"]).Select(line => line.Split(',')[^1]), Is.EqualTo(["volume", "21", "27"]));
        Assert.That(File.ReadAllText(scratch["first/plan.html"]), Does.Contain("Its value is -52.").And.Not.Contain("start full"));
        Assert.That(Prpump.Run("check", scratch["one.json"], scratch["first/plan.json"]).Out, Does.Contain("volume 48, value -52"));
        Assert.That(PlanFile.Read(scratch["first/plan.json"]).Value, Is.EqualTo(-52));
    }

    [TestCase(new[] { 3 }, -1, 2)]
    [TestCase(new int[0], -5, null)]
    public void TheNextPlanStartsFromTheLastVisitsGapsAndPins(int[] days, int lastVisit, int? dueDay)
    {
        var first = Render(scratch.Write("one.json", FileWith($"{Filling}, 'longestGap': 3, 'pins': [{{'day': 6}}]")), days);
        Well After(string path) => Planning.Week.Read(path, new Planning.TableOptions { After = first }).Instance.Wells[0];
        var (moved, unmoved) = (After(scratch["first/instance.json"]), After(scratch["one.json"]));
        Assert.That((moved.LastVisit, moved.DueDay, moved.Pins[0].Day), Is.EqualTo((lastVisit, dueDay, 2)));
        Assert.That((unmoved.LastVisit, unmoved.DueDay, unmoved.Pins[0].Day), Is.EqualTo((lastVisit, dueDay, 6)));
    }

    [TestCase("g4", Filling, "fill curves")]
    [TestCase("g4", "'volume': 1, 'pins': [{'day': 1}]", "pins")]
    [TestCase("ortools-routing", "'volume': 1, 'longestGap': 2", "longest gaps")]
    [TestCase("exact", Filling, "version 3")]
    [TestCase("milp-scip", Filling, "version 3")]
    public void ASolverRefusesWhatItCannotPlan(string solver, string keys, string rule)
    {
        var outcome = Prpump.Run("solve", scratch.Write("one.json", FileWith(keys)), "--solver", solver);
        Assert.That((outcome.Code, outcome.Error.Contains(rule)), Is.EqualTo((2, true)), outcome.Error);
    }

    [TestCase("export")]
    [TestCase("verify", "plan.json")]
    [TestCase("table1")]
    [TestCase("study")]
    public void ACommandOfTheExactMethodsRefusesTheThirdVersion(string command, params string[] more) =>
        Assert.That(Prpump.Run([command, scratch.Write("one.json", FileWith(Filling)), .. more]).Error, Does.Contain("version 3"));

    [Test]
    public void GraspPlansForVolumeAfterTheLastVisit()
    {
        // Ready on day 3, and not again within the plan.
        var path = scratch.Write("one.json", FileWith("'volume': 10, 'lastVisit': 0", Costly, refill: 2));
        Assert.That(Prpump.Run("solve", path, "--solver", "g4", "--target", "-45").Out, Does.Contain("volume 10, value -40"));
    }

    [Test]
    public void ThePeerTakesTheWellThatHoldsMoreOnTheDay()
    {
        // One well fits in a day. A holds 1, then 50, then 1 again.
        Well[] wells =
        [
            new("A", 0, 0, 0) { Fill = [1, 50], LastVisit = 0, Position = new(10, 0) },
            new("B", 10, 0, 0) { Position = new(-10, 0) },
        ];
        var instance = new Instance("two", 3, 1, 25, wells, new EuclideanTravel(1), new Position(0, 0));
        Assert.That(Solving.Solve("ortools-routing", instance, Solving.OneThread with { Iterations = 20 }).Value, Is.EqualTo(70));
    }

    [Test]
    public void AFleetWithoutThePinnedVehicleHasNoPlan()
    {
        var path = scratch.Write("one.json", FileWith("'volume': 1, 'pins': [{'day': 1, 'vehicle': 2}]"));
        Assert.That(Prpump.Run("fleet", path, "--up-to", "2", "--solver", "g1").Error, Does.Contain("a vehicle that this fleet lacks"));
    }

    [Test]
    public void AReportGivesDifferencesWhereValuesAreNegative()
    {
        // Four visits bring 40 and cost 200. Seven routes would cost 350, which is how the refusal by exact counts.
        var path = scratch.Write("one.json", FileWith("'volume': 10", Costly));
        var known = scratch.Write("known.csv", "instance,best_known\none,-100\n");
        var outcome = Prpump.Run("compare", path, "--solvers", "g1,exact", "--iterations", "2", "--best-known", known, "--out", scratch["out"]);
        Assert.That(outcome.Prose, Does.Contain("g1 has the smallest mean gap, 24.00 %").And.Not.Contain("trivial"));
        Assert.That(File.ReadAllText(scratch["out/tables/gaps.csv"]), Does.Contain("by 60"));
    }

    [TestCase(100, -50)]
    [TestCase(-10, -50)]
    [TestCase(0, -200)]
    public void FailingIsNoBetterThanAPlanThatLosesMoney(double best, double poor)
    {
        double GapWith(double? value)
        {
            var runs = MadeUp.Series("good", best).Concat(MadeUp.Series("poor", value)).Select(run => run with { LowestValue = -200 });
            return new Comparison([.. runs], runs).MeanGap("poor");
        }

        Assert.That(GapWith(poor), Is.Positive.And.LessThanOrEqualTo(GapWith(null)));
    }

    [TestCase("linear", 1)]
    [TestCase("easing", 0.632)]
    public void GenerateLetsTheSameWellsFill(string curve, double shareAfterRefill)
    {
        Prpump.Run("generate", "--out", scratch["plain.json"]);
        Prpump.Run("generate", "--fill", curve, "--price", "60", "--cost-per-hour", "90", "--out", scratch["filling.json"]);
        var (plain, filling) = (InstanceFile.Read(scratch["plain.json"]), InstanceFile.Read(scratch["filling.json"]));
        Assert.That(filling.Economics, Is.EqualTo(new Economics(60, 1.5)));
        foreach (var (well, filled) in plain.Wells.Zip(filling.Wells))
            Assert.That(filled.Fill[well.RefillDays] / well.Volume, Is.EqualTo(shareAfterRefill).Within(0.002));
    }
}
