using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Crossing;

/// <summary>
/// The legs of one day's routes, without their direction. A well has two leg ends and the depot two for each route. A well that is not
/// visited, like an empty route, has a leg from itself to itself.
/// </summary>
internal sealed class LegSet(int sites, int routes)
{
    /// <summary>Stands at an end whose leg has been taken away.</summary>
    public const int Loose = -1;

    // Two for each site, and then the depot's.
    private readonly int[] ends = new int[2 * (sites + routes)];

    /// <summary>The sites at the other ends of a site's legs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> At(int site) => site == 0 ? ends.AsSpan(2 * sites) : ends.AsSpan(2 * site, 2);

    /// <summary>Where a route that has come to a well goes on to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int from, int well) => ends[2 * well] ^ ends[(2 * well) + 1] ^ from;

    public bool Visits(int well) => ends[2 * well] != well;

    public void CopyFrom(LegSet other) => other.ends.CopyTo(ends, 0);

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Load(SavedPlan plan)
    {
        for (var end = 0; end < 2 * sites; end++)
            ends[end] = end >> 1;
        var next = 2 * sites;
        for (var route = 0; route < plan.Routes; route++)
        {
            var wells = plan[route];
            ends[next++] = wells.Length > 0 ? wells[0] : 0;
            ends[next++] = wells.Length > 0 ? wells[^1] : 0;
            for (var i = 0; i < wells.Length; i++)
                (ends[2 * wells[i]], ends[(2 * wells[i]) + 1]) = (i > 0 ? wells[i - 1] : 0, i + 1 < wells.Length ? wells[i + 1] : 0);
        }
    }

    public void Add(int one, int other)
    {
        Replace(one, Loose, other);
        Replace(other, Loose, one);
    }

    public void Remove(int one, int other)
    {
        Replace(one, other, Loose);
        Replace(other, one, Loose);
    }

    public void Skip(int well) => At(well).Fill(well);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replace(int site, int old, int now)
    {
        var own = At(site);
        var end = 0;
        while (own[end] != old)
            end++;
        own[end] = now;
    }
}
