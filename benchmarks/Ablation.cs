using MathNet.Numerics.Statistics;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>What <c>search</c> loses without each of its parts, on generated fields that serve no other measurement.</summary>
internal static class Ablation
{
    private const int Seeds = 12;
    private const int FirstFieldSeed = 70_000;
    private static readonly SolveOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(1), Threads = 1 };

    public static TextTable Run()
    {
        Instance[] periodic =
        [
            Periodic(80, 4, 2),
            Periodic(100, 14, 3),
            Periodic(150, 14, 2),
            Periodic(250, 10, 3),
            Periodic(500, 15, 3),
            Periodic(1000, 10, 2),
            Periodic(200, 7, 2, roads: true),
            Periodic(300, 4, 2, serviceShare: 0.2),
        ];
        Instance[] oneDay = [OneDay(200, 3, 130), OneDay(300, 4, 140), OneDay(400, 2, 300), OneDay(400, 10, 90), OneDay(2000, 2, 600)];
        SearchParts[] parts = [.. Enum.GetValues<SearchParts>().Where(part => part is not (SearchParts.All or SearchParts.None))];
        SearchParts[] removed = [SearchParts.None, .. parts];
        var (first, second) = (Volumes(periodic, removed), Volumes(oneDay, removed));
        return new TextTable(
            "Mean loss of volume, in %, with its standard error",
            ["without", "several days", "one day, long routes"],
            [.. parts.Select((part, i) => new Cell[] { $"{part}", Loss(first, i + 1), Loss(second, i + 1) })]
        );
    }

    /// <returns>By instance, part removed and seed.</returns>
    private static double[][][] Volumes(Instance[] instances, SearchParts[] removed)
    {
        var volumes = Array.ConvertAll(instances, _ => Array.ConvertAll(removed, _ => new double[Seeds]));

        // The parts take turns, so that a slow spell of the machine falls on them all.
        foreach (var (field, instance) in instances.Index())
        {
            for (var seed = 0; seed < Seeds; seed++)
            {
                var options = Options with { Seed = seed + 1 };
                Parallel.For(0, removed.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, part =>
                {
                    var solver = new SearchSolver(new SearchSettings { Parts = SearchParts.All & ~removed[part] });
                    volumes[field][part][options.Seed - 1] = solver.Solve(instance, options).Plan.Volume ?? 0;
                });
            }
        }

        return volumes;
    }

    private static Cell Loss(double[][][] volumes, int part)
    {
        var loss = volumes.Average(runs => 1 - (runs[part].Mean() / runs[0].Mean()));
        var variance = volumes.Sum(runs => (runs[part].Variance() + runs[0].Variance()) / Seeds / Math.Pow(runs[0].Mean(), 2));
        return Cell.Figure($"{100 * loss:0.00} ±{100 * Math.Sqrt(variance) / volumes.Length:0.00}");
    }

    private static Instance Periodic(int wells, int days, int vehicles, bool roads = false, double serviceShare = 1)
    {
        var field = FieldGenerator.Generate(
            new FieldRecipe("", wells, days, vehicles, FieldLayout.Clustered, FirstFieldSeed + wells) { Roads = roads }
        );
        var served = field.Wells.Select(well => well with { Service = serviceShare * well.Service });
        return new Instance("", days, vehicles, field.Shift, served, field.Travel, field.Depot);
    }

    // Without service times a route holds dozens of wells, as in team orienteering.
    private static Instance OneDay(int wells, int vehicles, double shift)
    {
        var layout = wells < 400 ? FieldLayout.Clustered : FieldLayout.Uniform;
        var field = FieldGenerator.Generate(new FieldRecipe("", wells, 1, vehicles, layout, FirstFieldSeed + vehicles));
        return new Instance("", 1, vehicles, shift, field.Wells.Select(well => well with { Service = 0 }), field.Travel, field.Depot);
    }
}
