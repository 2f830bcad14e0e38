using PrpUmp.Bench.Harness;
using PrpUmp.Heuristics;
using PrpUmp.Heuristics.Grasp;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench.Profiling;

/// <param name="Gained">The net change that the phase made to the working plan's value.</param>
internal sealed record PhaseTotals(string Name, long Ticks, long Calls, long Tried, double Gained);

/// <summary>One run of a heuristic on one thread, phase by phase.</summary>
internal sealed record PhaseProfile(Plan Plan, IReadOnlyList<PhaseTotals> Phases)
{
    public static PhaseProfile Measure(string solver, Instance instance, SolveOptions options, CancellationToken cancellation)
    {
        var log = new PhaseLog();
        if (NamedSolver.PlainOf(Solvers.Named(solver)) is not (SearchSolver or GraspSolver))
            throw new InputException($"only search and the GRASP variants have phases to profile, not {solver}");
        var logged = SolverKind.Read(solver, HeuristicKinds.All(log));
        WarmUp.Solvers([Solvers.Named(solver)], cancellation);
        var plan = logged.Solve(instance, options with { Threads = 1 }, cancellation).Plan;
        return new PhaseProfile(
            plan,
            [.. log.Phases.Select(each => new PhaseTotals(each.Name, each.Ticks, each.Calls, each.Tried, each.Gained))]
        );
    }
}
