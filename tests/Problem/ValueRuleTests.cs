using PrpUmp.Problem.Solving;

namespace PrpUmp.Tests;

/// <summary>The third version of the model: its files, the checker, and the conflicts that counting shows.</summary>
public class ValueRuleTests
{
    /// <summary>Four days, two vehicles of which the second is off on day 2, and well A, whose trip takes 10 + 5 + 10 minutes.</summary>
    internal static string FileWith(string keys, string root = "", int version = 3, int refill = 0) =>
        $$"""
        {"format": "prpump-instance/{{version}}", "name": "one", "days": 4, "vehicles": 2, {{root}}
         "shift": [[60, 60], [60, 0], [60, 60], [60, 60]], "depot": {"x": 0, "y": 0}, "travel": {"kind": "euclidean", "minutesPerUnit": 1},
         "wells": [{"id": "A", "x": 10, "y": 0, "service": 5, "refillDays": {{refill}}, {{keys.Replace('\'', '"')}}}]}
        """;

    /// <summary>The first vehicle visits A on these days.</summary>
    internal static Plan Visiting(params int[] days) =>
        new([.. Enumerable.Range(1, 4).Select(day => new PlanDay(day, [new(1, days.Contains(day) ? ["A"] : []), new(2, [])]))]);

    private static Instance Read(string text)
    {
        using var scratch = new Scratch();
        return InstanceFile.Read(scratch.Write("one.json", text));
    }

    [TestCaseSource(typeof(Repository), nameof(Repository.ValueOptima))]
    public void BruteForceFindsTheKnownOptima(string name, double? optimum) =>
        Assert.That(BruteForce.Optimum(Repository.Value(name)) ?? double.NaN, Is.EqualTo(optimum ?? double.NaN).Within(1e-8));

    [Test]
    public void APlanIsWorthItsOilLessItsCostsAndWhatItTakesFromTheEnd()
    {
        // Day 1 is 2 days after the last visit and day 4 is 3 after that: 21 + 27. Each trip costs 7 + 12.5. The end falls from 9 to -3.
        const string Economics = "\"economics\": {\"price\": 2, \"perMinute\": 0.5, \"perRoute\": 7},";
        var instance = Read(FileWith("'fill': [12, 21, 27, 30], 'lastVisit': -1, 'endValue': [-3, 6, 9]", Economics));
        var check = Checker.Check(instance, Visiting(1, 4));
        Assert.That((check.IsValid, check.Volume, check.Value), Is.EqualTo((true, 48.0, 96.0 - 39 - 12)));
        Assert.That(Checker.Check(instance, Visiting()).Value, Is.Zero);
        Assert.That(Checker.Check(instance, Visiting(1, 4) with { StatedValue = 48 }).BrokenRules.Single(), Does.Contain("is worth 45"));
    }

    [TestCase("'longestGap': 2", new[] { 1, 3 }, null)]
    [TestCase("'longestGap': 2, 'lastVisit': -9", new int[0], null)]
    [TestCase("'longestGap': 2", new[] { 1, 4 }, "its longest gap is 2")]
    [TestCase("'longestGap': 2", new[] { 2 }, "another visit by day 4")]
    [TestCase("'lastVisit': 0", new[] { 1 }, "well \"A\"")]
    [TestCase("'pins': [{'day': 3}, {'day': 5}]", new[] { 3 }, null)]
    [TestCase("'pins': [{'day': 3, 'vehicle': 2}]", new[] { 3 }, "pinned to day 3 and vehicle 2")]
    public void TheCheckerKeepsGapsPinsAndLastVisits(string keys, int[] days, string broken)
    {
        var rules = Checker.Check(Read(FileWith($"'volume': 1, {keys}", refill: 1)), Visiting(days)).BrokenRules;
        Assert.That(rules.SingleOrDefault(), broken is null ? Is.Null : Does.Contain(broken));
    }

