using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[TestFixture("exact", 1500)]
[TestFixture("milp-scip", 120)]
[TestFixture("milp-cpsat", 200)]
public class ExactMethodTests(string solver, int samples)
{
    [TestCaseSource(typeof(Repository), nameof(Repository.EdgeOptima))]
    public void ProvesEveryEdgeCase(string name, double? optimum) => AssertProves(Solve(solver, Repository.Edge(name)), optimum);

    [Test]
    public void EqualsBruteForce()
    {
        foreach (var instance in Enumerable.Range(0, samples).Select(seed => TinyInstances.Draw(seed)))
            AssertProves(Solve(solver, instance), BruteForce.Optimum(instance));
    }

    [Test]
    public void EqualsBruteForceInARealWeek()
    {
        foreach (var instance in Enumerable.Range(0, samples).Select(seed => TinyInstances.DrawWeek(seed)))
            AssertProves(Solve(solver, instance), BruteForce.Optimum(instance));
    }

    [Test]
    public void AFieldWithNoWellsHasOnlyTheEmptyPlan([Values] bool allowIdle) =>
        AssertProves(
            Solve(solver, new Instance("empty", 2, 1, 60, [], new EuclideanTravel(1), default(Position), allowIdle)),
            allowIdle ? 0 : null
        );

    [Test]
    public void ARouteOverTheShiftByLessThanAnEnginesToleranceIsCutOff()
    {
        // A and B together take 100 + 100 + 100 + 180.00001 minutes, so only the richer one can be visited.
        var roads = new MatrixTravel(
            new double[,]
            {
                { 0, 100, 100 },
                { 100, 0, 100 },
                { 100, 100, 0 },
            }
        );
        AssertProves(Solve(solver, new Instance("hair", 1, 1, 480, [new Well("A", 7, 90.00001, 0), new Well("B", 9, 90, 0)], roads)), 9);
    }
}
