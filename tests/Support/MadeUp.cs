using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Reports.Sections;

namespace PrpUmp.Tests;

/// <summary>Stored runs with chosen results. Their instances do not exist, so they are never rechecked.</summary>
internal static class MadeUp
{
    public static StoredRun Run(
        string instance,
        string solver,
        double? volume,
        string stage = Stages.Compare,
        double seconds = 1,
        double? target = null
    ) =>
        new(
            stage,
            new InstanceSummary(instance, instance, 1, 1, 1),
            solver,
            1,
            new RunSettings(stage == Stages.Compare ? 1 : null, null, target, 1),
            new Plan([]) { Volume = volume, Seconds = seconds, Status = volume is null ? PlanStatus.Unknown : PlanStatus.Feasible }
        )
        {
            Trace = volume is null ? [] : [new(seconds / 10, volume / 2, null), new(seconds, volume, null)],
        };

    /// <summary>One run on each of the instances i00, i01 and so on. Null stands for a run that failed.</summary>
    public static IEnumerable<StoredRun> Series(string solver, params double?[] volumes) =>
        volumes.Select((volume, i) => volume is null ? Run($"i{i:00}", solver, null).AsFailed("crashed") : Run($"i{i:00}", solver, volume));

    /// <returns>The report's opening paragraph.</returns>
    public static string Report(Scratch scratch, IEnumerable<StoredRun> runs)
    {
        var store = new RunStore(scratch.Folder, Assert.Fail);
        foreach (var run in runs)
            store.Save(run);
        return Reports.Report.Write(scratch.Folder);
    }

    public static string Conclusion(params IEnumerable<StoredRun> runs)
    {
        List<StoredRun> all = [.. runs];
        var findings = new Findings(new Comparison(all, all));
        return string.Join(' ', [findings.SetUp(), .. findings.Sentences(), .. Caveats.Of(all)]);
    }
}
