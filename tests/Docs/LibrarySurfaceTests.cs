using PrpUmp.Bench;
using PrpUmp.Heuristics;
using PrpUmp.Planning;

namespace PrpUmp.Tests;

/// <summary>What the library page promises, through public members alone.</summary>
public class LibrarySurfaceTests
{
    // Wells A and B hold 100 and 50, and both can be visited on days 1 and 3.
    private static readonly Instance Field = Repository.Edge("idle-allowed");
    private static readonly int[][] Poor = [[2], [], []];

    private static Plan Solve(Action<SolverRun> work) => new Scripted(work).Solve(Field).Plan;

    [Test]
    public void ASolverCanHaveItsPlanImprovedAndBounded()
    {
        var plan = Solve(run =>
        {
            var better = run.Improve(HeuristicSolvers.Named("g4:alpha=0.5:iterations=3"), Poor);
            Assert.That((better.Sum(route => route.Count), run.BestVolume, run.UpperBound), Is.EqualTo((4, 300.0, (double?)null)));
            run.Improve(Solvers.Named("exact"));
        });
        Assert.That((plan.Status, plan.UpperBound), Is.EqualTo((PlanStatus.Optimal, 300.0)));
    }

    [Test]
    public void ABoundGivesAGapUnlessAPlanRefutesIt()
    {
        var plan = Solve(run =>
        {
            run.Offer(Poor);
            run.OfferBound(400);
            Assert.That(() => run.OfferBound(49), Throws.InvalidOperationException);
        });
        Assert.That((plan.Status, plan.UpperBound, plan.Gap), Is.EqualTo((PlanStatus.Feasible, 400.0, 0.875)));
    }

    [Test]
    public void APlanBuiltByHandCanBeImproved()
    {
        static PlanDay Day(int day, params string[] wells) => new(day, [new Route(1, wells)]);
        Plan From(params PlanDay[] days) => HeuristicSolvers.Named("search").Solve(Field, new SolveOptions { Start = new Plan(days) }).Plan;
        Assert.That(From(Day(1, "B"), Day(2), Day(3)).Volume, Is.EqualTo(300));
        Assert.That(() => From(Day(1, "B")), Throws.TypeOf<InputException>().With.Message.Contains("list every day and vehicle"));
    }

    [Test]
    public void TheLibraryAndTheCommandsWriteTheSameDispatchFiles()
    {
        using var scratch = new Scratch();
        var table = Repository.PathOf("examples", "wells.csv");
        var instance = WellTable.Read(table, new TableOptions { Days = 4, Vehicles = 1, Shift = 480, Speed = 25 }, out var notes);
        var plan = HeuristicSolvers.Named("search").Solve(instance, new SolveOptions { Iterations = 500, Threads = 1 }).Plan;
        var names = DispatchFiles.Write(
            instance,
            plan,
            scratch["library"],
            new DispatchOptions { StartTime = new TimeOnly(7, 0), Notes = notes }
        );

        string[] flags = ["--days", "4", "--vehicles", "1", "--shift", "480", "--speed", "25", "--start-time", "7:00"];
        Prpump.Run(["solve", table, .. flags, "--iterations", "500", "--threads", "1", "--out", scratch["solve"]]);
        Prpump.Run(["render", table, scratch["solve/plan.json"], .. flags, "--out", scratch["render"]]);
        Assert.That(names, Is.EqualTo(new[] { "dispatch.csv", "dispatch.xlsx", "plan.geojson", "plan.html" }));
        foreach (var (folder, name) in names.Except(["dispatch.xlsx"]).SelectMany(name => new[] { ("solve", name), ("render", name) }))
            Assert.That(
                File.ReadAllText(scratch[$"{folder}/{name}"]),
                Is.EqualTo(File.ReadAllText(scratch[$"library/{name}"])),
                $"{folder}/{name}"
            );
    }

    [Test]
    public void RenderTakesAForeignPlanButNotItsClaims()
    {
        using var scratch = new Scratch();
        string Plan(string second) =>
            scratch.Write(
                "p.json",
                $$"""
                {"status": "optimal", "days": [{"day": 1, "routes": [{"vehicle": 1, "wells": ["B"]}]},
                {"day": 2, "routes": [{"vehicle": 1, "wells": ["{{second}}"]}]}, {"day": 3, "routes": [{"vehicle": 1, "wells": []}]}]}
                """
            );

        var path = Repository.PathOf("tests", "Edge", "idle-allowed.json");
        Assert.That(
            (Prpump.Run("render", path, Plan("B"), "--out", scratch["out"]).Code, Directory.Exists(scratch["out"])),
            Is.EqualTo((1, false))
        );
        Assert.That(Prpump.Run("render", path, Plan("A"), "--out", scratch["out"]).Code, Is.Zero);
        Assert.That(
            File.ReadAllText(scratch["out/plan.html"]),
            Does.Contain("a volume of 150").And.Contain("not checked here").And.Not.Contain("proved")
        );
    }

    [Test]
    public void VolumesWithDecimalsAddUpWithoutNoise()
    {
        // Each of 300 wells, holding 0.1 to 30, is visited on all seven days: 7 × 4515 = 31605, and the last well's extra 0.01 adds 0.07.
        var wells = Enumerable
            .Range(1, 300)
            .Select(i => new Well($"{i}", i == 300 ? 30.01 : i / 10.0, 0, 0) { Position = default(Position) });
        var instance = new Instance("tenths", 7, 1, 1, wells, new EuclideanTravel(1), default(Position));
        var result = HeuristicSolvers.Named("search").Solve(instance);
        new Scripted(run =>
            Assert.That((run.Improve(HeuristicSolvers.Named("search")).Count, run.BestVolume), Is.EqualTo((7, 31605.07)))
        ).Solve(instance);
        Assert.That(PlanFile.ToJson(result.Plan), Does.Contain("\"volume\": 31605.07,\n  \"upperBound\": 31605.07,"));
        Assert.That((Checker.Check(instance, result.Plan).Volume, result.Trace[^1].Volume), Is.EqualTo((31605.07, 31605.07)));
    }

    private sealed class Scripted(Action<SolverRun> work) : ISolver
    {
        public string Name => "scripted";

        public void Run(SolverRun run) => work(run);
    }
}
