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
}
