using PrpUmp.Exact;
using PrpUmp.Exact.Master;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class ColumnMethodTests
{
    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("PRPUMP_TEST_SCALE") ?? "1",
        System.Globalization.CultureInfo.InvariantCulture
    );

    private static Plan SolveBy(string method, Instance instance, SolveOptions options = null) =>
        new ExactSolver(Enum.Parse<ExactMethod>(method)).Solve(instance, options ?? OneThread).Plan;

    private static IEnumerable<Instance> Tiny(int first, int count) =>
        Enumerable
            .Range(first, Scale * count)
            .SelectMany(seed =>
                new[] { TinyInstances.Draw(seed, mostWells: 7, mostDays: 5), TinyInstances.DrawWeek(seed, mostWells: 7, mostDays: 4) }
            );

    [Test]
    public void ProvesEveryEdgeCase([Values("Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var edge in Repository.EdgeOptima())
            AssertProves(SolveBy(method, Repository.Edge((string)edge[0])), (double?)edge[1]);
    }

    [TestCase(0, 200)]
    [TestCase(10, 190)]
    [TestCase(50, 230)]
    public void TheWorkedExampleOfTheDocsHolds(double price, double bound)
    {
        static Well At(string id, double x, double volume, int refill) => new(id, volume, 40, refill) { Position = new Position(x, 0) };
        Well[] wells = [At("A", -100, 100, 1), At("B", 50, 60, 1), At("C", 60, 30, 0)];
        var instance = new Instance("example", 2, 1, 480, wells, new EuclideanTravel(2), new Position(0, 0));
        var rules = new ExactRules(instance);
        var prices = new Prices(rules);
        prices.Charge(rules.RefillWindows(1).Single(), price);

        var days = Array.ConvertAll(prices.Prize, prize =>
            new ExactPricer(rules).Price(new PricingProblem(prize, 0, 480), 1000, () => false)
        );
        Assert.That(new Proof(new SolverRun(instance, OneThread, default), rules).Lagrangian(prices, days), Is.EqualTo(bound));
        Assert.That(BruteForce.Optimum(instance), Is.EqualTo(190));
    }

    [Test]
    public void EachMethodEqualsBruteForce([Values("Enumeration", "Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var instance in Tiny(10_000, 300))
            AssertProves(SolveBy(method, instance), BruteForce.Optimum(instance));
    }

    [Test]
    public void ColumnsAgreeWithEnumerationOnRealisticFields([Values] bool roads)
    {
        foreach (var seed in Enumerable.Range(0, 6 * Scale))
        {
            var instance = FieldGenerator.Generate(
                new FieldRecipe($"field-{seed}", 11, 2 + (seed % 3), 1 + (seed % 2), FieldLayout.Uniform, seed)
                {
                    Roads = roads,
                    Shift = 300,
                }
            );
            AssertProves(SolveBy("ColumnsWithoutSearch", instance), SolveBy("Enumeration", instance).Volume);
        }
    }

    [Test]
    public void StoppedEarlyThePlanAndBoundEncloseTheOptimum([Values("Automatic", "Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var (i, instance) in Tiny(20_000, 250).Index())
        {
            // The clock moves only when read, so runs stop at every stage of the work.
            var options =
                i % 2 == 0
                    ? OneThread with
                    {
                        Iterations = 1 + (i % 23),
                    }
                    : OneThread with
                    {
                        TimeLimit = TimeSpan.FromMilliseconds(1 + (i * i % 3001)),
                        Clock = new TickingClock(),
                    };
            var (plan, optimum) = (SolveBy(method, instance, options), BruteForce.Optimum(instance));
            AssertConsistent(instance, plan, optimum);
            Assert.That(plan.UpperBound is not null || plan.Status == PlanStatus.Infeasible, instance.Name);
            if (instance.AllowIdle && !instance.HasDueWells && method != "ColumnsWithoutSearch")
                Assert.That(plan.Volume, Is.Not.Null, instance.Name);
        }
    }

    [Test]
    public void ExactPricingEqualsBruteForceAndItsBoundHoldsAtAnyEffort()
    {
        foreach (var (seed, drawn) in Enumerable.Range(30_000, 600 * Scale).Select(seed => (seed, TinyInstances.Draw(seed, mostWells: 8))))
        {
            // One day and one vehicle, with the volumes as prizes.
            var instance = new Instance(
                drawn.Name,
                1,
                1,
                2 * drawn.Shift,
                drawn.Wells.Select(well => well with { FirstDay = 1 }),
                drawn.Travel,
                drawn.Depot,
                true,
                drawn.EndDepot
            );
            var (field, best) = (new FlatInstance(instance), BruteForce.Optimum(instance).Value);
            var problem = new PricingProblem(field.Volume, Floor: best * (seed % 4) / 4, instance.Shift);
            var pricer = new ExactPricer(new ExactRules(field.Instance));

            var full = pricer.Price(problem, 1_000_000, () => false);
            Assert.That(full.Bound, Is.EqualTo(best).Within(1e-9).Percent, instance.Name);
            Assert.That(full.Routes.Select(problem.Earns).DefaultIfEmpty().Max(), Is.EqualTo(best).Within(1e-9).Percent, instance.Name);
            Assert.That(pricer.Price(problem, seed % 60, () => false).Bound, Is.GreaterThanOrEqualTo(best * (1 - 1e-12)), instance.Name);
        }
    }

    [Test]
    public void PricingStaysValidWhenAWalkRunsAwayInTheSecondHalfOfTheShift([Range(1, 4)] int seed)
    {
        // One pad 400 minutes out leaves 200 for service. Twelve quick wells invite endless cycles, and the best route is a subset sum.
        var random = new Random(seed);
        var slow = Enumerable.Range(0, 16).Select(_ => random.Next(1_500_000, 4_000_000)).ToList();
        var wells = Enumerable
            .Repeat((Volume: 400_000.0, Service: 3.3), 12)
            .Concat(slow.Select(volume => (Volume: (double)volume, Service: volume / 1e5)))
            .Select((well, i) => new Well($"{i}", well.Volume, well.Service, 0) { Position = new Position(400, 0) });
        var field = new FlatInstance(new Instance("pad", 1, 1, 1000, wells, new EuclideanTravel(1), new Position(0, 0)));
        var best = slow.Aggregate(new List<int> { 0 }, (sums, volume) =>
                [.. sums, .. sums.Select(sum => sum + volume).Where(sum => sum <= 20_000_000)]
            )
            .Max(sum => sum + (400_000 * Math.Min(12, (20_000_000 - sum) / 330_000)));

        var priced = new ExactPricer(new ExactRules(field.Instance)).Price(
            new PricingProblem(field.Volume, best - 2000, 1000),
            1_500_000,
            () => false
        );
        Assert.That(priced.Bound, Is.GreaterThanOrEqualTo(best));
    }

    [Test]
    public void BoundsAFieldOfFiftyWellsTightlyAndRepeats()
    {
        var (instance, options) = (Field(50, 4, 1), new SolveOptions { Threads = 2, Iterations = 110 });
        var plan = Solve("exact", instance, options);
        Assert.That(plan.Gap, Is.LessThan(0.02));
        Assert.That(Solve("search", instance, OneThread with { Iterations = 100_000 }).Volume, Is.LessThanOrEqualTo(plan.UpperBound));
        Assert.That(PlanFile.ToJson(Solve("exact", instance, options) with { Seconds = plan.Seconds }), Is.EqualTo(PlanFile.ToJson(plan)));
    }

    [Test]
    public void AFieldTooLargeToPriceStillGetsABound()
    {
        var plan = Solve("exact", Field(4000, 5, 3), OneThread with { TimeLimit = TimeSpan.FromSeconds(1), Clock = new TickingClock() });
        Assert.That(plan.Gap, Is.InRange(0, 0.25));
    }
}
