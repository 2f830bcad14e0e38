using PrpUmp.Bench.Profiling;
using PrpUmp.Documents.Tables;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Cli.Results;

internal static class ProfileTables
{
    public static TextTable Benchmarks(IEnumerable<HotLoopTiming> timings) =>
        new(
            "Hot loops",
            ["loop", "instance", "wells", "mean (µs)", "error (µs)", "allocated (bytes)", "one operation"],
            [
                .. timings.Select(each =>
                    new Cell[]
                    {
                        each.Loop.Name,
                        each.Instance.Name,
                        Cell.Exact(each.Instance.Wells.Count),
                        Cell.Figure($"{WithError(1e6 * each.Timing.Mean, 1e6 * each.Timing.StandardError).Value}"),
                        Cell.Figure($"{WithError(1e6 * each.Timing.Mean, 1e6 * each.Timing.StandardError).Error}"),
                        Cell.Exact(each.Timing.AllocatedBytes),
                        each.Loop.Operation,
                    }
                ),
            ]
        )
        {
            KeyColumns = 2,
        };

    public static TextTable Phases(PhaseProfile profile)
    {
        var ticks = (double)profile.Phases.Sum(phase => phase.Ticks);
        return new TextTable(
            PlanTables.Summary(profile.Plan),
            ["phase", "time share", "calls", "moves tried", "value gained", "gained per call"],
            [
                .. profile.Phases.Select(phase =>
                    new Cell[]
                    {
                        phase.Name,
                        Cell.Figure($"{Percent(phase.Ticks / ticks)}"),
                        Cell.Exact(phase.Calls),
                        Cell.Exact(phase.Tried),
                        Cell.Figure($"{phase.Gained:0.##}"),
                        Cell.Figure($"{Short(Math.Round(phase.Gained / phase.Calls, 6))}"),
                    }
                ),
            ]
        )
        {
            Notes =
            [
                "Time shares are of the phases listed. "
                    + "Value gained is the net change to the working plan over all calls; annealing also accepts losses.",
            ],
        };
    }
}
