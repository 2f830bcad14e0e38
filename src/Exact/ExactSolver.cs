using PrpUmp.Exact.Enumeration;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact;

internal enum ExactMethod
{
    /// <summary>Enumeration where the wells are few and it finishes quickly; otherwise columns.</summary>
    Automatic,
    Enumeration,
    Columns,
    ColumnsWithoutSearch,
}

/// <summary>Our route-based method: an optimum, or when stopped a plan and a bound. See docs/exact.md.</summary>
internal sealed class ExactSolver(ExactMethod method = ExactMethod.Automatic) : ISolver
{
    /// <summary>A second or two. Long horizons with long refills have too many states, and columns do better there.</summary>
    private const long MostEnumerationNodes = 20_000_000;

    public string Name => "exact";

    public void Run(SolverRun run)
    {
        run.Instance.RefuseValueRules(Name);
        var rules = new ExactRules(run.Instance);
        if (method <= ExactMethod.Enumeration && run.Instance.Wells.Count <= RouteSets.MostWells && Enumerate(run, rules))
            return;
        if (method == ExactMethod.Enumeration)
            return;
        if (Conflict.Find(run.Instance, rules.Trips) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        // With every vehicle off there is only the empty plan, and the first bound proves it.
        var proof = new Proof(run, rules);
        if (rules.WorkingRoutes == 0)
            proof.Offer([]);
        new Schedule(proof, new PlanFinder(proof, searches: method != ExactMethod.ColumnsWithoutSearch)).Run();
    }

    private bool Enumerate(SolverRun run, ExactRules rules)
    {
        var (until, mostNodes) =
            method == ExactMethod.Automatic ? (run.SecondsLeft / 2, MostEnumerationNodes) : (double.PositiveInfinity, long.MaxValue);
        bool ShouldStop() => run.IsCutShort || run.Seconds > until;
        return DaySets.Enumerate(rules, ShouldStop) is { } sets && new DayCombiner(run, rules, sets, mostNodes, ShouldStop).Solve();
    }
}
