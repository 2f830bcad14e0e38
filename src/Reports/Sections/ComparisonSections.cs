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
    /// <summary>Runs without a target of their own are timed to this share of the best volume.</summary>
    private const double TargetShare = 0.99;

    private IReadOnlyList<string> Solvers => comparison.Solvers;

    private IReadOnlyList<Yardstick> Instances => comparison.Instances;

    public TextTable Summary()
    {
        var ranks = comparison.Ranked.Count > 0 ? comparison.Friedman().MeanRanks : [];
        var bounded = comparison.Common.Where(on => on.Bound is not null).ToList();
        Cell[] Line(string solver, int place)
        {
            var runs = comparison.Runs.Where(run => run.Solver == solver).ToList();
            var isRanked = place < ranks.Length;
            return
            [
                solver,
                Cell.Percent(isRanked ? comparison.MeanGap(solver) : null),
                Cell.Percent(isRanked ? bounded.Average(on => comparison.VolumesOf(on, solver).Average(on.CertifiedGap)) : null),
                isRanked ? Cell.Figure($"{ranks[place]:0.00}") : Cell.Blank,
                Cell.Exact(runs.Count),
                Cell.Exact(Instances.Sum(on => comparison.VolumesOf(on, solver).Count(volume => on.Gap(volume) == 0))),
                Cell.Exact(runs.Count(run => run.Status == "optimal")),
                Cell.Exact(runs.Count(run => run.Plan.Volume is null)),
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
            Notes =
                ranks.Length == 0
                    ? []
                    :
                    [
                        $"Means cover the runs with a plan, on the {Count(comparison.Common.Count, "instance")} where every ranked solver has one"
                            + (
                                bounded.Count > 0 && bounded.Count < comparison.Common.Count
                                    ? $"; the gap to the bound covers the {bounded.Count} with a bound. "
                                    : ". "
                            )
                            + "The other columns count runs, and those with no plan include the failed ones.",
                    ],
        }.WithoutBlankColumns();
    }

    public void AddTo(Document document)
    {
        document.Table("solvers", Summary());
        document.Table("gaps", Gaps());
        if (comparison.Ranked.Count > 0)
            AddCurves(document);
        else
            Array.ForEach(["convergence", "time-to-target"], document.NoFigure);

        if (comparison.Ranked.Count > 1)
            AddRanks(document);
        else
            document.NoFigure("profile");
        document.Table("pairs", Pairs());
        if (Instances.Count > 0)
            document.Heading("Volumes");
        document.Table("volumes", Volumes());
    }

    private void AddCurves(Document document)
    {
        document.Heading("Over time");
        document.Figure(
            "convergence",
            ComparisonCharts.Convergence(comparison, palette),
            "Each solver's mean gap at each moment of its runs. A curve starts once all of those runs have a plan."
        );
        var times = Solvers.SelectMany(comparison.RunsOf, (solver, each) =>
            (solver, each.Run.SecondsTo(each.Run.Settings.Target ?? (TargetShare * each.On.Best)))
        );
        document.Figure(
            "time-to-target",
            ComparisonCharts.TimeToTarget("Time to target", times, palette),
            "The runs on all instances together. A run's target is its own if it had one, and otherwise 99 % of the best volume. "
                + "The legend counts the runs that got there; the others keep a curve under 1."
        );
    }

    private void AddRanks(Document document)
    {
        document.Heading("Ranks and tests");
        document.Figure(
            "profile",
            ComparisonCharts.Profile(comparison, palette),
            "Solvers are compared by their mean volume on each instance. Higher and further left is better, "
                + "and an instance without a plan keeps a curve under 1."
        );
        var (_, statistic, p) = comparison.Friedman();
        document.Paragraph(
            Invariant($"Friedman's test of whether the mean ranks differ gives χ² = {statistic:0.00} ")
                + $"with {Count(comparison.Ranked.Count - 1, "degree")} of freedom, and p = {Probability(p)}."
                + (
                    RankTests.CanDecide(comparison.Common.Count, 1)
                        ? ""
                        : " With so few instances that p is rough, and no pairwise test can be significant."
                )
        );
    }

    private TextTable Gaps()
    {
        Cell GapOf(Yardstick on, string solver) =>
            comparison.Gap(on, solver) is { } gap
                ? Cell.Percent(gap)
                : Cell.Figure($"{(comparison.RunsOf(on, solver).Any(run => run.Error is not null) ? "failed" : "no plan")}");

        return new TextTable(
            "Mean gap by instance (%)",
            ["instance", "best", "which is", "bound", "certified gap (%)", .. Solvers],
            [
                .. Instances.Select(on =>
                    (Cell[])
                        [
                            on.Instance.Name,
                            Cell.Volume(on.Best),
                            on.Kind,
                            Cell.Volume(on.Bound),
                            Cell.Percent(on.CertifiedGap(on.Best)),
                            .. Solvers.Select(solver => GapOf(on, solver)),
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                .. Instances.Any(on => on.Bound is not null) ? new[] { "The certified gap is that of the best volume to the bound." } : [],
                .. Instances.SelectMany(on => on.Refuted),
            ],
        }.WithoutBlankColumns();
    }

    private TextTable Volumes()
    {
        Cell[] Line(Yardstick on, string solver)
        {
            var volumes = comparison.VolumesOf(on, solver).ToList();
            var (mean, deviation) = volumes.Count switch
            {
                0 => ("", ""),
                1 => (Volume(volumes[0]), ""),
                _ => WithError(volumes.Mean(), volumes.StandardDeviation()),
            };
            return
            [
                on.Instance.Name,
                solver,
                Cell.Exact(comparison.RunsOf(on, solver).Count()),
                Cell.Exact(volumes.Count),
                Cell.Volume(volumes.Count > 0 ? volumes.Max() : null),
                Cell.Figure($"{mean}"),
                Cell.Figure($"{deviation}"),
            ];
        }

        return new TextTable(
            "Volumes by instance",
            ["instance", "solver", "runs", "plans", "best", "mean", "standard deviation"],
            [.. Instances.SelectMany(_ => Solvers, Line)]
        )
        {
            KeyColumns = 2,
            Notes = ["The figures cover the runs that have a plan. The deviation is that of the sample, so it takes two plans."],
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
            ],
        };
}
