using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Planning;
using PrpUmp.Planning.Calendar;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class RenderCommand : ProductCommand
{
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly Argument<string> planPath = new("PLAN") { Description = "A plan file from any program." };
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write the plan's folder here, with the dispatch sheet and the map page. Required.");
    private readonly InstanceInput input;

    public RenderCommand(Terminal terminal)
        : base(
            terminal,
            "render",
            "Write the dispatch sheet and the map of any valid plan.",
            "render plan/instance.json plan/plan.json --start-date 2027-03-01 --start-time 07:00 --out sheets"
        )
    {
        folder.Required = true;
        Add(instancePath);
        Add(planPath);
        Add(folder);
        input = new InstanceInput(this, terminal, dispatches: true);
    }

    protected override int Run(ParseResult arguments)
    {
        var startTime = input.Calendar.StartTime(arguments);
        var source = arguments.GetRequiredValue(instancePath);
        var planSource = arguments.GetRequiredValue(planPath);
        var outFolder = arguments.GetRequiredValue(folder)!;
        var plan = FolderFiles.ReadPlan(planSource);
        var week = Week.Read(source, input.OptionsIn(arguments), FolderFiles.RecordBeside(planSource) ?? WeekRecord.Within(plan));
        input.SayWhatWasUnderstood(week);
        var check = Checker.Check(week.Instance, plan);
        if (!check.IsValid)
        {
            PlanTables.BrokenRules(check).ForEach(Terminal.Say);
            return ExitCode.NoValidPlan;
        }

        Overwrite.Refuse([planSource], outFolder, Week.FileNames.Except([FolderFiles.PlanName]));
        Overwrite.PreparePlanFolder(input.Files(arguments, source), outFolder, input.Unchanged(arguments));
        var isInPlace = RealPath.AreSame(planSource, Path.Combine(outFolder, FolderFiles.PlanName));
        var sheets = week.Dispatch with { StartTime = startTime };
        var written = week.Write(outFolder, Measured(plan, week.Instance, check), sheets, keepsPlanFile: isInPlace);
        Terminal.Note($"wrote {string.Join(", ", written)} to {outFolder}");
        return ExitCode.Done;
    }

    /// <summary>The plan with its own figures, in place of any that an edit has left behind.</summary>
    private static Plan Measured(Plan plan, Instance instance, CheckResult check)
    {
        var siteOf = instance.Wells.Index().ToDictionary(well => well.Item.Id, well => well.Index + 1);
        Route Timed(Route route) => route with { Minutes = Checker.RouteMinutes(instance, [.. route.Wells.Select(id => siteOf[id])]) };
        var isStated = (instance.HasValueRules ? plan.StatedValue : plan.Value) is not null;
        return plan with
        {
            Days = [.. plan.Days.Select(day => day with { Routes = [.. day.Routes.Select(Timed)] })],
            Volume = plan.Volume ?? check.Volume,
            StatedValue = plan.StatedValue ?? (instance.StatesValue ? check.Value : null),
            Status = !isStated && plan.UpperBound > check.Value ? PlanStatus.Feasible : plan.Status,
        };
    }
}
