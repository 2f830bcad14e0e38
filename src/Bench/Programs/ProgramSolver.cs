using PrpUmp.Problem;

namespace PrpUmp.Bench.Programs;

/// <summary>A program in any language that takes part in a campaign by printing plans.</summary>
internal sealed class ProgramSolver(string name, ProgramCommand command) : ISolver
{
    public string Name => name;

    public ProgramCommand Command => command;

    /// <summary>Taken once, before the first run.</summary>
    public string Build { get; } = command.Digest();

    /// <summary>The part of the options that reaches the program.</summary>
    /// <exception cref="InputException">The command needs a time limit, and there is none.</exception>
    public SolveOptions Taking(SolveOptions options) =>
        command.NeedsTimeLimit && options.TimeLimit is null
            ? throw new InputException($"program {name}: the command uses {{seconds}}, so it needs --time-limit")
            : options with { Iterations = null };

    /// <summary>Writes the instance for one run, before that run's clock starts.</summary>
    public ProgramRun Prepare(Instance instance) => new(this, instance);

    public void Run(SolverRun run)
    {
        Taking(run.Options);
        using var prepared = Prepare(run.Instance);
        prepared.Run(run);
    }
}
