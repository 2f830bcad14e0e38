using System.Text.RegularExpressions;
using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using PrpUmp.Problem.Solving;
using PrpUmp.Reports;

namespace PrpUmp.Tests;

/// <summary>What a campaign and its report refuse to believe.</summary>
[Parallelizable(ParallelScope.All)]
public class AuditTests
{
    private static readonly Instance Field = Repository.Edge("idle-allowed");

    [TestCase("\"volume\": 300", "\"volume\": 99999", "states a volume of 99999")]
    [TestCase(", 300, null]", ", 99999, null]", "its trace reaches 99999")]
    [TestCase("\"wells\": \\[\\]", "\"wells\": [\"A\"]", "is not ready")]
    [TestCase("\"feasible\"", "\"optimal\"", "called optimal without a bound")]
    public void AnEditedRunIsRejectedAndDoneAgain(string pattern, string edit, string cause)
    {
        using var scratch = new Scratch();
        string[] compare =
        [
            "compare",
            Repository.PathOf("tests", "Edge", "idle-allowed.json"),
            "--solvers",
            "g1,g3",
            "--iterations",
            "5",
            "--out",
            scratch.Folder,
        ];
        Assert.That(Prpump.Run(compare).Prose, Does.Not.Contain("not rechecked"));
        var file = Directory.GetFiles(scratch["runs"], "*.g1.*").Single();
        File.WriteAllText(file, Regex.Replace(File.ReadAllText(file), pattern, edit));

        var report = Prpump.Run("report", scratch.Folder);
        Assert.That(report.Error, Does.Contain(file).And.Contain(cause));
        Assert.That(report.Prose, Does.Contain("0.00 %; next is g1 with 100.00 %").And.Contain("1 stored run that did not pass"));
        Assert.That(Prpump.Run(compare).Error, Does.Contain("reusing 1 of 2 runs"));
        Assert.That(Prpump.Run("report", scratch.Folder).Error, Does.Not.Contain("warning"));
        Assert.That(scratch["tables/failures.csv"], Does.Not.Exist);
    }

    [Test]
    public void AnEditedInstanceRechecksNothing()
    {
        using var scratch = new Scratch();
        new Campaign([Field], [Solvers.Named("exact")]).Run(scratch.Folder);
        var file = Directory.GetFiles(scratch["instances"]).Single();
        File.WriteAllText(file, File.ReadAllText(file).Replace("\"volume\": 100", "\"volume\": 101"));
        Assert.That(Report.Write(scratch.Folder), Does.Contain("1 plan was not rechecked"));
    }

    [Test]
    public void OnlyWhatIsOfferedWithinTheLimitCounts()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(1), Clock = new TickingClock() };
        var job = new Campaign([Field], [new Dawdler()]) { Options = options }.PlannedRuns(Stages.Compare).Single();
        var run = job.Run(default);
        Assert.That((run.Plan.Volume, run.LateVolume, run.IsOverrun), Is.EqualTo((50.0, 100.0, true)));
        Assert.That(run.Trace.Select(point => point.Volume), Is.EqualTo(new[] { 50.0 }));
        Assert.That(new Dawdler().Solve(Field, options).Plan.Volume, Is.EqualTo(100), "outside a campaign no plan is thrown away");
    }

    [Test]
    public void WorkLeftBehindEndsBeforeTheNextRunStarts()
    {
        var solver = new Straggler();
        var options = new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(20) };
        new Campaign([Field], [solver]) { Options = options }.PlannedRuns(Stages.Compare).Single().Run(default);
        Assert.That(solver.HasEnded);
    }

    [Test]
    public void RunsOfAnotherBuildAreReusedWithAWarning()
    {
        using var scratch = new Scratch();
        var lines = new List<string>();
        var campaign = new Campaign([Field], [Solvers.Named("exact")]) { Log = lines.Add };
        campaign.Run(scratch.Folder);
        var file = Directory.GetFiles(scratch["runs"]).Single();
        File.WriteAllText(file, RunFile.ToJson(RunFile.Read(file) with { Build = "older" }));

        campaign.Run(scratch.Folder);
        Assert.That(lines, Has.Count.EqualTo(2).And.ItemAt(0).StartsWith("reusing 1 of 1 runs").And.ItemAt(1).Contains("by another build"));
        Assert.That(Provenance.BuildOf(new Dawdler()), Is.Not.EqualTo(Provenance.BuildOf(Solvers.Named("exact"))));
    }

    [Test]
    public void EveryShardOfASlurmArrayIsTakenOnce([Values("1,3,5,7", "2,3,9", "0,1,2", "5")] string array)
    {
        using var scratch = new Scratch();
        var ids = array.Split(',');
        string ShardOf(string id) =>
            Tools
                .Run(
                    ["bash", Repository.PathOf("scripts", "campaign.sbatch")],
                    scratch.Folder,
                    [
                        "PRPUMP=echo",
                        $"SLURM_ARRAY_TASK_ID={id}",
                        $"SLURM_ARRAY_TASK_MIN={ids[0]}",
                        $"SLURM_ARRAY_TASK_MAX={ids[^1]}",
                        "SLURM_ARRAY_TASK_STEP=1",
                        $"SLURM_ARRAY_TASK_COUNT={ids.Length}",
                    ]
                )
                .Out.Trim();

        var shards = ids.AsParallel().AsOrdered().Select(ShardOf).ToList();
        Assert.That(shards, Is.EquivalentTo(ids.Select((_, i) => $"compare --shard {i + 1}/{ids.Length}")));
        Assert.That(ShardOf(ids[^1]), Is.EqualTo(shards[^1]), "a requeued task keeps its shard");
    }

    /// <summary>Offers B when told to stop, and A well after the limit.</summary>
    private sealed class Dawdler : ISolver
    {
        public string Name => "dawdler";

        public void Run(SolverRun run)
        {
            while (!run.ShouldStop) { }
            run.Offer([[2], [], []]);
            while (run.Seconds < 2) { }
            run.Offer([[1], [], []]);
        }
    }

    private sealed class Straggler : ISolver
    {
        public string Name => "straggler";

        public bool HasEnded { get; private set; }

        public void Run(SolverRun run) =>
            Deadline.Keep(run, () =>
            {
                Thread.Sleep(700);
                HasEnded = true;
            });
    }
}
