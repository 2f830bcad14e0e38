using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Walks;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Tests;

/// <summary>Every bound on a plan rests on a bound on the best route.</summary>
[Parallelizable(ParallelScope.All)]
public class PricingTests
{
    private static IEnumerable<(ExactRules Rules, double[] Prize, Random Random)> Questions(int first, int count)
    {
        foreach (var seed in Enumerable.Range(first, TinyInstances.Scaled(count)))
        {
            var (rules, random) = (new ExactRules(TinyInstances.DrawRoute(seed, mostWells: 6, isTwoWay: false)), new Random(seed));
            double Prize(double volume, int well) =>
                well == 0 ? 0
                : !rules.IsOpen(well, 0) ? double.NegativeInfinity
                : volume - (random.Next(3) * 0.3 * random.NextDouble() * rules.Flat.LargestVolume);
            yield return (rules, [.. rules.Flat.Volume.Select(Prize)], random);
        }
    }

    private static WalkMemory Remembering(ExactRules rules, int wells)
    {
        var memory = new WalkMemory(rules.Flat.Sites);
        if (wells > 0)
            memory.RememberNeighbours(rules.Flat, [.. Enumerable.Range(1, rules.Flat.Sites - 1)], wells);
        return memory;
    }

    private static Toll DrawToll(ExactRules rules, Random random, double share) =>
        new(
            [.. Enumerable.Range(1, rules.Flat.Sites - 1).OrderBy(_ => random.Next()).Take(random.Next(2, 4))],
            [.. Enumerable.Range(0, rules.Flat.Sites).Select(_ => random.Next(2) == 0)],
            share * random.NextDouble() * rules.Flat.LargestVolume
        );

    // What a route earns if no toll is ever forgotten.
    private static double Surely(int[] route, double[] prize, List<Toll> tolls) =>
        route.Sum(well => prize[well]) - tolls.Where(toll => route.Intersect(toll.Wells).Count() > 1).Sum(toll => toll.Price);

    [Test]
    public void NoRouteEarnsMoreThanTheBestWalk()
    {
        var (usable, close) = (0, 0);
        foreach (var (rules, prize, random) in Questions(70_000, 1500))
        {
            var (instance, remembered) = (rules.Flat.Instance, random.Next(7));
            var rate = random.Next(4) * random.NextDouble() * rules.Flat.LargestVolume / instance.Shift;
            var field = new WalkField(rules, rate, fineness: 1 + random.Next(4));
            if (!field.IsUsable)
                continue;

            var walks = new BestWalks();
            var rates = new Rates(Charge: random.Next(3) * random.NextDouble() * rules.Flat.LargestVolume / instance.Shift, Poor: rate);
            Assert.That(walks.Fill(new WalkGraph(field, Remembering(rules, remembered)), prize, rates, () => false));
            foreach (var shift in new[] { instance.Shift, 0.6 * instance.Shift })
            {
                var best = BruteForce
                    .Routes(instance)
                    .Where(route => rules.Fits(route, shift))
                    .Select(route => route.Sum(well => prize[well]))
                    .Append(0)
                    .Max();
                Assert.That(walks.Earnings(shift), Is.GreaterThanOrEqualTo(best), instance.Name);
                usable++;
                close += walks.Earnings(shift) <= (1.01 * best) + (rate * shift) ? 1 : 0;
            }
        }

        Assert.That(close, Is.GreaterThan(usable / 2).And.GreaterThan(1000));
    }

