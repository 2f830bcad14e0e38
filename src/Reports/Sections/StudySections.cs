using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Bench.Study;
using PrpUmp.Bench.Table1;
using PrpUmp.Documents.Tables;
using PrpUmp.Reports.Charts;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Reports.Sections;

/// <summary>The paper's claims, its Tables 2 to 5 and its Figure 2, on our instances.</summary>
internal sealed class StudySections(StudyResult study, Palette palette)
{
    private readonly List<Claim> claims = Claims.Of(study);

    public IEnumerable<string> Opening()
    {
        var runs = study.Grasp.Runs;
        var iterations = runs[0].Settings.Iterations ?? 0;
        var repeats = runs.CountBy(run => (run.Instance, run.Solver)).Select(cell => cell.Value).ToList();
        var preset = new[] { Protocol.Quick, Protocol.Full }.FirstOrDefault(each => each.Iterations == iterations);
        yield return $"This report repeats the study of Gonçalves, Martins and Ochi on {Count(study.Grasp.Instances.Count, "instance")}"
            + (preset is null ? "" : $", with the {preset.Name} preset")
            + $": {(repeats.Min() < repeats.Max() ? $"{repeats.Min()} to " : "")}{Count(repeats.Max(), "run")} of "
            + $"{Count(iterations, "iteration")} for each of eight GRASP variants"
            + (
                preset == Protocol.Full && repeats.Min() == preset.Runs
                    ? ", as in the paper."
                    : $", where the paper has {Protocol.Full.Runs} runs of {Protocol.Full.Iterations}."
            );
        if (study.Table1.Rows.Count > 0)
            yield return $"Its Table 1, on which claims 1 and 2 rest, covers {Count(study.Table1.Rows.Count, "small instance")} besides.";
        foreach (var sentence in Verdicts())
            yield return sentence;

        var grasp = study.Grasp;
        var beside = study.Beside;
        var best = study.Grasp.Solvers[0];
        yield return $"A plan's gap is how far its volume falls short of {Findings.Against(grasp.Instances)}.";
        var level = grasp.Solvers.Where(variant => grasp.MeanGap(variant) == grasp.MeanGap(best)).ToList();
        yield return $"Among the variants, {List(level)} {(level.Count == 1 ? "has" : "have")} the smallest mean gap, "
            + Percent(grasp.MeanGap(best))
            + (study.Mean(study.CpuSeconds, best) is { } seconds ? $", and a mean run of {best} takes {Duration(seconds)}." : ".");
        string Result(string solver) =>
            $"{solver} has {Percent(beside.MeanGap(solver))}{(beside.MeanSeconds(solver) is { } mean ? $" in {Duration(mean)}" : "")}";
        if (beside.Instances.Select(on => on.Instance).SequenceEqual(grasp.Instances.Select(on => on.Instance)))
            yield return $"With budgets of their own, so not at equal effort, {List(beside.Solvers.Select(Result))}.";
    }

    private IEnumerable<string> Verdicts()
    {
        (string Verdict, string Wording)[] kinds =
        [
            (Claim.Fails, "does not hold here"),
            (Claim.HoldsInPart, "holds only in part"),
            (Claim.Untestable, "cannot be tested on these runs"),
            (Claim.NotMeasured, "has not been measured yet"),
        ];
        var holding = claims.Index().Where(claim => claim.Item.Verdict == Claim.Holds).Select(claim => $"{claim.Index + 1}").ToList();
        yield return holding.Count switch
        {
            0 => "None of the paper's six claims is confirmed in full.",
            1 => $"Of the paper's six claims, number {holding[0]} holds here.",
            6 => "All of the paper's six claims hold here.",
            _ => $"Of the paper's six claims, numbers {List(holding)} hold here.",
        };
        foreach (var (verdict, wording) in kinds)
        {
            foreach (var (i, claim) in claims.Index().Where(claim => claim.Item.Verdict == verdict))
                yield return $"Claim {i + 1}, that {char.ToLowerInvariant(claim.Statement[0])}{claim.Statement[1..]}, {wording}.";
        }
    }

    public TextTable ClaimTable() =>
        new(
            "The paper's claims",
            ["no.", "claim", "verdict", "here", "in the paper", "it holds if"],
            [
                .. claims.Select(
                    (claim, i) => new Cell[] { Cell.Exact(i + 1), claim.Statement, claim.Verdict, claim.Ours, claim.Paper, claim.Rule }
                ),
            ]
        )
        {
            Notes = ["The paper's instances are unpublished, so its experiment can be repeated, but not its volumes or times."],
        };

    public void AddTo(Document document)
    {
        document.Table(
            "table2",
            new TextTable(
                "Table 2: the instances",
                ["instance", "wells", "days", "vehicles"],
                [
                    .. study.Grasp.Instances.Select(on =>
                        new Cell[]
                        {
                            on.Instance.Name,
                            Cell.Exact(on.Instance.Wells),
                            Cell.Exact(on.Instance.Days),
                            Cell.Exact(on.Instance.Vehicles),
                        }
                    ),
                ]
            )
        );
        document.Table(
            "table3",
            ByInstance("Table 3: mean volume as a share of the best", StudyResult.Variants, study.Share, share =>
                Cell.Figure($"{share:0.000}")
            ) with
            {
                Notes =
                [
                    $"Shares are of {Findings.Against(study.Grasp.Instances)}, whichever solver found it.",
                    .. Caveats.OfTrivial(study.Grasp.Instances.Where(on => on.IsTrivial).Select(on => on.Instance)),
                    .. Caveats.OfFailures(study.Grasp),
                ],
            }
        );
        document.Table(
            "table4",
            ByInstance("Table 4: gain from path relinking (%)", Table1Experiment.Variants, study.Gain, gain => Cell.Percent(gain))
        );
        document.Table(
            "table5",
            ByInstance("Table 5: mean CPU time (s)", StudyResult.Variants, study.CpuSeconds, seconds => Cell.Short(seconds))
        );
        AddTimeToTarget(document, Stages.EasyTarget, "Figure 2a: time to the easy target", "the worst variant's mean volume");
        AddTimeToTarget(document, Stages.HardTarget, "Figure 2b: time to the hard target", "95 % of the best variant's mean volume");
        document.Table("targets", TargetTable());
        document.Table("beside", Beside());
    }

