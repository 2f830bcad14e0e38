namespace PrpUmp.Problem;

/// <summary>A way to plan. Call it through <see cref="SolverExtensions.Solve"/>, which times and checks it.</summary>
public interface ISolver
{
    /// <summary>The name on the command line and in plan files.</summary>
    string Name { get; }

    /// <summary>
    /// Offers plans to <paramref name="run"/> until it says to stop or nothing is left to try.
    /// May be called for several runs at once, so a solver keeps no state between calls.
    /// </summary>
    void Run(SolverRun run);
}

/// <summary>A solver that may carry a time limit or iterations of its own, which replace both of the caller's.</summary>
internal interface IOwnBudget
{
    TimeSpan? TimeLimit { get; }

    long? Iterations { get; }
}

public static class SolverExtensions
{
    /// <summary>Runs the solver and returns its best plan, checked. Cancelling returns the best plan so far.</summary>
    /// <exception cref="InputException">The solver cannot take this instance, or an option is unusable.</exception>
    public static SolveResult Solve(
        this ISolver solver,
        Instance instance,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var run = new SolverRun(instance, solver.OptionsFor(options ?? new SolveOptions()), cancellation);
        solver.Run(run);
        return run.Finish(solver.Name);
    }

    /// <summary>The options by which this solver will really run.</summary>
    internal static SolveOptions OptionsFor(this ISolver solver, SolveOptions options) =>
        solver is IOwnBudget own && (own.TimeLimit is not null || own.Iterations is not null)
            ? options with { TimeLimit = own.TimeLimit, Iterations = own.Iterations }
            : options;
}