    [Test]
    public void TheSearchForFittingWalksFindsTheBestRoute()
    {
        var met = 0;
        foreach (var (rules, prize, random) in Questions(75_000, 1500))
        {
            var instance = rules.Flat.Instance;
            double Rate() => random.Next(3) * random.NextDouble() * rules.Flat.LargestVolume / instance.Shift;
            var (rates, shift) = (new Rates(Charge: 2 * Rate(), Poor: Rate()), instance.Shift * (random.Next(2) == 0 ? 1 : 0.7));
            var (field, table) = (new WalkField(rules, rates.Poor, fineness: 1 + random.Next(2)), new BestWalks());
            if (!field.IsUsable)
                continue;

            table.Fill(new WalkGraph(field, Remembering(rules, random.Next(4))), prize, rates, () => false);
            var routes = BruteForce.Routes(instance).Where(route => rules.Fits(route, shift));
            var best = routes.Select(route => route.Sum(well => prize[well])).Append(0).Max();
            var mayCircle = random.Next(3) == 0;
            var search = new FittingWalks(table, prize, shift, mayCircle, random.Next(2) * rules.Flat.LargestVolume, 1 + random.Next(5));
            if (!search.Search(known: 0, mostMoves: 100_000, () => false))
                continue;

            var tolerance = 1e-9 * rules.Flat.LargestVolume;
            Assert.That(search.Best, Is.GreaterThanOrEqualTo(best - tolerance), instance.Name);
            Assert.That(search.Found.Select(rules.Minutes), Has.All.LessThanOrEqualTo(shift + 1e-5), instance.Name);
            if (mayCircle || rates.Poor > 0)
                continue;
            Assert.That(search.Best, Is.EqualTo(best).Within(tolerance), instance.Name);
            met += best > 0 ? 1 : 0;
        }

        Assert.That(met, Is.GreaterThan(100));
    }

    [Test]
    public void ASearchForFittingWalksThatRunsOutOfMovesSaysSo()
    {
        var rules = new ExactRules(FieldGenerator.Generate(new FieldRecipe("thirty", 30, 1, 1, FieldLayout.Uniform, 1)));
        var table = new BestWalks();
        table.Fill(new WalkGraph(new WalkField(rules, leastRate: 0), Remembering(rules, 3)), rules.Flat.Volume, default, () => false);
        var search = new FittingWalks(table, rules.Flat.Volume, rules.Flat.LongestShift, mayCircle: false, behind: 0, most: 1);
        Assert.That(search.Search(known: 0, mostMoves: 5, () => false), Is.False);
    }

    [Test]
    public void LabelsFindTheBestRouteWithTollsAndClosedLegs([Values] bool isGuided)
    {
        foreach (var (rules, prize, random) in Questions(80_000, 1200))
        {
            var (instance, sites) = (rules.Flat.Instance, rules.Flat.Sites);
            var closed = random.Next(3) == 0 ? Enumerable.Range(0, sites * sites).Where(_ => random.Next(6) == 0).ToHashSet() : null;
            List<Toll> tolls = [.. Enumerable.Range(0, sites > 3 ? random.Next(12) : 0).Select(_ => DrawToll(rules, random, share: 0.4))];

            // A toll is due if two of its wells have nothing but its keepers between them.
            bool Pays(int[] route, Toll toll) =>
                route
                    .Index()
                    .Any(from =>
                        toll.Wells.Contains(from.Item)
                        && toll.Wells.Contains(
                            route.Skip(from.Index + 1).FirstOrDefault(well => toll.Wells.Contains(well) || !toll.Keepers[well])
                        )
                    );
            bool IsOpen(int[] route) =>
                route.Prepend(0).Zip(route.Append(0)).All(leg => closed?.Contains((leg.First * sites) + leg.Second) != true);
            double Earns(int[] route) => route.Sum(well => prize[well]) - tolls.Where(toll => Pays(route, toll)).Sum(toll => toll.Price);
            var routes = BruteForce.Routes(instance).Where(IsOpen).ToList();
            var (best, sure) = (
                routes.Select(Earns).Append(double.NegativeInfinity).Max(),
                routes.Select(route => Surely(route, prize, tolls)).Append(double.NegativeInfinity).Max()
            );

            var floor = (double.IsFinite(best) ? best : 0) - ((random.NextDouble() - 0.2) * rules.Flat.LargestVolume);
            var problem = new PricingProblem(prize, floor, instance.Shift) { ClosedLegs = closed, Tolls = tolls };
            var field = new WalkField(rules, leastRate: null);
            var tolerance = 1e-9 * rules.Flat.LargestVolume;
            Priced Price(int remembered, bool isHasty) =>
                new ExactPricer(rules).Price(
                    problem,
                    Remembering(rules, remembered),
                    isGuided && field.IsUsable ? new WalkGraph(field, Remembering(rules, remembered), 2) : null,
                    isHasty,
                    () => false
                );

            var full = Price(sites, isHasty: false);

            // A route that dodges a toll by way of a well with no prize may be charged all the same.
            Assert.That(full.Bound, Is.InRange(Math.Max(sure, floor) - tolerance, Math.Max(best, floor) + tolerance), instance.Name);
            Assert.That(full.Routes.Select(Earns).Append(floor).Max(), Is.EqualTo(full.Bound).Within(tolerance), instance.Name);
            Assert.That(
                Price(random.Next(3), isHasty: random.Next(2) == 0).Bound,
                Is.GreaterThanOrEqualTo(full.Bound - tolerance),
                instance.Name
            );
        }
    }

