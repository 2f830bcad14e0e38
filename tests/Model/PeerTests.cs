using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class PeerTests
{
    private static readonly SolveOptions Options = OneThread with { Iterations = 5 };

    private static Instance OneDay(int vehicles, params (double Volume, double X)[] wells) =>
        new(
            "peer",
            1,
            vehicles,
            480,
            wells.Select((well, i) => new Well($"W{i}", well.Volume, 40, 0) { Position = new Position(well.X, i) }),
            new EuclideanTravel(2),
            new Position(0, 0)
        );

    [Test]
    public void ARichWellOutOfReachDoesNotSpoilTheRest() =>
        Assert.That(Solve("ortools-routing", OneDay(1, (5, 5), (6, -5), (99, 900)), Options).Volume, Is.EqualTo(11));

    [Test]
    public void APoorWellGetsAVehicleThatWouldIdle() =>
        Assert.That(Solve("ortools-routing", OneDay(2, (5, 50), (200, 0)), Options).Volume, Is.EqualTo(205));

    [Test]
    public void NoWellThatFitsIsLeftOut([Range(1, 12)] int seed)
    {
        var random = new Random(seed);
        var instance = OneDay(
            random.Next(1, 4),
            [.. Enumerable.Range(0, 12).Select(_ => (Math.Pow(10, random.Next(5)), random.Next(-150, 150)))]
        );
        var routes = SiteRoutes.Of(instance, Solve("ortools-routing", instance, Options));
        var longer =
            from well in Enumerable.Range(1, 12).Except(routes.SelectMany(route => route))
            from route in routes
            from place in Enumerable.Range(0, route.Length + 1)
            select Checker.RouteMinutes(instance, [.. route[..place], well, .. route[place..]]);
        Assert.That(longer, Is.All.GreaterThan(instance.Shift));
    }
}
