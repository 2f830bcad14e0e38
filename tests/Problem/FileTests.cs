using System.Text;
using PrpUmp.Problem.Files;

namespace PrpUmp.Tests;

public class FileTests
{
    private const string Example = """
        {"format": "prpump-instance/1", "name": "poço", "days": 2, "vehicles": 1, "shift": 480,
         "depot": {"x": 20, "y": 20}, "travel": {"kind": "euclidean", "minutesPerUnit": 2},
         "wells": [{"id": "W1", "x": 23, "y": 24, "volume": 40, "service": 30, "refillDays": 1}]}
        """;

    private static IEnumerable<byte[]> Encodings() =>
        [
            Encoding.UTF8.GetBytes(Example),
            Encoding.UTF8.GetBytes("\uFEFF" + Example.ReplaceLineEndings("\r\n")),
            Encoding.Unicode.GetBytes("\uFEFF" + Example),
            Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Example),
        ];

    [TestCaseSource(nameof(Encodings))]
    public void AnInstanceReadsAlikeInEveryEncoding(byte[] bytes)
    {
        using var scratch = new Scratch();
        var instance = InstanceFile.Read(scratch.Write("a.json", bytes));
        Assert.That(
            (instance.Name, instance.AllowIdle, instance.Wells[0].FirstDay, instance.Minutes(0, 1)),
            Is.EqualTo(("poço", true, 1, 10.0))
        );
    }

    [Test]
    public void AnInstanceThatIsNoUnicodeIsRefusedAndNotGarbled()
    {
        using var scratch = new Scratch();
        Assert.That(
            () => InstanceFile.Read(scratch.Write("a.json", Encoding.Latin1.GetBytes(Example))),
            Throws.TypeOf<InputException>().With.Message.Contains("save it as UTF-8")
        );
    }

    [TestCase("\"refillDays\"", "\"refilDays\"", "line 3, wells[0]: unknown key \"refilDays\"; did you mean \"refillDays\"?")]
    [TestCase("\"volume\": 40", "\"volume\": \"40\"", "line 3, wells[0].volume: expected a number, found \"40\"")]
    [TestCase("\"volume\": 40", "\"volume\": -4", "wells[0] (\"W1\").volume: must be at least 0, not -4")]
    [TestCase("\"volume\": 40,", "", "line 3, wells[0]: the key \"volume\" is missing")]
    [TestCase("\"days\": 2", "\"days\": 2.5", "line 1, days: expected a whole number")]
    [TestCase("\"days\": 2", "\"days\": 367", "days: 367 is past the limit of 366")]
    [TestCase("\"days\": 2", "\"days\": 2, \"days\": 3", "line 1: the key \"days\" appears twice")]
    [TestCase("\"days\": 2,", "", "the key \"days\" is missing")]
    [TestCase("\"x\": 23,", "", "wells[0] (\"W1\"): euclidean travel needs its x and y")]
    [TestCase("instance/1", "instance/9", "line 1, format: this version of PrpUmp reads")]
    [TestCase("\"euclidean\", \"minutesPerUnit\": 2", "\"matrix\", \"minutes\": [[0, 1], [1]]", "travel.minutes[1]: has 1 entries")]
    [TestCase("}]}", "}]", "line 3, column 89: not valid JSON")]
    [TestCase("}]}", "}]} 7", "line 3, column 91: not valid JSON")]
    [TestCase("\"x\": 23,", "\"x\": none,", "line 3, column 31: not valid JSON: a word without quotes must be true, false or null.")]
    public void AFaultNamesTheFileThePlaceAndTheCause(string good, string bad, string message)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("a.json", Example.Replace(good, bad, StringComparison.Ordinal));
        Assert.That(() => InstanceFile.Read(path), Throws.TypeOf<InputException>().With.Message.StartsWith($"{path}: {message}"));
    }

    [Test]
    public void InstancesSurviveARoundTrip()
    {
        using var scratch = new Scratch();
        var globe = new Instance(
            "g",
            1,
            1,
            9,
            [new Well("\"é\\", 1, 0, 0) { Position = new(-36.5, -5.1) }],
            new GeographicTravel(25, 1.3),
            new Position(-36, -5)
        );
        foreach (var instance in Enumerable.Range(0, 40).Select(seed => TinyInstances.Draw(seed)).Append(globe))
        {
            InstanceFile.Write(instance, scratch["a.json"]);
            var read = InstanceFile.Read(scratch["a.json"]);
            var sites = Enumerable.Range(0, instance.Wells.Count + 1).ToList();
            Assert.That(read.Wells, Is.EqualTo(instance.Wells));
            Assert.That(
                (read.Days, read.Vehicles, read.Shift, read.AllowIdle),
                Is.EqualTo((instance.Days, instance.Vehicles, instance.Shift, instance.AllowIdle))
            );
            Assert.That(sites.SelectMany(_ => sites, read.Minutes), Is.EqualTo(sites.SelectMany(_ => sites, instance.Minutes)));
        }
    }

    [TestCase("n 3\nm 2\ntmax 12.5\n0 0 0\n3 4 7\n3 10 0\n")]
    [TestCase("n;3\r\nm;2\r\ntmax;12.5\r\n\r\n0;0;0\r\n3;4;7\r\n3\t10\t0")]
    public void TeamOrienteeringRoutesEndAtTheLastPoint(string text)
    {
        using var scratch = new Scratch();
        var instance = InstanceFile.Read(scratch.Write("p.txt", text));
        Assert.That((instance.Days, instance.Vehicles, instance.Shift, instance.AllowIdle), Is.EqualTo((1, 2, 12.5, true)));
        Assert.That(
            (instance.Wells.Single().Id, instance.Wells[0].Volume, instance.Minutes(0, 1), instance.Minutes(1, 0)),
            Is.EqualTo(("1", 7.0, 5.0, 6.0))
        );
    }

    [TestCase("n 3\nm 2\ntmax 9\n0 0 0\n3 4 7\n", "the file ends after 2 points, but n states 3")]
    [TestCase("n 3\nm 2\ntmax 9\n0 0 0\n3 x 7\n", "line 5: \"x\" is not a number")]
    [TestCase("n 3\ntmax 9\n", "line 2: expected \"m\"")]
    [TestCase(" \n", "the file is empty")]
    public void ABrokenTeamOrienteeringFileIsRefused(string text, string message)
    {
        using var scratch = new Scratch();
        Assert.That(() => InstanceFile.Read(scratch.Write("p.txt", text)), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void APlanSurvivesARoundTripInAnyLocale()
    {
        using var scratch = new Scratch();
        var plan = Solving.Solve("exact", Repository.Edge("wide-volumes"));
        System.Globalization.CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        PlanFile.Write(plan with { Seed = -3 }, scratch["p.json"]);
        var read = PlanFile.Read(scratch["p.json"]);
        Assert.That(read with { Days = plan.Days }, Is.EqualTo(plan with { Seed = -3 }));
        Assert.That(Solving.RoutesOf(read), Is.EqualTo(Solving.RoutesOf(plan)));
    }

    [Test]
    public void AnotherProgramsPlanNeedsOnlyItsDays()
    {
        using var scratch = new Scratch();
        var plan = PlanFile.Read(
            scratch.Write("p.json", """{"author": {"a": [1]}, "days": [{"day": 1, "routes": [{"vehicle": 1, "wells": [2, "1"]}]}]}""")
        );
        Assert.That(plan.Days.Single().Routes.Single().Wells, Is.EqualTo(new[] { "2", "1" }));
    }

    [Test]
    public void AFailedWriteLeavesTheOldFileAndNoDraft()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("a.txt", "old");
        Assert.That(
            () => AtomicFile.WriteAll([(path, stream => stream.WriteByte(1)), (scratch["b.txt"], _ => throw new IOException("disk full"))]),
            Throws.TypeOf<InputException>()
        );
        Assert.That(Directory.GetFiles(scratch.Folder).Select(File.ReadAllText), Is.EqualTo(new[] { "old" }));
    }

    [Test]
    public void TheDataFilesRegenerate()
    {
        using var scratch = new Scratch();
        foreach (var (set, count) in new[] { ("small", 12), ("large", 17) })
        {
            Assert.That(Prpump.Run("generate", "--set", set, "--out", scratch[set]).Code, Is.Zero);
            var shipped = Directory.GetFiles(Repository.PathOf("data", set), "*.json");
            Assert.That(shipped, Has.Length.EqualTo(count));
            foreach (var file in shipped)
                Assert.That(File.ReadAllText(Path.Combine(scratch[set], Path.GetFileName(file))), Is.EqualTo(File.ReadAllText(file)));
        }
    }
}
