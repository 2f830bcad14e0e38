using PrpUmp.Exact;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Generation;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

/// <summary>The exact method as a whole.</summary>
[Parallelizable(ParallelScope.All)]
public class ScheduleTests
{
    private static Plan SolveBy(string method, Instance instance, SolveOptions options = null) =>
        new ExactSolver(Enum.Parse<ExactMethod>(method)).Solve(instance, options ?? OneThread).Plan;

    [Test]
    public void ProvesEveryEdgeCase([Values("Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var edge in Repository.EdgeOptima())
            AssertProves(SolveBy(method, Repository.Edge((string)edge[0])), (double?)edge[1]);
    }

    [Test]
    public void EachMethodEqualsBruteForce([Values("Enumeration", "Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var instance in TinyInstances.Mixed(10_000, 200))
            AssertProves(SolveBy(method, instance), BruteForce.Optimum(instance));
    }

    [Test]
    public void ColumnsAgreeWithEnumerationOnRealisticFields([Values] bool roads)
    {
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(6)))
        {
            var instance = FieldGenerator.Generate(
                new FieldRecipe($"field-{seed}", 11, 2 + (seed % 3), 1 + (seed % 2), FieldLayout.Uniform, seed)
                {
                    Roads = roads,
                    Shift = 300,
                }
            );
            AssertProves(SolveBy("ColumnsWithoutSearch", instance), SolveBy("Enumeration", instance).Volume);
        }
    }

    [Test]
    public void BranchingThatSkipsReversedPlansLosesNoOptimum()
    {
        foreach (var seed in Enumerable.Range(0, TinyInstances.Scaled(25)))
        {
            var recipe = new FieldRecipe($"field-{seed}", 9, 4 + (seed % 3), 1, FieldLayout.Uniform, seed) { Shift = 200 };
            var instance = FieldGenerator.Generate(recipe);
            Assert.That(new ExactRules(instance).IsReversible);
            AssertProves(SolveBy("ColumnsWithoutSearch", instance), SolveBy("Enumeration", instance).Volume);
        }
    }

    [Test]
    public void StoppedEarlyThePlanAndBoundEncloseTheOptimum([Values("Automatic", "Columns", "ColumnsWithoutSearch")] string method)
    {
        foreach (var (i, instance) in TinyInstances.Mixed(20_000, 150).Index())
        {
            // The clock moves only when read, so runs stop at every stage of the work.
            var options =
                i % 2 == 0
                    ? OneThread with
                    {
                        Iterations = 1 + (i % 23),
                    }
                    : OneThread with
                    {
                        TimeLimit = TimeSpan.FromMilliseconds(1 + (i * i % 3001)),
                        Clock = new TickingClock(),
                    };
            var (plan, optimum) = (SolveBy(method, instance, options), BruteForce.Optimum(instance));
            AssertConsistent(instance, plan, optimum);
            Assert.That(plan.UpperBound is not null || plan.Status == PlanStatus.Infeasible, instance.Name);
            if (instance.AllowIdle && !instance.HasDueWells && method != "ColumnsWithoutSearch")
                Assert.That(plan.Volume, Is.Not.Null, instance.Name);
        }
    }

    [Test]
    public void WellsOutOfReachDoNotKeepAFieldFromItsTree()
    {
        var near = FieldGenerator.Generate(new FieldRecipe("near", 10, 4, 1, FieldLayout.Uniform, 3) { Shift = 200 });
        var far = Enumerable.Range(0, 300).Select(i => new Well($"far{i}", 50, 10, 0) { Position = new Position(1e4 + i, 0) });
        var plan = SolveBy("Columns", near.With(wells: [.. near.Wells, .. far]), OneThread with { TimeLimit = TimeSpan.FromMinutes(1) });
        AssertProves(plan, SolveBy("Enumeration", near).Volume);
    }

    [Test]
    public void AHugeVolumeThatNoPlanCollectsHidesNoBetterPlan()
    {
        foreach (var drawn in TinyInstances.Mixed(30_000, 20).Where(drawn => drawn.Travel is EuclideanTravel))
        {
            var never = new Well("never", 1e15, 0, 0) { FirstDay = drawn.Days + 1, Position = new Position(0, 0) };
            var plan = SolveBy("ColumnsWithoutSearch", drawn.With(wells: [.. drawn.Wells, never]), OneThread with { Iterations = 100 });
            AssertConsistent(drawn.With(wells: [.. drawn.Wells, never]), plan, BruteForce.Optimum(drawn));
        }
    }

    [Test]
    public void BoundsAFieldOfFiftyWellsTightlyAndRepeats()
    {
        var (instance, options) = (Field(50, 4, 1), new SolveOptions { Threads = 2, Iterations = 25 });
        var plan = Solve("exact", instance, options);
        var searched = Solve("search", instance, OneThread with { Iterations = 100_000 });
        Assert.That(searched.Volume, Is.InRange(0.98 * plan.UpperBound, plan.UpperBound));
        Assert.That(PlanFile.ToJson(Solve("exact", instance, options) with { Seconds = plan.Seconds }), Is.EqualTo(PlanFile.ToJson(plan)));
    }

    [Test]
    public void AFieldTooLargeToPriceStillGetsABound()
    {
        var plan = Solve("exact", Field(4000, 5, 3), OneThread with { TimeLimit = TimeSpan.FromSeconds(1), Clock = new TickingClock() });
        Assert.That(plan.Gap, Is.InRange(0, 0.25));
    }
}
