using PrpUmp.Bench.Statistics;
using PrpUmp.Bench.Table1;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using static PrpUmp.Bench.Table1.Table1Result;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Reports.Sections;

/// <summary>Table 1 for people and for programs.</summary>
internal static class Table1Tables
{
    private static readonly string[] Variants = ["G1", "G2", "G3", "G4"];

    public static IEnumerable<string> Opening(Table1Result result)
    {
        var rows = result.Rows;
        var planned = result.Rows.Where(row => row.Variants.Count > 0).ToList();
        yield return $"This report repeats Table 1 of Gonçalves, Martins and Ochi on {Count(rows.Count, "small instance")}: "
            + "it sets the time that "
            + "a MILP solver needs to prove each optimum against the time that the paper's four GRASP variants, G1 to G4, need to reach it.";
        yield return string.Join(
            ", and ",
            result.Engines.Select(engine =>
                Invariant($"{engine.Name} settles {result.Proofs(engine)} of the {rows.Count} within {engine.LimitSeconds} s each")
            )
        ) + ".";
        if (planned.Count == 0)
            yield break;

        var seeds = planned.SelectMany(row => row.Variants).Sum(each => each.Seeds.Count);
        var hits = planned.SelectMany(row => row.Variants).Sum(each => each.Hits);
        yield return $"The variants reach the optimum in {(hits == seeds ? "all" : $"{hits} of")} their {seeds} runs, "
            + $"of at most {Count(Table1Experiment.IterationCap, "iteration")}.";

        var engine = result.QuickerEngine;
        var ratios = Variants.Select((name, v) => (Name: name, Times: result.SpeedUp(v))).Where(each => each.Times is not null).ToList();
        if (ratios.Count > 0)
            yield return $"{(planned.Count < rows.Count ? "On the instances that have a plan, the" : "The")} mean time of {engine.Name} is "
                + $"{(result.Proofs(engine) < rows.Count ? "at least " : "")}{List(ratios.Select(each => $"{Times(each.Times!.Value)} times that of {each.Name}"))}; "
                + "but a variant is stopped when it meets the optimum, and proves nothing.";
        if (Means.OfAll(rows.Select(row => row.ExactSeconds)) is { } exact)
            yield return $"PrpUmp's own exact method settles an instance in {Duration(exact)} on average.";
    }

    public static Cell[] Line(Table1Result result, Table1Row row) =>
        [
            row.Instance.Name,
            Cell.Figure($"{(row.Optimum is { } optimum ? Volume(optimum) : IsProved(row.Exact) ? "infeasible" : "unknown")}"),
            IsProved(row.Exact) ? Cell.Short(1000 * row.ExactSeconds) : Cell.Figure($"failed"),
            .. result.Engines.Select(engine => Milp(engine, engine.PlanOf(row))),
            .. Variants.Select((_, v) => row.Variants.ElementAtOrDefault(v) is { } variant ? Heuristic(variant) : Cell.Blank),
        ];

    public static TextTable ForReading(Table1Result result)
    {
        var rows = result.Rows;
        var byVariant = Variants
            .Select((_, v) => rows.Where(row => row.Variants.Count > 0).Select(row => row.Variants[v]).ToList())
            .ToList();
        Cell[][] Foot() =>
            [
                [
                    "mean",
                    Cell.Blank,
                    Cell.Short(1000 * Means.OfAll(rows.Select(row => row.ExactSeconds))),
                    .. result.Engines.Select(engine =>
                        Cell.Figure($"{(result.Proofs(engine) < rows.Count ? "> " : "")}{Short(rows.Average(engine.Seconds))}")
                    ),
                    .. byVariant.Select(MeanHeuristic),
                ],
                [
                    "arrived",
                    Cell.Blank,
                    Cell.Figure($"{rows.Count(row => IsProved(row.Exact))}/{rows.Count}"),
                    .. result.Engines.Select(engine => Cell.Figure($"{result.Proofs(engine)}/{rows.Count}")),
                    .. byVariant.Select(results =>
                        Cell.Figure($"{results.Sum(each => each.Hits)}/{results.Sum(each => each.Seeds.Count)}")
                    ),
                ],
            ];

        return new TextTable(
            "Table 1: time to the optimum, exact against GRASP",
            [
                "instance",
                "optimum",
                "exact (ms)",
                .. result.Engines.Select(engine => $"{engine.Name} (s)"),
                .. Variants.Select(name => $"{name} (µs)"),
            ],
            rows.Count == 0 ? [] : [.. rows.Select(row => Line(result, row)), .. Foot()]
        )
        {
            Notes =
            [
                "Each optimum was proved here by exact. For exact, SCIP and CP-SAT the time is that of a proof. "
                    + "An engine that ran out of time shows its limit and the gap that was left.",
                $"For G1 to G4 it is the mean time to reach the optimum over {Table1Experiment.Seeds} seeds, with its standard error. "
                    + "A variant with a seed that missed shows how many arrived, and its mean gap. "
                    + "Every run has one thread, and its time includes set-up and the check of the plan.",
                .. Caveats.OfTrivial(rows.Where(row => row.IsTrivial).Select(row => row.Instance)),
            ],
        };
    }

