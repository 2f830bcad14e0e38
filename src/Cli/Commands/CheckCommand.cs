using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Planning.Calendar;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Commands;

internal sealed class CheckCommand : ProductCommand
{
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly InstanceInput input;
    private readonly Argument<string[]> planPaths = new("PLAN")
    {
        Description = "A plan file from any program. Several are joined into one, as the weeks of a month.",
        Arity = ArgumentArity.OneOrMore,
    };

    public CheckCommand(Terminal terminal)
        : base(terminal, "check", "List every rule that a plan breaks, or its volume and value.", "check plan/instance.json plan/plan.json")
    {
        Add(instancePath);
        Add(planPaths);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var instance = input.Read(arguments, arguments.GetRequiredValue(instancePath));
        var result = Checker.Check(instance, PlanChain.Join(arguments.GetRequiredValue(planPaths), instance.Vehicles));
        if (result.IsValid)
            Terminal.Say($"valid: {Figures.Worth(result.Volume, result.Value)}");
        else
            PlanTables.BrokenRules(result).ForEach(Terminal.Say);
        return result.IsValid ? ExitCode.Done : ExitCode.NoValidPlan;
    }
}
