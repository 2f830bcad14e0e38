using System.CommandLine;
using PrpUmp.Bench;
using PrpUmp.Bench.Harness;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Planning;
using PrpUmp.Planning.Calendar;
using PrpUmp.Planning.Dispatch;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Commands;

internal sealed class SolveCommand : ProductCommand
{
    private const string DefaultSolver = "search";
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly InstanceInput input;
    private readonly Option<string?> solverName = Flags.Text(
        "--solver",
        "NAME",
        $"One of {string.Join(", ", Solvers.All.Select(solver => solver.Name))}. Settings may follow, as in g4+pr:alpha=0.5; "
            + $"see prpump solvers. Default: {DefaultSolver}."
    );

    private readonly Option<string?> start = Flags.Text("--start", "PLAN", "Continue from this plan; the result is never worse.");
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write the plan, the dispatch sheet and the map page here.");
    private readonly Option<bool> json = Flags.Switch("--json", "Print the plan file and nothing else.");
    private readonly StopFlags stop;

    public SolveCommand(Terminal terminal)
        : base(
            terminal,
            "solve",
            "Make one plan. Ctrl+C writes the best plan so far.",
            "solve examples/wells.csv --days 10 --vehicles 2 --shift 480 --out plan",
            "solve examples/wells-due.csv --roster examples/roster.csv --days 7 --start-date 2027-03-01 --time-limit 2 --out week1",
            "solve examples/wells-due.csv --roster examples/roster.csv --after week1 --time-limit 2 --out week2",
            "solve data/large/Inst06.json --time-limit 5 --out inst06",
            "solve data/small/I10-1-1.json --solver milp-scip --json",
            "solve data/large/Inst06.json --solver g4+pr --iterations 200 --seed 7 --threads 1"
        )
    {
        Add(instancePath);
        Add(solverName);
        stop = new StopFlags(this);
        Add(start);
        Add(folder);
        Add(json);
        input = new InstanceInput(this, terminal, dispatches: true);
    }

    protected override int Run(ParseResult arguments)
    {
        var solver = Solvers.Named(arguments.GetValue(solverName) ?? DefaultSolver);
        WarmUp.InBackground(solver);
        var startTime = input.Calendar.StartTime(arguments);
        var source = arguments.GetRequiredValue(instancePath);
        var week = Week.Read(source, input.OptionsIn(arguments));
        var instance = week.Instance;
        var options = stop.Read(arguments) with { Start = arguments.GetValue(start) is { } path ? ReadStart(path, instance) : null };
        var outFolder = arguments.GetValue(folder);
        if (outFolder is not null)
            Overwrite.PreparePlanFolder(input.Files(arguments, source), outFolder, input.Unchanged(arguments));
        WarnOfWellsOutOfReach(instance);
        input.SayWhatWasUnderstood(week);

        var (result, isOutOfMemory) = InstanceFile.Naming(source, () => SolveWatch.Solve(Terminal, solver, instance, options));
        var plan = week.Dated(result.Plan);
        var (isKept, trouble) = outFolder is null ? default : Write(week, plan, outFolder, startTime);
        if (arguments.GetValue(json))
            Terminal.Out.Write(PlanFile.ToJson(plan));
        else
            Show(week, plan, withRoutes: !isKept);

        if (trouble is not null)
            throw new InputException(trouble);
        if (isOutOfMemory)
            throw new InputException($"{OutOfMemory.Advice}. The best plan until then is kept");
        if (
            plan.Volume is null
            && !Terminal.Interrupt.IsCancellationRequested
            && NoPlan.Explain(instance, result, week.Dispatch.StartDate, Terminal.Interrupt) is { } why
        )
            Terminal.Note(why);
        return plan.Volume is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }

    /// <summary>The sheets are the largest files. Where a full disk or a lack of memory stops them, the plan is kept without them.</summary>
    private (bool IsKept, string? Trouble) Write(Week week, Plan plan, string outFolder, TimeOnly? startTime)
    {
        string? Try(DispatchOptions? sheets)
        {
            try
            {
                Terminal.Note($"wrote {string.Join(", ", week.Write(outFolder, plan, sheets))} to {outFolder}");
                return null;
            }
            catch (Exception fault) when (fault is InputException || OutOfMemory.Caused(fault))
            {
                return fault is InputException ? fault.Message.TrimEnd('.') : OutOfMemory.Advice;
            }
        }

        return Try(plan.Volume is null ? null : week.Dispatch with { StartTime = startTime }) is not { } trouble ? (true, null)
            : Try(null) is null ? (true, $"{trouble}. The plan is kept without its sheets, which prpump render can write")
            : (false, $"{trouble}. This plan is not in {outFolder}");
    }

    private void WarnOfWellsOutOfReach(Instance instance)
    {
        const int MostNamed = 8;
        if (Timetable.OutOfReach(instance) is not [_, ..] wells)
            return;

        var names = string.Join(", ", wells.Take(MostNamed).Select(well => well.Id)) + (wells.Count > MostNamed ? ", …" : "");
        Terminal.Warn($"{Figures.Count(wells.Count, "well")} cannot be reached and served within a shift: {names}");
    }

    private static Plan ReadStart(string path, Instance instance)
    {
        var plan = FolderFiles.ReadPlan(path);
        return Checker.Check(instance, plan).BrokenRules is [var first, ..] broken
            ? throw new InputException($"{path}: cannot start from a plan that breaks {Figures.Count(broken.Count, "rule")}: {first}")
            : plan;
    }

    private void Show(Week week, Plan plan, bool withRoutes)
    {
        if (withRoutes && plan.Volume is not null)
            Terminal.Show(PlanTables.Routes(plan, week.Instance, week.Dispatch.VehicleNames), wrapsInFiles: false);
        Terminal.Say(PlanTables.Summary(plan));
    }
}
