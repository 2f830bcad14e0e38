namespace PrpUmp.Tests;

/// <summary>Commands that meet in one folder before either has stored a run.</summary>
[Parallelizable(ParallelScope.All)]
public class ReservationTests
{
    private static readonly string Field = Repository.PathOf("tests", "Edge", "idle-allowed.json");

    private static void WhileRunning(string[] command, Func<bool> hasStarted, Action meanwhile)
    {
        using var process = Prpump.Start(command);
        try
        {
            while (!hasStarted() && !process.HasExited)
                Thread.Sleep(5);
            meanwhile();
            Assert.That(process.HasExited, Is.False);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }
    }

    private static void AssertRefused(params string[] command) =>
        Assert.That(Prpump.Run(command), Has.Property("Code").EqualTo(2).And.Property("Error").Contains("another command is making runs"));

    [Test]
    public void OtherSettingsAreRefusedUntilTheFirstCampaignIsGone()
    {
        using var scratch = new Scratch();
        string[] other = ["compare", Field, "--solvers", "exact", "--time-limit", "5", "--out", scratch.Folder];
        WhileRunning(
            ["compare", Field, "--program", "slow=sleep 600", "--time-limit", "600", "--out", scratch.Folder],
            () => File.Exists(scratch["campaign.json"]),
            () =>
            {
                AssertRefused(other);
                AssertRefused(other);
                AssertRefused("table1", Field, "--out", scratch.Folder);
                Assert.That(Directory.GetFiles(scratch["runs"]), Is.Empty);
            }
        );
        Assert.That(Prpump.Run(other).Code, Is.Zero, "a killed campaign with no runs leaves the folder free");
        Assert.That(Directory.GetFiles(scratch[".running"], "*.json"), Is.Empty);
    }

    [Test]
    public void TheSameSettingsMayJoinARunningCampaign()
    {
        using var scratch = new Scratch();
        string[] common = ["compare", Field, "--time-limit", "600", "--out", scratch.Folder];
        WhileRunning(
            [.. common, "--program", "slow=sleep 600"],
            () => File.Exists(scratch["campaign.json"]),
            () => Assert.That(Prpump.Run([.. common, "--solvers", "exact"]).Code, Is.Zero)
        );
    }

    [Test]
    public void AStudyIsRefusedAtItsStartWhileTable1HasOtherLimits()
    {
        using var scratch = new Scratch();
        WhileRunning(
            ["table1", "--out", scratch.Folder],
            () => Directory.Exists(scratch[".running"]) && Directory.GetFiles(scratch[".running"], "*.json").Length > 0,
            () => AssertRefused("study", Field, "--out", scratch.Folder)
        );
    }

    [Test]
    public void OfCampaignsThatStartTogetherExactlyOneRuns()
    {
        using var scratch = new Scratch();
        var starts = Enumerable.Range(1, 4).Select(iterations =>
            Task.Factory.StartNew(
                () => Prpump.Run("compare", Field, "--solvers", "g1", "--iterations", $"{iterations}", "--out", scratch.Folder).Code,
                TaskCreationOptions.LongRunning
            )
        );
        Assert.That(Task.WhenAll(starts).Result, Is.EquivalentTo(new[] { 0, 2, 2, 2 }));
        Assert.That(Prpump.Run("report", scratch.Folder).Code, Is.Zero);
    }
}
