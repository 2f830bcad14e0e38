using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Reports.Sections;

/// <summary>Tables of the runs themselves.</summary>
internal static class RunTables
{
    private const int MostFailuresShown = 50;

    public static TextTable All(IEnumerable<StoredRun> runs) =>
        new(
            "Runs",
            [
                "instance",
                "solver",
                "seed",
                "volume",
                "seconds",
                "status",
                "upper_bound",
                "iterations",
                "stage",
                "time_limit",
                "iteration_limit",
                "target",
                "threads",
                "instance_hash",
                "version",
                "machine",
                "error",
                "late_volume",
                "rechecked",
                "build",
                "value",
            ],
            [
                .. runs.Select(run =>
                    new Cell[]
                    {
                        run.Instance.Name,
                        run.Solver,
                        Cell.Figure($"{run.Seed}"),
                        Cell.Exact(Volumes.Tidy(run.Plan.Volume)),
                        Cell.Exact(run.Plan.Seconds),
                        run.Status,
                        Cell.Exact(Volumes.Tidy(run.Plan.UpperBound)),
                        Cell.Exact(run.Iterations),
                        run.Stage,
                        Cell.Exact(run.Settings.TimeLimit),
                        Cell.Figure($"{run.Settings.Iterations}"),
                        Cell.Exact(run.Settings.Target),
                        Cell.Exact(run.Settings.Threads),
                        run.Instance.Hash,
                        run.Version,
                        run.Machine,
                        run.Error?.ReplaceLineEndings(" | ") ?? "",
                        Cell.Exact(run.LateVolume),
                        run.Recheck == Recheck.NotDone ? "no" : "yes",
                        run.Build ?? "",
                        Cell.Exact(Volumes.Tidy(run.Plan.Value)),
                    }
                ),
            ]
        );

    /// <summary>Each instance's best plan and lowest bound from any source, in the form that <c>--best-known</c> reads.</summary>
    public static TextTable BestKnown(IEnumerable<StoredRun> runs)
    {
        var planned = runs.Where(run => run.Stage != Stages.Table1).ToList();
        var yardsticks = Yardstick.OfEach(planned).ToDictionary(on => on.Instance.Name);
        Cell[] Line(string name, Yardstick? on) =>
            [
                name,
                Cell.Exact(Volumes.Tidy(on is { HasPlan: true } ? on.Best : null)),
                Cell.Exact(Volumes.Tidy(on?.Bound?.Value)),
                Cell.Exact(Volumes.Tidy(on?.FoundHere)),
                on?.Kind ?? "",
                on?.Bound?.Source ?? "",
            ];
        return new TextTable(
            "Best known",
            ["instance", "best_known", "upper_bound", "best_found_here", "which_is", "bound_was"],
            [
                .. planned
                    .Select(run => run.Instance.Name)
                    .Distinct()
                    .Order(StringComparer.Ordinal)
                    .Select(name => Line(name, yardsticks.GetValueOrDefault(name))),
            ]
        );
    }

    public static TextTable Settings(IEnumerable<StoredRun> runs) =>
        new(
            "Settings",
            ["stage", "runs", "solvers", "settings", "version", "machine"],
            [
                .. runs.GroupBy(run =>
                        (
                            run.Stage,
                            Settings: run.Settings with
                            {
                                Target = null,
                            },
                            HasTarget: run.Settings.Target is not null,
                            run.Version,
                            run.Machine
                        )
                    )
                    .Select(same =>
                        new Cell[]
                        {
                            same.Key.Stage,
                            Cell.Exact(same.Count()),
                            string.Join(", ", same.Select(run => run.Solver).Distinct()),
                            $"{same.Key.Settings}{(same.Key.HasTarget ? ", stopping at a target" : "")}",
                            same.Key.Version[..Math.Min(14, same.Key.Version.Length)],
                            same.Key.Machine,
                        }
                    ),
            ]
        );

    public static TextTable Failures(IReadOnlyList<StoredRun> runs)
    {
        static string Cause(StoredRun run) =>
            run.BriefError ?? (run.LateVolume is null ? "found no plan" : "offered its first plan after the time limit");

        var causes = StoredRun.FailuresIn(runs)
            .CountBy(run => (run.Instance.Name, run.Solver, Cause: Cause(run)))
            .ToList();
        return new TextTable(
            "Runs without a plan",
            ["instance", "solver", "runs", "cause"],
            [
                .. causes
                    .Take(MostFailuresShown)
                    .Select(same => new Cell[] { same.Key.Name, same.Key.Solver, Cell.Exact(same.Value), same.Key.Cause }),
            ]
        )
        {
            KeyColumns = 2,
            Notes =
            [
                $"{(causes.Count > MostFailuresShown ? $"These are the first {MostFailuresShown} of {causes.Count} rows. " : "")}The "
                    + "file runs.csv has every run with its whole error.",
            ],
        };
    }

    public static TextTable Overruns(IEnumerable<StoredRun> runs) =>
        new(
            "Runs past the time limit",
            ["solver", "limit (s)", "runs", "longest (s)", "with a better plan too late"],
            [
                .. runs.Where(Caveats.IsOverrun)
                    .GroupBy(run => (run.Solver, run.Settings.TimeLimit))
                    .Select(same =>
                        new Cell[]
                        {
                            same.Key.Solver,
                            Cell.Exact(same.Key.TimeLimit),
                            Cell.Exact(same.Count()),
                            Cell.Short(same.Max(run => run.Plan.Seconds)),
                            Cell.Exact(same.Count(run => run.LateVolume is not null)),
                        }
                    ),
            ]
        )
        {
            Notes = ["A plan that came after the limit is in no other figure of this report."],
        };
}
