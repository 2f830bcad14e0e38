using System.Text.RegularExpressions;
using PrpUmp.Problem;

namespace PrpUmp.Bench;

/// <summary>A program in any language that takes part in a campaign by printing plans.</summary>
internal sealed partial class ProgramSolver(string name, ProgramCommand command) : ISolver
{
    public string Name => name;

    public ProgramCommand Command => command;

    /// <summary>Taken once, before the first run.</summary>
    public string Build { get; } = command.Digest();

    /// <summary>Reads <c>NAME=COMMAND</c>, in which <c>:time-limit=SECONDS</c> may follow the name.</summary>
    /// <exception cref="InputException">The text is malformed, or the program cannot be run with these options.</exception>
    public static NamedSolver Read(string text, SolveOptions options)
    {
        if (Entry().Match(text) is not { Success: true } entry)
            throw new InputException($"--program needs NAME=COMMAND, such as \"mine=python3 mine.py {{instance}}\", not \"{text}\"");

        var name = entry.Groups["name"].Value;
        var settings = Setting.ReadAll(name, [Setting.TimeLimit]);
        return InstanceFile.Naming($"--program {name}", () =>
        {
            if (SolverKind.All.Any(kind => kind.Name.Equals(name.Split(':')[0], StringComparison.OrdinalIgnoreCase)))
                throw new InputException("a built-in solver has this name; choose another");

            var command = new ProgramCommand(entry.Groups["command"].Value);
            var solver = new NamedSolver(name, new ProgramSolver(name, command), settings);
            return command.NeedsTimeLimit && solver.OptionsFor(options).TimeLimit is null
                ? throw new InputException("the command uses {seconds}, so it needs --time-limit")
                : solver;
        });
    }

    /// <summary>Writes the instance for one run, before that run's clock starts.</summary>
    public ProgramRun Prepare(Instance instance) => new(this, instance);

    public void Run(SolverRun run)
    {
        using var prepared = Prepare(run.Instance);
        prepared.Run(run);
    }

    [GeneratedRegex(@"^\s*(?<name>[^=:\s{}""][^=:{}""]*?(?::[^=:]+=[^=:]*)*)\s*=(?<command>.*)$", RegexOptions.Singleline)]
    private static partial Regex Entry();
}
