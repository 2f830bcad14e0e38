namespace PrpUmp.Problem.Catalogue;

/// <summary>A solver under its full name, with any time limit or iterations that the name gives it.</summary>
internal sealed class NamedSolver(string name, ISolver plain, IReadOnlyDictionary<Setting, double> settings) : ISolver, IOwnBudget
{
    public string Name => name;

    /// <summary>The same solver without a budget of its own.</summary>
    public ISolver Plain => plain;

    public TimeSpan? TimeLimit => settings.TryGetValue(Setting.TimeLimit, out var seconds) ? TimeSpan.FromSeconds(seconds) : null;

    public long? Iterations => settings.TryGetValue(Setting.Iterations, out var count) ? (long)count : null;

    public static ISolver PlainOf(ISolver solver) => solver is NamedSolver named ? named.Plain : solver;

    public void Run(SolverRun run) => plain.Run(run);
}
