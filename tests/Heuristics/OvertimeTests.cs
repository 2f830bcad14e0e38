using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class OvertimeTests
{
    [Test]
    public void NoMoveLosesMoreThanItsAllowanceOrBreaksARuleAboutWells()
    {
        var changes = 0;
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(150)))
        {
            var instance = TinyInstances.DrawWeek(seed, mostWells: 14, mostDays: 9).With(allowIdle: true);
            var working = new WorkingPlan(new FlatInstance(instance));
            if (working.Working.Length == 0 || Solve("search", instance, OneThread with { Iterations = 50 }) is not { Volume: > 0 } start)
                continue;
            foreach (var (tour, wells) in working.Tours.Zip(SiteRoutes.Of(instance, start)))
                working.Assign(tour, wells);

            var (plan, random) = (new LoosePlan(working, () => false), new Random(seed));
            plan.Load();
            foreach (var route in plan.Routes)
                route.Tariff = new Tariff(Price: random.NextSingle(), Stiffness: 0.2f, Fine: 0.1f, Grace: 0.05f, Least: 0.05f);
            double Over(Tour tour) => (Minutes(instance, tour) - tour.Shift) / working.Flat.LongestShift;
            double Merit() =>
                working
                    .Working.Zip(plan.Routes, (tour, route) =>
                        (tour.Volume / working.Flat.LargestVolume) - route.Tariff.For((float)Over(tour))
                    )
                    .Sum();

            var (moves, merit) = (new Moves(plan, leeway: 1), Merit());
            for (var step = 0; step < 400; step++)
            {
                var (route, allowance) = (plan.Routes[random.Next(plan.Routes.Length)], random.Next(3) * random.NextSingle() / 2);
                var gap = random.Next(route.Count + 1);
                if (step % 10 == 0)
                    moves.Visits.TryDrop(route, gap, allowance);
                else
                    moves.Try(new Offer(route, gap, random.Next(2), random.Next(1, plan.Field.Count), allowance, (uint)random.NextInt64()));

                // Storing asserts that each well is ready for each of its visits.
                plan.Store();
                var after = Merit();
                Assert.That(after >= merit - allowance - 1e-3 && working.Overdue == 0, $"{instance.Name}, step {step}");
                (changes, merit) = (changes + (after != merit ? 1 : 0), after);
            }
        }

        Assert.That(changes, Is.GreaterThan(2000));
    }

    [Test]
    public void SmallMovesImproveOnRuinAndRebuildAloneWhereRoutesAreMany()
    {
        var instance = FieldGenerator.Generate(FieldShape.Named("big-fleet").Recipe(seed: 5) with { Wells = 500, Vehicles = 5 });
        double? Volume(SearchParts parts) =>
            new SearchSolver(new SearchSettings { Parts = parts }).Solve(instance, OneThread with { Iterations = 40_000 }).Plan.Volume;
        Assert.That(Volume(SearchParts.All), Is.GreaterThan(1.003 * Volume(SearchParts.All & ~SearchParts.SmallMoves)));
    }

    [Test]
    public void WarmMovesAllocateNothing([Values] bool roads)
    {
        var flat = new FlatInstance(Field(100, 6, 2, roads: roads));
        var annealer = new Annealer(flat, new Rng(1), SearchSettings.Default);
        annealer.Begin(Untimed(flat));
        var search = new OvertimeSearch(annealer.Plan, new Tariffs(flat, annealer.Visit), annealer.Visit, new Rng(1), () => false);
        search.Begin();
        search.Run(200_000, heat: 0.1);

        var before = GC.GetAllocatedBytesForCurrentThread();
        search.Run(100_000, heat: 0.1);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void LegsWithoutATableTakeTheInstancesMinutes([Values] bool onGlobe, [Values] bool endsElsewhere)
    {
        var random = new Random(1);
        Position Draw() => new(-37 + random.NextDouble(), -5 + random.NextDouble());
        var wells = Enumerable.Range(1, 700).Select(well => new Well($"{well}", 1, 1, 1) { Position = Draw() }).ToArray();
        Travel travel = onGlobe ? new GeographicTravel(40, 1.3) : new EuclideanTravel(200);
        var instance = new Instance("", 1, 1, 480, wells, travel, Draw(), endDepot: endsElsewhere ? Draw() : null);
        int[] sites = [0, .. Enumerable.Range(1, wells.Length).Reverse()];
        var legs = new Legs(new FlatInstance(instance), sites);
        for (var well = 1; well < sites.Length; well++)
        {
            foreach (var (from, to) in new[] { (0, well), (well, 0), (well, random.Next(1, sites.Length)) })
                Assert.That(480 * legs[from, to], Is.EqualTo(instance.Minutes(sites[from], sites[to])).Within(0.02));
        }
    }

    // A missing road counts as four shifts.
    private static double Minutes(Instance instance, Tour tour) =>
        Enumerable
            .Range(1, tour.Count == 0 ? 0 : tour.Count + 1)
            .Sum(i =>
                Math.Min(4 * (instance.Shift + 1e-6), instance.Minutes(tour[i - 1], tour[i]))
                + (i > tour.Count ? 0 : instance.Wells[tour[i] - 1].Service)
            );
}
