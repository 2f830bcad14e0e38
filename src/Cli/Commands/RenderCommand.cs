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
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write the dispatch sheet and the map page here. Required.");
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
        Overwrite.Refuse([.. input.Files(arguments, source), planSource], outFolder, DispatchFiles.Names);

        var week = Week.Read(source, input.OptionsIn(arguments));
        var instance = week.Instance;
        var plan = PlanFile.Read(planSource);
        if (Checker.Check(instance, plan) is { IsValid: false } check)
        {
            PlanTables.BrokenRules(check).ForEach(Terminal.Say);
            return ExitCode.NoValidPlan;
        }

        AtomicFile.PrepareFolder(outFolder);
        Terminal.Note(
            $"wrote {string.Join(", ", DispatchFiles.Write(instance, plan, outFolder, week.Dispatch with { StartTime = startTime }))} to {outFolder}"
        );

        // A later --after must go on from the dates that the crews were given.
        if (
            week.Dispatch.StartDate is not null
            && !input.OptionsIn(arguments).OverridesInstance
            && RealPath.AreSame(source, Path.Combine(outFolder, PlanFolder.InstanceName))
        )
            week.WriteRecord(outFolder);
        if (Path.Combine(outFolder, PlanFolder.PlanName) is var beside && File.Exists(beside) && !RealPath.AreSame(beside, planSource))
            Terminal.Warn($"{beside} was left as it is, and the files beside it now show {planSource}");
        return ExitCode.Done;
    }
}
