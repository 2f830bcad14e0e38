using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>A <see cref="Triple"/> that counts only the routes which make two of its visits with nothing but keepers between.</summary>
internal sealed class TripleCut(Triple triple, bool[] keepers, int days)
{
    public Triple Triple => triple;

    /// <summary>By site.</summary>
    public bool[] Keepers => keepers;

    /// <summary>By day, without a price; null where fewer than two of its windows cover the day.</summary>
    public Toll?[] Tolls { get; } =
    [.. Enumerable.Range(0, days).Select(day => triple.WellsOn(day) is { Length: >= 2 } wells ? new Toll(wells, keepers, 0) : (Toll?)null)];

    public int Count(SquadRoute route) => Tolls[route.Day]?.TimesDue(route.Wells) ?? 0;
}
