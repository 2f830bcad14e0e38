using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class CrossingTests
{
    [Test]
    public void AChildThatTakesEveryCycleHasTheDonorsLegs([Range(1, 4)] int vehicles)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (flat, parent, donor, cycles) = Parents(seed, vehicles);
            var child = ChildOf(flat);
            child.Become(LegsOf(parent), [.. cycles.SelectMany(cycle => cycle)], price: 0);
            Assert.That(
                Legs(Enumerable.Range(0, vehicles).Select(rank => child.WellsOf(rank).ToArray())),
                Is.EquivalentTo(Legs(donor.Routes.Select(route => route.Wells.ToArray())))
            );
        }
    }

    [Test]
    public void AChildVisitsNoWellTwiceAndKnowsItsVolumeAndMinutes(
        [Range(1, 4)] int vehicles,
        [Values(0, 0.5, 1e9)] double price,
        [Values] bool oneWay
    )
    {
        var children = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var (flat, parent, _, cycles) = Parents(seed, vehicles, oneWay);
            var (instance, child) = (flat.Instance, ChildOf(flat));
            foreach (var cycle in cycles)
            {
                child.Become(LegsOf(parent), cycle, price);
                int[][] routes = [.. Enumerable.Range(0, vehicles).Select(rank => child.WellsOf(rank).ToArray())];
                var wells = routes.SelectMany(route => route).ToList();
                double Minutes(IEnumerable<int> route) =>
                    route.Any()
                        ? route.Prepend(0).Zip(route.Append(0), instance.Minutes).Sum()
                            + route.Sum(well => instance.Wells[well - 1].Service)
                        : 0;
                var minutes = routes.Select(Minutes);
                Assert.That(routes, Has.All.Matches<int[]>(route => Minutes(route) <= Minutes(Enumerable.Reverse(route)) + 1e-3));
                Assert.That(wells, Is.Unique);
                Assert.That(child.Worth, Is.EqualTo(wells.Sum(well => instance.Wells[well - 1].Volume)));
                Assert.That(Enumerable.Range(0, vehicles).Select(child.MinutesOf), Is.EqualTo(minutes.OrderDescending()).Within(1e-3));
                children++;
            }
        }

        Assert.That(children, Is.GreaterThan(100));
    }

    [Test]
    public void BreedingBeatsAnnealingAloneOnALongRoute([Values] bool oneWay)
    {
        var instance = oneWay ? OneWay(LongRoutes(400, 1, seed: 3), new Random(3)) : LongRoutes(400, 1, seed: 3);
        Assert.That(Bred(instance, 20_000), Is.GreaterThan(Annealed(instance, 20_000)));
    }

    // Each pair of sites has a road in one direction only.
    [Test]
    public void BreedingCostsLittleWhereNoLegCanBeTurned()
    {
        var (field, random) = (LongRoutes(200, 1, seed: 6), new Random(6));
        var minutes = new double[201, 201];
        for (var one = 0; one <= 200; one++)
        {
            for (var other = 0; other < one; other++)
            {
                var (from, to) = random.Next(2) == 0 ? (one, other) : (other, one);
                (minutes[from, to], minutes[to, from]) = (field.Minutes(from, to), double.PositiveInfinity);
            }
        }

        var instance = new Instance("", 1, 1, field.Shift, field.Wells, new MatrixTravel(minutes), field.Depot);
        Assert.That(Bred(instance, 20_000), Is.GreaterThan(0.97 * Annealed(instance, 20_000)));
    }

    [TestCase(120, 6000)]
    [TestCase(60, 20_000)]
    public void BreedingOnTwoThreadsRepeats(int wells, int iterations)
    {
        var instance = LongRoutes(wells, 2, seed: 4);
        var options = OneThread with { Iterations = iterations, Threads = 2 };
        var (first, second) = (Solve("search", instance, options), Solve("search", instance, options));
        Assert.That(SiteRoutes.Of(instance, second), Is.EqualTo(SiteRoutes.Of(instance, first)));
    }

    [Test]
    public void AWarmCrossingAndTheRepairOfItsChildAllocateNothing()
    {
        var annealer = AnnealerOf(LongRoutes(150, 2, seed: 5));
        SavedPlan[] parents = [new(annealer.Plan.Field), new(annealer.Plan.Field)];
        foreach (var parent in parents)
        {
            annealer.Plan.Clear();
            annealer.Begin();
            parent.CopyFrom(annealer.Best);
        }

        var crossover = new Crossover(annealer.Plan, annealer.Evaluator, new Rng(2));
        int Children(int crossings)
        {
            var children = 0;
            for (var i = 0; i < crossings; i++)
            {
                if (!crossover.Cross(parents[i % 2], parents[1 - (i % 2)]))
                    continue;
                annealer.Begin(rescales: false);
                annealer.RuinAndRecreate(2, temperature: 1);
                children++;
            }

            return children;
        }

        Children(1000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var made = Children(50);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.That(made, Is.Positive);
        Assert.That(allocated, Is.Zero);
    }

    private static double Bred(Instance field, int iterations) => Solve("search", field, OneThread with { Iterations = iterations }).Volume.Value;

    private static double Annealed(Instance field, int iterations)
    {
        var annealer = AnnealerOf(field);
        annealer.Begin();
        annealer.Anneal(Untimed(field, iterations), annealer.ScheduleFor(iterations));
        return annealer.Best.Value;
    }

    private static Child ChildOf(Field field) => new(field, [0, .. field.Instance.Wells.Select(well => well.Volume)]);

    // Each direction of each leg is up to half as long again.
    private static Instance OneWay(Instance field, Random random)
    {
        var sites = Enumerable.Range(0, field.Wells.Count + 1).ToList();
        double[][] minutes =
        [
            .. sites.Select(from => sites.Select(to => from == to ? 0 : field.Minutes(from, to) * (1 + (random.NextDouble() / 2))).ToArray()),
        ];
        return new Instance("", 1, field.Vehicles, field.Shift, field.Wells, new MatrixTravel(minutes), field.Depot);
    }

    private static Instance LongRoutes(int wells, int vehicles, int seed)
    {
        var field = FieldGenerator.Generate(new FieldRecipe("", wells, 1, vehicles, FieldLayout.Uniform, seed));
        var shift = 30 * Math.Sqrt(wells) / vehicles;
        return new Instance("", 1, vehicles, shift, field.Wells.Select(well => well with { Service = 0 }), field.Travel, field.Depot);
    }

    // Random routes, some of them empty, that in every other field end away from their start.
    private static (Field, Solution Parent, Solution Donor, List<Swap[]> Cycles) Parents(int seed, int vehicles, bool oneWay = false)
    {
        var random = new Random(seed);
        var field = FieldGenerator.Generate(new FieldRecipe("", 2 + random.Next(30), 1, vehicles, FieldLayout.Clustered, seed));
        var endDepot = seed % 2 == 0 ? null : field.Wells[0].Position;
        var instance = new Instance("", 1, vehicles, 480, field.Wells, field.Travel, field.Depot, endDepot: endDepot);
        var flat = AnnealerOf(oneWay ? OneWay(instance, random) : instance).Plan.Field;
        Solution Draw()
        {
            var plan = new Solution(flat);
            foreach (var well in Enumerable.Range(1, flat.Sites - 1).Where(_ => random.Next(4) > 0))
            {
                var tour = plan.Routes[random.Next(vehicles)];
                plan.Insert(tour, 1 + random.Next(tour.Count + 1), well);
            }

            return plan;
        }

        var (parent, donor, cycles) = (Draw(), Draw(), new List<Swap[]>());
        var differences = new Differences(flat.Sites, vehicles, new Rng(seed));
        differences.Begin(LegsOf(parent), LegsOf(donor));
        for (var swaps = new List<Swap>(); differences.AddCycle(swaps); swaps.Clear())
            cycles.Add([.. swaps]);
        return (flat, parent, donor, cycles);
    }

    private static LegSet LegsOf(Solution plan)
    {
        var legs = new LegSet(plan.Field.Sites, plan.Routes.Length);
        var saved = new SavedPlan(plan.Field);
        saved.Save(plan, 0);
        legs.Load(saved);
        return legs;
    }

    private static IEnumerable<(int, int)> Legs(IEnumerable<int[]> routes) =>
        routes.SelectMany(route => route.Prepend(0).Zip(route.Append(0), (a, b) => (Math.Min(a, b), Math.Max(a, b))));
}
