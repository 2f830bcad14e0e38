using PrpUmp.Exact.Trees;

namespace PrpUmp.Exact.Legs;

/// <summary>A visit, as a leg from its node to itself, or a leg, that is made or not; and the decisions before it.</summary>
internal sealed record Decision(Leg On, bool IsMade, Decision? Earlier)
{
    public static IEnumerable<Decision> All(Decision? last)
    {
        for (; last is not null; last = last.Earlier)
            yield return last;
    }
}

internal sealed record LegNode(Decision? Decisions, double Bound, int Depth) : INode
{
    public static LegNode Root { get; } = new(null, double.PositiveInfinity, 0);
}
