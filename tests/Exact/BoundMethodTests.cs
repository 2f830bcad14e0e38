using PrpUmp.Exact;
using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Legs;
using PrpUmp.Exact.Master;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Walks;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

/// <summary>Each way to a bound alone, with no plan from the search and no bound from another method to hide a fault.</summary>
[Parallelizable(ParallelScope.All)]
public class BoundMethodTests
{
    private static Plan Alone(Instance instance, int threads, int mostTurns, Func<Proof, IBoundMethod> make)
    {
        var run = new SolverRun(instance, new SolveOptions { Threads = threads, Iterations = long.MaxValue }, default);
        var method = make(new Proof(run, new ExactRules(instance)));
        for (var turn = 0; turn < mostTurns && !method.IsDone && !run.ShouldStop; turn++)
            method.Turn(double.PositiveInfinity);
        return run.Finish("alone").Plan;
    }

    private static bool Works(Instance instance) => new ExactRules(instance).WorkingRoutes > 0;

    [TestCase(100, 200)]
    [TestCase(90, 190)]
    [TestCase(50, 230)]
    public void TheWorkedExampleOfTheDocsHolds(double prizeOfA, double bound)
    {
        static Well At(string id, double x, double volume, int refill) => new(id, volume, 40, refill) { Position = new Position(x, 0) };
        Well[] wells = [At("A", -100, 100, 1), At("B", 50, 60, 1), At("C", 60, 30, 0)];
        var instance = new Instance("example", 2, 1, 480, wells, new EuclideanTravel(2), new Position(0, 0));
        var rules = new ExactRules(instance);
        double[] prize = [0, prizeOfA, 60, 30];
        var best = BruteForce.Routes(instance).Max(route => route.Sum(well => prize[well]));
        Assert.That(new Prizes(rules, Ties.Of(rules, edge: 0), (_, well) => prize[well]).Bound([[best]]), Is.EqualTo(bound).Within(1e-9));
        Assert.That(BruteForce.Optimum(instance), Is.EqualTo(190));
    }

    [Test]
    public void AHugePrizeForADueWellLosesNoVolumeToRounding()
    {
        Well[] wells = [new("due", Math.E, 10, 0) { Position = new Position(1, 0), DueDay = 1 }];
        var rules = new ExactRules(new Instance("due", 1, 1, 480, wells, new EuclideanTravel(2), new Position(0, 0)));
        foreach (var prize in Enumerable.Range(1, 60).Select(power => Math.Pow(1.9, power)))
            Assert.That(new Prizes(rules, Ties.Of(rules, edge: 0), (_, _) => prize).Bound([[prize]]), Is.GreaterThan(Math.E - 1e-14));
    }

    [Test]
    public void PrizesBoundTheOptimumAndMostlyMeetIt([Values("walks", "labels", "both")] string source)
    {
        var (bounded, met) = (0, 0);
        foreach (var instance in TinyInstances.Mixed(40_000, 40).Where(Works))
        {
            IRouteSource Source(ExactRules rules, WalkMemory memory) =>
                source == "walks" ? new WalkSource(rules, memory, 1) : new LabelSource(rules, memory, new Pricers(rules, 1));
            IBoundMethod Search(Proof proof) =>
                source == "both"
                    ? Schedule.Prizes(proof, proof.Team, double.PositiveInfinity)
                    : new PrizeSearch(proof, proof.Team, [Source(proof.Rules, new WalkMemory(proof.Flat.Sites))], double.PositiveInfinity);
            var (plan, optimum) = (Alone(instance, threads: 1, mostTurns: source == "both" ? 10 : 4, Search), BruteForce.Optimum(instance));
            AssertConsistent(instance, plan, optimum);
            bounded += plan.UpperBound is not null && optimum > 0 ? 1 : 0;
            met += optimum > 0 && plan.UpperBound <= 1.05 * optimum ? 1 : 0;
        }

        Assert.That(met, Is.GreaterThan(bounded / 2).And.GreaterThan(15));
    }

    [Test]
    public void TheTreeOverRoutesEqualsBruteForce([Values(1, 2)] int threads)
    {
        foreach (var instance in TinyInstances.Mixed(50_000 * threads, threads == 1 ? 200 : 40).Where(Works))
            AssertProves(Alone(instance, threads, int.MaxValue, proof => Schedule.RouteTree(proof, [])), BruteForce.Optimum(instance));
    }

