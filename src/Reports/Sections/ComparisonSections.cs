using MathNet.Numerics.Statistics;
using PrpUmp.Bench.Statistics;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Reports.Charts;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Reports.Sections;

/// <summary>What every report shows of its solvers: gaps, curves and rank tests.</summary>
internal sealed class ComparisonSections(Comparison comparison, Palette palette)
{
    /// <summary>Runs without a target of their own are timed to this share of the best value.</summary>
    private const double TargetShare = 0.99;

    private IReadOnlyList<string> Solvers => comparison.Solvers;

    private IReadOnlyList<Yardstick> Instances => comparison.Instances;

    public TextTable Summary()
    {
        var ranks = comparison.HasPlans ? comparison.Friedman().MeanRanks : [];
        Cell[] Line(string solver, int place)
        {
            var runs = comparison.Runs.Where(run => run.Solver == solver).ToList();
            var isRanked = place < ranks.Length;
            return
            [
                solver,
                Cell.Percent(isRanked ? comparison.MeanGap(solver) : null),
                Cell.Percent(isRanked ? comparison.MeanGapToBound(solver) : null),
                isRanked ? Cell.Figure($"{ranks[place]:0.00}") : Cell.Blank,
                Cell.Exact(runs.Count),
                Cell.Exact(comparison.RunsAtBest(solver)),
                Cell.Exact(runs.Count(run => run.Status == "optimal")),
                Cell.Exact(runs.Count(run => run.Plan.Value is null)),
                Cell.Short(isRanked ? comparison.MeanSeconds(solver) : null),
                Cell.Exact(runs.Count(run => run.Error is not null)),
                Cell.Exact(runs.Count(Caveats.IsOverrun)),
            ];
        }

        return new TextTable(
            "Solvers",
            [
                "solver",
                "mean gap (%)",
                "mean gap to bound (%)",
                "mean rank",
                "runs",
                "at the best",
                "proved optimal",
                "no plan",
                "mean time (s)",
                "failed",
                "past the limit",
            ],
            [.. Solvers.Select(Line)]
        )
        {
            Notes = ranks.Length == 0 ? [] : [string.Join(' ', SummaryNotes())],
        }.WithoutBlankColumns();
    }

    public void AddTo(Document document)
    {
        document.Table("solvers", Summary());
        document.Table("gaps", Gaps());
        if (comparison.HasPlans)
            AddCurves(document);
        else
            Array.ForEach(["convergence", "time-to-target"], document.NoFigure);

        if (comparison.HasPlans && Solvers.Count > 1)
            AddRanks(document);
        else
            document.NoFigure("profile");
        document.Table("pairs", Pairs());
        if (Instances.Count > 0)
            document.Heading("Values");
        document.Table("volumes", Values());
    }

    private IEnumerable<string> SummaryNotes()
    {
        yield return $"Means cover {Count(Instances.Count, "instance")}.";
        yield return "The other columns count runs, and those with no plan include the failed ones.";
        var sources = Instances.CountBy(on => on.Bound?.Source ?? "");
        if (Instances.All(on => on.Bound is not null))
            yield return $"The bounds were {List(sources.Select(source => $"{source.Key} for {Count(source.Value, "instance")}"))}.";
        foreach (var rule in Caveats.OfFailures(comparison))
            yield return $"{rule} Its solver has no mean time, and no run at the best of that instance unless a bound meets it.";
    }

    private void AddCurves(Document document)
    {
        document.Heading("Over time");
        document.Figure(
            "convergence",
            ComparisonCharts.Convergence(comparison, palette),
            "Each solver's mean gap at each moment of its runs. A curve starts once each run that finds a plan has one, "
                + $"and each other run {Caveats.AsFailure(comparison.Runs)}."
        );
        var times = Solvers.SelectMany(solver => comparison.SecondsToTarget(solver, TargetShare), (solver, seconds) => (solver, seconds));
        document.Figure(
            "time-to-target",
            ComparisonCharts.TimeToTarget("Time to target", times, palette),
            "The runs on all instances together. A run's target is its own if it had one, and otherwise 1 % under the best value. "
                + "The legend counts the runs that got there; the others keep a curve under 1."
                + (
                    Caveats.OfFailures(comparison).Any()
                        ? " A run without a plan may have cost the best value, so on its instance no run of its solver counts as "
                            + "reaching a share of that value, unless a bound meets it."
                        : ""
                )
        );
    }

