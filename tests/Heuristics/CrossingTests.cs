using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class CrossingTests
{
    [Test]
    public void ALongRouteThatIsNotBredGetsOneAnnealing()
    {
        var (field, unbred) = (OneWay(LongRoutes(400, 1, seed: 3), new Random(3)), SearchParts.All & ~SearchParts.Breeding);
        var plan = Search(field, unbred, 3000);
        Assert.That(plan.Days[0].Routes[0].Wells, Has.Count.InRange(100, 350));
        Assert.That(RoutesOf(plan), Is.EqualTo(RoutesOf(Search(field, unbred & ~SearchParts.Population, 3000))));
    }

    [Test]
    public void AChildThatTakesEveryCycleHasTheDonorsLegs([Range(1, 4)] int vehicles)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (flat, parent, donor, cycles) = Parents(seed, vehicles);
            var child = new Child(flat, Crossover.FindNeighbours(flat, () => false));
            child.Become(LegsOf(parent), [.. cycles.SelectMany(cycle => cycle)], price: 0);
            Assert.That(
                Legs(Enumerable.Range(0, vehicles).Select(rank => child.WellsOf(rank).ToArray())),
                Is.EquivalentTo(Legs(Tour.ToRoutes(donor.Tours)))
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
            var (instance, child) = (flat.Instance, new Child(flat, Crossover.FindNeighbours(flat, () => false)));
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
                Assert.That(routes, Has.All.Matches<int[]>(route => Minutes(route) <= Minutes(Enumerable.Reverse(route)) + 1e-9));
                Assert.That(wells, Is.Unique);
                Assert.That(child.Volume, Is.EqualTo(wells.Sum(well => instance.Wells[well - 1].Volume)));
                Assert.That(Enumerable.Range(0, vehicles).Select(child.MinutesOf), Is.EqualTo(minutes.OrderDescending()).Within(1e-9));
                children++;
            }
        }

        Assert.That(children, Is.GreaterThan(100));
    }

    [Test]
    public void BreedingBeatsAnnealingAloneOnALongRoute([Values] bool oneWay)
    {
        var instance = oneWay ? OneWay(LongRoutes(400, 1, seed: 3), new Random(3)) : LongRoutes(400, 1, seed: 3);
        Assert.That(
            Search(instance, SearchParts.All, 6000).Volume,
            Is.GreaterThan(Search(instance, SearchParts.All & ~SearchParts.Breeding, 6000).Volume)
        );
    }

    // Each pair of sites has a road in one direction only. Breeding alone ends about 5 % lower on such fields.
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
        var annealed = Search(instance, SearchParts.All & ~SearchParts.Breeding, 40_000).Volume;
        Assert.That(Search(instance, SearchParts.All, 40_000).Volume, Is.GreaterThan(0.98 * annealed));
    }

    // In the longer run, juggled plans follow the bred ones.
    [TestCase(120, 6000)]
    [TestCase(60, 80_000)]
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
        var flat = new FlatInstance(LongRoutes(150, 2, seed: 5));
        var budget = Untimed(flat);
        var annealer = new Annealer(flat, new Rng(1), SearchSettings.Default);
        var parents = new[] { new Snapshot(flat), new Snapshot(flat) };
        foreach (var parent in parents)
        {
            annealer.Plan.Clear();
            annealer.Begin(budget);
            annealer.Run(20, 0.5, 0);
            parent.Keep(annealer.Best.Tours, annealer.Best.Volume);
        }

        var crossover = new Crossover(annealer.Plan, Crossover.FindNeighbours(flat, () => false), new Rng(2));
        int Children(int crossings)
        {
            var children = 0;
            for (var i = 0; i < crossings; i++)
            {
                if (!crossover.Cross(parents[i % 2], parents[1 - (i % 2)], annealer.Visit))
                    continue;
                annealer.Begin(budget);
                annealer.Run(2, 0.06, 0.5);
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

    private static Plan Search(Instance field, SearchParts parts, int iterations) =>
        new SearchSolver(new SearchSettings { Parts = parts }).Solve(field, OneThread with { Iterations = iterations }).Plan;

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
    private static (FlatInstance, WorkingPlan Parent, WorkingPlan Donor, List<Swap[]> Cycles) Parents(int seed, int vehicles, bool oneWay = false)
    {
        var random = new Random(seed);
        var field = FieldGenerator.Generate(new FieldRecipe("", 2 + random.Next(30), 1, vehicles, FieldLayout.Clustered, seed));
        var endDepot = seed % 2 == 0 ? null : field.Wells[0].Position;
        var instance = new Instance("", 1, vehicles, 480, field.Wells, field.Travel, field.Depot, endDepot: endDepot);
        var flat = new FlatInstance(oneWay ? OneWay(instance, random) : instance);
        WorkingPlan Draw()
        {
            var plan = new WorkingPlan(flat);
            foreach (var well in Enumerable.Range(1, flat.Sites - 1).Where(_ => random.Next(4) > 0))
            {
                var tour = plan.Tours[random.Next(vehicles)];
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

    private static LegSet LegsOf(WorkingPlan plan)
    {
        var legs = new LegSet(plan.Flat.Sites, plan.Tours.Length);
        legs.Load(plan.Tours);
        return legs;
    }

    private static IEnumerable<(int, int)> Legs(IEnumerable<int[]> routes) =>
        routes.SelectMany(route => route.Prepend(0).Zip(route.Append(0), (a, b) => (Math.Min(a, b), Math.Max(a, b))));
}
