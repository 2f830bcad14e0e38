using System.Collections.Concurrent;
using MathNet.Numerics.Statistics;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>What <c>search</c> loses without each of its parts, on generated fields that serve no other measurement.</summary>
internal static class Ablation
{
    private const int FirstFieldSeed = 70_000;

    /// <summary>Each part is tried on the kind of field that it is for. One that gains little needs more seeds to tell.</summary>
    /// <param name="names">The kinds to run; all if there is none.</param>
    /// <returns>Null if a name is not that of a kind.</returns>
    public static TextTable? Run(string[] names)
    {
        var kinds = Array.FindAll(Kinds(), kind => names.Length == 0 || names.Contains(kind.Name));
        return kinds.Length < names.Distinct().Count()
            ? null
            : new TextTable(
                "Mean loss of volume, in %, with its standard error",
                ["fields", "seconds", "without", "seeds", "loss"],
                [.. kinds.SelectMany(Rows)]
            );
    }

    private static Kind[] Kinds() =>
        [
            new(
                "mixed",
                Seconds: 0.5,
                [
                    Periodic(80, 4, 2),
                    Periodic(100, 14, 3),
                    Periodic(150, 14, 2),
                    Periodic(250, 10, 3),
                    Periodic(500, 15, 3),
                    Periodic(1000, 10, 2),
                    Periodic(200, 7, 2, roads: true),
                    Periodic(300, 4, 2, serviceShare: 0.2),
                    Shaped("remote"),
                ],
                [new(SearchParts.Force, 20), new(SearchParts.Push, 100)]
            ),
            new(
                "mid-size",
                Seconds: 1,
                [
                    Periodic(100, 14, 3),
                    Periodic(150, 14, 2),
                    Periodic(200, 5, 2),
                    Periodic(250, 10, 3),
                    Periodic(400, 10, 3),
                    Periodic(800, 10, 2),
                    Shaped("month"),
                    Shaped("quick-stops"),
                ],
                [
                    new(SearchParts.RebuildingWithOvertime, 18),
                    new(SearchParts.Alternation, 36),
                    new(SearchParts.RoutePrices, 108),
                    new(SearchParts.SmallMoves, 18),
                ]
            ),
            new(
                "big-fleets",
                Seconds: 1,
                [Periodic(400, 7, 10), Periodic(600, 20, 4), Periodic(800, 10, 8), Periodic(1200, 5, 12)],
                [new(SearchParts.SmallMoves, 12)]
            ),
            new(
                "far-fields",
                Seconds: 4,
                [.. Enumerable.Range(1, 8).Select(number => Shaped("remote", number))],
                [new(SearchParts.Mending, 20)]
            ),
            new(
                "long-routes",
                Seconds: 0.25,
                [OneDay(1000, 1, 700), OneDay(2000, 1, 1100), OneDay(3000, 2, 700), OneDay(4000, 1, 1600)],
                [new(SearchParts.Shorten, 36)]
            ),
            new(
                "one-vehicle",
                Seconds: 1,
                [.. Enumerable.Range(0, 20).Select(number => Periodic(36 + number, 2 + (number % 5), 1))],
                [new(SearchParts.Population, 20)]
            ),
            new(
                "few-routes",
                Seconds: 1,
                [Periodic(60, 4, 2), Periodic(70, 3, 3), Periodic(90, 7, 1), Periodic(120, 2, 3), Periodic(200, 5, 2)],
                [new(SearchParts.Population, 18)]
            ),
            new(
                "long-horizons",
                Seconds: 1,
                [
                    Sparse(12, 45, 200),
                    Sparse(14, 30, 260),
                    Sparse(16, 40, 150),
                    Sparse(18, 45, 170),
                    Sparse(22, 30, 220),
                    Sparse(35, 60, 240, vehicles: 2),
                    Sparse(40, 90, 300),
                    Sparse(50, 45, 200, vehicles: 2),
                    Sparse(60, 60, 360),
                ],
                [new(SearchParts.Sequencing, 12)]
            ),
            new(
                "one-day",
                Seconds: 1,
                [OneDay(200, 3, 130), OneDay(300, 4, 140), OneDay(400, 2, 300), OneDay(400, 10, 90)],
                [new(SearchParts.Breeding, 24)]
            ),
            new(
                "one-route",
                Seconds: 1,
                [OneDay(200, 1, 300), OneDay(300, 1, 400), OneDay(500, 1, 600), OneDay(700, 1, 700)],
                [new(SearchParts.Breeding, 12)]
            ),
            new(
                "teams",
                Seconds: 3,
                [.. Enumerable.Range(0, 16).Select(number => Team(130 + (10 * number), 3 + (number % 2)))],
                [new(SearchParts.Population, 4), new(SearchParts.Juggling, 4)]
            ),
            new(
                "outposts",
                Seconds: 2,
                [.. Enumerable.Range(0, 30).Select(number => WithOutpost(100 + (4 * number), 3 + (number % 2)))],
                [new(SearchParts.Ventures, 3), new(SearchParts.Juggling, 3)]
            ),
            new(
                "far-pads",
                Seconds: 1,
                [.. Enumerable.Range(0, 8).Select(number => WithFarPads(Periodic(500 + (300 * number), 3 + number, 2 + (number % 3))))],
                [new(SearchParts.Scouting, 6)]
            ),
        ];

