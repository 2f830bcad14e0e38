using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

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
    public void Load(Tour[] tours)
    {
        for (var end = 0; end < 2 * sites; end++)
            ends[end] = end >> 1;
        var next = 2 * sites;
        foreach (var tour in tours)
        {
            if (tour.IsOff())
                continue;
            var stops = tour.Stops;
            ends[next++] = stops[1];
            ends[next++] = stops[^2];
            for (var i = 1; i < stops.Length - 1; i++)
                (ends[2 * stops[i]], ends[(2 * stops[i]) + 1]) = (stops[i - 1], stops[i + 1]);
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
