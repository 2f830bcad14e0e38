using PrpUmp.Bench;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class SearchTests
{
    [TestCaseSource(typeof(Repository), nameof(Repository.EdgeOptima))]
    public void FindsEveryEdgeOptimum(string name, double? optimum) =>
        Assert.That(Solve("search", Repository.Edge(name)).Volume ?? -1, Is.EqualTo(optimum ?? -1).Within(1e-6));

    [TestCaseSource(typeof(Repository), nameof(Repository.ValueOptima))]
    public void FindsEveryOptimumOfValue(string name, double? optimum) =>
        Assert.That(Solve("search", Repository.Value(name)).Value ?? -1, Is.EqualTo(optimum ?? -1).Within(1e-6));

    [Test]
    public void ReachesNearlyEveryBestValueOfAwkwardTinyInstances()
    {
        var missed = new List<string>();
        foreach (var instance in Enumerable.Range(0, 400).Select(TinyInstances.DrawWithValue))
        {
            var (plan, best) = (Solve("search", instance, OneThread with { Iterations = 3000 }), BruteForce.Optimum(instance));
            Assert.That(plan.Value is null, Is.EqualTo(best is null), instance.Name);
            Assert.That(plan.Value ?? 0, Is.AtMost((best ?? 0) + 1e-7), instance.Name);
            if (plan.Value < best - 1e-7)
                missed.Add(instance.Name);
        }

        // Where roads are missing and no vehicle may idle, the best plan can lie several losing steps away.
        Assert.That(missed, Has.Count.AtMost(2));
    }

    // The references were found by other methods, in far longer runs. Seeds differ by about 0.3 %, which the room allows for.
    [TestCase("data/large/Inst10.json", 16863, 0.9)]
    [TestCase("benchmarks/fields/shapes/month.json", 13496.9, 0.55)]
    [TestCase("benchmarks/fields/filling/steady.json", 6074.37, 0.8)]
    [TestCase("benchmarks/fields/filling/paying.json", 9034.73, 0.85)]
    public void QualityDoesNotDrop(string file, double reference, double percent)
    {
        var instance = InstanceFile.Read(Repository.PathOf(file));
        var values = Enumerable.Range(1, 3).Select(seed => Solve("search", instance, OneThread with { Iterations = 40_000, Seed = seed }).Value);
        Assert.That(values.Average(), Is.GreaterThan(reference * (1 - (percent / 100))));
    }

    [Test]
    public void EachSettingChangesTheRun([Values("start-heat=0.05", "end-heat=0.05", "noise=0")] string setting)
    {
        var (instance, options) = (Field(60, 4, 1), OneThread with { Iterations = 3000 });
        Assert.That(RoutesOf(Solve($"search:{setting}", instance, options)), Is.Not.EqualTo(RoutesOf(Solve("search", instance, options))));
    }

    [Test]
    public void EqualsBruteForceInVolumeAndMinutesOnAwkwardTinyInstances([Values] bool realWeek)
    {
        Func<int, int, int, Instance> draw = realWeek ? TinyInstances.DrawWeek : TinyInstances.Draw;
        var longer = new List<string>();
        foreach (var instance in Enumerable.Range(0, 500).Select(seed => draw(seed, 6, 4)))
        {
            var (plan, best) = (Solve("search", instance, OneThread with { Iterations = 4000 }), BruteForce.Best(instance));
            AssertConsistent(instance, plan, best?.Volume);
            Assert.That(plan.Volume ?? -1, Is.EqualTo(best?.Volume ?? -1).Within(1e-9).Percent, instance.Name);
            if (MinutesOf(plan) > best?.Minutes * (1 + 1e-9))
                longer.Add(instance.Name);
        }

        // The minutes are not promised to be the least, but they are on all but one instance in a hundred.
        Assert.That(longer, Has.Count.LessThanOrEqualTo(5));
    }

    [Test]
    public void ShortensAStartPlanWhoseVolumeIsAlreadyTheMost()
    {
        // One trip to both wells takes 2 × 11 minutes, and a trip to each takes 2 × 10 + 2 × 11.
        Well[] wells = [new("A", 5, 0, 1) { Position = new(10, 0) }, new("B", 7, 0, 1) { Position = new(11, 0) }];
        var instance = new Instance("pair", 2, 1, 480, wells, new EuclideanTravel(1), default(Position));
        var options = OneThread with { Start = new Plan([new PlanDay(1, [new Route(1, ["A"])]), new PlanDay(2, [new Route(1, ["B"])])]) };
        Assert.That(MinutesOf(Solve("search", instance, options)), Is.EqualTo(22));
        Assert.That(MinutesOf(Solve("search", instance, options with { Target = 12 })), Is.EqualTo(42));
    }

    // The whole field, its promising wells, several subproblems, and a long horizon on roads.
    [TestCase(300, 14, 3, false)]
    [TestCase(500, 14, 3, false)]
    [TestCase(1600, 14, 8, false)]
    [TestCase(300, 70, 3, true)]
    public void MeetsDueDaysOnLargeFieldsAndRepeats(int wells, int days, int vehicles, bool roads)
    {
        var (field, random) = (Field(wells, days, vehicles, roads: roads), new Random(1));
        var instance = field.With(
            [
                .. Enumerable
                    .Range(0, days)
                    .Select(day =>
                        Enumerable
                            .Range(0, vehicles)
                            .Select(k =>
                                day % 7 >= 5 ? 0.0
                                : k % 3 == 2 ? 300
                                : 480
                            )
                            .ToArray()
                    ),
            ],
            field.Wells.Select(
                (well, i) => well with { DueDay = i % 5 == 0 ? random.Next(2, days + 1) : null, ClosedDays = [random.Next(2, days + 1)] }
            )
        );
        var options = new SolveOptions { Iterations = 6000, Threads = 3 };
        var result = Solvers.Named("search").Solve(instance, options);
        Assert.That(Checker.Check(instance, result.Plan).BrokenRules, Is.Empty);
        Assert.That(result.Plan.Volume, Is.GreaterThan(result.Trace[0].Volume));
        Assert.That(RoutesOf(Solve("search", instance, options)), Is.EqualTo(RoutesOf(result.Plan)));
    }

    [Test]
    public void MeetsDueDaysThatOnlyAGoodPlanCan()
    {
        // Every well of a good plan is made due on the day of its first visit, with shifts that are 3 % longer.
        var field = Field(120, 4, 2);
        var visits = Solve("search", field, OneThread with { Iterations = 20_000 })
            .Days.SelectMany(day => day.Routes.SelectMany(route => route.Wells), (day, id) => (id, day.Day));
        var due = visits.DistinctBy(visit => visit.id).ToDictionary(visit => visit.id, visit => (int?)visit.Day);
        var instance = field.With(
            [.. field.ShiftRows().Select(row => Array.ConvertAll(row, shift => 1.03 * shift))],
            field.Wells.Select(well => well with { DueDay = due.GetValueOrDefault(well.Id) })
        );
        Assert.That(Solve("search", instance, OneThread with { Iterations = 100_000, Target = 0 }).Status, Is.EqualTo(PlanStatus.Feasible));
    }

    [Test]
    public void ReachesADueWellOverFarSteppingStones([Range(1, 5)] int seed)
    {
        // Wells 1 to 40 lie near the depot, and the first 20 are due. Well 43 is due too, and has roads only to wells 41, 42 and 1 to 20.
        // Those last are too slow, so its one route is depot, 41, 43, 42, depot: 70 minutes of driving and 30 of service.
        double Minutes(int from, int to) =>
            (from, to) switch
            {
                ( <= 40, <= 40) => 5,
                (0, 41) or (42, 0) => 30,
                (41, 43) or (43, 42) => 5,
                ( >= 1 and <= 20, 43) or (43, >= 1 and <= 20) => 49,
                _ => double.PositiveInfinity,
            };
        var minutes = new double[44, 44];
        for (var cell = 0; cell < minutes.Length; cell++)
            minutes[cell / 44, cell % 44] = cell / 44 == cell % 44 ? 0 : Minutes(cell / 44, cell % 44);
        var wells = Enumerable.Range(1, 43).Select(i => new Well($"{i}", 10, 10, 9) { DueDay = i is <= 20 or 43 ? 6 : null });
        var instance = new Instance("", 6, 1, 100, wells, new MatrixTravel(minutes));

        // Each other day has room for six near wells: 35 minutes of driving and 60 of service.
        Assert.That(Solve("search", instance, OneThread with { Iterations = 300, Seed = seed }).Volume, Is.EqualTo(30 + (5 * 60)));
    }

    [Test]
    public void ReachesEveryShippedOptimumWithTwentySeeds()
    {
        foreach (var instance in PaperSizes.Small.Select(FieldGenerator.Generate))
        {
            var optimum = Solve("exact", instance).Volume;
            var volumes = Enumerable
                .Range(1, 20)
                .Select(seed => Solve("search", instance, OneThread with { Seed = seed, Target = optimum }).Volume);
            Assert.That(volumes, Is.All.EqualTo(optimum), instance.Name);
        }
    }

    [Test]
    public void StopsAtItsTargetInTheMiddleOfAnAnnealing()
    {
        var (instance, options) = (Field(500, 6, 2), OneThread with { Iterations = 3000 });
        var first = Solvers.Named("search").Solve(instance, options).Trace[0].Volume;
        var result = Solvers.Named("search").Solve(instance, options with { Target = first + 1 });
        Assert.That(Checker.Check(instance, result.Plan).BrokenRules, Is.Empty);
        Assert.That(result.Plan.Volume, Is.GreaterThan(first));
        Assert.That(result.Iterations, Is.LessThan(3000));
    }

    // One annealing, one on roads, a population, several subproblems, and a periodic start.
    [TestCase(80, 8, 2, false)]
    [TestCase(63, 14, 1, true)]
    [TestCase(60, 1, 2, true)]
    [TestCase(1600, 4, 8, false)]
    [TestCase(300, 50, 3, true)]
    public void RepeatsBySeedIterationsAndThreads(int wells, int days, int vehicles, bool roads)
    {
        var (instance, options) = (
            Field(wells, days, vehicles, roads: roads),
            new SolveOptions
            {
                Iterations = 9000,
                Threads = 3,
                Seed = 4,
            }
        );
        var result = Solvers.Named("search").Solve(instance, options);
        Assert.That(result.Iterations, Is.InRange(9000, 9010));
        Assert.That(RoutesOf(Solve("search", instance, options)), Is.EqualTo(RoutesOf(result.Plan)));
    }

    [Test]
    public void ContinuingFromAPlanImprovesIt([Values(200, 1600)] int wells)
    {
        var instance = Field(wells, 6, 2);
        var start = Solve("g1", instance, OneThread with { Iterations = 1 });
        Assert.That(Solve("search", instance, OneThread with { Start = start, Iterations = 3000 }).Volume, Is.GreaterThan(start.Volume));
    }

    [Test]
    public void UnitsOfVolumeAndTimeDoNotMatter()
    {
        // Only the fixed tolerance of the shift differs, so the two runs must end close together.
        var field = Field(80, 6, 2);
        var scaled = new Instance(
            "scaled",
            6,
            2,
            480 * 64,
            field.Wells.Select(well => well with { Volume = well.Volume / 4096, Service = well.Service * 64 }),
            new EuclideanTravel(2 * 64),
            field.Depot,
            allowIdle: false
        );
        var options = OneThread with { Iterations = 30_000 };
        Assert.That(Solve("search", scaled, options).Volume * 4096, Is.EqualTo(Solve("search", field, options).Volume).Within(0.5).Percent);
    }

    [Test]
    public void AFewHugeWellsDoNotSetTheMeanVisit([Values(1, 5)] int huge)
    {
        var wells = Enumerable.Range(0, 20).Select(i => new Well($"{i}", i < huge ? 1e6 : 10, 5, 0) { Position = new(0, 0) });
        var annealer = AnnealerOf(new Instance("", 1, 1, 100, wells, new EuclideanTravel(1), new Position(0, 0)));
        annealer.Begin();

        // Each counts as ten median visits.
        Assert.That(annealer.Evaluator.Visit.Worth, Is.EqualTo(((huge * 100) + ((20 - huge) * 10)) / 20.0));
    }

    [Test]
    public void TheTimeLimitEndsThePlacingOfManyDueWells()
    {
        var field = Field(1400, 1, 1);
        var instance = field.With([[1e6]], field.Wells.Select(well => well with { DueDay = 1 }));
        var options = OneThread with { TimeLimit = TimeSpan.FromMilliseconds(10), Clock = new TickingClock() };
        Assert.That(Solve("search", instance, options).Status, Is.EqualTo(PlanStatus.Unknown));
    }

    [Test]
    public void SearchCanBeCompiledAhead() => Assert.That(SearchSolver.Compile, Throws.Nothing);

    [Test]
    public void FollowsAOneWayRingThatOnlyFitsWhole()
    {
        // The only route is depot, 1, 2, ..., 30, depot: 31 minutes for 30 units a day.
        var minutes = new double[31, 31];
        for (var cell = 0; cell < minutes.Length; cell++)
            minutes[cell / 31, cell % 31] = cell % 31 == ((cell / 31) + 1) % 31 ? 1 : double.PositiveInfinity;
        var ring = new Instance(
            "ring",
            2,
            1,
            31,
            Enumerable.Range(1, 30).Select(i => new Well($"{i}", 1, 0, 0)),
            new MatrixTravel(minutes),
            allowIdle: false
        );
        Assert.That(Solve("search", ring, OneThread with { Iterations = 2000 }).Volume, Is.EqualTo(60));
    }

    [Test]
    public void WarmIterationsAllocateNothing([Values] bool roads)
    {
        var field = Field(100, 6, 2, roads: roads);
        var (annealer, warm) = (AnnealerOf(field), Untimed(field, 2000));
        annealer.Begin();
        annealer.Anneal(Untimed(field, 40_000), annealer.ScheduleFor(100_000));

        var before = GC.GetAllocatedBytesForCurrentThread();
        annealer.Anneal(warm, annealer.ScheduleFor(20_000));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void ThePeerPlansValidly()
    {
        foreach (var instance in Enumerable.Range(0, 150).Select(seed => TinyInstances.Draw(seed)))
        {
            var plan = Solve("ortools-routing", instance, OneThread with { Iterations = 5 });
            AssertConsistent(instance, plan, BruteForce.Optimum(instance));
            if (instance.AllowIdle)
                Assert.That(plan.Volume, Is.Not.Null, instance.Name);
        }
    }

    [Test]
    public void ThePeerSolvesASingleDayOptimally() =>
        Assert.That(
            Solve("ortools-routing", Repository.Small("I10-1-1"), OneThread with { Iterations = 300 }).Volume,
            Is.EqualTo(BruteForce.Optimum(Repository.Small("I10-1-1")))
        );
}
