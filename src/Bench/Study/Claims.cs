using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Table1;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Bench.Study;

/// <param name="Parts">Whether each part of the claim holds here; none if it has not been measured.</param>
internal sealed record Claim(string Statement, string Rule, string Paper, string Ours, params bool[] Parts)
{
    public const string Holds = "holds";
    public const string HoldsInPart = "holds in part";
    public const string Fails = "does not hold";
    public const string NotMeasured = "not measured";
    public const string Untestable = "cannot be tested";

    /// <summary>Whether the runs were made, yet cannot decide the claim.</summary>
    public bool IsUntestable { get; init; }

    public string Verdict => IsUntestable ? Untestable : VerdictOf(Parts);

    public static string VerdictOf(bool[] parts) =>
        parts.Length == 0 ? NotMeasured
        : parts.All(holds => holds) ? Holds
        : parts.Contains(true) ? HoldsInPart
        : Fails;
}

/// <summary>The paper's six claims, each with a rule that turns our figures into a verdict.</summary>
internal static class Claims
{
    private static readonly string[] Plain = [.. Table1Experiment.Variants];

    public static List<Claim> Of(StudyResult study)
    {
        Claim From(Claim claim, params string[] stages) =>
            study.HasFailures(stages) ? claim with { Ours = "some of the runs behind it failed", IsUntestable = true } : claim;
        return
        [
            From(ReachOptima(study.Table1), Stages.Table1),
            From(BeatExact(study.Table1), Stages.Table1),
            From(InsertionBeatsPetals(study) with { IsUntestable = study.LeavesNoRoom }, Stages.Study),
            From(RelinkingImproves(study) with { IsUntestable = study.LeavesNoRoom }, Stages.Study),
            From(RelinkingIsCheap(study), Stages.Study),
            From(RelinkingIsQuicker(study), Stages.Study, Stages.EasyTarget, Stages.HardTarget),
        ];
    }

    private static string Each(Func<string, FormattableString> figure) =>
        string.Join(", ", Plain.Select(name => $"{name.ToUpperInvariant()} {Invariant(figure(name))}"));

    private static Claim ReachOptima(Table1Result table)
    {
        var claim = new Claim("All four variants reach the optimum on every small instance", "every seed does", "12 of 12 instances", "");
        var rows = table.Rows.Where(row => row.Variants.Count > 0).ToList();
        var solved = rows.Count(row => row.Variants.All(variant => variant.MeanSeconds is not null));
        return rows.Count == 0 ? claim : claim with { Ours = $"{solved} of {rows.Count} instances", Parts = [solved == rows.Count] };
    }

    private static Claim BeatExact(Table1Result table)
    {
        const double LeastSpeedUp = 100;
        var claim = new Claim(
            "The variants reach those optima orders of magnitude sooner than a MILP solver proves them",
            "each is at least 100 times sooner than the quicker MILP engine",
            "748.40 s against about 0.03 s",
            ""
        );
        if (table.Rows.All(row => row.Variants.Count == 0))
            return claim;

        var engine = table.QuickerEngine;
        var speedUps = Plain.Select((name, v) => (Name: name, Times: table.SpeedUp(v))).ToDictionary();
        var isCapped = table.Proofs(engine) < table.Rows.Count;
        return claim with
        {
            Ours =
                $"{engine.Name} takes {(isCapped ? "at least " : "")}this many times as long: "
                + Each(name => $"{(speedUps[name] is { } times ? Invariant($"{times:N0}") : "missed an optimum")}"),
            Parts = [.. speedUps.Values.Select(times => times >= LeastSpeedUp)],

            // The time of an engine that hit its limit is only a lower bound, which can confirm the claim but not refute it.
            IsUntestable = isCapped && speedUps.Values.Any(times => times < LeastSpeedUp),
        };
    }

    private static Claim InsertionBeatsPetals(StudyResult study)
    {
        double? Share(string name) => study.Mean(study.Share, name);
        return new Claim(
            "Nearest insertion beats petals",
            "G3 and G4 each have a higher mean share than both G1 and G2",
            "G1 0.829, G2 0.821, G3 0.956, G4 0.969",
            Each(name => $"{Share(name):0.000}"),
            [.. Plain[2..].Select(name => Share(name) > Plain[..2].Max(Share))]
        );
    }

    private static Claim RelinkingImproves(StudyResult study)
    {
        double? Gain(string name) => study.Mean(study.Gain, name);
        return new Claim(
            "Path relinking improves every variant, the petal ones most",
            "all mean gains are positive; those of G1 and G2 are the two largest",
            "G1 7.51 %, G2 7.79 %, G3 2.05 %, G4 1.37 %",
            Each(name => $"{100 * Gain(name):0.00} %"),
            Plain.Min(Gain) > 0,
            Plain[..2].Min(Gain) > Plain[2..].Max(Gain)
        );
    }

    private static Claim RelinkingIsCheap(StudyResult study)
    {
        double? Added(string name) => (study.Mean(study.CpuSeconds, $"{name}+pr") / study.Mean(study.CpuSeconds, name)) - 1;
        return new Claim(
            "Path relinking adds little time",
            "it adds under 20 % to the mean CPU time, as it does on every row of the paper's Table 5",
            "G1 +0.4 %, G2 +0.3 %, G3 +0.2 %, G4 +0.2 %",
            Each(name => $"{100 * Added(name):+0;-0} %"),
            [.. Plain.Select(name => Added(name) < 0.2)]
        );
    }

    private static Claim RelinkingIsQuicker(StudyResult study)
    {
        var claim = new Claim(
            "Path relinking reaches targets sooner, and petal variants miss the hard target",
            "on each instance with a harder target, relinking lowers every median time to a target, and no petal run reaches the hard one",
            "sooner; petals never reach it",
            ""
        );
        var harder = study.Targets.Where(targets => targets.IsHarder).ToList();
        if (harder.Count == 0)
            return claim with { Ours = "the paper's rule gives no instance a hard target above its easy one", IsUntestable = true };

        var tests = harder.Select(study.Test).OfType<TargetTest>().ToList();
        var scope = $"{harder.Count} of {study.Targets.Count} instances {(harder.Count == 1 ? "has" : "have")} a harder target";
        if (tests.Count < harder.Count)
            return claim with { Ours = $"{scope}, and the runs towards it are missing on {harder.Count - tests.Count}" };
        return claim with
        {
            Ours =
                $"{scope}; there relinking is sooner in {tests.Sum(test => test.Sooner)} of {tests.Sum(test => test.Races)} cases, and "
                + $"{tests.Sum(test => test.PetalHits)} of {tests.Sum(test => test.PetalRuns)} petal runs reach the hard target",
            Parts = [.. tests.SelectMany(test => test.Parts)],
        };
    }
}
