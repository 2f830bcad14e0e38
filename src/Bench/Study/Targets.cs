using PrpUmp.Bench.Runs;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Study;

/// <summary>The two targets of the paper's section 5.3 on one instance.</summary>
/// <param name="Easy">The worst variant's mean volume.</param>
/// <param name="Hard">95 % of the best variant's mean volume.</param>
internal sealed record Targets(InstanceSummary Instance, double Easy, double Hard)
{
    private const int RunsBehind = 10;
    private const double HardShare = 0.95;

    /// <summary>Where the variants are within 5 % of each other, the paper's rule gives no target that is harder.</summary>
    public bool IsHarder => Volumes.Exceeds(Hard, Easy);

    /// <summary>For each instance that every variant has planned. A target that runs already aim at stays as it is.</summary>
    public static List<Targets> OfEach(IReadOnlyList<StoredRun> runs) =>
        [
            .. from same in runs.GroupBy(run => run.Instance)
            let means = same.Where(run => run is { Stage: Stages.Study, Seed: <= RunsBehind, Plan.Volume: not null })
                .OrderBy(run => run.Seed)
                .GroupBy(run => run.Solver, (_, variant) => variant.Average(run => run.Plan.Volume!.Value))
                .ToList()
            where means.Count == StudyResult.Variants.Count
            let easy = same.FirstOrDefault(run => run.Stage == Stages.EasyTarget)?.Settings.Target
            let hard = same.FirstOrDefault(run => run.Stage == Stages.HardTarget)?.Settings.Target
            select new Targets(same.Key, easy ?? means.Min(), hard ?? (HardShare * means.Max())),
        ];
}