    [TestCase("'fill': [3, 2]", "(\"A\").fill[1]: a fill never falls")]
    [TestCase("'fill': [-1, 2]", "fill[0]: must be at least 0")]
    [TestCase("'fill': [1], 'volume': 1", "not both")]
    [TestCase("'volume': 1, 'endValue': [1e16]", "endValue[0]: 10000000000000000 is past the limit")]
    [TestCase("'volume': 1, 'lastVisit': 1", "lastVisit: must be 0")]
    [TestCase("'volume': 1, 'longestGap': 0", "longestGap: must be at least 1")]
    [TestCase("'volume': 1, 'pins': [{'day': 0}]", "pins: days count from 1")]
    [TestCase("'volume': 1, 'pins': [{'day': 1, 'vehicle': 3}]", "vehicle 3, which a fleet of 2 lacks")]
    [TestCase("'volume': 1", "economics.perRoute: must be at least 0", "\"economics\": {\"perRoute\": -1},")]
    [TestCase("'volume': 1", "economics needs \"format\": \"prpump-instance/3\"", "\"economics\": {},", 2)]
    [TestCase("'fill': [1]", "the fill of well \"A\" needs \"format\": \"prpump-instance/3\"", "", 1)]
    public void ABadValueIsRefusedWithItsPlaceAndCause(string keys, string message, string root = "", int version = 3) =>
        Assert.That(
            () => Read(FileWith(keys, root, version)),
            Throws.TypeOf<InputException>().With.Message.Contains("one.json").And.Message.Contains(message)
        );

    [TestCase("'pins': [{'day': 1}], 'lastVisit': 0", "pinned to day 1, but on that day it is still refilling")]
    [TestCase("'pins': [{'day': 2, 'vehicle': 2}]", "vehicle 2, which is off")]
    [TestCase("'pins': [{'day': 2}, {'day': 3}]", "pinned to day 2 and to day 3")]
    [TestCase("'pins': [{'day': 1, 'vehicle': 1}, {'day': 1, 'vehicle': 2}]", "both vehicle 1 and vehicle 2")]
    [TestCase("'dueDay': 3, 'longestGap': 1", "its longest gap of 1")]
    [TestCase("'dueDay': 4, 'longestGap': 1", null)]
    [TestCase("'dueDay': 1, 'lastVisit': 0", "not ready before day 2")]
    public void CountingExplainsThePlainConflicts(string keys, string reason) =>
        Assert.That(
            Conflict.Find(Read(FileWith($"'volume': 1, {keys}", refill: 1)))?.Explain(),
            reason is null ? Is.Null : Does.Contain(reason)
        );

    [Test]
    public void TinyInstancesSurviveAFileAndHaveOnlyTrueConflicts()
    {
        using var scratch = new Scratch();
        var (count, feasible) = (TinyInstances.Scaled(300), 0);
        foreach (var instance in Enumerable.Range(0, count).Select(TinyInstances.DrawWithValue))
        {
            InstanceFile.Write(instance, scratch["tiny.json"]);
            var read = InstanceFile.Read(scratch["tiny.json"]);
            Assert.That(read.Wells, Is.EqualTo(instance.Wells));
            Assert.That(read.Economics, Is.EqualTo(instance.Economics));
            if (BruteForce.Optimum(instance) is null)
                continue;
            feasible++;
            Assert.That(Conflict.Find(instance)?.Explain(), Is.Null, instance.Name);
        }

        Assert.That(feasible, Is.InRange(0.5 * count, 0.9 * count));
    }

    [Test]
    public void AFileOfTheThirdVersionGetsAValueButIsWrittenInTheLowest()
    {
        using var scratch = new Scratch();
        var instance = Read(FileWith("'volume': 3")).With(allowIdle: true);
        InstanceFile.Write(instance, scratch["one.json"]);
        Assert.That(File.ReadAllText(scratch["one.json"]), Does.Contain("prpump-instance/2"));
        Assert.That(PlanFile.ToJson(Solving.Solve("g1", instance)), Does.Contain("\"value\": 12,"));
    }

    [Test]
    public void AForeignKeyMayResembleValue()
    {
        using var scratch = new Scratch();
        Assert.That(PlanFile.Read(scratch.Write("plan.json", """{"values": [1], "valid": true, "days": []}""")).Value, Is.Null);
    }
}