    [Test]
    public void TheTreeOverRoutesAgreesWithEnumerationWhereSomeDaysHaveTimeToSpare()
    {
        // Wells that refill slowly crowd the first and the last day, and leave the others idle or nearly full.
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(24)))
        {
            var random = new Random(seed);
            var wells = Enumerable
                .Range(0, 10)
                .Select(i => new Well($"{i}", random.Next(5, 60), random.Next(10, 40), random.Next(1, 4))
                {
                    Position = new Position(random.Next(-20, 20), random.Next(-20, 20)),
                });
            var instance = new Instance(
                "spare",
                4 + (seed % 2),
                1,
                random.Next(200, 330),
                wells,
                new EuclideanTravel(1),
                new Position(0, 0)
            );
            var optimum = new ExactSolver(ExactMethod.Enumeration).Solve(instance, OneThread).Plan.Volume;
            AssertProves(Alone(instance, 1 + (seed % 3 / 2), int.MaxValue, proof => Schedule.RouteTree(proof, [])), optimum);
        }
    }

    [Test]
    public void AMasterThatShedsItsCutsHasItsOldValueAgain()
    {
        // Two vehicles can drive half of each pair of three wells, unless a cut leaves them one pair between them.
        var wells = Enumerable.Range(1, 3).Select(i => new Well($"{i}", 10, 200, 0) { Position = new Position(i, 0) });
        var rules = new ExactRules(new Instance("pairs", 1, 2, 480, wells, new EuclideanTravel(1), new Position(0, 0), allowIdle: true));
        var master = new MasterLp(rules);
        var cutting = new Cutting(rules, master, isListed: false);
        foreach (var pair in new[] { new[] { 1, 2 }, [2, 3], [1, 3] })
            master.Add(new SquadRoute(0, 0, pair));
        Relaxation Solved() => master.Solve(floor: -100, () => false);

        Assert.That(cutting.Add(Solved(), Node.Root(rules), cutoff: 0));
        Assert.That(Solved().Value, Is.EqualTo(20).Within(1e-4));
        cutting.Shed(tolls: 1);
        Assert.That(Solved().Value, Is.EqualTo(30).Within(1e-4));
    }

    [Test]
    public void AShiftOfAnySizeIsProved([Values(1e9, 1e12, 1e15)] double shift)
    {
        var wells = Enumerable.Range(1, 20).Select(i => new Well($"{i}", i, shift / 3.5, 0) { Position = new Position(i, 0) });
        AssertProves(Solve("exact", new Instance("huge", 1, 2, shift, wells, new EuclideanTravel(1), new Position(0, 0)), OneThread), 105);
    }

    [Test]
    public void TheTreeOverLegsEqualsBruteForce()
    {
        foreach (var seed in Enumerable.Range(60_000, TinyInstances.Scaled(800)))
        {
            var instance = TinyInstances.DrawRoute(seed, mostWells: 8, isTwoWay: true);
            Assert.That(LegField.Suits(new ExactRules(instance)));
            AssertProves(Alone(instance, seed % 10 == 0 ? 2 : 1, int.MaxValue, Schedule.LegTree), BruteForce.Optimum(instance));
        }
    }

    [Test]
    public void TheTreeOverLegsCopesWithRoutesThatFillTheShiftToTheMinute()
    {
        // The linear program spends the shift's tolerance on a tiny share of a longer route.
        foreach (var random in Enumerable.Range(0, TinyInstances.Scaled(40)).Select(seed => new Random(seed)))
        {
            var places = Enumerable.Range(0, 13).Select(_ => (X: random.Next(20), Y: random.Next(20))).ToArray();
            var roads = new MatrixTravel(
                Array.ConvertAll(places, a => Array.ConvertAll(places, b => Math.Round(double.Hypot(a.X - b.X, a.Y - b.Y))))
            );
            var instance = new Instance(
                "minutes",
                1,
                1,
                random.Next(25, 60),
                places.Skip(1).Select((_, i) => new Well($"{i}", 50 * random.NextDouble(), 0, 0)),
                roads
            );
            AssertProves(
                Alone(instance, 1, int.MaxValue, Schedule.LegTree),
                new ExactSolver(ExactMethod.Enumeration).Solve(instance, OneThread).Plan.Volume
            );
        }
    }

    [Test]
    public void TheTreeOverLegsAgreesWithEnumerationWhereItMustCutAndBranch()
    {
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(30)))
        {
            var shape = FieldShape.Named(seed % 2 == 0 ? "quick-stops" : "pads");
            var instance = FieldGenerator.Generate(
                shape.Recipe(seed) with
                {
                    Wells = 15,
                    Days = 1,
                    Vehicles = 1,
                    Shift = seed % 2 == 0 ? 120 : 400,
                }
            );
            var optimum = new ExactSolver(ExactMethod.Enumeration).Solve(instance, OneThread).Plan.Volume;
            AssertProves(Alone(instance, 1 + (seed % 3 / 2), int.MaxValue, Schedule.LegTree), optimum);
        }
    }
}
