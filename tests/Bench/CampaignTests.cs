using PrpUmp.Bench.Profiling;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Study;
using PrpUmp.Bench.Table1;
using PrpUmp.Problem.Generation;
using PrpUmp.Reports;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class CampaignTests
{
    private static string[] Compare(Scratch scratch, string folder, params string[] more)
    {
        foreach (var seed in new[] { 1, 2 })
        {
            var field = FieldGenerator.Generate(new FieldRecipe($"f{seed}", 40, 4, 1, FieldLayout.Clustered, seed));
            if (!File.Exists(scratch[$"in/f{seed}.json"]))
                InstanceFile.Write(field, scratch[$"in/f{seed}.json"]);
        }

        return ["compare", scratch["in"], "--solvers", "search,g1", "--out", scratch[folder], .. more];
    }

    private static IEnumerable<string> VolumesIn(string folder) =>
        File.ReadLines(Path.Combine(folder, "runs.csv")).Select(line => string.Join(',', line.Split(',')[..4]));

    [Test]
    public void AKilledCampaignGoesOnToTheSameVolumes()
    {
        using var scratch = new Scratch();
        string[] settings = ["--runs", "6", "--iterations", "1500", "--jobs", "1"];
        var store = new RunStore(scratch["killed"], Assert.Fail);
        using (var process = Prpump.Start(Compare(scratch, "killed", settings)))
        {
            while (store.Files().Length < 3 && !process.HasExited)
                Thread.Sleep(2);
            process.Kill();
            process.WaitForExit();
        }

        var finished = store.Files().ToDictionary(file => file, File.ReadAllText);
        Assert.That(finished, Has.Count.InRange(3, 23));
        Assert.That(Prpump.Run(Compare(scratch, "killed", settings)).Code, Is.Zero);
        Assert.That(finished.Keys.Select(File.ReadAllText), Is.EqualTo(finished.Values), "a finished run is not done again");

        Prpump.Run(Compare(scratch, "whole", settings));
        Assert.That(VolumesIn(scratch["killed"]).ToList(), Has.Count.EqualTo(25).And.EqualTo(VolumesIn(scratch["whole"])));
    }

    [Test]
    public void ShardsTogetherMakeTheWholeCampaign()
    {
        using var scratch = new Scratch();
        string[] settings = ["--runs", "2", "--iterations", "20"];
        Prpump.Run(Compare(scratch, "whole", settings));
        var first = Prpump.Run(Compare(scratch, "shards", [.. settings, "--shard", "3/3"]));
        Assert.That(first.Prose, Does.Contain("provisional: only 2 of the 8 runs"));
        Assert.That(Directory.GetFiles(scratch["shards/runs"]), Has.Length.EqualTo(2));
        Parallel.For(1, 3, part => Prpump.Run(Compare(scratch, "shards", [.. settings, "--shard", $"{part}/3"])));
        Assert.That(VolumesIn(scratch["shards"]), Is.EqualTo(VolumesIn(scratch["whole"])));
        Assert.That(Report.Write(scratch["shards"]), Does.Not.Contain("provisional"));
    }

    [Test]
    public void ChangedSettingsOrInstancesAreRefusedAndDamageIsRedone()
    {
        using var scratch = new Scratch();
        Prpump.Run(Compare(scratch, "out", "--iterations", "20"));
        var volumes = VolumesIn(scratch["out"]).ToList();
        Assert.That(
            Prpump.Run(Compare(scratch, "out", "--iterations", "21")),
            Has.Property("Code").EqualTo(2).And.Property("Error").Contains("other settings")
        );
        Assert.That(Prpump.Run(Compare(scratch, "out", "--iterations", "20", "--target", "5")).Error, Does.Contain("other settings"));
        Assert.That(
            Prpump.Run(Compare(scratch, "out", "--iterations", "20", "--allow-idle")).Error,
            Does.Contain("a different instance named \"f1\"")
        );

        File.WriteAllText(Directory.GetFiles(scratch["out/runs"])[0], "{\"format\": \"prpump-run/1\", \"sta");
        Assert.That(Prpump.Run(Compare(scratch, "out", "--iterations", "20")).Error, Does.Contain("damaged"));
        Assert.That(VolumesIn(scratch["out"]), Is.EqualTo(volumes));
    }

    [Test]
    public void AFailingRunIsRecordedAndTheRestGoOn()
    {
        using var scratch = new Scratch();
        var outcome = Prpump.Run(
            "compare",
            Repository.PathOf("data", "large", "Inst17.json"),
            "--solvers",
            "milp-scip,g1",
            "--iterations",
            "1",
            "--out",
            scratch.Folder
        );
        Assert.That(outcome.Code, Is.Zero);
        Assert.That(
            File.ReadAllText(scratch["runs.csv"]),
            Does.Match("Inst17,g1,1,\\d+,[^,]+,feasible").And.Contain("Inst17,milp-scip,1,,,failed")
        );
        Assert.That(outcome.Prose, Does.Contain("1 run failed"));
    }

    [Test]
    public void BestKnownVolumesSetTheGapsAndCanStopTheRuns()
    {
        // On stepping-stone G1 finds 40, a half short of 80.
        using var scratch = new Scratch();
        string[] line = ["compare", Repository.PathOf("tests", "Edge", "stepping-stone.json"), "--solvers", "g1", "--best-known"];
        Assert.That(
            Prpump.Run([.. line, scratch.Write("high.csv", "Instance;Best known\nstepping-stone;80,0\n"), "--out", scratch["a"]]).Prose,
            Does.Contain("50.00 %")
        );

        Prpump.Run([
            .. line,
            scratch.Write("low.csv", "instance,optimum\nstepping-stone,30\n"),
            "--stop-at-best-known",
            "--out",
            scratch["b"],
        ]);
        Assert.That(new RunStore(scratch["b"], Assert.Fail).Load().Single().Iterations, Is.EqualTo(1));
    }

    [Test]
    public void TheStudyFollowsThePapersProtocol()
    {
        using var scratch = new Scratch();
        var store = new RunStore(scratch.Folder, Assert.Fail);
        var table1 = new Table1Experiment(new MilpLimits(30, 30), _ => { }, default);
        new PaperStudy(
            new Protocol("test", 2, 4, 3, 30, 0.1, 0.1),
            store,
            new Runner(store, _ => { }, Assert.Fail, default),
            table1,
            default
        ).Run([Solving.Field(60, 4, 1)], [Repository.Small("I05-1-1")]);

        var runs = store.Load();
        var means = runs.Where(run => run.Stage == Stages.Study)
            .GroupBy(run => run.Solver, (_, same) => same.Average(run => run.Plan.Volume.Value))
            .ToList();
        var hard = 0.95 * means.Max() > means.Min() ? Enumerable.Repeat(0.95 * means.Max(), 24) : [];
        Assert.That(
            runs.Where(run => run.Stage != Stages.HardTarget).CountBy(run => run.Stage).Select(stage => stage.Value),
            Is.EquivalentTo(new[] { 16, 24, 3, 23 })
        );
        Assert.That(runs.First(run => run.Stage == Stages.EasyTarget).Settings, Is.EqualTo(new RunSettings(null, 6, means.Min(), 1)));
        Assert.That(runs.Where(run => run.Stage == Stages.HardTarget).Select(run => run.Settings.Target), Is.EqualTo(hard));

        Assert.That(Report.Write(scratch.Folder), Does.Contain("six claims").And.Not.Contain("not been measured"));
        Assert.That(
            File.ReadAllText(scratch["report.html"]),
            Does.Match("(?s)<h3>Table 1.*<h3>Table 2.*<h3>Table 5.*<h3>Figure 2a.*Figure 2b")
        );
    }

    [Test]
    public void AProfileAccountsForEveryIteration()
    {
        var instance = Solving.Field(200, 4, 2);
        var grasp = PhaseProfile.Measure("g4", instance, Solving.OneThread with { Iterations = 1 }, default);
        Assert.That(grasp.Phases.Select(phase => phase.Name), Is.EqualTo(new[] { "construction", "periodic search", "daily search" }));
        Assert.That(grasp.Phases.Sum(phase => phase.Gained), Is.EqualTo(grasp.Plan.Volume));

        instance = Repository.Large("Inst11");
        var options = Solving.OneThread with { Iterations = 20_000 };
        var search = PhaseProfile.Measure("search", instance, options, default);

        // An iteration is one ruin and recreate or 96 trials of local search. A route's last sweep runs over, and least driving is not counted.
        var tried = search.Phases.Where(phase => phase.Name != "construction").ToLookup(phase => phase.Name == "local search", phase => phase.Tried);
        Assert.That((tried[true].Single() / 96.0) + tried[false].Sum(), Is.InRange(20_000, 23_000));
        Assert.That(search.Plan.Volume, Is.EqualTo(Solving.Solve("search", instance, options).Volume));
    }
}
