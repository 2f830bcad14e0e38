using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Reports.Sections;

/// <summary>What a reader must know of the runs before trusting any figure made from them.</summary>
internal static class Caveats
{
    private const int MostNamed = 5;

    /// <summary>How a run without a plan is counted.</summary>
    public static string AsFailure(IEnumerable<StoredRun> runs) =>
        runs.Any(run => run.LowestValue < 0 || run.Plan.Value < 0)
            ? "counts as the lowest value that a plan could have, with a gap of 100 % or more"
            : "counts as the empty plan, with a gap of 100 %";

    public static IEnumerable<string> Of(IReadOnlyList<StoredRun> runs)
    {
        string BySolver(Func<StoredRun, bool> counts) =>
            List(
                runs.GroupBy(run => run.Solver)
                    .Where(same => same.Any(counts))
                    .Select(same => $"{same.Count(counts)} of {same.Count()} by {same.Key}")
            );
        static bool HasFailed(StoredRun run) => run.Error is not null;
        var planless = StoredRun.FailuresIn(runs).Where(run => !HasFailed(run)).Select(run => run.Key).ToHashSet();
        bool FoundNoPlan(StoredRun run) => planless.Contains(run.Key);

        if (runs.Count(HasFailed) is > 0 and var failed)
            yield return $"{Count(failed, "run")} failed ({BySolver(HasFailed)}); a failed run {AsFailure(runs)}.";
        if (runs.Count(run => run.Recheck == Recheck.Rejected) is > 0 and var rejected)
            yield return $"The failures include {Count(rejected, "stored run")} that did not pass when checked again.";
        if (runs.Count(FoundNoPlan) is > 0 and var empty)
            yield return $"{Count(empty, "run")} found no plan within the budget ({BySolver(FoundNoPlan)}); such a run {AsFailure(runs)}.";
        if (runs.Count(IsOverrun) is > 0 and var late)
            yield return $"{Count(late, "run")} went past the time limit ({BySolver(IsOverrun)}); only plans that came in time count.";
        foreach (var sentence in OnInstances(runs))
            yield return sentence;

        var mixed = runs.GroupBy(run => run.Solver)
            .Where(same => same.DistinctBy(run => run.Build ?? run.Version).Count() > 1)
            .Select(same => same.Key)
            .ToList();
        if (mixed.Count > 0)
            yield return $"The runs of {List(mixed)} come from more than one version of the code.";
        if (runs.DistinctBy(run => run.Machine).Count() is > 1 and var machines)
            yield return $"The runs come from {machines} kinds of machine, so their times may not be comparable.";
        if (runs.Count(run => run is { Recheck: Recheck.NotDone, Plan.Value: not null }) is > 0 and var unread)
            yield return $"{Count(unread, "plan")} {(unread == 1 ? "was" : "were")} not rechecked, as the folder lacks the instances.";
    }

    /// <summary>A warning to put before all else, if the folder lacks runs that it should have.</summary>
    public static IEnumerable<string> OfMissingRuns(RunStore store, IEnumerable<StoredRun> runs)
    {
        var asked = store.AskedFor();
        if (asked.Except(runs.Select(run => run.Key)).Count() is > 0 and var missing)
        {
            yield return Invariant($"These results are provisional: only {asked.Count - missing:N0} of the ")
                + $"{Count(asked.Count, "run")} last asked for are done.";
        }

        if (store.Damaged > 0)
            yield return $"The folder has {Count(store.Damaged, "damaged file")} of a run, left out here.";
    }

    /// <summary>The note of a table whose figures include runs without a plan.</summary>
    public static IEnumerable<string> OfFailures(params Comparison[] comparisons) =>
        comparisons.Any(each => each.Solvers.SelectMany(each.RunsOf).Any(pair => pair.Run.Plan.Value is null))
            ? [$"A run without a plan {AsFailure(comparisons.SelectMany(each => each.Runs))}."]
            : [];

    public static IEnumerable<string> OfTrivial(IEnumerable<InstanceSummary> trivial, int mostNamed = 10) =>
        trivial.Select(instance => instance.Name).ToList() is [_, ..] names
            ?
            [
                $"On {Count(names.Count, "instance")} ({List(names, mostNamed)}) the optimum is trivial: "
                    + "every well is visited as often as it can be.",
            ]
            : [];

    public static IEnumerable<string> OfCopies(IReadOnlyList<(string Copy, string Original)> copies) =>
        copies.GroupBy(each => each.Original, each => each.Copy).ToList() is [_, ..] originals
            ?
            [
                $"The figures leave out {Count(copies.Count, "instance")}, since a copy under another name is no further evidence: "
                    + string.Join("; ", originals.Take(MostNamed).Select(same => $"{same.Key} is the same as {List(same, MostNamed)}"))
                    + (originals.Count > MostNamed ? "; and so on." : "."),
            ]
            : [];

    /// <summary>Table 1 has no contest in volume, so there an engine that stops late gains nothing.</summary>
    public static bool IsOverrun(StoredRun run) => run.IsOverrun && run.Stage != Stages.Table1;

    private static IEnumerable<string> OnInstances(IReadOnlyList<StoredRun> runs)
    {
        var hopeless = runs.Where(run => run.Plan.Status == PlanStatus.Infeasible).DistinctBy(run => run.Instance).ToList();
        if (hopeless.Count > 0)
        {
            yield return $"{List(hopeless.Select(run => run.Instance.Name), MostNamed)} {(hopeless.Count == 1 ? "is" : "are")} proved "
                + "infeasible: "
                + $"no plan exists{(hopeless.Exists(run => run.Supplied.Volume is not null) ? ", whatever value was supplied" : "")}.";
        }

        var yardsticks = Yardstick.OfEach(runs);
        if (yardsticks.FindAll(on => on.BeatsKnown) is [_, ..] beaten)
            yield return $"A plan found here beats the best known value on {List(beaten.Select(on => on.Instance.Name), MostNamed)}.";
        foreach (var sentence in OfTrivial(yardsticks.Where(on => on.IsTrivial).Select(on => on.Instance), MostNamed))
            yield return sentence;
        foreach (var sentence in yardsticks.SelectMany(on => on.Refuted).Take(MostNamed))
            yield return sentence;
    }
}
