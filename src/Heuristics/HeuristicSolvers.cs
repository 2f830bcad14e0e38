using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Heuristics;

/// <summary>The solvers that need no native code: <c>search</c>, and the paper's <c>g1</c> to <c>g4+pr</c>.</summary>
public static class HeuristicSolvers
{
    /// <param name="name">A solver's name, which settings may follow, as in <c>g4+pr:alpha=0.5:elite=8</c>.</param>
    /// <exception cref="InputException">No heuristic has this name, or a setting is wrong.</exception>
    public static ISolver Named(string name) => SolverKind.Read(name, HeuristicKinds.All());
}
