using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class MendingTests
{
    [Test]
    public void ANarrowScopeChangesItsOwnRoutesAlone()
    {
        var changes = 0;
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(150)))
        {
            // A due well that loses its visit may go to any route.
            var week = TinyInstances.DrawWeek(seed, mostWells: 14, mostDays: 9).With(allowIdle: true);
            var annealer = Begin(week.With(week.ShiftRows(), week.Wells.Select(well => well with { DueDay = null })));
            var (plan, random) = (annealer.Plan, new Random(seed));
            int[] chosen = [.. Enumerable.Range(0, plan.Working.Length).Where(_ => random.Next(2) == 0)];
            var before = Tour.ToRoutes(plan.Working);
            annealer.Scope.Narrow(chosen);
            annealer.Run(300, heat: 1, progress: 0);

            var changed = Enumerable.Range(0, before.Length).Where(i => !plan.Working[i].Wells.SequenceEqual(before[i])).ToList();
            Assert.That(changed, Is.SubsetOf(chosen), week.Name);
            changes += changed.Count;
        }

        Assert.That(changes, Is.GreaterThan(100));
    }

    [Test]
    public void AWellIsOpenInScopeIfNoVisitOutsideIsTooNear()
    {
        var instance = Field(60, 9, 2);
        var annealer = Begin(instance);
        int[] chosen = [4, 5, 6, 9, 13];
        annealer.Scope.Narrow(chosen);
        var outside = annealer.Plan.Working.Where(tour => !chosen.Contains(tour.Index)).ToList();
        foreach (var (day, site) in Enumerable.Range(0, 9).SelectMany(_ => Enumerable.Range(1, 60), (day, site) => (day, site)))
        {
            var well = instance.Wells[site - 1];
            var isFree = !outside.Exists(tour => tour.Wells.Contains(site) && Math.Abs(tour.Day - day) <= well.RefillDays);
            var expected = isFree && day + 1 >= well.FirstDay && chosen.Any(route => route / 2 == day);
            Assert.That(annealer.Scope.IsOpen(site, day), Is.EqualTo(expected), $"well {site}, day {day}");
        }
    }

    [Test]
    public void WarmIterationsInANarrowScopeAllocateNothing()
    {
        var annealer = Begin(Field(100, 6, 2));
        annealer.Scope.Narrow([0, 1, 2, 3, 4, 5]);
        annealer.Run(30_000, 0.4, 0);

        int[] fewer = [2, 3, 4];
        var before = GC.GetAllocatedBytesForCurrentThread();
        annealer.Scope.Narrow(fewer);
        annealer.Run(2_000, 0.4, 0.5);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void ARunThatMendsMeetsDueDaysAndRepeats()
    {
        var field = Field(90, 8, 2);
        var wells = field.Wells.Select((well, i) => well with { DueDay = i % 6 == 0 ? 3 + (i % 5) : null });
        var instance = field.With(field.ShiftRows(), wells);
        var options = new SolveOptions { Iterations = 200_000, Threads = 2 };
        Plan With(SearchParts parts) => new SearchSolver(new SearchSettings { Parts = parts }).Solve(instance, options).Plan;
        var plan = With(SearchParts.All);
        Assert.That(Checker.Check(instance, plan).BrokenRules, Is.Empty);
        Assert.That(RoutesOf(With(SearchParts.All)), Is.EqualTo(RoutesOf(plan)));
        Assert.That(RoutesOf(With(SearchParts.All & ~SearchParts.Mending)), Is.Not.EqualTo(RoutesOf(plan)));
    }

    private static Annealer Begin(Instance instance)
    {
        var flat = new FlatInstance(instance);
        var annealer = new Annealer(flat, new Rng(1), SearchSettings.Default);
        annealer.Begin(Untimed(flat));
        return annealer;
    }
}
