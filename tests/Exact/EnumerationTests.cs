using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class EnumerationTests
{
    [Test]
    public void EqualsBruteForceOverLongerHorizons()
    {
        foreach (var instance in Enumerable.Range(5000, 400).Select(seed => TinyInstances.Draw(seed, mostWells: 7, mostDays: 8)))
            AssertProves(Solve("exact", instance), BruteForce.Optimum(instance));
    }

    [Test]
    public void EqualsBruteForceOnTheSmallerShippedInstances(
        [Values("I05-1-1", "I10-1-1", "I10-2-1", "I10-2-2", "I14-1-1")] string name
    ) => AssertProves(Solve("exact", Repository.Small(name)), BruteForce.Optimum(Repository.Small(name)));
}
