using System.CommandLine;
using PrpUmp.Bench;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Planning;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class FleetCommand : ProductCommand
{
    private static readonly Plan NoPlanExists = new([]) { Status = PlanStatus.Infeasible };
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly Option<long?> upTo = Flags.Whole(
        "--up-to",
        "Plan with 1 vehicle, with 2, and so on up to this many. Required.",
        most: Limits.Vehicles
    );
    private readonly Option<string?> solverName = Flags.Text("--solver", "NAME", "The solver for each size of fleet. Default: search.");
    private readonly Option<string?> folder = Flags.Text(
        "--out",
        "DIR",
        "Write fleet.html, with the table and its chart, and fleet.csv here."
    );
    private readonly StopFlags stop;
    private readonly InstanceInput input;

    public FleetCommand(Terminal terminal)
        : base(
            terminal,
            "fleet",
            "Show the volume with each number of vehicles, what each one adds, and the hours used. The stop options hold for each size.",
            "fleet examples/wells.csv --days 10 --shift 8:00 --up-to 3 --time-limit 1 --out fleet"
        )
    {
        upTo.Required = true;
        Add(instancePath);
        Add(upTo);
        Add(solverName);
        Add(folder);
        stop = new StopFlags(this);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var solver = Solvers.Named(arguments.GetValue(solverName) ?? "search");
        var source = arguments.GetRequiredValue(instancePath);
        var most = (int)arguments.GetRequiredValue(upTo)!.Value;
        var week = Week.Read(source, input.OptionsIn(arguments) with { Vehicles = most });
        var outFolder = arguments.GetValue(folder);
        if (outFolder is not null)
        {
            Overwrite.Refuse(input.Files(arguments, source), outFolder, FleetReport.Names);
            AtomicFile.PrepareFolder(outFolder);
        }

        input.SayWhatWasUnderstood(week);
        var sizes = new List<FleetSize>();
        for (var vehicles = 1; vehicles <= most && !Terminal.Interrupt.IsCancellationRequested; vehicles++)
        {
            double[][] shifts = [.. week.Instance.ShiftRows().Select(row => row[..vehicles])];
            var name = week.Dispatch.VehicleNames.ElementAtOrDefault(vehicles - 1);
            var wells = week.Instance.Wells.Select(well => well with { Pins = [.. well.Pins.Where(pin => pin.Day <= shifts.Length)] });
            if (wells.FirstOrDefault(well => well.Pins.Any(pin => pin.Vehicle > vehicles)) is { } pinned)
            {
                Terminal.Note($"With a fleet of {vehicles}: Well \"{pinned.Id}\" is pinned to a vehicle that this fleet lacks.");
                sizes.Add(new FleetSize(week.Instance.With(shifts, wells.Select(well => well with { Pins = [] })), NoPlanExists, name));
                continue;
            }

            var instance = week.Instance.With(shifts, wells);
            var options = stop.Read(arguments) with { Start = WithIdleVehicle(sizes.LastOrDefault()?.Plan, instance) };
            var (result, isOutOfMemory) = InstanceFile.Naming(source, () => SolveWatch.Solve(Terminal, solver, instance, options));
            if (isOutOfMemory)
                Terminal.Warn($"the run with {vehicles} of the vehicles ended early: {OutOfMemory.Advice}");
            if (!result.Interrupted)
                sizes.Add(new FleetSize(instance, result.Plan, name));
            if (
                result.Plan.Volume is null
                && !result.Interrupted
                && NoPlan.Explain(instance, result, week.Dispatch.StartDate, Terminal.Interrupt) is { } why
            )
                Terminal.Note($"With a fleet of {vehicles}: {why}");
        }

        if (sizes.Count == 0)
            return ExitCode.NoValidPlan;
        var report = new FleetReport(sizes, week.Dispatch.KnowsPast);
        Terminal.Show(report.ScreenTable());
        if (outFolder is not null)
        {
            report.Write(outFolder);
            Terminal.Note($"wrote {string.Join(", ", FleetReport.Names)} to {outFolder}");
        }

        return sizes.Exists(size => size.Plan.Volume is not null) ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    /// <summary>Going on from the smaller fleet's plan means that no vehicle can seem to take value away.</summary>
    private static Plan? WithIdleVehicle(Plan? smaller, Instance instance) =>
        smaller?.Volume is null || !instance.AllowIdle
            ? null
            : new Plan([.. smaller.Days.Select(day => day with { Routes = [.. day.Routes, new Route(instance.Vehicles, [])] })]);
}
