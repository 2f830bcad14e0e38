using PrpUmp.Bench;
using PrpUmp.Heuristics.Grasp;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class GraspTests
{
    private static IEnumerable<string> Variants => GraspVariant.All.Select(variant => variant.Name);

    [TestCaseSource(nameof(Variants))]
    public void PlansAreValidAndNeverBeatBruteForce(string solver)
    {
        foreach (var instance in Enumerable.Range(0, 400).Select(seed => TinyInstances.Draw(seed, mostWells: 6, mostDays: 4)))
        {
            var (plan, optimum) = (Solve(solver, instance, OneThread with { Iterations = 30 }), BruteForce.Optimum(instance));
            AssertConsistent(instance, plan, optimum);

            // On roads a vehicle may be able to leave only by a chain of wells, which no construction of the paper tries.
            if (instance.AllowIdle || instance.Travel is not MatrixTravel)
                Assert.That(plan.Volume is null, Is.EqualTo(optimum is null), instance.Name);
        }
    }

    [Test]
    public void ObeysShiftsAndClosedDaysAndRefusesDueDaysByName([Values("g1+pr", "g4+pr", "ortools-routing")] string solver)
    {
        foreach (var instance in Enumerable.Range(0, 200).Select(seed => TinyInstances.DrawWeek(seed, mostWells: 6, mostDays: 4)))
        {
            var options = OneThread with { Iterations = 5 };
            if (instance.HasDueWells)
                Assert.That(() => Solve(solver, instance, options), Throws.TypeOf<InputException>().With.Message.Contains("dueDay"));

            var rest = instance.With(wells: instance.Wells.Select(well => well with { DueDay = null }));
            var plan = Solve(solver, rest, options);
            AssertConsistent(rest, plan, BruteForce.Optimum(rest));
            if (rest.AllowIdle)
                Assert.That(plan.Volume, Is.Not.Null, rest.Name);
        }
    }

    [Test]
    public void EachVariantReachesEveryShippedOptimum([Values("g1", "g2", "g3", "g4")] string solver)
    {
        foreach (var instance in PaperSizes.Small.Select(FieldGenerator.Generate))
        {
            var optimum = Solve("exact", instance).Volume;
            Assert.That(
                Solve(solver, instance, OneThread with { Iterations = 20_000, Target = optimum }).Volume,
                Is.EqualTo(optimum),
                instance.Name
            );
        }
    }

    [TestCaseSource(nameof(Variants))]
    public void TheSameSeedIterationsAndThreadsGiveTheSamePlan(string solver)
    {
        var (instance, options) = (
            Field(60, 6, 2, roads: true),
            new SolveOptions
            {
                Iterations = 13,
                Threads = 3,
                Seed = 5,
            }
        );
        var result = Solvers.Named(solver).Solve(instance, options);
        Assert.That(result.Iterations, Is.EqualTo(13));
        Assert.That(RoutesOf(Solve(solver, instance, options)), Is.EqualTo(RoutesOf(result.Plan)));
        Assert.That(RoutesOf(Solve(solver, instance, options with { Seed = 6 })), Is.Not.EqualTo(RoutesOf(result.Plan)));
    }

    [Test]
    public void WithoutRelinkingThreadsDoNotChangeThePlan()
    {
        var (instance, options) = (Field(60, 6, 2), OneThread with { Iterations = 20 });
        Assert.That(RoutesOf(Solve("g3", instance, options with { Threads = 3 })), Is.EqualTo(RoutesOf(Solve("g3", instance, options))));
    }

    [Test]
    public void RelinkingAddsToTheSameIterations()
    {
        // Iteration i builds the same plan with and without relinking, so relinking can only add.
        var (instance, options) = (Field(300, 10, 2), OneThread with { Iterations = 30 });
        Assert.That(Solve("g1+pr", instance, options).Volume, Is.GreaterThan(Solve("g1", instance, options).Volume));
    }

    [Test]
    public void WithNoStopRuleItDoesThePapersIterations() =>
        Assert.That(Solvers.Named("g2").Solve(Repository.Small("I10-2-1"), OneThread).Iterations, Is.EqualTo(200));

    [Test]
    public void AWarmIterationAllocatesNothing([Values(1, 4)] int variant)
    {
        var field = new FlatInstance(Field(120, 6, 2));
        var worker = new GraspWorker(
            field,
            new GraspVariant(variant, Relinks: true),
            GraspSettings.Default,
            new SolverRun(field.Instance, OneThread, default)
        );
        var elite = new EliteSet(field, GraspSettings.Default.Elite);
        long Allocated(int first)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var iteration = first; iteration < first + 60; iteration++)
            {
                worker.Iterate(iteration, elite);
                elite.Consider(worker.Result);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.That(Allocated(0), Is.Positive, "buffers grow while cold");
        Allocated(0);
        Assert.That(Allocated(0), Is.Zero);
    }

    [Test]
    public void VectorScansEqualTheirScalarTwins([Values(1, 7, 8, 33, 250)] int wells, [Values] bool roads)
    {
        var plan = new WorkingPlan(new FlatInstance(Field(wells, 2, 1, seed: wells, roads)));
        var (candidates, random) = (new Candidates(plan), new Random(wells));
        for (var well = 2; well <= wells; well += 3)
            plan.Insert(plan.Tours[0], 1, well);
        candidates.Open(1);

        void Compare<TScore>(TScore score)
            where TScore : struct, IWellScore
        {
            var (vector, scalar, places) = (new Shortlist(9), new Shortlist(9), random.Next(1, 10));
            vector.Reset(places);
            scalar.Reset(places);
            WellScan.Vectorised(score, vector);
            WellScan.Scalar(score, scalar);
            Assert.That(vector.Wells.ToArray(), Is.EqualTo(scalar.Wells.ToArray()));
            Assert.That(vector.Scores.ToArray(), Is.EqualTo(scalar.Scores.ToArray()));

            var ready = Enumerable.Range(1, wells).Where(well => plan.IsReady(well, 1) && score.One(well) > 0);
            Assert.That(scalar.Wells.ToArray(), Is.EqualTo(ready.OrderByDescending(score.One).Take(places)));
        }

        for (var trial = 0; trial < 30; trial++)
        {
            var (a, b) = (random.Next(wells + 1), random.Next(wells + 1));
            Compare(candidates.AttractionTo(a));
            Compare(candidates.PetalOf(a));
            Compare(candidates.YieldBetween(a, b, 200 * random.NextDouble()));
        }
    }
}
