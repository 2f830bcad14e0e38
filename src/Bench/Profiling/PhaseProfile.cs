using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Bench;

/// <summary>One run of a heuristic on one thread, phase by phase.</summary>
internal sealed record PhaseProfile(Plan Plan, IReadOnlyList<Phase> Phases)
{
    public static PhaseProfile Measure(string solver, Instance instance, SolveOptions options, CancellationToken cancellation)
    {
        var log = new PhaseLog();
        if (NamedSolver.PlainOf(Solvers.Named(solver)) is not (SearchSolver or GraspSolver))
            throw new InputException($"only search and the GRASP variants have phases to profile, not {solver}");
        var logged = SolverKind.Read(solver, HeuristicKinds.All(log));
        WarmUp.Solvers([Solvers.Named(solver)], cancellation);
        return new PhaseProfile(logged.Solve(instance, options with { Threads = 1 }, cancellation).Plan, log.Phases);
    }
}
