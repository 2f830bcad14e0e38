using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class TariffTests
{
    [Test]
    public void RebuildingWithOvertimeStaysWithinTheGraceAndKeepsOnlyValidPlansAsBest()
    {
        var overruns = 0;
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(150)))
        {
            var instance = TinyInstances.DrawWeek(seed, mostWells: 14, mostDays: 9);
            var (annealer, budget) = Begin(instance);
            var plan = annealer.Plan;
            if (!plan.IsValid())
                continue;

            var tariffs = Allow(annealer);
            for (var step = 0; step < 100; step++)
            {
                annealer.Run(4, heat: 0.5, progress: 0);
                Assert.That(plan.Working.All(tour => tour.Minutes <= tour.Shift + tariffs.Grace + 1e-6), instance.Name);
                Assert.That(plan.Overdue, Is.Zero, instance.Name);
                overruns += plan.IsValid() ? 0 : 1;
            }

            Assert.That(SiteRoutes.AreValid(instance, annealer.Best.ToRoutes()), instance.Name);
            annealer.Complete(budget);
            Assert.That(plan.Tariffs is null && plan.Tours.All(tour => tour.Fits()), instance.Name);
        }

        Assert.That(overruns, Is.GreaterThan(500));
    }

    [Test]
    public void PricesBringEachRouteToItsOwnShiftOnAverage()
    {
        // The wells are alike and lie at the depot, and each takes 10 minutes. They would fill the fleet's time many times over.
        double[][] shifts = [[200, 480]];
        var wells = Enumerable.Range(1, 300).Select(i => new Well($"{i}", 100 - (0.2 * i), 10, 0) { Position = new(0, 0) });
        var (annealer, _) = Begin(new Instance("", 1, 2, (0, shifts), wells, new EuclideanTravel(1), new Position(0, 0), true, null));
        Allow(annealer);

        var samples = new List<double[]>();
        for (var step = 0; step < 2000; step++)
        {
            annealer.Run(4, heat: 0.05, progress: 0);
            samples.Add([.. annealer.Plan.Tours.Select(tour => tour.Minutes)]);
        }

        Assert.That(samples.Average(minutes => minutes[0]), Is.EqualTo(200).Within(3));
        Assert.That(samples.Average(minutes => minutes[1]), Is.EqualTo(480).Within(3));
        Assert.That(samples.Any(minutes => minutes[0] > 201));
    }

    [Test]
    public void WarmIterationsWithOvertimeAllocateNothing([Values] bool roads)
    {
        var instance = Field(100, 14, 3, roads: roads);
        var flat = new FlatInstance(instance);
        var budget = Untimed(flat);
        var annealing = new Annealing(flat, new Rng(1), SearchSettings.Default, budget, log: null);
        annealing.Annealer.Begin(budget);
        annealing.Schedule(iterations: 1e6);
        annealing.Run(30_000, progress: 0);

        // Halfway, small moves and ruin and rebuild take turns several times.
        void Settle()
        {
            for (var batch = 0; batch < 300; batch++)
                annealing.Run(16, progress: 0.5);
        }

        Settle();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Settle();
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void ARouteWhoseMinutesAreDearIsSeldomGivenASlowWell()
    {
        // At the first price of about 0.8 a minute, only the quick wells pay. At next to no price, all do.
        var wells = Enumerable
            .Range(0, 200)
            .Select(i => (i < 100 ? new Well($"quick{i}", 10, 10, 0) : new Well($"slow{i}", 30, 100, 0)) with { Position = new(0, 0) });
        var plan = new WorkingPlan(new FlatInstance(new Instance("", 1, 2, 480, wells, new EuclideanTravel(1), default(Position))));
        var visit = new TypicalVisit(Volume: 10, Minutes: 10);
        var tariffs = new Tariffs(plan.Flat, visit);
        tariffs.Adjust(route: 0, over: -1, turns: 1e6);
        var newcomers = new Newcomers(plan, new Scope(plan), new Rng(1));
        newcomers.SetTerms(visit, temperature: 0, tariffs);
        double SlowShare(int route) => Enumerable.Range(0, 4000).Average(_ => newcomers.Draw(plan.Tours[route], pushes: false) > 100 ? 1 : 0);

        // The dear route gets a slow well only if every draw is one. Their number is uniform up to a limit of 1, 2, 4, ... or 128.
        var allSlow = Enumerable.Range(0, 8).Average(power => Enumerable.Range(1, 1 << power).Average(draws => Math.Pow(0.5, draws)));
        Assert.That(SlowShare(0), Is.EqualTo(0.5).Within(0.03));
        Assert.That(SlowShare(1), Is.EqualTo(allSlow).Within(0.03));
    }

    private static (Annealer Annealer, SearchBudget Budget) Begin(Instance instance)
    {
        var flat = new FlatInstance(instance);
        var budget = Untimed(flat);
        var annealer = new Annealer(flat, new Rng(1), SearchSettings.Default);
        annealer.Begin(budget);
        return (annealer, budget);
    }

    private static Tariffs Allow(Annealer annealer)
    {
        var tariffs = annealer.Plan.Tariffs = new Tariffs(annealer.Plan.Flat, annealer.Visit);
        tariffs.SetTerms(progress: 0, rebuilds: true);
        return tariffs;
    }
}