    private static IEnumerable<Cell[]> Rows(Kind kind)
    {
        var (name, seconds, fields, trials) = kind;
        var whole = new Trial(SearchParts.None, trials.Max(trial => trial.Seeds));

        // The trials take turns, so that a slow spell of the machine falls on them all.
        var runs = fields
            .SelectMany(_ => Enumerable.Range(1, whole.Seeds), (field, seed) => (Field: field, Seed: seed))
            .SelectMany(_ => trials.Prepend(whole), (run, trial) => (run.Field, run.Seed, Trial: trial))
            .Where(run => run.Seed % (whole.Seeds / run.Trial.Seeds) == 0)
            .ToArray();
        var found = new double[runs.Length];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, runs.Length), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            i => found[i] = Volume(runs[i].Field, runs[i].Trial.Without, runs[i].Seed, seconds)
        );

        var samples = runs.Zip(found).ToLookup(run => (run.First.Field, run.First.Trial), run => run.Second);
        return trials.Select(trial =>
            new Cell[]
            {
                name,
                Cell.Figure($"{seconds}"),
                $"{trial.Without}",
                Cell.Figure($"{trial.Seeds}"),
                Loss([.. fields.Select(field => (samples[(field, whole)], samples[(field, trial)]))]),
            }
        );
    }

    private static double Volume(Instance field, SearchParts without, int seed, double seconds)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 1, Seed = seed };
        return new SearchSolver(new SearchSettings { Parts = SearchParts.All & ~without }).Solve(field, options).Plan.Volume ?? 0;
    }

    private static Cell Loss((IEnumerable<double> With, IEnumerable<double> Without)[] fields)
    {
        static double OfMean(IEnumerable<double> volumes) => volumes.Variance() / volumes.Count();
        var loss = fields.Average(runs => 1 - (runs.Without.Mean() / runs.With.Mean()));
        var variance = fields.Sum(runs => (OfMean(runs.With) + OfMean(runs.Without)) / Math.Pow(runs.With.Mean(), 2));
        return Cell.Figure($"{100 * loss:0.000} ±{100 * Math.Sqrt(variance) / fields.Length:0.000}");
    }

    private static Instance Shaped(string shape, int number = 0) =>
        FieldGenerator.Generate(FieldShape.Named(shape).Recipe(FirstFieldSeed + number));

    private static Instance Sparse(int wells, int days, double shift, int vehicles = 1)
    {
        var field = Periodic(wells, days, vehicles);
        return new Instance("", days, vehicles, shift, field.Wells, field.Travel, field.Depot);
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

    // One day on clusters, from a depot at one of the wells. As in the set of Dang, Guibadj and Moukrim, the shifts add up to about
    // half of a tour through all wells.
    private static Instance Team(int wells, int vehicles)
    {
        var field = FieldGenerator.Generate(new FieldRecipe("", wells, 1, vehicles, FieldLayout.Clustered, FirstFieldSeed + wells));
        var (left, last, greedyTour) = (Enumerable.Range(2, wells - 1).ToList(), 1, 0.0);
        while (left.Count > 0)
        {
            var next = left.MinBy(well => field.Minutes(last, well));
            greedyTour += field.Minutes(last, next);
            left.Remove(last = next);
        }

        var all = field.Wells.Select(well => well with { Service = 0 });
        return new Instance("", 1, vehicles, 0.45 * greedyTour / vehicles, all, field.Travel, field.Wells[0].Position);
    }

    // One day on a square that all vehicles but one can nearly cover, and a few wells that take most of a shift to reach.
    private static Instance WithOutpost(int wells, int vehicles)
    {
        var rng = new Rng(FirstFieldSeed + wells);
        double Between(double least, double most) => least + ((most - least) * rng.NextDouble());
        var shift = Between(64, 75) * Math.Sqrt(wells) / (vehicles - 1);
        var away = shift * Between(0.42, 0.48);
        var near = Enumerable.Range(0, wells).Select(_ => new Position(Between(-50, 50), Between(-50, 50)));
        var far = Enumerable.Range(0, 2 + rng.Next(5)).Select(_ => new Position(away + Between(-3, 3), Between(-3, 3)));
        var all = near.Concat(far).Select((place, i) => new Well($"{i}", 1 + rng.Next(100), 0, 0) { Position = place }).ToList();
        return new Instance("", 1, vehicles, shift, all, new EuclideanTravel(1), new Position(0, 0));
    }

    // Adds three pads that take most of a shift to reach, with wells like the field's own but quick to serve.
    private static Instance WithFarPads(Instance field)
    {
        var rng = new Rng(FirstFieldSeed + field.Wells.Count);
        var (depot, first) = (field.Depot!.Value, field.Wells[0].Position!.Value);
        var minutesPerUnit = field.Minutes(0, 1) / double.Hypot(first.X - depot.X, first.Y - depot.Y);
        var wells = field.Wells.ToList();
        for (var pad = 0; pad < 3; pad++)
        {
            var away = field.Shift * (0.3 + (0.12 * rng.NextDouble())) / minutesPerUnit;
            var (sin, cos) = Math.SinCos(Math.Tau * rng.NextDouble());
            var place = new Position(depot.X + (away * cos), depot.Y + (away * sin));
            var likes = Enumerable.Range(0, 20 + rng.Next(40)).Select(_ => field.Wells[rng.Next(field.Wells.Count)]);
            wells.AddRange(likes.Select((well, i) => well with { Id = $"pad {pad}-{i}", Service = 0.1 * well.Service, Position = place }));
        }

        return new Instance("", field.Days, field.Vehicles, field.Shift, wells, field.Travel, field.Depot);
    }

    private sealed record Kind(string Name, double Seconds, Instance[] Fields, Trial[] Trials);

    private sealed record Trial(SearchParts Without, int Seeds);
}
