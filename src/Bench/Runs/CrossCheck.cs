using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Runs;

/// <summary>Two results that cannot both be right. One of the solvers has a bug, so the experiment stops.</summary>
internal sealed class ContradictionException(string message) : Exception(message);

internal static class CrossCheck
{
    /// <summary>Holds every plan of an instance against every proof about it.</summary>
    public static void Enforce(IReadOnlyCollection<Plan> plans, KnownValues? shipped = null)
    {
        if (shipped is not null)
            plans =
            [
                .. plans,
                new Plan([])
                {
                    Instance = plans.First().Instance,
                    Solver = "the shipped record",
                    Volume = shipped.Volume,
                    UpperBound = shipped.Bound,
                },
            ];
        if (plans.Where(plan => plan.Value is not null).MaxBy(plan => plan.Value) is not { Value: { } value } best)
            return;

        foreach (var proof in plans)
        {
            var claim =
                proof.Status == PlanStatus.Infeasible ? "that no plan exists"
                : proof.UpperBound is { } bound && Volumes.Exceeds(value, bound) ? Invariant($"a bound of {bound}")
                : null;
            if (claim is not null)
            {
                throw new ContradictionException(
                    Invariant($"{best.Instance}: {Who(best)} found a plan of value {value}, but {Who(proof)} proved {claim}. ")
                        + "One of them is wrong; to go on, delete its file from the folder's runs/"
                );
            }
        }
    }

    private static string Who(Plan plan) => plan.Seed is { } seed ? Invariant($"{plan.Solver} with seed {seed}") : $"{plan.Solver}";
}
