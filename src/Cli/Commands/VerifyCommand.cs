using System.CommandLine;
using PrpUmp.Bench;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Planning.Calendar;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class VerifyCommand : ProductCommand
{
    private const double DefaultSeconds = 30;

    /// <summary>A better plan is printed if its routes and their visits would fit on a screen.</summary>
    private const int MostRoutesShown = 30;
    private const int MostVisitsShown = 300;
    private const string BetterPlanName = "better-plan.json";
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly Argument<string> planPath = new("PLAN") { Description = "A plan file from any program." };
    private readonly Option<double?> timeLimit = Flags.Positive(
        "--time-limit",
        "SECONDS",
        $"The time for the proof. Default: {DefaultSeconds}."
    );
    private readonly Option<long?> threads = Flags.Whole(
        "--threads",
        "The threads for the proof. Default: all cores.",
        most: StopFlags.MostThreads
    );
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Write a better plan, if there is one, to better-plan.json here.");
    private readonly Option<bool> json = Flags.Switch("--json", "Print the verdict as JSON, with any better plan in it.");
    private readonly InstanceInput input;

    public VerifyCommand(Terminal terminal)
        : base(
            terminal,
            "verify",
            "Say whether a plan is invalid, optimal, not optimal, or within some gap of the optimum.",
            "verify plan/instance.json plan/plan.json --time-limit 10"
        )
    {
        Add(instancePath);
        Add(planPath);
        foreach (var option in new Option[] { timeLimit, threads, folder, json })
            Add(option);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var source = arguments.GetRequiredValue(instancePath);
        var instance = input.Read(arguments, source);
        InstanceFile.Naming(source, () => instance.RefuseValueRules("verify"));
        var plan = FolderFiles.ReadPlan(arguments.GetRequiredValue(planPath));
        var outFolder = arguments.GetValue(folder);
        if (outFolder is not null)
        {
            Overwrite.Refuse(input.Files(arguments, source), outFolder, BetterPlanName);
            AtomicFile.PrepareFolder(outFolder);
        }

        var check = Checker.Check(instance, plan);
        var options = new SolveOptions
        {
            Start = plan,
            TimeLimit = Flags.Seconds(arguments.GetValue(timeLimit) ?? DefaultSeconds),
            Threads = (int)(arguments.GetValue(threads) ?? Environment.ProcessorCount),
        };
        var (result, isOutOfMemory) = check.IsValid ? SolveWatch.Solve(Terminal, Solvers.Named("exact"), instance, options) : default;
        if (isOutOfMemory && result.Plan.UpperBound is null)
            throw new InputException(OutOfMemory.Advice);
        if (isOutOfMemory)
            Terminal.Warn($"the proof ended early: {OutOfMemory.Advice}");
        var verdict = new Verdict(check, result?.Plan);

        if (arguments.GetValue(json))
            Terminal.Out.Write(verdict.ToJson());
        else
            verdict.Lines().ForEach(Terminal.Say);
        if (verdict.Better is { } better && outFolder is not null)
        {
            PlanFile.Write(better, Path.Combine(outFolder, BetterPlanName));
            Terminal.Note($"wrote {Path.Combine(outFolder, BetterPlanName)}");
        }
        else if (verdict.Better is { } shown && !arguments.GetValue(json))
        {
            var routes = shown.Days.SelectMany(day => day.Routes).ToList();
            if (routes.Count <= MostRoutesShown && routes.Sum(route => route.Wells.Count) <= MostVisitsShown)
                Terminal.Show(PlanTables.Routes(shown, instance, []) with { Title = "A better plan" }, wrapsInFiles: false);
            else
                Terminal.Note($"The better plan is too long to show; --out DIR writes it as {BetterPlanName}.");
        }

        return check.IsValid ? ExitCode.Done : ExitCode.NoValidPlan;
    }
}
