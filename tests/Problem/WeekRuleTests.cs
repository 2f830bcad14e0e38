using PrpUmp.Exact;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Tests;

/// <summary>Shifts by day and vehicle, closed days and due days: in the checker, in files, and when they leave no plan.</summary>
public class WeekRuleTests
{
    private static readonly Well Near = new("Near", 10, 20, 0) { Position = new(10, 0) };

    private static Instance Line(int days, params Well[] wells) =>
        new("line", days, 1, 100, wells, new EuclideanTravel(1), default(Position));

    private static Plan OneVehicle(params string[][] days) =>
        new([.. days.Select((wells, i) => new PlanDay(i + 1, [new Route(1, wells)]))]);

    private static string Text(Instance instance)
    {
        using var scratch = new Scratch();
        InstanceFile.Write(instance, scratch["i.json"]);
        return File.ReadAllText(scratch["i.json"]);
    }

    [Test]
    public void TheCheckerNamesEachBrokenRule()
    {
        var instance = Line(
                4,
                Near with
                {
                    ClosedDays = [3],
                },
                Near with
                {
                    Id = "Late",
                    DueDay = 3,
                },
                Near with
                {
                    Id = "Never",
                    DueDay = 4,
                },
                Near with
                {
                    Id = "Free",
                    DueDay = 5,
                }
            )
            .WithShifts(
                new double[,]
                {
                    { 0 },
                    { 39 },
                    { 40 },
                    { 40 },
                }
            );
        Assert.That(
            Checker.Check(instance, OneVehicle(["Near"], ["Near"], ["Near"], ["Late"])).BrokenRules,
            Is.EqualTo(
                new[]
                {
                    "day 1, vehicle 1: is off, and so may visit no well",
                    "day 2, vehicle 1: takes 40 minutes, more than the shift of 39",
                    "day 3, vehicle 1: well \"Near\" is closed",
                    "well \"Late\" is due by day 3 and is first visited on day 4",
                    "well \"Never\" is due by day 4 and is never visited",
                }
            )
        );
    }

    [Test]
    public void AnInstanceSurvivesItsFileAndIsOfVersionOneUnlessItNeedsMore()
    {
        using var scratch = new Scratch();
        foreach (var instance in Enumerable.Range(0, 100).Select(seed => TinyInstances.DrawWeek(seed)))
        {
            var read = InstanceFile.Read(scratch.Write("i.json", Text(instance)));
            Assert.That(read.Wells, Is.EqualTo(instance.Wells));
            Assert.That(read.ShiftRows(), Is.EqualTo(instance.ShiftRows()));
        }

        var plain = Line(2, Near);
        Assert.That(
            Text(
                plain.With(
                    [
                        [100],
                        [100],
                    ],
                    [Near with { ClosedDays = [] }]
                )
            ),
            Is.EqualTo(Text(plain)).And.Contain("prpump-instance/1")
        );
    }

    [TestCase("instance/2", "instance/1", "a shift for each day and vehicle needs \"format\": \"prpump-instance/2\"")]
    [TestCase("[[0], [60]]", "[[60]]", "shift: needs a row for each day, which makes 2, and has 1")]
    [TestCase("[[0], [60]]", "[[0], [60, 60]]", "shift[1]: needs an entry for each vehicle")]
    [TestCase("[[0], [60]]", "[[0], [-1]]", "shift[1][0]: must be at least 0")]
    [TestCase("[[0], [60]]", "[0, 60]", "shift[0]: each day needs a list")]
    [TestCase("\"refillDays\": 0", "\"refillDays\": 0, \"dueDay\": 0", ".dueDay: must be at least 1")]
    [TestCase("\"refillDays\": 0", "\"refillDays\": 0, \"closedDays\": [2, 0]", ".closedDays: must be at least 1")]
    public void AFaultyFileIsRefusedByPlace(string good, string bad, string message)
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            "i.json",
            File.ReadAllText(Repository.PathOf("tests", "Edge", "off-is-off.json")).Replace(good, bad, StringComparison.Ordinal)
        );
        Assert.That(() => InstanceFile.Read(path), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void ACountedConflictIsNeverFalse()
    {
        var found = Enumerable
            .Range(0, 3000)
            .Select(seed => TinyInstances.DrawWeek(seed))
            .Where(instance => Conflict.Find(instance) is not null)
            .ToList();
        Assert.That(found, Has.Count.GreaterThan(300));
        Assert.That(found.Where(instance => BruteForce.Optimum(instance) is not null).Select(instance => instance.Name), Is.Empty);
        Assert.That(found.Select(instance => Conflict.Find(instance).Explain(new DateOnly(2027, 3, 1))), Is.All.Not.Empty);
    }

    [TestCase("due-but-closed", "Well \"A\" is due by day 2, but on each day until then it is still refilling or it is closed")]
    [TestCase(
        "due-clash",
        "Wells \"East\" and \"West\" must be visited on day 1. No two of them fit on one route, and the fleet has 1 route"
    )]
    public void SolveSaysWhichWellsConflict(string name, string reason)
    {
        var outcome = Prpump.Run("solve", Repository.PathOf("tests", "Edge", $"{name}.json"));
        Assert.That((outcome.Code, outcome.Out.Contains("infeasible", StringComparison.Ordinal)), Is.EqualTo((1, true)));
        Assert.That(outcome.Error, Does.Contain(reason));
    }

    [Test]
    public void AConflictThatCountingMissesIsNarrowedDown()
    {
        // Any two of three wells round the depot take at most 80 minutes, and all three take 97; a fourth is due later.
        Well At(string id, double x, double y, int due) => new(id, 1, 0, 0) { Position = new(x, y), DueDay = due };
        var instance = Line(2, At("N", 0, 20, 1), At("E", 20, 0, 1), At("W", -20, 0, 1), At("Hub", 0, 1, 1), At("S", 0, -20, 2))
            .With([
                [90],
                [90],
            ]);
        Assert.That(Conflict.Find(instance), Is.Null);
        Assert.That(
            new ConflictSearch(instance, default).Run().Explain(),
            Does.StartWith("Wells \"N\", \"E\" and \"W\" cannot all be visited")
        );
    }
}
