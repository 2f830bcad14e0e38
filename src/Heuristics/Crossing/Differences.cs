using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Crossing;

/// <summary>A site gives up its leg to one site for a leg to another.</summary>
internal readonly record struct Swap(int Site, int Old, int New);

/// <summary>
/// Splits the legs in which two plans differ into cycles that take a leg of each in turn. If one plan swaps its legs on such a cycle for
/// the other's, every site still has its number of leg ends.
/// </summary>
internal sealed class Differences(int sites, int routes, Rng rng)
{
    // The legs that only the first plan has, and only the second, and that are on no cycle yet.
    private readonly LegSet[] left = [new(sites, routes), new(sites, routes)];
    private readonly List<int> starts = [];
    private readonly List<int> path = [];

    // [2 * site + whose leg comes next]: its place on the path, plus 1.
    private readonly int[] place = new int[2 * sites];

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Begin(LegSet first, LegSet second)
    {
        left[0].CopyFrom(first);
        left[1].CopyFrom(second);
        starts.Clear();
        path.Clear();
        Array.Clear(place);
        for (var site = 0; site < sites; site++)
        {
            var differs = false;
            var others = left[1].At(site);
            foreach (ref var end in left[0].At(site))
            {
                var same = 0;
                while (same < others.Length && others[same] != end)
                    same++;
                if (same < others.Length)
                    end = others[same] = LegSet.Loose;
                else
                    differs = true;
            }

            if (differs)
                starts.Add(site);
        }
    }

    /// <summary>Draws a further cycle at random, and adds what the first plan would swap on it.</summary>
    /// <returns>False if none is left.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool AddCycle(List<Swap> swaps)
    {
        while (path.Count > 1 || Restart())
        {
            var legs = left[(path.Count - 1) & 1];
            var site = AnyEnd(legs, path[^1]);
            legs.Remove(path[^1], site);
            ref var earlier = ref place[(2 * site) + (path.Count & 1)];
            if (earlier > 0)
            {
                CutFrom(earlier - 1, swaps);
                return true;
            }

            path.Add(site);
            earlier = path.Count;
        }

        return false;
    }

    private bool Restart()
    {
        if (path.Count > 0)
            place[2 * path[0]] = 0;
        path.Clear();
        while (starts.Count > 0)
        {
            var i = rng.Next(starts.Count);
            if (left[0].At(starts[i]).ContainsAnyExcept(LegSet.Loose))
            {
                path.Add(starts[i]);
                place[2 * starts[i]] = 1;
                return true;
            }

            starts[i] = starts[^1];
            starts.RemoveAt(starts.Count - 1);
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AnyEnd(LegSet legs, int site)
    {
        var ends = legs.At(site);
        var end = rng.Next(ends.Length);
        while (ends[end] == LegSet.Loose)
            end = end + 1 < ends.Length ? end + 1 : 0;
        return ends[end];
    }

    // A leg of the first plan leaves each even place of the path.
    private void CutFrom(int first, List<Swap> swaps)
    {
        for (var i = first + (first & 1); i < path.Count; i += 2)
            swaps.Add(new Swap(path[i], Old: path[i + 1 < path.Count ? i + 1 : first], New: path[i > first ? i - 1 : ^1]));
        for (var i = first + 1; i < path.Count; i++)
            place[(2 * path[i]) + (i & 1)] = 0;
        CollectionsMarshal.SetCount(path, first + 1);
    }
}
