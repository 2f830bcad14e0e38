using System.Runtime.Versioning;
using PrpUmp.Cli.Screen;
using PrpUmp.Problem.Files;

namespace PrpUmp.Tests;

/// <summary>Writing results must not cost the user anything else.</summary>
[Platform(Exclude = "Win")]
[UnsupportedOSPlatform("windows")]
public class OutputTests
{
    private static readonly string Small = Repository.PathOf("data", "small", "I05-1-1.json");

    [TestCase("solve out/plan.json --out linked")]
    [TestCase("solve alias.json --out out")]
    [TestCase("solve linked/plan.json --out out/../out/")]
    [TestCase("solve out/Instance.JSON --days 2 --out out")]
    [TestCase("export alias.json --out linked/plan.json")]
    [TestCase("compare alias.json --best-known out/best-known.csv --out linked")]
    public void AnInputIsNeverOverwritten(string line)
    {
        using var scratch = new Scratch();
        var text = File.ReadAllText(Small);
        string[] inputs =
        [
            scratch.Write("out/plan.json", text),
            scratch.Write("out/Instance.JSON", text),
            scratch.Write("out/best-known.csv", "instance,best_known\n"),
        ];
        Directory.CreateSymbolicLink(scratch["linked"], "out");
        File.CreateSymbolicLink(scratch["alias.json"], "linked/plan.json");

        var outcome = Prpump.Run([.. line.Split(' ').Select((word, i) => i == 0 || word is ['-', ..] or "2" ? word : scratch[word])]);
        Assert.That(outcome, Has.Property("Code").EqualTo(2).And.Property("Error").Contains("would overwrite"));
        Assert.That(inputs.Select(File.ReadAllText), Is.EqualTo(new[] { text, text, "instance,best_known\n" }));
    }

    [Test]
    public void AReplacedFileKeepsItsPermissionsAndItsLinks()
    {
        using var scratch = new Scratch();
        const UnixFileMode Shared = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        File.SetUnixFileMode(scratch.Write("real.txt", "old"), Shared);
        File.CreateSymbolicLink(scratch["link.txt"], "real.txt");

        AtomicFile.WriteText(scratch["link.txt"], "new");
        Assert.That((File.ReadAllText(scratch["real.txt"]), File.GetUnixFileMode(scratch["real.txt"])), Is.EqualTo(("new", Shared)));
    }

    [Test]
    public void ThePlanFileIsWrittenEvenIfTheOthersCannotBe()
    {
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["plan.html"], scratch.Write("file", "") + "/plan.html");
        scratch.Write("dispatch.csv", "of an earlier plan");
        var outcome = Prpump.Run("solve", Small, "--out", scratch.Folder);
        Assert.That(File.Exists(scratch["dispatch.csv"]), Is.False);
        Assert.That(
            outcome,
            Has.Property("Code").EqualTo(2).And.Property("Error").Contains("The plan is kept without its sheets")
        );
        Assert.That(PlanFile.Read(scratch["plan.json"]).Volume, Is.EqualTo(BruteForce.Optimum(InstanceFile.Read(Small))));
    }

    [Test]
    public void DraftsOfAKilledProcessAreClearedAndThoseOfALiveOneAreNot()
    {
        using var scratch = new Scratch();
        var (dead, users) = (scratch.Write($".{Guid.NewGuid():N}.tmp", "half"), scratch.Write(".notes.tmp", "mine"));
        AtomicFile.WriteText(scratch["a.txt"], writer => writer.Write(Prpump.Run("solve", Small, "--out", scratch.Folder).Code));
        Assert.That((File.Exists(dead), File.Exists(users), File.ReadAllText(scratch["a.txt"])), Is.EqualTo((false, true, "0")));
    }

    [Platform("Linux")]
    [TestCase("solve --json", "plan.html")]
    [TestCase("fleet --up-to 2", "fleet.csv")]
    public void AFullStandardOutputCostsNoFile(string command, string name)
    {
        using var scratch = new Scratch();
        var outcome = Tools.Run(["sh", "-c", $"dotnet \"$0\" {command} \"$1\" --iterations 9 --out . > /dev/full", Prpump.Dll, Small], scratch.Folder);
        Assert.That((outcome.Code, File.Exists(scratch[name])), Is.EqualTo((2, true)));
        Assert.That(outcome.Error, Does.Contain("standard output cannot be written"));
    }

    [Test]
    public void TheSignOfWorkComesByItselfAndMakesWay()
    {
        using var screen = new StringWriter();
        using var sign = new BusySign(screen);
        Assert.That(() => screen.GetStringBuilder().Length, Is.Positive.After(60_000, 50));
        sign.Dispose();
        Assert.That(screen.ToString(), Does.Match(@"^(\rworking, [0-9.]+ s)+\r +\r$"));
    }

    [Test]
    public void CbcAndGlpkReadAMinimisingExportRightly([Values("mps", "lp")] string format)
    {
        using var scratch = new Scratch();
        var optimum = BruteForce.Optimum(InstanceFile.Read(Small));
        Assert.That(Prpump.Run("export", Small, "--minimise", "--out", scratch[$"m.{format}"]).Error, Does.Not.Contain("warning"));
        Assert.That(Tools.Run(["cbc", $"m.{format}", "solve"], scratch.Folder).Out, Does.Match($@"Objective value: +-{optimum}\.0"));
        Tools.Run(["glpsol", format == "mps" ? "--freemps" : "--lp", $"m.{format}", "-o", "answer"], scratch.Folder);
        Assert.That(File.ReadAllText(scratch["answer"]), Does.Contain("INTEGER OPTIMAL").And.Contain($"minus_volume = -{optimum} "));
    }

    [Test]
    public void APlainMpsExportWarns() => Assert.That(Prpump.Run("export", Small, "--format", "mps").Error, Does.Contain("--minimise"));
}
