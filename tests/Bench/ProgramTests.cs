using PrpUmp.Bench.Runs;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
[Platform(Exclude = "Win")]
public class ProgramTests
{
    // Wells A and B hold 100 and 50, and each is ready every other day of the three.
    private static readonly string Field = Repository.PathOf("tests", "Edge", "idle-allowed.json");

    private static string Plan(string first, string second = "") =>
        $$"""{"days": [{"day": 1, "routes": [{"vehicle": 1, "wells": [{{first}}]}]}, {"day": 2, "routes": [{"vehicle": 1, "wells": [{{second}}]}]}, {"day": 3, "routes": [{"vehicle": 1, "wells": []}]}]}""";

    private static Outcome Compare(Scratch scratch, string script, params string[] more)
    {
        scratch.Write("my program.sh", script);
        string[] limit = more.Contains("--time-limit") ? [] : ["--time-limit", "60"];
        return Prpump.Run([
            "compare",
            Field,
            "--program",
            $"mine=sh \"{scratch["my program.sh"]}\" {{instance}} {{seed}} {{seconds}} $HOME",
            "--out",
            scratch["out"],
            .. limit,
            .. more,
        ]);
    }

    private static StoredRun RunOf(Scratch scratch) => new RunStore(scratch["out"], Assert.Fail).Load().Single(run => run.Solver == "mine");

    [Test]
    public void ThePythonExampleIsComparedWithABuiltInSolver()
    {
        Tools.Need("python3");
        using var scratch = new Scratch();
        var program = $"greedy:time-limit=2=python3 \"{Repository.PathOf("examples", "greedy.py")}\" {{instance}} {{seed}} {{seconds}}";
        var outcome = Prpump.Run(
            "compare",
            Repository.PathOf("data", "large", "Inst05.json"),
            "--solvers",
            "g1",
            "--program",
            program,
            "--out",
            scratch.Folder
        );
        Assert.That(outcome.Code, Is.Zero, outcome.Error);
        Assert.That(
            File.ReadAllText(scratch["runs.csv"]),
            Does.Match(@"Inst05,greedy:time-limit=2,1,3\d{3},[^,]+,feasible").And.Contain("Inst05,g1,1,")
        );
    }