    [Test]
    public void AListHasEverySetOfWellsAboveTheFloor([Values] bool isGuided)
    {
        var listed = 0;
        foreach (var (rules, prize, random) in Questions(90_000, 600).Where(question => question.Rules.Flat.Sites > 3))
        {
            var (instance, sites) = (rules.Flat.Instance, rules.Flat.Sites);
            List<Toll> tolls = [.. Enumerable.Range(0, random.Next(12)).Select(_ => DrawToll(rules, random, share: 0.2))];
            var routes = BruteForce.Routes(instance).ToList();
            var floor =
                routes.Select(route => Surely(route, prize, tolls)).Append(0).Max() - (random.NextDouble() * rules.Flat.LargestVolume);
            var (field, memory) = (new WalkField(rules, leastRate: null), Remembering(rules, random.Next(1, sites)));

            var list = new ExactPricer(rules).List(
                new PricingProblem(prize, floor, instance.Shift) { Tolls = tolls },
                memory,
                isGuided && field.IsUsable ? new WalkGraph(field, memory) : null,
                mostLabels: 10_000,
                () => false
            );
            static string Set(int[] route) => string.Join(' ', route.Order());
            Assert.That(
                list.Select(Set),
                Is.EquivalentTo(routes.Where(route => Surely(route, prize, tolls) > floor).Select(Set).Distinct()),
                instance.Name
            );
            listed += list.Length;
        }

        Assert.That(listed, Is.GreaterThan(1000));
    }

    [Test]
    public void PricingStaysValidWhenAWalkRunsAwayInTheSecondHalfOfTheShift([Range(1, 2)] int seed)
    {
        // One pad 400 minutes out leaves 200 for service. Twelve quick wells invite endless cycles, and the best route is a subset sum.
        var random = new Random(seed);
        var slow = Enumerable.Range(0, 16).Select(_ => random.Next(1_500_000, 4_000_000)).ToList();
        var wells = Enumerable
            .Repeat((Volume: 400_000.0, Service: 3.3), 12)
            .Concat(slow.Select(volume => (Volume: (double)volume, Service: volume / 1e5)))
            .Select((well, i) => new Well($"{i}", well.Volume, well.Service, 0) { Position = new Position(400, 0) });
        var rules = new ExactRules(new Instance("pad", 1, 1, 1000, wells, new EuclideanTravel(1), new Position(0, 0)));
        var best = slow.Aggregate(new List<int> { 0 }, (sums, volume) =>
                [.. sums, .. sums.Select(sum => sum + volume).Where(sum => sum <= 20_000_000)]
            )
            .Max(sum => sum + (400_000 * Math.Min(12, (20_000_000 - sum) / 330_000)));

        var problem = new PricingProblem(rules.Flat.Volume, best - 2000, 1000);
        Assert.That(
            new ExactPricer(rules).Price(problem, Remembering(rules, 4), guide: null, isHasty: false, () => false).Bound,
            Is.GreaterThanOrEqualTo(best)
        );
    }
}
