namespace PrpUmp.Tests;

public class CommandTests
{
    private static readonly string Small = Repository.PathOf("data", "small", "I10-2-1.json");

    [Test]
    public void ASolvedPlanPassesCheckAndFailsOnAnotherInstance()
    {
        using var scratch = new Scratch();
        var solve = Prpump.Run("solve", Small, "--solver", "exact", "--json", "--out", scratch.Folder);
        Assert.That((solve.Code, solve.Out), Is.EqualTo((0, File.ReadAllText(scratch["plan.json"]))));

        var check = Prpump.Run("check", Small, scratch["plan.json"]);
        Assert.That((check.Code, check.Out.Trim()), Is.EqualTo((0, $"valid: volume {BruteForce.Optimum(InstanceFile.Read(Small))}")));
        Assert.That(Prpump.Run("check", Repository.PathOf("data", "small", "I05-1-1.json"), scratch["plan.json"]).Code, Is.EqualTo(1));
    }

    [Test]
    public void NoPlanIsExitCodeOne()
    {
        var outcome = Prpump.Run("solve", Repository.PathOf("tests", "Edge", "too-few-wells.json"), "--solver", "exact", "--json");
        Assert.That(outcome.Code, Is.EqualTo(1));
        Assert.That(outcome.Out, Does.Contain("\"status\": \"infeasible\"").And.Contain("\"volume\": null").And.Contain("\"days\": []"));
    }

    [TestCase("solve missing.json", "missing.json: there is no such file")]
    [TestCase("solve SMALL --solver g9", "there is no solver \"g9\"")]
    [TestCase("solve SMALL --time-limit 0", "--time-limit needs a number more than 0")]
    [TestCase("solve SMALL --time-limit 1,5", "with a decimal point")]
    [TestCase("solve SMALL --threads 0", "--threads needs a whole number from 1")]
    [TestCase("solve SMALL --speedy", "\"--speedy\"")]
    [TestCase("solve SMALL --out SMALL", "cannot be written")]
    [TestCase("solve SMALL --out --json", "--out needs a value, but the option --json follows it")]
    [TestCase("check SMALL SMALL", "expected \"prpump-plan/1\"")]
    [TestCase("generate --wells 50001", "limit of 50000")]
    [TestCase("generate --set small", "--set needs --out")]
    [TestCase("solve", "See: prpump solve --help")]
    [TestCase("frobnicate", "\"frobnicate\"")]
    public void BadInputIsOneMessageAndExitCodeTwo(string line, string message)
    {
        var outcome = Prpump.Run([.. line.Split(' ').Select(word => word == "SMALL" ? Small : word)]);
        Assert.That((outcome.Code, outcome.Out), Is.EqualTo((2, "")));
        Assert.That(outcome.Error.TrimEnd(), Does.StartWith("error: ").And.Contain(message).And.Not.Contain("\n"));
    }

    [Test]
    public void EveryCommandsHelpHasAnExample(
        [Values(
            "solve",
            "check",
            "verify",
            "generate",
            "export",
            "table1",
            "profile",
            "compare",
            "study",
            "report",
            "solvers",
            "render",
            "examples"
        )]
            string command
    ) => Assert.That(Prpump.Run(command, "--help").Out, Does.Contain($"Examples:\n  prpump {command}"));

    [Test]
    public void TheHelpListsACommandsOwnOptionsBeforeTheSharedOnes() =>
        Assert.That(
            Prpump.Run("compare", "--help").Out,
            Does.Match("(?s)Options:.*--solvers.*--out.*when it stops:.*Reading a table of wells:.*--column")
        );

    [Test]
    public void ExamplesWritesTheShippedFilesAndReplacesNone()
    {
        using var scratch = new Scratch();
        scratch.Write("examples/wells.csv", "mine");
        Assert.That(Prpump.Run("examples", "--out", scratch.Folder).Error, Does.Contain("left 1 that"));
        Assert.That(File.ReadAllText(scratch["examples/wells.csv"]), Is.EqualTo("mine"));
        foreach (
            var path in new[]
            {
                "data/large/Inst17.json",
                "data/small/best-known.csv",
                "examples/irace/target-runner",
                "examples/greedy.py",
            }
        )
            Assert.That(File.ReadAllText(scratch[path]), Is.EqualTo(File.ReadAllText(Repository.PathOf(path))));
    }

    [Test]
    public void ExportPicksTheFormatFromTheEnding()
    {
        using var scratch = new Scratch();
        Prpump.Run("export", Small, "--out", scratch["m.mps"]);
        Assert.That(File.ReadAllText(scratch["m.mps"]), Does.EndWith("ENDATA\n"));
        Assert.That(Prpump.Run("export", Small).Out, Does.StartWith("Maximize"));
    }
}
