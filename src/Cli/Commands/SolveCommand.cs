using System.CommandLine;
using PrpUmp.Bench;
using PrpUmp.Bench.Harness;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Planning;
using PrpUmp.Planning.Dispatch;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using static PrpUmp.Planning.Calendar.PlanFolder;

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
            Prepare(outFolder, input.Files(arguments, source), isChanged: input.OptionsIn(arguments).OverridesInstance);
        WarnOfWellsOutOfReach(instance);
        foreach (
            var sentence in week.Dispatch.Notes.Where(sentence => !sentence.StartsWith(WellTable.WarningMark, StringComparison.Ordinal))
        )
            Terminal.Note(sentence);

        var (result, isOutOfMemory) = InstanceFile.Naming(source, () => SolveWatch.Solve(Terminal, solver, instance, options));
        var plan = result.Plan;

        // The plan goes to the file and to standard output, so that a fault with either does not lose it.
        try
        {
            if (outFolder is not null)
                PlanFile.Write(plan, Path.Combine(outFolder, PlanName));
        }
        finally
        {
            if (arguments.GetValue(json))
                Terminal.Out.Write(PlanFile.ToJson(plan));
            else
                Show(week, plan, withRoutes: outFolder is null);
        }

        if (outFolder is not null)
            WriteRest(week, plan, outFolder, startTime);
        if (isOutOfMemory)
            throw new InputException($"{OutOfMemory.Advice}. The best plan until then is kept");
        if (
            plan.Volume is null
            && !Terminal.Interrupt.IsCancellationRequested
            && NoPlan.Explain(instance, result, week.Start, Terminal.Interrupt) is { } why
        )
            Terminal.Note(why);
        return plan.Volume is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }

    // A what-if run must not overwrite the instance that it varies.
    private static void Prepare(string outFolder, string?[] inputs, bool isChanged)
    {
        string[] names = [InstanceName, PlanName, WeekName, .. DispatchFiles.Names];
        Overwrite.Refuse(inputs, outFolder, names.Where(name => isChanged || name != InstanceName));
        AtomicFile.PrepareFolder(outFolder);
        foreach (var name in names)
            AtomicFile.RequireReplaceable(Path.Combine(outFolder, name));
    }

    /// <summary>The files that follow the plan file. They are larger, so a full disk or a lack of memory is likelier here.</summary>
    private void WriteRest(Week week, Plan plan, string outFolder, TimeOnly? startTime)
    {
        List<string> written = [PlanName];
        try
        {
            week.Write(outFolder);
            written.AddRange([InstanceName, WeekName]);
            if (plan.Volume is null)
                DispatchFiles.Remove(outFolder);
            else
                written.AddRange(DispatchFiles.Write(week.Instance, plan, outFolder, week.Dispatch with { StartTime = startTime }));
            Terminal.Note($"wrote {string.Join(", ", written)} to {outFolder}");
        }
        catch (Exception fault) when (fault is InputException || OutOfMemory.Caused(fault))
        {
            throw new InputException(
                $"{(fault is InputException ? fault.Message.TrimEnd('.') : OutOfMemory.Advice)}. Only {Figures.List(written)} could be written; "
                    + $"any other file in {outFolder} belongs to an earlier plan, until prpump render replaces it"
            );
        }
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
        var plan = PlanFile.Read(path);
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
