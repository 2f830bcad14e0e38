using System.CommandLine;
using PrpUmp.Cli;
using PrpUmp.Cli.Screen;

namespace PrpUmp.Tests;

/// <summary>Command lines written against a release. tests/Formats/flags-1.txt lists the options that its help showed for each command.</summary>
[Parallelizable(ParallelScope.All)]
public class ReleasedCommandTests
{
    private const string Fleet = "--days 2 --vehicles 1 --shift 8:00";
    private const string Columns = "--column volume=bbl --service 10 --refill-days 1 --decimal comma --skip-incomplete";
    private const string Stops = "--time-limit 30 --iterations 5 --target 1000 --seed 3 --threads 1";

    // What a release had and the changelog withdraws, with its upgrade step.
    private static readonly (string Command, string Flag)[] Withdrawn = [("table1", "--time-limit")];

    // The table has two wells that count, of 1.5 and 2, and each can be visited once in the two days.
    private static readonly (string Line, int Code, string Output)[] Lines =
    [
        ($"solve @w.csv {Fleet} {Columns} --depot=0,0 --speed 40 --detour 1.2 --allow-idle --json", 0, "\"volume\": 3.5"),
        ($"solve @w.csv {Fleet} {Columns} --matrix @roads.csv --no-idle --solver exact", 0, "optimal, volume 3.5"),
        ($"solve @w.csv {Fleet} {Columns} --sheet Wells", 2, "there is no sheet \"Wells\" in a text file"),
        ($"solve @i.json {Stops} --start @p.json --start-date 2027-03-01 --start-time 07:00 --out @o", 0, "volume 300"),
        ("check @i.json @p.json", 0, "valid: volume 300"),
        ("check @i.json @p.json --no-idle", 1, "invalid: 1 broken rule"),
        ("verify @i.json @p.json --time-limit 30 --threads 1 --out @o --json", 0, "\"verdict\": \"optimal\""),
        ("table1 @i.json --milp-limit 30 --out @o", 0, "300"),
        (
            $"compare @i.json --solvers g1,search --runs 2 {Stops} --best-known @b.csv --stop-at-best-known --shard 1/1 --jobs 1 --out @o",
            0,
            "g1"
        ),
        ("study @missing --preset quick --jobs 1 --out @o", 2, "there is no such file or folder"),
        ("report @campaign", 0, "g4+pr"),
        ("generate --wells 3 --days 2 --vehicles 1 --shift 400 --layout uniform --roads --allow-idle --seed 4", 0, "\"shift\": 400"),
        ("generate --set small --out @o", 0, "I15-3-1.json"),
        ("export @i.json --format mps --out @m.txt", 0, "m.txt: "),
        ($"profile --wells 20 --filter search --solver g4 {Stops} --out @o", 0, "construction"),
    ];

    private static IEnumerable<object[]> Cases => Lines.Select(line => new object[] { line.Line, line.Code, line.Output });

    private static Scratch Files()
    {
        var scratch = new Scratch();
        scratch.Write("w.csv", "id;x;y;bbl\nA;1;0;1,5\nB;0;1;2\nC;1;1;\n");
        scratch.Write("roads.csv", ";depot;A;B\ndepot;0;5;5\nA;5;0;5\nB;5;5;0\n");
        scratch.Write("b.csv", "instance,best_known\nidle-allowed,300\n");
        File.Copy(Repository.PathOf("tests", "Formats", "instance-1.json"), scratch["i.json"]);
        File.Copy(Repository.PathOf("tests", "Formats", "plan-1.json"), scratch["p.json"]);
        foreach (var file in Directory.GetFiles(Repository.PathOf("tests", "Formats", "campaign-1", "runs")))
            scratch.Write($"campaign/runs/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        return scratch;
    }

    [TestCaseSource(nameof(Cases))]
    public void AReleasedLineStillWorks(string line, int code, string output)
    {
        using var scratch = Files();
        var outcome = Prpump.Run([.. line.Split(' ').Select(word => word[0] == '@' ? scratch[word[1..]] : word)]);
        Assert.That(outcome.Code, Is.EqualTo(code), outcome.Error);
        Assert.That(outcome.Out + outcome.Error, Does.Contain(output));
        Assert.That(outcome.Error, Does.Not.Contain("--help"), "no option is unknown");
    }

    [Test]
    public void EveryReleasedFlagIsStillTakenByItsCommandAndIsRunAbove()
    {
        var root = App.Commands(new Terminal(TextWriter.Null, TextWriter.Null, isConsole: false, default));
        var run = Lines.SelectMany(line => line.Line.Split(' ', '=')).ToList();
        foreach (var words in File.ReadLines(Repository.PathOf("tests", "Formats", "flags-1.txt")).Select(line => line.Split(' ')))
        {
            IList<Option> options = root.Subcommands.Single(command => command.Name == words[0]).Options;
            Assert.That(words[1..].Where(flag => !Withdrawn.Contains((words[0], flag))), Is.SubsetOf(options.SelectMany(option => option.Aliases.Append(option.Name))), words[0]);
            Assert.That(words.Except(run), Is.Empty);
        }
    }

    [Test]
    public void AReleasedCampaignIsResumedWithoutDoingARunAgain()
    {
        using var scratch = Files();
        Dictionary<string, string> Runs() => Directory.GetFiles(scratch["campaign/runs"]).ToDictionary(file => file, File.ReadAllText);
        var before = Runs();
        Assert.That(Prpump.Run("report", scratch["campaign"]).Prose, Does.Contain("6 plans were not rechecked"));

        string[] instances =
        [
            Repository.PathOf("tests", "Edge", "idle-allowed.json"),
            Repository.PathOf("tests", "Edge", "one-way-roads.json"),
        ];
        var outcome = Prpump.Run([
            "compare",
            .. instances,
            "--solvers",
            "search,exact,g4+pr",
            "--time-limit",
            "0.05",
            "--out",
            scratch["campaign"],
        ]);
        Assert.That(outcome.Error, Does.Contain("reusing 6 of 6 runs").And.Contain("by another build"));
        Assert.That(outcome.Prose, Does.Contain("exact and search have the smallest mean gap").And.Not.Contain("not rechecked"));
        Assert.That(Runs(), Is.EqualTo(before));
    }
}
