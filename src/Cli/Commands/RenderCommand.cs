using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Planning;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class RenderCommand : ProductCommand
{
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly Argument<string> planPath = new("PLAN") { Description = "A plan file from any program." };
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write the dispatch sheet and the map page here. Required.");
    private readonly CalendarFlags calendar;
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
        calendar = new CalendarFlags(this);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var dates = calendar.Read(arguments);
        var source = arguments.GetRequiredValue(instancePath);
        var planSource = arguments.GetRequiredValue(planPath);
        var outFolder = arguments.GetRequiredValue(folder)!;
        Overwrite.Refuse([.. input.Files(arguments, source), planSource], outFolder, DispatchFiles.Names);

        var instance = WellTable.Read(source, input.OptionsIn(arguments), out var understood);
        var plan = PlanFile.Read(planSource);
        if (Checker.Check(instance, plan) is { IsValid: false } check)
        {
            PlanTables.BrokenRules(check).ForEach(Terminal.Say);
            return ExitCode.NoValidPlan;
        }

        AtomicFile.PrepareFolder(outFolder);
        Terminal.Note(
            $"wrote {string.Join(", ", DispatchFiles.Write(instance, plan, outFolder, dates with { Notes = understood }))} to {outFolder}"
        );
        if (Path.Combine(outFolder, SolveCommand.PlanName) is var beside && File.Exists(beside) && !RealPath.AreSame(beside, planSource))
            Terminal.Warn($"{beside} was left as it is, and the files beside it now show {planSource}");
        return ExitCode.Done;
    }
}