    /// <summary>The paper's own times, for those of our instances that have the size of one of its own.</summary>
    public static TextTable OfPaper(Table1Result result)
    {
        var rows = result
            .Rows.Select(row => (row.Instance.Name, Seconds: PaperTable1.SecondsFor(row.Instance)!))
            .Where(row => row.Seconds is not null)
            .ToList();
        if (rows.Count > 0)
            rows.Add(("mean", [.. rows[0].Seconds.Select((_, i) => rows.Average(row => row.Seconds[i]))]));
        return new TextTable(
            "The paper's own times, on its instances of the same sizes",
            ["size of", "CPLEX (s)", .. Variants.Select(name => $"{name} (s)")],
            [.. rows.Select(row => (Cell[])[row.Name, .. row.Seconds.Select(seconds => Cell.Figure($"{seconds:0.00}"))])]
        )
        {
            Notes =
            [
                "These are from Table 1 of Gonçalves, Martins and Ochi, who used other instances and a 2.8 GHz Pentium 4. "
                    + "The means are those of its rows.",
            ],
        };
    }

    public static TextTable ForPrograms(Table1Result result)
    {
        static Cell[] Milp(Plan plan) =>
            [
                PlanFile.NameOf(plan.Status),
                Cell.Exact(plan.Seconds),
                Cell.Exact(plan.Volume),
                Cell.Exact(plan.UpperBound),
                Cell.Exact(plan.Gap),
            ];

        static Cell[] Line(Table1Row row) =>
            [
                row.Instance.Name,
                Cell.Exact(row.Optimum),
                Cell.Exact(row.ExactSeconds),
                .. Milp(row.Scip),
                .. Milp(row.CpSat),
                .. Variants
                    .Select((_, v) => row.Variants.ElementAtOrDefault(v))
                    .SelectMany(variant => new[] { variant?.MeanSeconds, variant?.Error, variant?.Hits, variant?.Gap })
                    .Select(Cell.Exact),
                .. Enumerable.Range(0, 5).Select(i => Cell.Exact(PaperTable1.SecondsFor(row.Instance)?[i])),
                row.IsTrivial ? "yes" : "no",
            ];

        static IEnumerable<string> Columns(string[] solvers, params string[] figures) =>
            solvers.SelectMany(solver => figures.Select(figure => $"{solver.ToLowerInvariant()}_{figure}"));

        return new TextTable(
            "Table 1",
            [
                "instance",
                "optimum",
                "exact_seconds",
                .. Columns(["scip", "cpsat"], "status", "seconds", "volume", "bound", "gap"),
                .. Columns(Variants, "seconds", "error", "hits", "gap"),
                .. Columns(["cplex", .. Variants], "seconds").Select(column => $"paper_{column}"),
                "trivial",
            ],
            [.. result.Rows.Select(Line)]
        );
    }

    private static Cell Milp(MilpEngineColumn engine, Plan plan) =>
        IsProved(plan)
            ? Cell.Short(plan.Seconds)
            : Cell.Figure($"> {engine.LimitSeconds} ({(plan.Gap is { } gap ? Percent(gap) : "no plan")})");

    private static Cell Heuristic(VariantResult variant) =>
        variant is { MeanSeconds: { } mean, Error: { } error }
            ? Microseconds(mean, error)
            : Cell.Figure($"{variant.Hits}/{variant.Seeds.Count}, {Percent(variant.Gap)}");

    private static Cell MeanHeuristic(List<VariantResult> results) =>
        results.Count > 0 && results.TrueForAll(variant => variant.MeanSeconds is not null)
            ? Microseconds(
                results.Average(variant => variant.MeanSeconds!.Value),
                Math.Sqrt(results.Sum(variant => Math.Pow(variant.Error!.Value, 2))) / results.Count
            )
            : Cell.Blank;

    private static Cell Microseconds(double seconds, double error) =>
        WithError(1e6 * seconds, 1e6 * error) is var (value, margin) && margin != "0"
            ? Cell.Figure($"{value} ±{margin}")
            : Cell.Short(1e6 * seconds);
}
