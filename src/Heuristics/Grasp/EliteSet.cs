using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>The best plans so far. No two have the same volume, which keeps copies out.</summary>
internal sealed class EliteSet(FlatInstance flat, int size)
{
    private readonly Snapshot[] members = [.. Enumerable.Range(0, size).Select(_ => new Snapshot(flat))];
    private int count;

    public Snapshot? Draw(Rng rng) => count == 0 ? null : members[rng.Next(count)];

    public void Consider(Snapshot plan)
    {
        var worst = members[0];
        foreach (var member in members)
        {
            if (member.Volume == plan.Volume)
                return;
            if (member.Volume < worst.Volume)
                worst = member;
        }

        if (plan.Volume < worst.Volume)
            return;
        if (!worst.HasPlan)
            count++;
        worst.Keep(plan.Tours, plan.Volume);
    }
}
