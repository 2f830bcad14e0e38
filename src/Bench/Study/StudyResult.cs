using MathNet.Numerics.Statistics;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Bench.Table1;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Bench.Study;

/// <summary>The figures of the paper's sections 5.2 and 5.3, from stored runs.</summary>
internal sealed class StudyResult(IReadOnlyList<StoredRun> runs)
{
    /// <summary>In the order of the paper's columns.</summary>
    public static IReadOnlyList<string> Variants { get; } = [.. Table1Experiment.Variants.SelectMany(name => new[] { name, $"{name}+pr" })];

    public Comparison Grasp { get; } = new([.. runs.Where(run => run.Stage == Stages.Study)], runs);

    public Comparison Beside { get; } = new([.. runs.Where(run => run.Stage == Stages.Beside)], runs);

    public Table1Result Table1 { get; } = Table1Result.Of(runs);

    public IReadOnlyList<Targets> Targets { get; } = Study.Targets.OfEach(runs);

    public bool HasEveryVariant => Grasp.HasPlans && Variants.All(Grasp.Solvers.Contains);

    /// <summary>Whether a run of these stages failed. Its empty plan says nothing of the method, so it must decide no claim.</summary>
    public bool HasFailures(params string[] stages) => StoredRun.FailuresIn(runs).Exists(run => stages.Contains(run.Stage));

    /// <summary>Where every run of every variant has the best volume, none can be shown to be better.</summary>
    public bool LeavesNoRoom => Variants.All(variant => Grasp.MeanGap(variant) == 0);

    /// <summary>Table 3: the mean volume as a share of the best.</summary>
    public double? Share(Yardstick on, string variant) => 1 - Grasp.Gap(on, variant);

    /// <summary>Table 4: what path relinking adds to a variant's mean volume, as a fraction. Absent if a plain run has no plan.</summary>
    public double? Gain(Yardstick on, string variant) =>
        !Grasp.AlwaysPlans(on, variant) ? null
        : Share(on, variant) > 0 ? (Share(on, $"{variant}+pr") / Share(on, variant)) - 1
        : 0;

    /// <summary>Table 5; absent if a run has no plan. Where the system does not tell a thread's CPU time, wall time stands in.</summary>
    public double? CpuSeconds(Yardstick on, string variant) =>
        Grasp.AlwaysPlans(on, variant) ? Grasp.RunsOf(on, variant).Average(run => run.ThreadSeconds ?? run.Plan.Seconds ?? 0) : null;

    public double? Mean(Func<Yardstick, string, double?> figure, string variant) =>
        Means.OfAll(Grasp.Instances.Select(on => figure(on, variant)));

    public List<StoredRun> Towards(string stage, Targets on) => [.. runs.Where(run => run.Stage == stage && run.Instance == on.Instance)];

    /// <returns>Null unless the instance has a harder target, and every variant has runs towards both, of which none failed.</returns>
    public TargetTest? Test(Targets on)
    {
        string[] stages = [Stages.EasyTarget, Stages.HardTarget];
        var aimed = stages.SelectMany(stage => Towards(stage, on)).ToList();
        var times = aimed.ToLookup(
            run => (run.Stage, run.Solver),
            run => run.SecondsTo(run.Settings.Target ?? 0) ?? double.PositiveInfinity
        );
        if (!on.IsHarder || aimed.Exists(run => run.Error is not null) || times.Count < stages.Length * Variants.Count)
            return null;

        double Median(string stage, string variant) => times[(stage, variant)].QuantileCustom(0.5, QuantileDefinition.EmpiricalInvCDF);

        // Where most runs of both miss the target, neither is sooner.
        var races = stages
            .SelectMany(
                _ => Table1Experiment.Variants,
                (stage, name) => (Plain: Median(stage, name), Relinked: Median(stage, $"{name}+pr"))
            )
            .Where(race => double.IsFinite(Math.Min(race.Plain, race.Relinked)))
            .ToList();
        var petals = Variants.Take(4).SelectMany(name => times[(Stages.HardTarget, name)]).ToList();
        return new TargetTest(races.Count(race => race.Relinked < race.Plain), races.Count, petals.Count(double.IsFinite), petals.Count);
    }
}

/// <summary>The paper's sixth claim on one instance.</summary>
/// <param name="Races">The pairs of a variant and a target in which the median run gets there, with or without relinking.</param>
/// <param name="Sooner">Those in which it gets there sooner with relinking.</param>
internal sealed record TargetTest(int Sooner, int Races, int PetalHits, int PetalRuns)
{
    public bool[] Parts => Races == 0 ? [PetalHits == 0] : [Sooner == Races, PetalHits == 0];
}
