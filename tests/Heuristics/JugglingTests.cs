using PrpUmp.Heuristics.Juggling;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class JugglingTests
{
    [Test]
    public void LinkedRoutesKnowTheirVolumeAndOvertimeAndUndoARebuild()
    {
        var changes = 0;
        foreach (var (plan, rng) in Starts(mostWells: 14))
        {
            var (flat, instance) = (plan.Flat, plan.Flat.Instance);
            var map = new DayMap(flat);
            var routes = new LinkedRoutes(map, plan.Working.Length);
            var prices = new TimePrices(routes.Overtime);
            var rebuild = new SpotRebuild(plan, map, routes, prices, rng);
            routes.Load(plan.Working, flat.LongestShift);
            prices.Reset(1);
            var buffer = new int[flat.Sites];
            int[][] Listed() => [.. plan.Working.Select((_, route) => buffer[..routes.List(route, buffer)])];
            for (var step = 0; step < 20; step++)
            {
                var before = Listed();
                rebuild.Apply();
                var after = Listed();
                var wells = after.SelectMany(route => route).ToList();
                changes += wells.SequenceEqual(before.SelectMany(route => route)) ? 0 : 1;
                Assert.That(wells, Is.Unique.And.SupersetOf(flat.DueWells), instance.Name);
                Assert.That(wells.TrueForAll(well => flat.IsOpen(well, 0)), instance.Name);
                var volume = wells.Sum(well => instance.Wells[well - 1].Volume);
                Assert.That(routes.Volume, Is.EqualTo(volume / flat.LargestVolume).Within(1e-5), instance.Name);
                foreach (var (route, own) in after.Index())
                {
                    var overtime = (Minutes(instance, own) - plan.Working[route].Shift) / flat.LongestShift;
                    if (overtime < 1)
                        Assert.That(routes.Overtime[route], Is.EqualTo(overtime).Within(1e-5), instance.Name);
                }

                if (step % 2 == 0)
                {
                    routes.Undo();
                    Assert.That(Listed(), Is.EqualTo(before), instance.Name);
                }

                routes.Checkpoint();
            }
        }

        Assert.That(changes, Is.GreaterThan(300));
    }

    [Test]
    public void JugglingAloneKeepsEveryRuleAndReachesNearlyEveryTinyOptimum()
    {
        var (fields, optima, improved) = (0, 0, 0);
        foreach (var (plan, rng) in Starts(mostWells: 8))
        {
            // Only the due wells and one well of each route stay, so that there is something to find.
            foreach (var tour in plan.Working)
            {
                for (var i = tour.Count; i > 1; i--)
                {
                    if (!plan.IsNeeded(tour[i], 0) && tour.CanSpareWell(plan.Flat.Detour(tour[i - 1], tour[i], tour[i + 1])))
                        plan.RemoveAt(tour, i);
                }
            }

            var (instance, start) = (plan.Flat.Instance, plan.Volume());
            var juggler = new Juggler(plan, rng);
            juggler.Begin(TypicalVisit.Guess(plan.Flat));
            for (var batch = 0; batch < 30; batch++)
                juggler.Run(100, heat: 1, batch / 30.0);
            var optimum = BruteForce.Optimum(instance).Value;
            Assert.That(plan.IsValid() && plan.Volume() <= optimum + 1e-9, instance.Name);
            fields++;
            optima += plan.Volume() >= optimum - 1e-9 ? 1 : 0;
            improved += plan.Volume() > start ? 1 : 0;
        }

        Assert.That(improved, Is.GreaterThan(20));

        // A well that is nearly dry does not pay for its time, and is left to the packing that follows.
        Assert.That(optima, Is.GreaterThanOrEqualTo(0.9 * fields));
    }

    // Together the wells take 7.07 + 15.81 + 14.14 = 37.02 minutes. So they need a route each: to fit, or as neither vehicle may idle.
    [TestCase(30, true)]
    [TestCase(100, false)]
    public void TwoWellsThatAreCheaperTogetherStillGetARouteEach(double shift, bool allowIdle)
    {
        Well[] wells = [new("a", 18, 0, 0) { Position = new(-5, 5) }, new("b", 44, 0, 0) { Position = new(-10, -10) }];
        var instance = new Instance("", 1, 2, shift, wells, new EuclideanTravel(1), new Position(0, 0), allowIdle);
        var plan = new WorkingPlan(new FlatInstance(instance));
        var juggler = new Juggler(plan, new Rng(1));
        juggler.Begin(TypicalVisit.Guess(plan.Flat));
        juggler.Run(3000, heat: 0.1, progress: 0);
        Assert.That(plan.Tours.Select(tour => tour.Volume), Is.EquivalentTo([18.0, 44.0]));
    }

    [Test]
    public void WarmJugglingAllocatesNothing()
    {
        var plan = Start(Field(100, 1, 3));
        var juggler = new Juggler(plan, new Rng(1));
        var visit = TypicalVisit.Of(plan);
        juggler.Begin(visit);
        juggler.Run(5000, heat: 1, progress: 0);

        var before = GC.GetAllocatedBytesForCurrentThread();
        juggler.Begin(visit);
        var hasChanged = juggler.Run(5000, heat: 1, progress: 0.5);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.That(hasChanged);
        Assert.That(allocated, Is.Zero);
    }

    private static double Minutes(Instance instance, int[] route) =>
        route.Length == 0
            ? 0
            : route.Prepend(0).Zip(route.Append(0), instance.Minutes).Sum() + route.Sum(well => instance.Wells[well - 1].Service);

    private static IEnumerable<(WorkingPlan, Rng)> Starts(int mostWells) =>
        from seed in Enumerable.Range(0, TinyInstances.Scaled(400))
        from instance in new[] { TinyInstances.Draw(seed, mostWells, mostDays: 1), TinyInstances.DrawWeek(seed, mostWells, mostDays: 1) }
        where Juggler.Suits(new FlatInstance(instance))
        let plan = Start(instance)
        where plan is not null
        select (plan, new Rng(seed));

    private static WorkingPlan Start(Instance instance)
    {
        if (Solve("search", instance, OneThread with { Iterations = 5 }) is not { Volume: > 0 } found)
            return null;
        var plan = new WorkingPlan(new FlatInstance(instance));
        foreach (var (tour, wells) in plan.Tours.Zip(SiteRoutes.Of(instance, found)))
            plan.Assign(tour, wells);
        return plan;
    }
}
