using PrpUmp.Bench;
using PrpUmp.Problem.Solving;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class SolverRunTests
{
    private static IEnumerable<string> Names => Solvers.All.Select(solver => solver.Name);

    [Test]
    public void APlanWithinTheToleranceOfAProofRaisesItsBound([Values] bool isPlanFirst)
    {
        Well[] wells = [new("a", 1, 60, 0) { Position = new(0, 0) }, new("b", 1 + 5e-10, 60, 0) { Position = new(0, 0) }];
        var run = new SolverRun(new Instance("close", 1, 1, 100, wells, new EuclideanTravel(1), new Position(0, 0)), OneThread, default);
        run.Offer([[1]]);
        Action[] steps = [() => run.ProveOptimal(1, ceiling: 1 + 1e-9), () => run.Announce(1 + 5e-10, () => [[2]])];
        steps[isPlanFirst ? 1 : 0]();
        steps[isPlanFirst ? 0 : 1]();
        Assert.That(run.UpperBound, Is.EqualTo(1 + 5e-10));
        Assert.That(run.Finish("test").Plan.Status, Is.EqualTo(PlanStatus.Optimal));
    }

    [Test]
    public void AnInvalidPlanNeverGetsOut()
    {
        var run = new SolverRun(Repository.Edge("just-over"), OneThread, default);
        Assert.That(
            () =>
                run.Offer([
                    [1],
                ]),
            Throws.InvalidOperationException.With.Message.Contains("more than the shift")
        );
        Assert.That(run.Finish("test").Plan.Status, Is.EqualTo(PlanStatus.Unknown));
    }

    [Test]
    public void APlanAboveAProvedBoundIsABug()
    {
        var run = new SolverRun(Repository.Edge("just-over"), OneThread, default);
        run.OfferBound(4);
        Assert.That(
            () =>
                run.Offer([
                    [2],
                ]),
            Throws.InvalidOperationException
        );
    }

    [TestCase("g4+pr")]
    [TestCase("search")]
    public void TheTimeLimitEndsTheRun(string solver)
    {
        // Each look at this clock takes a millisecond, so the run may look a few times after the limit but not work on.
        var options = OneThread with { TimeLimit = TimeSpan.FromSeconds(2), Clock = new TickingClock() };
        var plan = Solve(solver, Field(200, 10, 3), options);
        Assert.That(plan.Seconds, Is.InRange(1.99, 2.1));
        Assert.That(plan.Status, Is.EqualTo(PlanStatus.Feasible));
    }

    [TestCaseSource(nameof(Names))]
    public void NoSolverReturnsLessThanItsStart(string solver)
    {
        var instance = Repository.Small("I13-2-1");
        var start = Solve("exact", instance);
        Assert.That(Solve(solver, instance, OneThread with { Start = start, Iterations = 1 }).Volume, Is.EqualTo(start.Volume));
    }

    [TestCaseSource(nameof(Names))]
    public void CancellingAtTheFirstPlanKeepsIt(string solver)
    {
        using var cancel = new CancellationTokenSource();
        var options = OneThread with { Progress = new OnFirstPlan(cancel) };
        var result = Solvers.Named(solver).Solve(Repository.Small("I05-1-1"), options, cancel.Token);
        Assert.That((result.Interrupted, result.Plan.Volume is not null), Is.EqualTo((true, true)));
    }

    [TestCase(new[] { 40.0, 60, 0 }, 20)]
    [TestCase(new[] { 0.25, 1.1 }, 0.05)]
    [TestCase(new[] { Math.PI, 1 }, 0)]
    public void TheVolumeStepIsTheGreatestCommonDivisor(double[] volumes, double step)
    {
        var wells = volumes.Select((volume, i) => new Well($"{i}", volume, 0, 0) { Position = default(Position) });
        Assert.That(Volumes.Step(new Instance("", 1, 1, 1, wells, new EuclideanTravel(1), default(Position))), Is.EqualTo(step));
    }

    private sealed class OnFirstPlan(CancellationTokenSource cancel) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Volume is not null)
                cancel.Cancel();
        }
    }
}
