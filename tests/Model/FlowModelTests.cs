using Google.OrTools.ModelBuilder;
using PrpUmp.Bench;
using PrpUmp.Model.Flow;
using PrpUmp.Model.Linear;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class FlowModelTests
{
    [Test]
    public void AModelTooLargeNamesASolverThatFits([Values("milp-scip", "milp-cpsat")] string solver) =>
        Assert.That(
            () => Solve(solver, Repository.Large("Inst17")),
            Throws.TypeOf<InputException>().With.Message.Contains("--solver exact")
        );

    [Test]
    public void AnEngineStoppedEarlyStillHasAValidBound([Values("milp-scip", "milp-cpsat")] string solver)
    {
        var instance = Repository.Small("I10-2-1");
        var plan = Solve(solver, instance, OneThread with { Target = 1 });
        Assert.That(plan.Status, Is.EqualTo(PlanStatus.Feasible));
        Assert.That(plan.UpperBound, Is.Not.Null);
        AssertConsistent(instance, plan, BruteForce.Optimum(instance));
    }

    [Test]
    public void IterationsAreATotalOnCpSat([Values(1, 2)] int threads)
    {
        var options = new SolveOptions { Iterations = 600, Threads = threads };
        SolveResult Run() => Solvers.Named("milp-cpsat").Solve(Repository.Small("I15-3-1"), options);
        var result = Run();
        Assert.That(result.Iterations, Is.InRange(600, 1200));
        Assert.That(RoutesOf(Run().Plan), Is.EqualTo(RoutesOf(result.Plan)));
    }

    [Test]
    public void AValidPlanSatisfiesEveryRow()
    {
        var instance = Repository.Small("I14-3-2");
        var flow = new FlowModel(instance);
        var routes = new SolverRun(instance, OneThread with { Start = Solve("exact", instance) }, default).BestRoutes;
        var values = flow.Values(routes);
        foreach (var row in flow.Model.Rows)
        {
            var excess = row.Terms.Sum(term => term.Coefficient * values[term.Column]) - row.Bound;
            Assert.That(
                row.Sense switch
                {
                    Sense.AtMost => excess <= 0,
                    Sense.AtLeast => excess >= 0,
                    _ => excess == 0,
                },
                row.Name
            );
        }

        Assert.That(flow.Routes(values), Is.EqualTo(routes));
    }

    [TestCase("all-on-one-route", 60)]
    [TestCase("idle-forbidden", 250)]
    [TestCase("one-way-roads", 70)]
    [TestCase("wide-volumes", 10000000.62)]
    public void AnExportedModelReadsBackWithTheSameOptimum(string name, double optimum)
    {
        using var text = new StringWriter();
        ModelWriter.WriteMps(new FlowModel(Repository.Edge(name)).Model, text);
        var model = new Google.OrTools.ModelBuilder.Model();
        Assert.That(model.ImportFromMpsString(text.ToString()));

        var solver = new Solver("scip");
        solver.SetSolverSpecificParameters("limits/gap = 0");
        Assert.That(solver.Solve(model), Is.EqualTo(SolveStatus.OPTIMAL));
        Assert.That(solver.ObjectiveValue, Is.EqualTo(optimum).Within(1e-4));
    }

    [Test]
    public void TheLpFormatKeepsEveryDigit()
    {
        var model = new LinearModel();
        var (a, b) = (model.AddBinary("a", 5000000.25), model.AddContinuous("b", 7));
        model.Require("r", [new(a, 280.0001), new(b, -1)], Sense.AtMost, 480.000001);
        using var text = new StringWriter();
        ModelWriter.WriteLp(model, text);
        Assert.That(
            text.ToString(),
            Is.EqualTo(
                "Maximize\n volume: + 5000000.25 a\nSubject To\n r: + 280.0001 a - 1 b <= 480.000001\nBounds\n 0 <= a <= 1\n 0 <= b <= 7\nGenerals\n a\nEnd\n"
            )
        );
    }
}
