using System.CommandLine;
using System.Text.RegularExpressions;
using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Commands;

internal sealed partial class CompareCommand : ProductCommand
{
    private const string DefaultSolvers = "search,g4+pr";
    private const string DefaultFolder = "out/compare";
    private readonly Argument<string[]> sources = new("INSTANCE_OR_FOLDER")
    {
        Description = "Instances, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> solvers = Flags.Text(
        "--solvers",
        "A,B",
        $"Built-in solvers, each with any settings; see prpump solvers. Default: {DefaultSolvers}, unless a --program is given."
    );
    private readonly Option<string[]> programs = new("--program")
    {
        HelpName = "NAME=COMMAND",
        Description =
            "Enter a program that prints plans. In its command, {instance}, {seed} and {seconds} become the instance file, "
            + "the seed and the time limit. May be repeated.",
    };
    private readonly Option<long?> runs = Flags.Whole(
        "--runs",
        "The runs of each solver on each instance, with seeds counting up from --seed. Default: 1.",
        most: 100_000
    );
    private readonly Option<string?> bestKnown = Flags.Text(
        "--best-known",
        "CSV",
        "Best known values and bounds, in columns instance, best_known and upper_bound. Those of the shipped instances are built in."
    );
    private readonly Option<bool> stopAtBest = Flags.Switch(
        "--stop-at-best-known",
        "End each run once it reaches its instance's best known value."
    );
    private readonly Option<string?> shard = Flags.Text(
        "--shard",
        "I/N",
        "Do only the I-th of N parts, counting from 1. Shards may share the folder."
    );
    private readonly Option<long?> jobs = Flags.Whole(
        "--jobs",
        "How many runs go at once. Default: cores divided by --threads.",
        most: StopFlags.MostThreads
    );
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", $"Where runs and the report go. Default: {DefaultFolder}.");
    private readonly Option<bool> redoChanged = RedoChanged();
    private readonly StopFlags stop;
    private readonly InstanceInput input;

    public CompareCommand(Terminal terminal)
        : base(
            terminal,
            "compare",
            "Run solvers × instances × seeds and write a report. Run it again to go on after a stop.",
            "compare data/large --solvers search,g4+pr,ortools-routing --time-limit 1 --out results",
            "compare data/large --solvers search --program \"mine=python3 examples/greedy.py {instance} {seed} {seconds}\" "
                + "--time-limit 1 --out mine",
            "compare data/large --solvers g4+pr,g4+pr:alpha=0.5 --runs 30 --time-limit 1 --shard 2/8 --out alpha"
        )
    {
        Add(sources);
        Add(solvers);
        Add(programs);
        Add(runs);
        stop = new StopFlags(this, defaultThreads: 1);
        foreach (var option in new Option[] { bestKnown, stopAtBest, shard, jobs, redoChanged, folder })
            Add(option);
        input = new InstanceInput(this, terminal);
    }

    public static Option<bool> RedoChanged() =>
        Flags.Switch("--redo-changed", "Do the stored runs again that were made by another build, or by a program that has changed since.");

    protected override int Run(ParseResult arguments)
    {
        var part = ReadShard(arguments.GetValue(shard) ?? "1/1");
        var chosen = ReadSolvers(arguments);
        var store = new RunStore(arguments.GetValue(folder) ?? DefaultFolder, Terminal.Warn);
        var paths = arguments.GetRequiredValue(sources);
        ReportCommand.Protect(paths.SelectMany(path => input.Files(arguments, path)), store);
        var instances = paths.SelectMany(source => input.ReadAll(arguments, source)).ToList();
        var known = arguments.GetValue(bestKnown) is { } knownPath ? ReadKnown(knownPath, instances, store) : null;
        if (arguments.GetValue(stopAtBest) && known is null && !instances.Exists(IsShipped))
            throw new InputException("--stop-at-best-known needs --best-known");

        Dictionary<string, double> Each(Func<KnownValues, double?> value) =>
            (known ?? []).Where(each => value(each.Value) is not null).ToDictionary(each => each.Key, each => value(each.Value)!.Value);
        Terminal.WithProgress(progress =>
            new Campaign(instances, chosen)
            {
                Runs = (int)(arguments.GetValue(runs) ?? 1),
                Options = stop.Read(arguments),
                BestKnown = Each(values => values.Volume),
                KnownBounds = Each(values => values.Bound),
                StopsAtBestKnown = arguments.GetValue(stopAtBest),
                Jobs = (int?)arguments.GetValue(jobs),
                Shard = part,
                RedoesChanged = arguments.GetValue(redoChanged),
                Log = Terminal.Log,
                Progress = progress,
            }.Run(store.Folder, Terminal.Interrupt)
        );
        if (store.Files().Length > 0)
            ReportCommand.WriteAndShow(Terminal, store);
        return ExitCode.Done;
    }

    private static ISolver ReadProgram(string text) =>
        ProgramEntry().Match(text) is { Success: true } entry
            ? Solvers.Program(entry.Groups["name"].Value, entry.Groups["command"].Value)
            : throw new InputException($"--program needs NAME=COMMAND, such as \"mine=python3 mine.py {{instance}}\", not \"{text}\"");

    // Settings may follow the name, each with an equals sign of its own.
    [GeneratedRegex(@"^\s*(?<name>[^=:\s{}""][^=:{}""]*?(?::[^=:]+=[^=:]*)*)\s*=(?<command>.*)$", RegexOptions.Singleline)]
    private static partial Regex ProgramEntry();

    private static bool IsShipped(Instance instance) => ShippedValues.For(InstanceSummary.Of(instance)) is not null;

    private List<ISolver> ReadSolvers(ParseResult arguments)
    {
        var entered = arguments.GetValue(programs) ?? [];
        var names = arguments.GetValue(solvers)?.Split(',') ?? (entered.Length == 0 ? DefaultSolvers.Split(',') : []);
        return
        [
            .. names.Select(name => name.Trim()).Distinct().Select(Solvers.Named),
            .. entered.Select(ReadProgram),
        ];
    }

    private Dictionary<string, KnownValues> ReadKnown(string path, List<Instance> instances, RunStore store)
    {
        var known = BestKnownFile.Read(path);

        // A folder's own best-known.csv may be fed back, unless it has rows that the next report would lose.
        if (store.Files().Length == 0 || known.Keys.Except(instances.Select(instance => instance.Name)).Any())
            ReportCommand.Protect([path], store);
        if (
            instances
                .Where(instance => !known.ContainsKey(instance.Name) && !IsShipped(instance))
                .Select(instance => instance.Name)
                .ToList()
            is [_, ..] unknown
        )
            Terminal.Warn($"{path} has no value for {Figures.Count(unknown.Count, "instance")}: {Figures.List(unknown, 5)}");
        return known;
    }

    private static (int Part, int Parts) ReadShard(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, out var part)
        && int.TryParse(second, out var parts)
        && part >= 1
        && part <= parts
            ? (part, parts)
            : throw new InputException($"--shard needs I/N with I from 1 to N, such as 2/8, not \"{text}\"");
}
