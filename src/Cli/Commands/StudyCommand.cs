using System.CommandLine;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Study;
using PrpUmp.Bench.Table1;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Model.Native;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Cli.Commands;

internal sealed class StudyCommand : ProductCommand
{
    private readonly Argument<string?> source = new("FOLDER")
    {
        Description = "A folder of large instances. Default: the seventeen of data/large, which are built in.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> preset = Flags
        .Text("--preset", "NAME", "Choose quick (the default; a few minutes) or full (the paper's protocol; over an hour).")
        .AcceptOnlyFromAmong("quick", "full");
    private readonly Option<long?> jobs = Flags.Whole(
        "--jobs",
        "How many runs go at once. Default: all cores.",
        most: StopFlags.MostThreads
    );
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Where runs and the report go. Default: out/study-PRESET.");
    private readonly Option<bool> redoChanged = CompareCommand.RedoChanged();
    private readonly InstanceInput input;

    public StudyCommand(Terminal terminal)
        : base(
            terminal,
            "study",
            "Repeat the paper's study: Tables 1–5, Figure 2 and a verdict on each claim. Run it again to go on after a stop.",
            "study",
            "study --preset full --out study"
        )
    {
        Add(source);
        Add(preset);
        Add(jobs);
        Add(redoChanged);
        Add(folder);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var name = arguments.GetValue(preset) ?? "quick";
        var protocol = name == "full" ? Protocol.Full : Protocol.Quick;
        var large = input.ReadAllOr(arguments, arguments.GetValue(source), PaperSizes.Large);
        large.ForEach(instance => instance.RefuseValueRules("study"));
        var store = new RunStore(arguments.GetValue(folder) ?? $"out/study-{name}", Terminal.Warn);
        ReportCommand.Protect(input.Files(arguments, arguments.GetValue(source)), store);
        OrTools.Require("study");
        Terminal.WithProgress(report =>
        {
            var runner = new Runner(store, report, Terminal.Warn, Terminal.Interrupt)
            {
                Parallelism = (int?)arguments.GetValue(jobs),
                RedoesChanged = arguments.GetValue(redoChanged),
                Note = Terminal.Note,
            };
            var table1 = new Table1Experiment(new MilpLimits(protocol.MilpSeconds, protocol.MilpSeconds), report, Terminal.Interrupt);
            new PaperStudy(protocol, store, runner, table1, Terminal.Interrupt).Run(
                large,
                [.. PaperSizes.Small.Select(FieldGenerator.Generate)]
            );
        });
        if (store.Files().Length > 0)
            ReportCommand.WriteAndShow(Terminal, store);
        return ExitCode.Done;
    }
}