    private void AddRanks(Document document)
    {
        document.Heading("Ranks and tests");
        document.Figure(
            "profile",
            ComparisonCharts.Profile(comparison, palette),
            "Solvers are compared by their mean value on each instance. Higher and further left is better, "
                + "and an instance without a plan keeps a curve under 1."
        );
        var (_, statistic, p) = comparison.Friedman();
        document.Paragraph(
            Invariant($"Friedman's test of whether the mean ranks differ gives χ² = {statistic:0.00} ")
                + $"with {Count(Solvers.Count - 1, "degree")} of freedom, and p = {Probability(p)}."
                + (
                    RankTests.CanDecide(Instances.Count, 1)
                        ? ""
                        : " With so few instances that p is rough, and no pairwise test can be significant."
                )
        );
    }

    private TextTable Gaps()
    {
        Cell GapOf(Yardstick on, string solver)
        {
            var runs = comparison.RunsOf(on, solver).ToList();
            var aim = on.For(runs[0]);
            return runs.TrueForAll(run => run.Plan.Value is null)
                    ? Cell.Figure($"{(runs.Exists(run => run.Error is not null) ? "failed" : "no plan")}")
                : aim.HasNoShares ? BestColumns.Difference(runs.Average(run => aim.Shortfall(run.Plan.Value)))
                : Cell.Percent(comparison.Gap(on, solver));
        }

        return new TextTable(
            "Mean gap by instance (%)",
            [.. BestColumns.Headers, .. Solvers],
            [.. Instances.Select(on => (Cell[])[.. BestColumns.Of(on), .. Solvers.Select(solver => GapOf(on, solver))])]
        )
        {
            Notes = [.. BestColumns.Notes(Instances), .. Caveats.OfFailures(comparison)],
        }.WithoutBlankColumns();
    }

    private TextTable Values()
    {
        Cell[] Line(Yardstick on, string solver)
        {
            var values = comparison.RunsOf(on, solver).Select(run => run.Plan.Value).ToList();
            var counted = values.ConvertAll(value => value ?? on.Lowest);
            var (mean, deviation) = counted is [var only] ? (Volume(only), "") : WithError(counted.Mean(), counted.StandardDeviation());
            return
            [
                on.Instance.Name,
                solver,
                Cell.Exact(values.Count),
                Cell.Exact(values.Count(value => value is not null)),
                Cell.Volume(values.Max()),
                Cell.Figure($"{mean}"),
                Cell.Figure($"{deviation}"),
            ];
        }

        return new TextTable(
            "Values by instance",
            ["instance", "solver", "runs", "plans", "best", "mean", "standard deviation"],
            [.. Instances.SelectMany(_ => Solvers, Line)]
        )
        {
            KeyColumns = 2,
            Notes = ["The deviation is that of the sample, so it takes two runs.", .. Caveats.OfFailures(comparison)],
        };
    }

    private TextTable Pairs() =>
        new(
            "Pairwise Wilcoxon signed-rank tests",
            ["solver", "against", "wins", "ties", "losses", "p", "p (Holm)", "significant"],
            [
                .. comparison
                    .Pairs()
                    .Select(pair =>
                        new Cell[]
                        {
                            pair.Favoured,
                            pair.Other,
                            Cell.Exact(pair.Wins),
                            Cell.Exact(pair.Ties),
                            Cell.Exact(pair.Losses),
                            Cell.Figure($"{Probability(pair.P)}"),
                            Cell.Figure($"{Probability(pair.HolmP)}"),
                            pair.IsSignificant ? "yes" : "no",
                        }
                    ),
            ]
        )
        {
            KeyColumns = 2,
            Notes =
            [
                "The solver that the signed ranks favour stands first. The tests are two-sided, on each instance's mean gap, "
                    + "at the 5 % level after Holm's correction over all pairs.",
                .. Caveats.OfFailures(comparison),
            ],
        };
}
