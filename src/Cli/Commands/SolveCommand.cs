using System.CommandLine;
using System.Globalization;
using PrpUmp.Bench;
using PrpUmp.Problem;
using PrpUmp.Reports;

namespace PrpUmp.Cli;

internal sealed class SolveCommand : ProductCommand
{
    private const string DefaultSolver = "search";
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly InstanceInput input;
    private readonly Option<string?> solverName = Flags.Text(
        "--solver",
        "NAME",
        $"One of {string.Join(", ", Solvers.All.Select(solver => solver.Name))}. Settings may follow, as in g4+pr:alpha=0.5; see prpump solvers. Default: {DefaultSolver}."
    );

    private readonly Option<string?> start = Flags.Text("--start", "PLAN", "Continue from this plan; the result is never worse.");
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write the plan, the dispatch sheet and the map page here.");
    private readonly Option<bool> json = Flags.Switch("--json", "Print the plan file and nothing else.");
    private readonly Option<string?> startDate = Flags.Text("--start-date", "YYYY-MM-DD", "The date of day 1, for the dispatch sheet.");
    private readonly Option<string?> startTime = Flags.Text(
        "--start-time",
        "HH:MM",
        "When each shift begins, for clock times on the dispatch sheet."
    );
    private readonly StopFlags stop;

    public SolveCommand(Terminal terminal)
        : base(
            terminal,
            "solve",
            "Make one plan. Ctrl+C writes the best plan so far.",
            "solve examples/wells.csv --days 10 --vehicles 2 --shift 480 --out plan",
            "solve data/large/Inst06.json --time-limit 5 --out plan",
            "solve data/small/I10-2-1.json --solver milp-scip --json",
            "solve data/large/Inst06.json --solver g4+pr --iterations 200 --seed 7 --threads 1"
        )
    {
        Add(instancePath);
        Add(solverName);
        stop = new StopFlags(this);
        Add(start);
        Add(folder);
        Add(json);
        Add(startDate);
        Add(startTime);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var solver = Solvers.Named(arguments.GetValue(solverName) ?? DefaultSolver);
        var (date, time) = (ReadDate(arguments.GetValue(startDate)), ReadTime(arguments.GetValue(startTime)));
        var source = arguments.GetRequiredValue(instancePath);
        var instance = input.Read(arguments, source);
        var options = stop.Read(arguments) with { Start = arguments.GetValue(start) is { } path ? ReadStart(path, instance) : null };
        var outFolder = arguments.GetValue(folder);
        if (outFolder is not null)
            Prepare(outFolder, input.Files(arguments, source), isChanged: input.OverridesIn(arguments) != Overrides.None);
        WarnOfWellsOutOfReach(instance);

        var (plan, isOutOfMemory) = InstanceFile.Naming(source, () => SolveWatch.Solve(Terminal, solver, instance, options));

        // The plan goes to the file and to standard output, so that a fault with either does not lose it.
        try
        {
            if (outFolder is not null)
                PlanFolder.WritePlan(plan, outFolder);
        }
        finally
        {
            if (arguments.GetValue(json))
                Terminal.Out.Write(PlanFile.ToJson(plan));
            else
                Show(plan, withRoutes: outFolder is null);
        }

        if (outFolder is not null)
            WriteRest(() => new Timetable(instance, plan, date, time), outFolder);
        if (isOutOfMemory)
            throw new InputException($"{OutOfMemory.Advice}. The best plan until then is kept");
        if (plan.Volume is null && !Terminal.Interrupt.IsCancellationRequested && BusyFleet.Explain(instance, plan.Status) is { } why)
            Terminal.Note(why);
        return plan.Volume is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }

    // A what-if run must not overwrite the instance that it varies.
    private static void Prepare(string outFolder, string?[] inputs, bool isChanged)
    {
        Overwrite.Refuse(inputs, outFolder, PlanFolder.Names.Where(name => isChanged || name != PlanFolder.InstanceName));
        AtomicFile.PrepareFolder(outFolder);
        foreach (var name in PlanFolder.Names)
            AtomicFile.RequireReplaceable(Path.Combine(outFolder, name));
    }

    private void WriteRest(Func<Timetable> timetable, string outFolder)
    {
        try
        {
            Terminal.Note(
                $"wrote {string.Join(", ", [.. PlanFolder.WriteRest(timetable(), outFolder), PlanFolder.PlanName])} to {outFolder}"
            );
        }
        catch (Exception fault) when (fault is InputException || OutOfMemory.Caused(fault))
        {
            throw new InputException(
                $"{(fault is InputException ? fault.Message.TrimEnd('.') : OutOfMemory.Advice)}. "
                    + $"Only {PlanFolder.PlanName} was written; any other file in {outFolder} belongs to an earlier plan"
            );
        }
    }

    private static DateOnly? ReadDate(string? text) =>
        text is null ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1901 and < 9000
            ? date
        : throw new InputException($"--start-date needs a date as year-month-day, such as 2027-03-01, not \"{text}\"");

    private static TimeOnly? ReadTime(string? text) =>
        text is null ? null
        : NumberReader.ClockMinutes(text) is < 24 * 60 and var minutes ? TimeOnly.FromTimeSpan(TimeSpan.FromMinutes(minutes))
        : throw new InputException($"--start-time needs a time of day such as 07:30, not \"{text}\"");

    private void WarnOfWellsOutOfReach(Instance instance)
    {
        const int MostNamed = 8;
        if (Timetable.OutOfReach(instance) is not [_, ..] wells)
            return;

        var names = string.Join(", ", wells.Take(MostNamed).Select(well => well.Id)) + (wells.Count > MostNamed ? ", …" : "");
        var hint = wells.Count == instance.Wells.Count ? "; check the depot's position and the units" : "";
        Terminal.Warn($"{Figures.Count(wells.Count, "well")} cannot be reached and served within a shift: {names}{hint}");
    }

    private static Plan ReadStart(string path, Instance instance)
    {
        var plan = PlanFile.Read(path);
        return Checker.Check(instance, plan).BrokenRules is [var first, ..] broken
            ? throw new InputException($"{path}: cannot start from a plan that breaks {Figures.Count(broken.Count, "rule")}: {first}")
            : plan;
    }

    private void Show(Plan plan, bool withRoutes)
    {
        if (withRoutes && plan.Volume is not null)
            Terminal.Show(PlanTables.Routes(plan), wrapsInFiles: false);
        Terminal.Say(PlanTables.Summary(plan));
    }
}