    private TextTable ByInstance(
        string title,
        IReadOnlyList<string> variants,
        Func<Yardstick, string, double?> figure,
        Func<double?, Cell> show
    ) =>
        new(
            title,
            ["instance", .. variants],
            [
                .. study.Grasp.Instances.Select(on => (Cell[])[on.Instance.Name, .. variants.Select(variant => show(figure(on, variant)))]),
                ["mean", .. variants.Select(variant => show(study.Mean(figure, variant)))],
            ]
        );

    // As in the paper, the sixth instance is drawn, unless only another one has a target that is really harder.
    private void AddTimeToTarget(Document document, string stage, string title, string meaning)
    {
        var drawn = study
            .Targets.Index()
            .Where(each => study.Towards(stage, each.Item).Count > 0 && (stage == Stages.EasyTarget || each.Item.IsHarder))
            .OrderBy(each => (!each.Item.IsHarder, each.Index + 1 != PaperStudy.PlottedInstance))
            .Select(each => study.Towards(stage, each.Item))
            .FirstOrDefault();
        if (drawn is not [{ Settings.Target: { } target } first, ..])
        {
            document.NoFigure($"figure2-{stage}");
            if (stage == Stages.HardTarget && !study.Targets.Any(targets => targets.IsHarder))
                document.Paragraph("There is no Figure 2b, because the paper's rule gives no instance a hard target above its easy one.");
            return;
        }

        document.Figure(
            $"figure2-{stage}",
            ComparisonCharts.TimeToTarget(title, drawn.Select(run => (run.Solver, run.SecondsTo(target))), palette),
            Invariant($"The instance is {first.Instance.Name}, and the target of {target:0.#} is {meaning}. ")
                + $"The legend counts the runs that reached it within {first.Settings.Iterations} iterations."
        );
    }

    private TextTable TargetTable()
    {
        Cell[] Line(Targets on, TargetTest? test) =>
            [
                on.Instance.Name,
                Cell.Figure($"{on.Easy:0.0}"),
                Cell.Figure($"{on.Hard:0.0}"),
                test is null ? Cell.Blank : Cell.Figure($"{test.Sooner} of {test.Races}"),
                test is null ? Cell.Blank : Cell.Figure($"{test.PetalHits} of {test.PetalRuns}"),
                on.IsHarder ? Claim.VerdictOf(test?.Parts ?? []) : "no harder target",
            ];

        return new TextTable(
            "Claim 6 by instance",
            ["instance", "easy target", "hard target", "sooner with relinking", "petal runs at the hard target", "verdict"],
            [.. study.Targets.Select(on => Line(on, study.Test(on)))]
        )
        {
            Notes =
            [
                "The paper's easy target is the worst variant's mean volume, and its hard target 95 % of the best variant's. "
                    + "Where that is no higher, "
                    + "there is nothing to test. Relinking is compared by median time, for each variant and target that the median run reaches.",
            ],
        }.WithoutBlankColumns();
    }

    private TextTable Beside()
    {
        var grasp = study.Grasp;
        var beside = study.Beside;
        var best = study.Grasp.Solvers[0];
        var instances = grasp.Instances.Where(on => beside.Instances.Any(other => other.Instance == on.Instance)).ToList();
        Func<Yardstick, double?>[] gaps =
        [
            .. beside.Solvers.Select<string, Func<Yardstick, double?>>(solver => on => beside.Gap(on, solver)),
            on => grasp.Gap(on, best),
        ];
        Cell Mean(Func<Yardstick, double?> gap) => Cell.Percent(Means.OfAll(instances.Select(gap)));
        Cell[] means = ["mean", Cell.Blank, "", Cell.Blank, "", Mean(on => on.GapToBound(on.Best)), .. gaps.Select(Mean)];
        var times = beside
            .Solvers.Select(solver => (Solver: solver, Seconds: beside.MeanSeconds(solver)))
            .Append((Solver: best, Seconds: study.Mean(study.CpuSeconds, best)))
            .Select(each => $"{(each.Seconds is { } seconds ? Duration(seconds) : "an unknown time")} for {each.Solver}");
        return new TextTable(
            "Beside the paper: gaps to the best volume (%)",
            [.. BestColumns.Headers, .. beside.Solvers, best],
            [
                .. instances.Select(on => (Cell[])[.. BestColumns.Of(on), .. gaps.Select(gap => Cell.Percent(gap(on)))]),
                .. instances.Count > 0 ? new[] { means } : [],
            ]
        )
        {
            Notes =
            [
                $"Effort is not equal: a mean run took {List(times)}.",
                .. BestColumns.Notes(instances),
                .. Caveats.OfFailures(grasp, beside),
            ],
        };
    }
}
