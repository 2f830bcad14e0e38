using PrpUmp.Problem;

namespace PrpUmp.Bench;

/// <summary>The built-in solvers behind every command.</summary>
public static class Solvers
{
    /// <summary>Each with its default settings.</summary>
    public static IReadOnlyList<ISolver> All { get; } = [.. SolverKind.All.Select(kind => SolverKind.Read(kind.Name))];

    /// <param name="name">A solver's name, which settings may follow, as in <c>g4+pr:alpha=0.5:elite=8</c>.</param>
    /// <exception cref="InputException">No solver has this name, or a setting is wrong.</exception>
    public static ISolver Named(string name) =>
        All.FirstOrDefault(solver => solver.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) ?? SolverKind.Read(name);
}
