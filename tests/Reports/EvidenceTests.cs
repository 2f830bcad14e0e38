using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using PrpUmp.Planning;

namespace PrpUmp.Tests;

/// <summary>What a report says of where its bounds come from, and of which instances show anything.</summary>
[Parallelizable(ParallelScope.All)]
public class EvidenceTests
{
    private static Outcome Compare(Scratch scratch, string source, string solvers, string folder, params string[] more) =>
        Prpump.Run(["compare", source, "--solvers", solvers, "--iterations", "3", "--out", scratch[folder], .. more]);

    private static Instance Copy(Instance field, string name, IEnumerable<Well> wells = null, Travel travel = null) =>
        new(name, field.Days, field.Vehicles, field.Shift, wells ?? field.Wells, travel ?? field.Travel, field.Depot, field.AllowIdle);

    [Test]
    public void ASuppliedBoundStaysSuppliedThroughTheFoldersOwnTable()
    {
        // On stepping-stone, GRASP finds 40 where the optimum is 90, so this bound is false.
        using var scratch = new Scratch();
        var field = Repository.PathOf("tests", "Edge", "stepping-stone.json");
        var table = scratch.Write("known.csv", "instance,upper_bound\nstepping-stone,40\n");
        foreach (var folder in new[] { "first", "first", "second" })
        {
            var outcome = Compare(scratch, field, "g1", folder, "--best-known", table);
            table = scratch[$"{folder}/best-known.csv"];
            Assert.That(outcome.Prose, Does.Contain("short of a supplied bound").And.Contain("bounds were supplied"));
            Assert.That(File.ReadAllLines(table)[1], Is.EqualTo("stepping-stone,40,40,40,at the supplied bound,supplied"));
            foreach (var file in Directory.GetFiles(scratch[$"{folder}/tables"]).Append(scratch[$"{folder}/report.html"]))
                Assert.That(File.ReadAllText(file), Does.Not.Contain("optimum").And.Not.Contain("ertified").And.Not.Contain("proved here"));
        }
    }

    [TestCase("g1", "optimum (shipped),389,shipped")]
    [TestCase("exact", "optimum (proved here),389,proved here")]
    public void ABoundThatIsAlsoSuppliedKeepsItsBetterSource(string solver, string cells)
    {
        using var scratch = new Scratch();
        var table = scratch.Write("known.csv", "instance,upper_bound\nI10-1-1,389\n");
        var field = Repository.PathOf("data", "small", "I10-1-1.json");
        Prpump.Run("compare", field, "--solvers", solver, "--best-known", table, "--out", scratch["o"]);
        Assert.That(File.ReadAllLines(scratch["o/tables/gaps.csv"])[1], Does.StartWith($"I10-1-1,389,{cells},"));
    }

    [Test]
    public void TheTrivialOptimaOfTheShippedInstancesAreMarked([Values("small", "large")] string set)
    {
        using var scratch = new Scratch();
        var best = File.ReadLines(Repository.PathOf("data", set, "best-known.csv")).ToList();
        static double Most(Instance field) => field.Wells.Sum(well => well.Volume * Math.Ceiling(field.Days / (well.RefillDays + 1.0)));
        var expected = Directory
            .GetFiles(Repository.PathOf("data", set), "*.json")
            .Select(InstanceFile.Read)
            .Where(field => best.Contains($"{field.Name},{Most(field)},{Most(field)}"))
            .Select(field => field.Name)
            .ToList();
        Assert.That(expected, Has.Count.EqualTo(set == "small" ? 5 : 4));

        var outcome = Compare(scratch, Repository.PathOf("data", set), "search", "out");
        Assert.That(outcome.Prose, Does.Match($@"On {expected.Count} instances \([^)]*\) the optimum is trivial"));
        Assert.That(
            File.ReadLines(scratch["out/tables/gaps.csv"]).Where(line => line.Contains("trivial")).Select(line => line.Split(',')[0]),
            Is.EquivalentTo(expected)
        );
    }

    [Test]
    public void ClosedDaysAndWellsOutOfReachDoNotHideATrivialOptimum()
    {
        using var scratch = new Scratch();
        Well[] wells =
        [
            new("near", 10, 1, 0) { Position = new(1, 0), ClosedDays = [2] },
            new("far", 99, 1, 0) { Position = new(500, 0) },
        ];
        var field = new Instance("f", 3, 1, 60, wells, new EuclideanTravel(1), default(Position));
        new Campaign([field], [Solvers.Named("g1")]).Run(scratch.Folder);
        Assert.That(Reports.Report.Write(scratch.Folder), Does.Contain("On 1 instance (f) the optimum is trivial"));
    }

    [Test]
    public void RenamedCopiesAreOneInstance()
    {
        using var scratch = new Scratch();
        var field = Solving.Field(60, 3, 1);
        for (var i = 0; i < 8; i++)
        {
            var wells = field.Wells.Skip(i).Concat(field.Wells.Take(i)).Select(well => well with { Id = $"{i}{well.Id}" });
            InstanceFile.Write(Copy(field, $"c{i}", wells), scratch[$"in/c{i}.json"]);
        }

        var outcome = Compare(scratch, scratch["in"], "g1,search", "out");
        Assert.That(outcome.Prose, Does.Contain("on 1 instance,").And.Contain("leave out 7 instances").And.Contain("it could not be"));
        Assert.That(File.ReadAllLines(scratch["out/tables/gaps.csv"]), Has.Length.EqualTo(2));
        Assert.That(File.ReadAllLines(scratch["out/runs.csv"]), Has.Length.EqualTo(17));
    }

    [Test]
    public void OnlyTheSameProblemIsACopy()
    {
        Well[] wells = [new("A", 5, 1, 0), new("B", 5, 1, 0)];
        var field = new Instance("field", 2, 1, 60, wells, new MatrixTravel(new double[,] { { 0, 1, 2 }, { 3, 0, 4 }, { 5, 6, 0 } }));
        Instance[] instances =
        [
            field,
            Copy(field, "swapped", travel: new MatrixTravel(new double[,] { { 0, 2, 1 }, { 5, 0, 6 }, { 3, 4, 0 } })),
            Copy(field, "transposed", travel: new MatrixTravel(new double[,] { { 0, 3, 5 }, { 1, 0, 6 }, { 2, 4, 0 } })),
            Copy(field, "due", [wells[0], wells[1] with { DueDay = 1 }]),
            Copy(Week.Apply(field, new() { Days = 3 }), "longer"),
        ];
        Assert.That(Copies.Among(instances), Is.EqualTo(new[] { ("swapped", "field") }));
    }
}
