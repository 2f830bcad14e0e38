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
        // Visits of 4,500 different wells are too many for one patch.
        var plan = new WorkingPlan(new FlatInstance(Field(4500, days, vehicles)));
        for (var well = 1; well <= 4500; well++)
            plan.Insert(plan.Tours[well % plan.Tours.Length], 1, well);

        var (sweep, patches) = (new Sweep(plan, threads, new Rng(days)), new List<Patch>());
        for (var rounds = sweep.RoundsLeft; rounds > 0; rounds--)
            patches.AddRange(sweep.NextRound());
        Assert.That(sweep.RoundsLeft, Is.Zero);
        Assert.That(patches, Has.Count.GreaterThan(1));
        Assert.That(patches.Sum(patch => patch.Routes), Is.EqualTo(days * vehicles));
        Assert.That(patches.Sum(patch => patch.Visits), Is.EqualTo(4500));
    }

    // A day has time for 1,200 visits. A greedy plan gives the first day to the slow wells, which are richer but have one visit on any day.
    // A quick well gains its second visit only by taking both the first day and the last.
    [Test]
    public void GivesWellsOfALargePlanARhythmThatSpansTheHorizon([Values(1, 2)] int threads)
    {
        var place = new Position(0, 0);
        var slow = Wells("slow", 1200, service: 2, _ => place).Select(well => well with { Volume = 3, RefillDays = 6 });
        var quick = Wells("quick", 1200, service: 2, _ => place).Select(well => well with { Volume = 2, RefillDays = 5 });
        var plan = Solve("search", OnAPlane(7, 5, 480, slow.Concat(quick)), OneThread with { Iterations = 6000, Threads = threads });
        Assert.That(plan.Volume, Is.EqualTo((1200 * 3) + (1200 * 2 * 2)).Within(5).Percent);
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
        Assert.That(Solve("search", field, OneThread with { Iterations = 300 }).Volume, Is.EqualTo(optimum));
    }

    [Test]
    public void SendsTheOneShiftThatIsLongEnoughToAFarPad()
    {
        // The short shift yields least, with one near well in 21 minutes. The long one has time for the pad, on each day but the second.
        var near = Wells("near", 600, service: 10, _ => new Position(1, 0));
        var field = OnAPlane(3, 2, 480, near.Concat(Wells("far", 100, service: 1, _ => new Position(0, 190))));
        field = field.With([.. Enumerable.Repeat(new double[] { 480, 21 }, 3)], field.Wells);
        Assert.That(Solve("search", field, OneThread with { Iterations = 300 }).Volume, Is.EqualTo(100 + 47 + 100 + 3));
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
        Assert.That(Solve("search", field, OneThread with { Iterations = 300 }).Volume, Is.EqualTo(100 + 48 + 100));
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
        Assert.That(Solve("search", field, OneThread with { Iterations = 300 }).Volume, Is.EqualTo(100 + 47 + (firstDay == 3 ? 200 : 100)));
    }

    [Test]
    public void KeepsAVehicleBusyOverSteppingStonesThatNoPatchWouldTake()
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
    public void ScoutingKeepsTheOnlyVisitOfADueWell()
    {
        // The due well and the pad lie 190 minutes out on opposite sides, so the one route cannot have both.
        var due = new Well("due", 1, 1, 1) { Position = new Position(0, -190), DueDay = 1 };
        var field = OnAPlane(1, 1, 480, Wells("far", 100, service: 1, _ => new Position(0, 190)).Prepend(due));
        var plan = new WorkingPlan(new FlatInstance(field));
        plan.Insert(plan.Tours[0], 1, 1);

        new Scout(plan).Run(Untimed(plan.Flat));
        Assert.That(plan.Tours[0].Wells.ToArray(), Is.EqualTo(new[] { 1 }));
    }

    [Test]
    public void APatchWithTimeToSpareTakesEnoughWellsToFillIt()
    {
        // Each well takes a minute. The plan has 3,900 of them, and time for 600 more.
        var field = OnAPlane(1, 30, 150, Wells("w", 5000, service: 1, _ => new Position(0, 0)));
        var plan = new WorkingPlan(new FlatInstance(field));
        for (var well = 1; well <= 3900; well++)
            plan.Insert(plan.Tours[well % 30], 1, well);

        var users = new int[plan.Flat.Sites];
        var patch = new Patch(plan, [.. plan.Tours], 30, users);
        patch.TakeWells(users, new Rng(1));
        var budget = Untimed(plan.Flat);
        var filled = patch.Improve(small => new Annealing(small, new Rng(1), SearchSettings.Default, budget, null), budget, _ => { });
        Assert.That(filled.Volume, Is.EqualTo(4500));
    }

    // The route's minutes yield 6 to 10 each. A poor well yields 1, so it pays for a twentieth of a minute but not for a whole one.
    // The route has 301 sites, and may take from 0.8 wells for each up to six times the share of its minutes that it drives.
    [TestCase(0.05, 100, 600)]
    [TestCase(0.05, 50, 451)]
    [TestCase(0.05, 0, 240)]
    [TestCase(1, 100, 240)]
    public void APatchTakesPoorWellsThatPayForTheirService(double service, double away, int taken)
    {
        var rich = Wells("r", 300, service: 1, _ => new Position(0, away)).Select(well => well with { Volume = 10 });
        var field = OnAPlane(1, 1, 300 + (2 * away), rich.Concat(Wells("p", 600, service, _ => new Position(0, away))));
        var plan = new WorkingPlan(new FlatInstance(field));
        plan.Assign(plan.Tours[0], [.. Enumerable.Range(1, 300)]);

        var users = new int[plan.Flat.Sites];
        new Patch(plan, [.. plan.Tours], 1, users).TakeWells(users, new Rng(1));
        Assert.That(users[301..].Sum(), Is.EqualTo(taken));
    }

    [Test]
    public void AFirstPlanTakesAllThatADayCanHoldAfterAQuietDay()
    {
        // Ten wells are ready on day 1, and they and 1,600 more on day 2. None takes any time.
        var wells = Wells("w", 1610, service: 0, _ => new Position(0, 0));
        var field = OnAPlane(2, 1, 480, wells.Select((well, i) => well with { RefillDays = 0, FirstDay = i < 10 ? 1 : 2 }));
        var plan = new WorkingPlan(new FlatInstance(field));

        new QuickPlan(plan).Build(Untimed(plan.Flat));
        Assert.That(plan.Volume(), Is.EqualTo(10 + 1610));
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
