namespace PrpUmp.Problem.Catalogue;

/// <summary>A built-in solver before its settings are chosen.</summary>
/// <param name="Make">Given each setting's value.</param>
internal sealed record SolverKind(string Name, string Summary, Setting[] Tuning, Func<Func<Setting, double>, ISolver> Make)
{
    public Setting[] Settings => [.. Tuning, Setting.TimeLimit, Setting.Iterations];

    public static SolverKind Untuned(ISolver solver, string summary) => new(solver.Name, summary, [], _ => solver);

    /// <summary>The solver that a text such as <c>g4+pr:alpha=0.5</c> names.</summary>
    /// <exception cref="InputException">None of the kinds has this name, or a setting is wrong.</exception>
    public static NamedSolver Read(string text, IReadOnlyList<SolverKind> kinds)
    {
        text = text.Trim();
        var name = text.Split(':')[0];
        var kind =
            kinds.FirstOrDefault(kind => kind.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"there is no solver \"{name}\"; "
                    + (
                        name is [>= '0' and <= '9', ..]
                            ? "a number in a setting needs a decimal point"
                            : $"the solvers are {string.Join(", ", kinds.Select(kind => kind.Name))}"
                    )
            );
        var values = Setting.ReadAll(text, kind.Settings);
        var solver = kind.Make(setting => values.TryGetValue(setting, out var value) ? value : setting.Default!.Value);
        return new NamedSolver(kind.Name + text[name.Length..], solver, values);
    }
}
