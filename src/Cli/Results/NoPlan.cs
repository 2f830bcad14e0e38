using PrpUmp.Exact;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Cli.Results;

/// <summary>What to tell the user of a run that ended without a plan.</summary>
internal static class NoPlan
{
    /// <param name="start">The date of day 1, if it is known.</param>
    /// <returns>Null if no rule can stand in the way, so that only time was lacking.</returns>
    public static string? Explain(Instance instance, SolveResult result, DateOnly? start, CancellationToken cancellation)
    {
        if (Conflict.Find(instance) is { } counted)
            return counted.Explain(start);
        if (instance.HasValueRules)
            return WithoutExact(instance, result);
        if (result.Plan.Status == PlanStatus.Infeasible)
            return new ConflictSearch(instance, cancellation).Run().Explain(start);

        const string Proof = "More time may find a plan, and --solver exact may prove that there is none.";
        return result.LateWells.Count > 0
                ? $"The nearest miss was late for {Conflict.Names(instance, result.LateWells)}. {Proof} {DueWells.Remedy}"
            : !instance.AllowIdle
                ? $"More time or another solver may find a plan, unless the vehicles cannot all be kept busy every day. {BusyFleet.Remedy}"
            : instance.HasDueWells ? $"{Proof} {DueWells.Remedy}"
            : null;
    }

    // The exact method, which narrows a conflict down or proves one, does not take these rules.
    private static string? WithoutExact(Instance instance, SolveResult result)
    {
        if (instance.AllowIdle && !instance.HasDueWells && !instance.HasPins)
            return null;

        string?[] sentences =
        [
            result.LateWells.Count > 0 ? $"The nearest miss was late for {Conflict.Names(instance, result.LateWells)}." : null,
            result.Plan.Status == PlanStatus.Infeasible
                ? "The rules cannot all be kept."
                : "More time may find a plan, unless the rules cannot all be kept.",
            instance.HasDueWells ? DueWells.Remedy : null,
            instance.HasPins ? "Moving or dropping a pin may help." : null,
            instance.Wells.Any(well => well.LongestGap < instance.Days) ? "Widening a longest gap may help." : null,
            instance.AllowIdle ? null : BusyFleet.Remedy,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
