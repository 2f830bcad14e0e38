using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Runs;

/// <summary>Decides how much of a stored run a report may believe.</summary>
internal static class RunAudit
{
    // The solvers that wrote format version 1 kept a time limit only to within the larger of these.
    private const double UncutSeconds = 0.2;
    private const double UncutShare = 0.05;

    /// <param name="instance">Null if the folder does not hold it.</param>
    public static StoredRun Apply(StoredRun run, Instance? instance)
    {
        if (run.Error is not null)
            return run.AsFailed(run.Error) with { LateVolume = run.LateVolume, Recheck = Recheck.Passed };
        if ((FaultOfPlan(run, instance) ?? FaultOfClaims(run)) is { } fault)
            return run.AsFailed($"rejected on rechecking: {fault}") with { Recheck = Recheck.Rejected };
        return WithinLimit(run) with { Recheck = instance is null ? Recheck.NotDone : Recheck.Passed };
    }

    private static string? FaultOfPlan(StoredRun run, Instance? instance) =>
        run.Plan.Value is not { } value ? null
        : instance is { HasValueRules: true } && run.Plan.StatedValue is null ? "its plan states no value"
        : instance is not null ? Checker.Check(instance, run.Plan).BrokenRules is [var first, ..] ? first : null
        : ShippedValues.For(run.Instance)?.Bound is { } bound && Volumes.Exceeds(value, bound)
            ? Invariant($"its volume of {value} is above the shipped bound of {bound}")
        : null;

    private static string? FaultOfClaims(StoredRun run)
    {
        var plan = run.Plan;
        if (run.Trace.Max(point => point.Value) is { } traced && !(traced <= plan.Value + (1e-9 * Math.Abs(traced)) + 1e-6))
            return Invariant($"its trace reaches {traced}, which its plan does not");
        if (plan is { Value: { } value, UpperBound: { } bound } && Volumes.Exceeds(value, bound))
            return "its value is above its own bound";
        return plan.Status == PlanStatus.Optimal && !(plan.Gap < 1e-9) ? "it is called optimal without a bound that meets it" : null;
    }

    /// <summary>The run as it stood at its time limit, by its trace.</summary>
    private static StoredRun WithinLimit(StoredRun run)
    {
        if (run.Settings.TimeLimit is not { } limit || run.Stage == Stages.Table1)
            return run;

        var cutOff = run.IsCutAtLimit ? limit : limit + Math.Max(UncutSeconds, UncutShare * limit);
        if ((run.Trace is [.., var latest] ? latest.Seconds : run.Plan.Volume is null ? 0 : run.Plan.Seconds ?? 0) <= cutOff)
            return run;

        var trace = run.Trace.Where(point => point.Seconds <= cutOff).ToList();
        var (_, volume, bound) = trace.LastOrDefault();
        var value = trace.LastOrDefault().Value;
        var status = new Standing(value is { } had ? new Finding(had, []) : null, bound, IsInfeasible: false).Status;
        var isLateBetter = run.Plan.Value is { } last && (value is null || Volumes.Exceeds(last, value.Value));
        return run with
        {
            Plan = run.Plan with { Status = status, Volume = volume, StatedValue = value, UpperBound = bound },
            Trace = trace,
            LateVolume = isLateBetter ? run.Plan.Value : run.LateVolume,
        };
    }
}
