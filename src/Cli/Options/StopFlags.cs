using System.CommandLine;
using PrpUmp.Cli.Commands;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Options;

/// <summary>The options that say how long a solver runs, from which seed and on how many threads.</summary>
internal sealed class StopFlags
{
    public const int MostThreads = 256;
    private readonly Option<double?> timeLimit = Flags.Positive("--time-limit", "SECONDS", "Stop after this wall time, set-up included.");
    private readonly Option<long?> iterations = Flags.Whole(
        "--iterations",
        "Stop after this many iterations, which makes a run repeatable."
    );
    private readonly Option<double?> target = Flags.Signed(
        "--target",
        "VALUE",
        "Stop once a plan has this value, which without economics and end values is its volume."
    );
    private readonly Option<long?> seed = Flags.Whole("--seed", "The random seed. Default: 1.", long.MinValue);
    private readonly Option<long?> threads;
    private readonly int defaultThreads;

    public StopFlags(ProductCommand command, int? defaultThreads = null)
    {
        this.defaultThreads = defaultThreads ?? Environment.ProcessorCount;
        threads = Flags.Whole(
            "--threads",
            $"The threads of each run. Default: {(defaultThreads is null ? "all cores" : defaultThreads)}.",
            most: MostThreads
        );
        command.AddGroup("How a run goes, and when it stops", timeLimit, iterations, target, seed, threads);
    }

    public SolveOptions Read(ParseResult arguments) =>
        new()
        {
            TimeLimit = Flags.Seconds(arguments.GetValue(timeLimit)),
            Iterations = arguments.GetValue(iterations),
            Target = arguments.GetValue(target),
            Seed = arguments.GetValue(seed) ?? 1,
            Threads = (int)(arguments.GetValue(threads) ?? defaultThreads),
        };
}
