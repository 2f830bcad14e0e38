using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Sequencing;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class SequencingTests
{
    [Test]
    public void WithEveryRouteAndStateTheSequenceIsOptimal()
    {
        // Off the roads a route still fits without its unready wells, and the sequencer leaves due days and idle vehicles to the repair.
        var instances = Enumerable
            .Range(0, 400)
            .Select(seed => TinyInstances.DrawWeek(seed, mostWells: 5, mostDays: 6))
            .Where(drawn => drawn.AllowIdle && drawn.Travel is EuclideanTravel)
            .Select(drawn => drawn.With([.. drawn.ShiftRows()], drawn.Wells.Select(well => well with { DueDay = null })))
            .ToList();
        Assert.That(instances, Has.Count.GreaterThan(100));
        foreach (var instance in instances)
        {
            var flat = new FlatInstance(instance);
            var plan = new WorkingPlan(flat);
            var stock = BruteForce.Routes(instance).Where(wells => wells.Length > 0).Select(wells => Stocked(flat, wells)).ToArray();
            new Sequencer(plan, new Rng(1)).Arrange(stock, new Snapshot(flat), width: 4096, () => false);
            Assert.That(plan.IsValid(), instance.Name);
            Assert.That(plan.Volume(), Is.EqualTo(BruteForce.Optimum(instance)).Within(1e-9).Percent, instance.Name);
        }
    }

    [Test]
    public void TheBeamKeepsTheBestStepIntoEachOfTheBestStates([Values(1, 7, 500)] int width)
    {
        var (beam, random) = (new Beam(width), new Random(width));
        for (var turn = 0; turn < 20; turn++)
        {
            var steps = Enumerable.Range(0, 300).Select(i => new Step((ulong)random.Next(100), 0, i, 0));
            var offers = steps.Select(step => (Step: step, Merit: random.NextDouble())).ToList();
            foreach (var (step, merit) in offers.Where(offer => offer.Merit > beam.Bar))
                beam.Offer(step, merit);
            var best = offers.OrderByDescending(offer => offer.Merit).Select(offer => offer.Step).DistinctBy(step => step.Key).Take(width);
            Assert.That(beam.Take(), Is.EqualTo(best));
        }
    }

    [Test]
    public void ADrawHoldsEachRouteOfItsGuideAndNoneThatAnotherCovers()
    {
        var flat = new FlatInstance(Field(25, 10, 1));
        var guide = new Snapshot(flat);
        guide.Keep(SiteRoutes.Of(flat.Instance, Solve("g1", flat.Instance, OneThread with { Iterations = 1 })), flat);
        var drawn = new RouteStock(flat).Draw(guide, 200, new Rng(1));
        Assert.That(drawn, Has.Length.GreaterThan(flat.Routes));
        foreach (var tour in guide.Tours)
            Assert.That(drawn.Any(route => !tour.Wells.ToArray().Except(route.Wells).Any()));
        foreach (var route in drawn)
        {
            Assert.That(Stocked(flat, route.Wells).Minutes, Is.EqualTo(route.Minutes).Within(1e-9).And.AtMost(flat.LongestShift));
            Assert.That(drawn.Count(other => !route.Wells.Except(other.Wells).Any()), Is.EqualTo(1));
        }
    }

    [Test]
    public void SearchPlansAwkwardTinyFieldsOverManyDaysOptimally([Values] bool realWeek)
    {
        Func<int, int, int, Instance> draw = realWeek ? TinyInstances.DrawWeek : TinyInstances.Draw;
        foreach (var instance in Enumerable.Range(0, 150).Select(seed => draw(seed, 4, 20)).Where(instance => instance.Days >= 14))
        {
            var (plan, optimum) = (Solve("search", instance, OneThread with { Iterations = 20_000 }), BruteForce.Optimum(instance));
            AssertConsistent(instance, plan, optimum);
            Assert.That(plan.Volume ?? -1, Is.EqualTo(optimum ?? -1).Within(1e-9).Percent, instance.Name);
        }
    }

    private static StockRoute Stocked(FlatInstance flat, int[] wells)
    {
        int[] stops = [0, .. wells, 0];
        var minutes = stops.Zip(stops.Skip(1), flat.Instance.Minutes).Sum() + wells.Sum(well => flat.Instance.Wells[well - 1].Service);
        return new StockRoute(wells.Aggregate(0UL, (sites, well) => sites | (1UL << well)), wells, minutes);
    }
}
