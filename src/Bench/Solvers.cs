using PrpUmp.Bench.Programs;
using PrpUmp.Exact;
using PrpUmp.Heuristics;
using PrpUmp.Model.Flow;
using PrpUmp.Model.Peer;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench;

/// <summary>The solvers behind every command.</summary>
public static class Solvers
{
    /// <summary>A new solver needs one entry here.</summary>
    internal static IReadOnlyList<SolverKind> Kinds { get; } =
    [
        HeuristicKinds.All()[0],
        SolverKind.Untuned(new ExactSolver(), "Our exact method: an optimum, or at the time limit a plan and a bound."),
        SolverKind.Untuned(FlowSolver.OnScip, "The paper's flow model on SCIP."),
        SolverKind.Untuned(FlowSolver.OnCpSat, "The paper's flow model on CP-SAT."),
        SolverKind.Untuned(new RoutingPeer(), "OR-Tools' routing library, applied one day at a time."),
        .. HeuristicKinds.All()[1..],
    ];

    /// <summary>Each built-in solver, with its default settings.</summary>
    internal static IReadOnlyList<ISolver> All { get; } = [.. Kinds.Select(kind => SolverKind.Read(kind.Name, Kinds))];

    /// <param name="name">A solver's name, which settings may follow, as in <c>g4+pr:alpha=0.5:elite=8</c>.</param>
    /// <exception cref="InputException">No solver has this name, or a setting is wrong.</exception>
    public static ISolver Named(string name) =>
        All.FirstOrDefault(solver => solver.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) ?? SolverKind.Read(name, Kinds);

    /// <summary>A program in any language that prints plans, as <c>compare --program</c> enters it.</summary>
    /// <param name="name">Its name in reports, which <c>:time-limit=SECONDS</c> may follow.</param>
    /// <param name="command">Its words, in which <c>{instance}</c>, <c>{seed}</c> and <c>{seconds}</c> are replaced for each run.</param>
    /// <exception cref="InputException">The name is taken, the command is malformed, or its program is not there.</exception>
    public static ISolver Program(string name, string command)
    {
        var settings = Setting.ReadAll(name, [Setting.TimeLimit]);
        return InstanceFile.Naming($"program {name}", () =>
            Kinds.Any(kind => kind.Name.Equals(name.Split(':')[0], StringComparison.OrdinalIgnoreCase))
                ? throw new InputException("a built-in solver has this name; choose another")
                : new NamedSolver(name, new ProgramSolver(name, new ProgramCommand(command)), settings)
        );
    }
}
