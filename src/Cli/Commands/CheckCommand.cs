using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Commands;

internal sealed class CheckCommand : ProductCommand
{
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly InstanceInput input;
    private readonly Argument<string[]> planPaths = new("PLAN")
    {
        Description = "A plan file from any program. Several are joined end to end, as the weeks of a month.",
        Arity = ArgumentArity.OneOrMore,
    };

    public CheckCommand(Terminal terminal)
        : base(terminal, "check", "List every rule that a plan breaks, or print its volume.", "check plan/instance.json plan/plan.json")
    {
        Add(instancePath);
        Add(planPaths);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var instance = input.Read(arguments, arguments.GetRequiredValue(instancePath));
        var result = Checker.Check(instance, Join([.. arguments.GetRequiredValue(planPaths).Select(PlanFile.Read)]));
        if (result.IsValid)
            Terminal.Say($"valid: volume {Figures.Volume(result.Volume)}");
        else
            PlanTables.BrokenRules(result).ForEach(Terminal.Say);
        return result.IsValid ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    private static Plan Join(List<Plan> plans)
    {
        if (plans is [var only])
            return only;

        var days = new List<PlanDay>();
        foreach (var plan in plans)
        {
            var before = days.Count;
            days.AddRange(plan.Days.Select(day => day with { Day = before + day.Day }));
        }

        return new Plan(days) { Volume = plans.TrueForAll(plan => plan.Volume is not null) ? plans.Sum(plan => plan.Volume) : null };
    }
}
