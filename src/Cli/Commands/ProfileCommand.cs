using System.CommandLine;
using System.IO.Enumeration;
using PrpUmp.Bench.Profiling;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Results;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class ProfileCommand : ProductCommand
{
    private const string TableName = "profile.csv";
    private static readonly int[] DefaultSizes = [50, 250, 1000];
    private readonly Argument<string?> instancePath = new("INSTANCE")
    {
        Description = "The instance to profile on. Default: generated fields.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> filter = Flags.Text(
        "--filter",
        "TEXT",
        "Time only the loops whose name holds this text; * matches anything. "
            + $"The loops are {string.Join(", ", HotLoops.All.Select(loop => loop.Name))}."
    );

    private readonly Option<string?> sizes = Flags.Text(
        "--wells",
        "N,N",
        $"The sizes of the generated fields. Default: {string.Join(',', DefaultSizes)}."
    );
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Also write the table here.");
    private readonly Option<string?> solver = Flags.Text(
        "--solver",
        "NAME",
        "Instead of benchmarks, do one run of this heuristic and show its phases."
    );
    private readonly StopFlags stop;
    private readonly InstanceInput input;

    public ProfileCommand(Terminal terminal)
        : base(
            terminal,
            "profile",
            "Benchmark the heuristics' hot loops with BenchmarkDotNet, or show where one run spends its time.",
            "profile --filter scan --wells 1000",
            "profile data/large/Inst11.json --filter construction",
            "profile data/large/Inst11.json --solver search --time-limit 3"
        )
    {
        Add(instancePath);
        Add(filter);
        Add(sizes);
        Add(folder);
        Add(solver);
        stop = new StopFlags(this, defaultThreads: 1);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var pattern = arguments.GetValue(filter) ?? "";
        var loops = HotLoops.All.Where(loop => FileSystemName.MatchesSimpleExpression($"*{pattern}*", loop.Name)).ToList();
        if (loops.Count == 0)
            throw new InputException($"--filter \"{pattern}\" matches none of {string.Join(", ", HotLoops.All.Select(loop => loop.Name))}");

        var instances = input.ReadAllOr(arguments, arguments.GetValue(instancePath), Sizes(arguments).Select(HotLoops.FieldOf));
        var outFolder = arguments.GetValue(folder);
        if (outFolder is not null)
        {
            Overwrite.Refuse(input.Files(arguments, arguments.GetValue(instancePath)), outFolder, TableName);
            AtomicFile.PrepareFolder(outFolder);
        }

        var options = stop.Read(arguments);
        if (options.Threads > 1)
            throw new InputException("profile measures one thread; leave out --threads");

        var table = arguments.GetValue(solver) is { } name
            ? ProfileTables.Phases(PhaseProfile.Measure(name, instances[instances.Count / 2], options, Terminal.Interrupt))
            : ProfileTables.Benchmarks(Terminal.WithProgress(report => HotLoops.Measure(loops, instances, report, Terminal.Interrupt)));
        Terminal.Show(table);
        if (outFolder is not null)
            AtomicFile.WriteText(Path.Combine(outFolder, TableName), CsvTable.Render(table));
        return ExitCode.Done;
    }

    private IEnumerable<int> Sizes(ParseResult arguments) =>
        arguments
            .GetValue(sizes)
            ?.Split(',')
            .Select(text =>
                int.TryParse(text, out var wells) && wells > 0
                    ? wells
                    : throw new InputException($"--wells needs whole numbers such as 100,1000, not \"{text}\"")
            )
        ?? DefaultSizes;
}
