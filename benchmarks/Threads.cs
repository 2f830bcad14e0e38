using PrpUmp.Bench;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Benchmarks;

/// <summary><c>search</c> on two threads against one, in equal time.</summary>
internal static class Threads
{
    public static TextTable Run(Instance[] instances)
    {
        static SolveResult Solve(Instance instance, int threads) =>
            Solvers.Named("search").Solve(instance, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2), Threads = threads });

        static double Rate(SolveResult result) => result.Iterations / result.Plan.Seconds!.Value;

        Solve(instances[0], 2);

        // A run that proves its volume spends its time on less driving, whose work is not counted in iterations.
        var pairs = instances
            .Select(instance => (One: Solve(instance, 1), Two: Solve(instance, 2)))
            .Where(pair => pair.One.Plan.Status != PlanStatus.Optimal && pair.Two.Plan.Status != PlanStatus.Optimal)
            .ToArray();
        var ratios = Array.ConvertAll(pairs, pair =>
            (Speed: Rate(pair.Two) / Rate(pair.One), Volume: (pair.Two.Plan.Volume / pair.One.Plan.Volume) ?? 0)
        );
        return new TextTable(
            "Two threads against one, 2 s each, on the fields that search does not prove",
            ["instance", "iterations a second on one", "ratio of iterations", "ratio of volumes"],
            [
                .. pairs.Zip(ratios, (pair, ratio) =>
                    new Cell[]
                    {
                        pair.One.Plan.Instance!,
                        Cell.Figure($"{Rate(pair.One):0}"),
                        Cell.Figure($"{ratio.Speed:0.00}"),
                        Cell.Figure($"{ratio.Volume:0.0000}"),
                    }
                ),
                [
                    "mean",
                    Cell.Figure($"{pairs.Average(pair => (double?)Rate(pair.One)):0}"),
                    Cell.Figure($"{ratios.Average(ratio => (double?)ratio.Speed):0.00}"),
                    Cell.Figure($"{ratios.Average(ratio => (double?)ratio.Volume):0.0000}"),
                ],
            ]
        );
    }
}