    [Test]
    public void EveryPlanIsTakenAmongOtherLinesAndClaimsAreNotBelieved()
    {
        using var scratch = new Scratch();
        var boast = Plan("\"A\", \"B\"")
            .Replace("{\"days\"", "{\n\"status\": \"optimal\", \"upperBound\": 150, \"note\": \"} \\\" {\",\n\"days\"");
        Compare(
            scratch,
            $"echo \"$2 $3 $4\" > {scratch["words"]}; grep -q refillDays \"$1\" || exit 1\ncat <<'END'\nlicence {{ok}}\n{Plan("\"B\"")}{boast}\ndone\n{Plan("\"A\"")}\nEND",
            "--seed",
            "7"
        );

        var run = RunOf(scratch);
        Assert.That((run.Status, run.Plan.Volume, run.Plan.UpperBound), Is.EqualTo(("feasible", 150.0, (double?)null)));
        Assert.That(run.Trace.Select(point => point.Volume), Is.EqualTo(new[] { 50.0, 150 }));
        Assert.That(File.ReadAllText(scratch["words"]), Is.EqualTo("7 60 $HOME\n"));
    }

    [TestCase("echo 'GOOD'; echo the cause >&2; exit 3", "exit code 3", "the cause")]
    [TestCase("echo 'BAD'; sleep 50", "plan 1 of its output breaks a rule", "is not ready before day 3")]
    [TestCase("echo thinking >&2", "printed no plan", "thinking")]
    [TestCase("echo '{\"days\": ['", "in the middle of a plan", "plan")]
    [TestCase("echo \"{'days': []}\"", "not valid JSON", "")]
    [TestCase("seq 400000 >&2; echo last >&2; exit 1", "exit code 1", "400000\nlast")]
    public void AFaultyProgramIsStoredAsFailedAndTheCampaignGoesOn(string script, string cause, string end)
    {
        using var scratch = new Scratch();
        var outcome = Compare(scratch, script.Replace("GOOD", Plan("\"A\"")).Replace("BAD", Plan("\"A\"", "\"A\"")), "--solvers", "exact");
        Assert.That((outcome.Code, RunOf(scratch).Status), Is.EqualTo((0, "failed")));
        Assert.That(RunOf(scratch).Error, Does.Contain(cause).And.EndWith(end).And.Length.LessThan(2100));
        Assert.That(outcome.Prose, Does.Contain("0.00 %; next is mine with 100.00 %").And.Contain("1 run failed"));
    }

    [Test]
    [Platform("Linux")]
    public void OneThatOverstaysIsEndedWithItsChildrenAndKeepsWhatCameInTime()
    {
        using var scratch = new Scratch();
        var script =
            $"echo '{Plan("\"B\"")}'; (setsid sleep 500 & echo $! > {scratch["orphan"]}); sleep 2.1; echo '{Plan("\"A\"")}'; sleep 500";
        var outcome = Compare(scratch, script, "--time-limit", "2");

        Assert.That((RunOf(scratch).Status, RunOf(scratch).Plan.Volume), Is.EqualTo(("feasible", 50.0)));
        Assert.That(outcome.Prose, Does.Contain("1 run went past the time limit"));
        var state = $"/proc/{File.ReadAllText(scratch["orphan"]).Trim()}/stat";
        Assert.That(!File.Exists(state) || File.ReadAllText(state).Contains(") Z "), "the orphan is gone");
    }

    [Test]
    public void ResumingCountsWhatItReusesAndWarnsOfAChangedProgram()
    {
        using var scratch = new Scratch();
        Compare(scratch, $"echo '{Plan("\"B\"")}'");
        Assert.That(Compare(scratch, $"echo '{Plan("\"B\"")}'").Error, Does.Contain("reusing 1 of 1 runs").And.Not.Contain("warning"));
        Assert.That(
            Compare(scratch, $"echo '{Plan("\"A\"")}'").Error,
            Does.Contain("warning: mine: 1 reused run was made before its command or files changed")
        );
        Assert.That(RunOf(scratch).Plan.Volume, Is.EqualTo(50));

        Compare(scratch, "exit 1", "--redo-changed");
        Assert.That(RunOf(scratch).Status, Is.EqualTo("failed"));
        Compare(scratch, $"echo '{Plan("\"A\"")}'");
        Assert.That(RunOf(scratch).Plan.Volume, Is.EqualTo(100), "a failure is tried again once the program has changed");
    }

    [Test]
    public void AProgramIsNotSaidToHaveHadIterations()
    {
        using var scratch = new Scratch();
        var outcome = Compare(scratch, $"echo '{Plan("\"B\"")}'", "--solvers", "g1", "--iterations", "5");
        Assert.That(outcome.Prose, Does.Contain("g1 had 5 iterations within a time limit of 60 s; mine had a time limit of 60 s"));
    }

    [TestCase("sh x.sh", "needs NAME=COMMAND")]
    [TestCase("mine=", "the command is empty")]
    [TestCase("mine=no-such-program-here", "there is no program")]
    [TestCase("mine=sh \"x", "never closed")]
    [TestCase("mine=sh x {instnace}", "did you mean {instance}?")]
    [TestCase("mine=sh x {seconds}", "needs --time-limit")]
    [TestCase("search=sh x", "a built-in solver has this name")]
    public void AWrongEntryIsRefusedBeforeAnyRun(string entry, string message)
    {
        using var scratch = new Scratch();
        var outcome = Prpump.Run("compare", Field, "--program", entry, "--out", scratch["out"]);
        Assert.That((outcome.Code, Directory.Exists(scratch["out"])), Is.EqualTo((2, false)));
        Assert.That(outcome.Error, Does.Contain(message));
    }
}
