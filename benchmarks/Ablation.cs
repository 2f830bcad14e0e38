using MathNet.Numerics.Statistics;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>What <c>search</c> loses without each of its parts, on generated fields that serve no other measurement.</summary>
internal static class Ablation
{
    private const int Seeds = 3;
    private static readonly SolveOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(1), Threads = 1 };

    public static TextTable Run()
    {
        Instance[] periodic =
        [
            Periodic(100, 10, 3),
            Periodic(150, 14, 2),
            Periodic(250, 10, 3),
            Periodic(500, 15, 3),
            Periodic(1000, 10, 2),
            Periodic(200, 7, 2, roads: true),
        ];
        Instance[] oneDay = [OneDay(200, 3, 130), OneDay(300, 4, 140), OneDay(400, 2, 300), OneDay(400, 4, 170), OneDay(2000, 2, 600)];
        SearchParts[] removed = [.. Enum.GetValues<SearchParts>().Where(part => part != SearchParts.All)];

        // [instance][part removed][seed], as a share of the best volume seen on the instance.
        double[][][] Shares(Instance[] instances) => Array.ConvertAll(instances, instance =>
            {
                var volumes = Array.ConvertAll(removed, part =>
                    Enumerable
                        .Range(1, Seeds)
                        .Select(seed =>
                            new SearchSolver(new SearchSettings { Parts = SearchParts.All & ~part })
                                .Solve(instance, Options with { Seed = seed })
                                .Plan.Volume
                            ?? 0
                        )
                        .ToArray()
                );
                var best = volumes.Max(runs => runs.Max());
                return Array.ConvertAll(volumes, runs => Array.ConvertAll(runs, volume => volume / best));
            });

        static Cell Gap(double[][][] shares, int part) =>
            Cell.Figure(
                $"{100 * (1 - shares.Average(runs => runs[part].Average())):0.00} ±{100 * Math.Sqrt(shares.Sum(runs => runs[part].Variance() / Seeds)) / shares.Length:0.00}"
            );

        var (first, second) = (Shares(periodic), Shares(oneDay));
        return new TextTable(
            "Mean gap to the best volume seen, in %, with its standard error",
            ["without", "several days", "one day, long routes"],
            [.. removed.Select((part, i) => new Cell[] { $"{part}", Gap(first, i), Gap(second, i) })]
        );
    }

    private static Instance Periodic(int wells, int days, int vehicles, bool roads = false) =>
        FieldGenerator.Generate(new FieldRecipe("", wells, days, vehicles, FieldLayout.Clustered, Seed: 70_000 + wells) { Roads = roads });

    // Without service times a route holds dozens of wells, as in team orienteering.
    private static Instance OneDay(int wells, int vehicles, double shift)
    {
        var field = FieldGenerator.Generate(
            new FieldRecipe("", wells, 1, vehicles, wells < 400 ? FieldLayout.Clustered : FieldLayout.Uniform, Seed: 70_000 + vehicles)
        );
        return new Instance("", 1, vehicles, shift, field.Wells.Select(well => well with { Service = 0 }), field.Travel, field.Depot);
    }
}
