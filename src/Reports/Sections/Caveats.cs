using PrpUmp.Bench;
using static PrpUmp.Reports.Figures;

namespace PrpUmp.Reports;

/// <summary>What a reader must know of the runs before trusting any figure made from them.</summary>
internal static class Caveats
{
    public static IEnumerable<string> Of(IReadOnlyList<StoredRun> runs)
    {
        string BySolver(Func<StoredRun, bool> counts) =>
            List(
                runs.GroupBy(run => run.Solver)
                    .Where(same => same.Any(counts))
                    .Select(same => $"{same.Count(counts)} of {same.Count()} by {same.Key}")
            );
        static bool HasFailed(StoredRun run) => run.Error is not null;
        static bool FoundNoPlan(StoredRun run) => run.IsFailure && run.Error is null && run.Stage != Stages.Table1;

        if (runs.Count(HasFailed) is > 0 and var failed)
            yield return $"{Count(failed, "run")} failed ({BySolver(HasFailed)}); a failed run is counted apart and is in no gap.";
        if (runs.Count(run => run.Recheck == Recheck.Rejected) is > 0 and var rejected)
            yield return $"The failures include {Count(rejected, "stored run")} that did not pass when checked again.";
        if (runs.Count(FoundNoPlan) is > 0 and var empty)
            yield return $"{Count(empty, "run")} found no plan within the budget ({BySolver(FoundNoPlan)}); such a run is in no gap.";
        if (runs.Count(IsOverrun) is > 0 and var late)
            yield return $"{Count(late, "run")} went past the time limit ({BySolver(IsOverrun)}); only plans that came in time count.";
        foreach (var sentence in Yardstick.OfEach(runs).SelectMany(on => on.Refuted).Take(3))
            yield return sentence;

        var mixed = runs.GroupBy(run => run.Solver)
            .Where(same => same.DistinctBy(run => run.Build ?? run.Version).Count() > 1)
            .Select(same => same.Key)
            .ToList();
        if (mixed.Count > 0)
            yield return $"The runs of {List(mixed)} come from more than one version of the code.";
        if (runs.DistinctBy(run => run.Machine).Count() is > 1 and var machines)
            yield return $"The runs come from {machines} kinds of machine, so their times may not be comparable.";
        if (runs.Count(run => run is { Recheck: Recheck.NotDone, Plan.Volume: not null }) is > 0 and var unread)
            yield return $"{Count(unread, "plan")} {(unread == 1 ? "was" : "were")} not rechecked, because the folder does not hold the instances.";
    }

    /// <summary>Table 1 has no contest in volume, so there an engine that stops late gains nothing.</summary>
    public static bool IsOverrun(StoredRun run) => run.IsOverrun && run.Stage != Stages.Table1;
}
