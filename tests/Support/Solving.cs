using PrpUmp.Bench;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Tests;

internal static class Solving
{
    public static SolveOptions OneThread { get; } = new() { Threads = 1 };

    public static Plan Solve(string solver, Instance instance, SolveOptions options = null) =>
        Solvers.Named(solver).Solve(instance, options ?? OneThread).Plan;

    /// <summary>Some iterations for a part of the search, with no limit on time.</summary>
    public static Allowance Untimed(Instance instance, int iterations) =>
        new(new SolverRun(instance, OneThread, default), iterations, double.PositiveInfinity, Pace: 1, () => false);

    /// <summary>An annealer of every well and every working route.</summary>
    public static Annealer AnnealerOf(Instance instance, int seed = 1)
    {
        var routes = Enumerable.Range(0, instance.Days * instance.Vehicles).Where(route => instance.ShiftOfRoute(route) > 0);
        return new(new(instance, [.. Enumerable.Range(0, instance.Wells.Count + 1)], [.. routes]), new Rng(seed), SearchSettings.Default);
    }

    public static Instance Field(int wells, int days, int vehicles, int seed = 1, bool roads = false) =>
        FieldGenerator.Generate(new FieldRecipe("field", wells, days, vehicles, FieldLayout.Clustered, seed) { Roads = roads });

    public static string RoutesOf(Plan plan) => PlanFile.ToJson(new Plan(plan.Days));

    public static double MinutesOf(Plan plan) => plan.Days.SelectMany(day => day.Routes).Sum(route => route.Minutes.Value);

    public static void AssertProves(Plan plan, double? optimum)
    {
        Assert.That(
            plan.Status,
            Is.EqualTo(optimum is null ? PlanStatus.Infeasible : PlanStatus.Optimal),
            $"{plan.Instance}: {plan.Volume} to {plan.UpperBound}"
        );
        Assert.That(plan.Volume ?? -1, Is.EqualTo(optimum ?? -1).Within(1e-9).Percent, plan.Instance);
        Assert.That(plan.UpperBound, Is.EqualTo(plan.Volume), plan.Instance);
    }

    /// <summary>Plan ≤ optimum ≤ bound, and any proof is true.</summary>
    public static void AssertConsistent(Instance instance, Plan plan, double? optimum)
    {
        if (plan.Status is PlanStatus.Optimal or PlanStatus.Infeasible)
            AssertProves(plan, optimum);
        if (plan.UpperBound is { } bound && optimum is { } best)
            Assert.That(bound, Is.GreaterThanOrEqualTo(best * (1 - 1e-11)), plan.Instance);
        if (plan.Volume is not { } volume)
            return;

        Assert.That(Checker.Check(instance, plan).BrokenRules, Is.Empty, plan.Instance);
        Assert.That(volume, Is.LessThanOrEqualTo((optimum ?? -1) * (1 + 1e-11)), plan.Instance);
    }
}
