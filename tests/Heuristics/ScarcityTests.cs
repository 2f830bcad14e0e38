using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;

namespace PrpUmp.Tests;

public class ScarcityTests
{
    // The route collects 10 in 20 minutes, and 0.7 of that is 0.35 a minute. The third best of the other wells has the given yield.
    [TestCase(0.35, 1)]
    [TestCase(0.175, 0.5)]
    [TestCase(0.001, Scarcity.Least)]
    [TestCase(5, Scarcity.Most)]
    public void ScarcityFollowsWhatTheWellsLeftOverYield(double yield, double scarcity)
    {
        Well[] wells =
        [
            new("visited", 10, 0, 0) { Position = new(10, 0) },
            .. new[] { 9 * yield, 2 * yield, yield, yield / 2 }.Select(
                (perMinute, i) => new Well($"{i}", 4 * perMinute, 4, 0) { Position = new(0, 0) }
            ),
        ];
        var plan = new WorkingPlan(new FlatInstance(new Instance("", 1, 1, 20, wells, new EuclideanTravel(1), new Position(0, 0))));
        plan.Insert(plan.Tours[0], 1, 1);
        Assert.That(Scarcity.Of(plan), Is.EqualTo(scarcity).Within(1e-6));
    }
}
