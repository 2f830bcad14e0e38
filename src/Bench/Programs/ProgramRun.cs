using PrpUmp.Bench.Runs;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Programs;

/// <summary>One run of a program, on a private copy of the instance. Of what it prints, only the routes are believed.</summary>
internal sealed class ProgramRun : ISolver, IDisposable
{
    // A program may stay the larger of these past its limit, so that its author learns of a plan that is just too late.
    private const double GraceSeconds = 0.5;
    private const double GraceShare = 0.05;

    /// <summary>Ctrl+C reaches the program too, and may end it this long before the run hears of it.</summary>
    private const int SignalLagMilliseconds = 200;
    private const int PollMilliseconds = 5;

    private readonly ProgramSolver program;
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("prpump-");
    private readonly string instancePath;
    private string outcome = "printed no plan";
    private string errorOutput = "";
    private int plans;

    public ProgramRun(ProgramSolver program, Instance instance)
    {
        this.program = program;
        instancePath = Path.Combine(folder.FullName, $"{InstanceSummary.Plain(instance.Name).PadRight(1, '_')}.json");
        InstanceFile.Write(instance, instancePath);
    }

    public string Name => program.Name;

    /// <summary>For a run that ended without a plan that counts.</summary>
    public string WhyNoPlan() => errorOutput.Length == 0 ? outcome : $"{outcome}. Its error output ends:\n{errorOutput}";

    /// <exception cref="InvalidOperationException">Within its time limit, the program crashed or printed a faulty plan.</exception>
    public void Run(SolverRun run)
    {
        var limit = run.Options.TimeLimit?.TotalSeconds;
        using var child = new ChildProcess(program.Command.Executable, program.Command.Arguments(instancePath, run.Options.Seed, limit));
        using var printed = new PrintedPlans(child.Output, () => run.Seconds);
        var fault = Watch(run, child, printed, limit ?? double.PositiveInfinity);
        errorOutput = child.End();
        if (fault is null)
            return;

        SpinWait.SpinUntil(() => run.IsCancelled, SignalLagMilliseconds);
        outcome = fault;
        throw new InvalidOperationException(WhyNoPlan());
    }

    public void Dispose()
    {
        try
        {
            folder.Delete(recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // What the program did to its folder must not cost the campaign.
        }
    }

    // On Unix, a process that a signal ended gets 128 plus its number.
    private static string SignalOf(int exitCode) =>
        exitCode switch
        {
            134 => " (aborted)",
            137 => " (killed, perhaps for lack of memory)",
            139 => " (segmentation fault)",
            _ => "",
        };

    /// <returns>Why the run failed, or null.</returns>
    private string? Watch(SolverRun run, ChildProcess child, PrintedPlans printed, double limit)
    {
        var end = limit + Math.Max(GraceSeconds, GraceShare * limit);
        while (!child.HasExited && !run.IsCancelled && !run.IsSettled && run.Seconds < end)
        {
            if (printed.Take(PollMilliseconds) is { } plan && Judge(run, plan, limit) is { } fault)
                return fault;
        }

        var exitCode = child.HasExited ? child.ExitCode : (int?)null;
        var isInTime = run.Seconds <= limit;
        if (exitCode is null && plans == 0)
            outcome = Invariant($"printed no plan within its time limit of {limit} s, and was ended");
        child.End();
        while (!run.IsCancelled && printed.TakeRest() is { } plan)
        {
            if (Judge(run, plan, limit) is { } fault)
                return fault;
        }

        if (!isInTime || exitCode is null)
            return null;
        return exitCode != 0 ? $"ended with exit code {exitCode}{SignalOf(exitCode.Value)}"
            : printed.EndsInsidePlan ? "its output ends in the middle of a plan"
            : null;
    }

    /// <returns>What is wrong with the plan, if it came in time to matter.</returns>
    private string? Judge(SolverRun run, PrintedPlan printed, double limit)
    {
        var label = $"plan {++plans} of its output";
        string? fault;
        try
        {
            var json = new JsonCursor(label, TextFile.Decode(label, printed.Text).Span);
            var plan = PlanFile.Read(ref json);
            if (plan is { Days: [], Status: PlanStatus.Unknown or PlanStatus.Infeasible })
                return null;
            fault = Checker.Check(run.Instance, plan).BrokenRules is [var broken, ..] ? $"{label} breaks a rule: {broken}" : null;
            if (fault is null && run.BestVolume is null)
                outcome = Invariant($"its first plan came after {printed.Seconds:0.000} s, past the time limit of {limit} s");
            if (fault is null)
                run.Offer(SiteRoutes.Of(run.Instance, plan), printed.Seconds);
        }
        catch (InputException malformed)
        {
            fault = malformed.Message;
        }

        if (fault is not null && run.BestVolume is null)
            outcome = fault;
        return printed.Seconds <= limit ? fault : null;
    }
}
