using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class PatchTests
{
    [TestCase(1, 45, 2)]
    [TestCase(5, 7, 3)]
    [TestCase(3, 2, 4)]
    [TestCase(60, 1, 2)]
    [TestCase(9, 4, 1)]
    public void ASweepGivesEveryRouteOneTurn(int days, int vehicles, int threads)
    {
        // Visits of 4,500 different wells make at least three parts.
        var plan = new WorkingPlan(new FlatInstance(Field(4500, days, vehicles)));
        for (var well = 1; well <= 4500; well++)
            plan.Insert(plan.Tours[well % plan.Tours.Length], 1, well);

        var (sweep, patches) = (new Sweep(plan, threads, new Rng(days)), new List<Patch>());
        for (var rounds = sweep.RoundsLeft; rounds > 0; rounds--)
            patches.AddRange(sweep.NextRound());
        Assert.That(sweep.RoundsLeft, Is.Zero);
        Assert.That(patches, Has.Count.GreaterThan(2));
        Assert.That(patches.Sum(patch => patch.Routes), Is.EqualTo(days * vehicles));
        Assert.That(patches.Sum(patch => patch.Visits), Is.EqualTo(4500));
    }
}
