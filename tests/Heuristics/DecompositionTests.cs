using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class DecompositionTests
{
    [TestCase(1, 45, 2)]
    [TestCase(5, 7, 3)]
    [TestCase(8, 2, 4)]
    [TestCase(60, 1, 2)]
    [TestCase(9, 4, 1)]
    public void ASweepGivesEveryRouteOneTurn(int days, int vehicles, int threads)
    {
        // Visits of 4,500 different wells are too many for one subproblem.
        var routes = Enumerable.Range(0, days * vehicles).ToList();
        int[][] plan = [.. routes.Select(route => Enumerable.Range(1, 4500).Where(well => well % routes.Count == route).ToArray())];
        var groups = new Decomposition(Field(4500, days, vehicles), new Rng(days)).Groups(plan, threads);
        Assert.That(groups, Has.Count.GreaterThan(1));
        Assert.That(groups.SelectMany(group => group), Is.EquivalentTo(routes));
    }

    // A day has time for 1,200 visits. A greedy plan gives the first day to the slow wells, which are richer but have one visit on any day.
    // A quick well gains its second visit only by taking both the first day and the last. The greedy plan is 29 % short.
    [Test]
    public void GivesWellsOfALargePlanARhythmThatSpansTheHorizon([Values(1, 2)] int threads)
    {
        var place = new Position(0, 0);
        var slow = Wells("slow", 1200, service: 2, _ => place).Select(well => well with { Volume = 3, RefillDays = 6 });
        var quick = Wells("quick", 1200, service: 2, _ => place).Select(well => well with { Volume = 2, RefillDays = 5 });
        var plan = Solve("search", OnAPlane(7, 5, 480, slow.Concat(quick)), OneThread with { Iterations = 40_000, Threads = threads });
        Assert.That(plan.Volume, Is.EqualTo((1200 * 3) + (1200 * 2 * 2)).Within(9).Percent);
    }

    // A route has time for 47 of the near wells, or for the 380 minutes to a far pad and its 100 wells. A pad refills in a day,
    // so the best plan sends a vehicle to each of the two on every other day.
    [TestCase(600, 5, 3)]
    [TestCase(2000, 3, 2)]
    [TestCase(1600, 1, 10)]
    public void VisitsFarPadsThatPayOnlyAsAWhole(int nearWells, int days, int vehicles)
    {
        var near = Wells("near", nearWells, service: 10, _ => new Position(1, 0));
        var far = Wells("far", 200, service: 1, i => new Position(0, i % 2 == 0 ? 190 : -190));
        var field = OnAPlane(days, vehicles, 480, near.Concat(far));

        var farRoutes = 2 * ((days + 1) / 2);
        var optimum = (100 * farRoutes) + (47 * ((days * vehicles) - farRoutes));

        // One pad may settle on the even days, which costs one trip.
        Assert.That(Solve("search", field, OneThread with { Iterations = 60_000 }).Volume, Is.InRange(optimum - (100 - 47), optimum));
    }

    [Test]
    public void SendsTheOneShiftThatIsLongEnoughToAFarPad()
    {
        // The short shift yields least, with one near well in 21 minutes. The long one has time for the pad, on each day but the second.
        var near = Wells("near", 600, service: 10, _ => new Position(1, 0));
        var field = OnAPlane(3, 2, 480, near.Concat(Wells("far", 100, service: 1, _ => new Position(0, 190))));
        field = field.With([.. Enumerable.Repeat(new double[] { 480, 21 }, 3)], field.Wells);
        Assert.That(Solve("search", field, OneThread with { Iterations = 60_000 }).Volume, Is.EqualTo(100 + 47 + 100 + 3));
    }

    [Test]
    public void VisitsAFarPadWithOneRoadInAndAnotherOut([Values] bool twoWay)
    {
        // Sites up to 500 lie at the depot. The pad's 100 wells are entered at the first and left from the last, and refill in a day.
        double Minutes(int from, int to) =>
            (from <= 500) == (to <= 500) ? 0
            : (from, to) is (0, 501) or (600, 0) || (twoWay && (to, from) is (0, 501) or (600, 0)) ? 190
            : double.PositiveInfinity;
        var sites = Enumerable.Range(0, 601).ToList();
        var roads = new MatrixTravel([.. sites.Select(from => sites.Select(to => Minutes(from, to)).ToArray())]);
        var field = new Instance("", 3, 1, 480, sites.Skip(1).Select(site => new Well($"{site}", 1, site <= 500 ? 10 : 1, 1)), roads);
        Assert.That(Solve("search", field, OneThread with { Iterations = 60_000 }).Volume, Is.EqualTo(100 + 48 + 100));
    }

    [Test]
    public void RichWellsThatAreClosedDoNotHideAFarPad([Values(3, 4)] int firstDay)
    {
        // The pad is worth a route on days 1 and 3. Each well beside it is worth two of its wells, but opens on day 3 or never,
        // and then the 100 minutes there go to those.
        var near = Wells("near", 600, service: 10, _ => new Position(1, 0));
        var pad = Wells("far", 100, service: 1, _ => new Position(0, 190));
        var late = Wells("late", 300, service: 1, _ => new Position(0, 190)).Select(well => well with { Volume = 2, FirstDay = firstDay });
        var field = OnAPlane(3, 1, 480, near.Concat(pad).Concat(late));
        Assert.That(Solve("search", field, OneThread with { Iterations = 60_000 }).Volume, Is.EqualTo(100 + 47 + (firstDay == 3 ? 200 : 100)));
    }

    [Test]
    public void KeepsAVehicleBusyOverSteppingStonesThatYieldLittle()
    {
        // The only way round is by wells 1 to 3, of which the second is dry. No road leads to any other well.
        var sites = Enumerable.Range(0, 501).ToList();
        double Minutes(int from, int to) =>
            from == to ? 0
            : from <= 3 && to == (from + 1) % 4 ? 10
            : double.PositiveInfinity;
        var roads = new MatrixTravel([.. sites.Select(from => sites.Select(to => Minutes(from, to)).ToArray())]);
        var wells = sites.Skip(1).Select(site => new Well($"{site}", site == 2 ? 0 : 1, 1, 0));
        var field = new Instance("", 2, 1, 480, wells, roads, allowIdle: false);
        Assert.That(Solve("search", field, OneThread with { Iterations = 20_000 }).Volume, Is.EqualTo(4));
    }

    [Test]
    public void AFarPadDoesNotDisplaceADueWell()
    {
        // The due well and the pad lie 190 minutes out on opposite sides, so the one route cannot have both.
        var due = new Well("due", 1, 1, 1) { Position = new Position(0, -190), DueDay = 1 };
        var field = OnAPlane(1, 1, 480, Wells("far", 100, service: 1, _ => new Position(0, 190)).Prepend(due));
        Assert.That(Solve("search", field, OneThread with { Iterations = 2000 }).Volume, Is.EqualTo(1));
    }

    [Test]
    public void SubproblemsTakeEnoughWellsToFillTheirRoutes()
    {
        // Each well takes a minute.
        var field = OnAPlane(1, 30, 150, Wells("w", 5000, service: 1, _ => new Position(0, 0)));
        Assert.That(Solve("search", field, OneThread with { Iterations = 2000 }).Volume, Is.EqualTo(4500));
    }

    [Test]
    public void APlanTakesAllThatADayCanHoldAfterAQuietDay()
    {
        // Ten wells are ready on day 1, and they and 1,600 more on day 2. None takes any time.
        var wells = Wells("w", 1610, service: 0, _ => new Position(0, 0));
        var field = OnAPlane(2, 1, 480, wells.Select((well, i) => well with { RefillDays = 0, FirstDay = i < 10 ? 1 : 2 }));
        Assert.That(Solve("search", field, OneThread with { Iterations = 2000 }).Volume, Is.EqualTo(10 + 1610));
    }

    [Test]
    public void KeepsPinsToVehiclesBesideLongestGaps([Values(300, 2500)] int wells)
    {
        var field = Field(wells, 14, 8);
        Well Pinned(Well well, int i) => well with { RefillDays = 2, LongestGap = 5 + (i % 3), Pins = [new(1 + (i % 14), 1 + (i % 8))] };
        var instance = field.With(wells: field.Wells.Select((well, i) => i < 80 ? Pinned(well, i) : well), allowIdle: true);
        Assert.That(Solve("search", instance, new() { Iterations = 5000, Threads = 2 }).Status, Is.EqualTo(PlanStatus.Feasible));
    }

    [Test]
    public void TheFirstPlanKeepsALargeFleetBusy()
    {
        // A day's fleet could drain every well, and so leave none for the next.
        var field = OnAPlane(6, 60, 480, Wells("w", 1800, service: 1, _ => new Position(0, 0))).With(allowIdle: false);
        Assert.That(Solve("search", field, new() { Iterations = 10, Threads = 2 }).Volume, Is.Positive);
    }

    [Test]
    public void SubproblemsThatRunTogetherAddNoWellOfOneAnother()
    {
        var field = Field(2000, 2, 8).With(allowIdle: true);
        int[][] plan = [.. Enumerable.Range(0, 16).Select(route => Enumerable.Range(1 + (100 * route), 100).ToArray())];
        var parts = new Decomposition(field, new Rng(1)).Cut(plan, [[.. Enumerable.Range(0, 8)], [.. Enumerable.Range(8, 8)]], keepsLastVisits: false);
        Assert.That(parts[0].Field.InstanceSites.Intersect(parts[1].Field.InstanceSites), Is.EqualTo(new[] { 0 }));
    }

    [Test]
    public void CountingProvesASmallMatrixInfeasibleHoweverManyRoutesItHas()
    {
        // The one well lies beyond the shift, and no vehicle may rest.
        var travel = new MatrixTravel([
            [0, 300],
            [300, 0],
        ]);
        var field = new Instance("", 200, 1, 480, [new Well("far", 1, 0, 0)], travel, allowIdle: false);
        AssertProves(Solve("search", field, OneThread with { Iterations = 100 }), optimum: null);
    }

    private static IEnumerable<Well> Wells(string name, int count, double service, Func<int, Position> place) =>
        Enumerable.Range(0, count).Select(i => new Well($"{name}{i}", 1, service, RefillDays: 1) { Position = place(i) });

    private static Instance OnAPlane(int days, int vehicles, double shift, IEnumerable<Well> wells) =>
        new("", days, vehicles, shift, wells, new EuclideanTravel(1), new Position(0, 0));
}
