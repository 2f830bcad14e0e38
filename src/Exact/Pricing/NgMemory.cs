using System.Runtime.Intrinsics;
using PrpUmp.Exact.Walks;

namespace PrpUmp.Exact.Pricing;

/// <summary>A <see cref="WalkMemory"/> as bits, for the nodes of one pricing graph. If the bits run out, walks forget more.</summary>
internal sealed class NgMemory
{
    private const int Capacity = 256;
    private int tracked;

    public NgMemory(PricingGraph graph, WalkMemory memory)
    {
        (Bit, Keeps) = (new Vector256<ulong>[graph.Nodes], new Vector256<ulong>[graph.Nodes]);
        for (var node = 1; node < graph.Nodes; node++)
        {
            foreach (var well in memory.At(graph.Site[node]).Select(site => Array.BinarySearch(graph.Site, site)).Where(well => well > 0))
                Remember(well, node);
        }
    }

    /// <summary>A node's own bit; none if no node remembers it.</summary>
    public Vector256<ulong>[] Bit { get; }

    /// <summary>The bits that survive a visit to the node.</summary>
    public Vector256<ulong>[] Keeps { get; }

    /// <returns>Whether the memory grew; if not, the walk has no cycle or the bits have run out.</returns>
    public bool ForbidCycles(int[] walk)
    {
        var grew = false;
        for (var end = 1; end < walk.Length; end++)
        {
            var start = Array.LastIndexOf(walk, walk[end], end - 1);
            for (var i = start + 1; start >= 0 && i < end; i++)
                grew |= Remember(walk[end], walk[i]);
        }

        return grew;
    }

    private bool Remember(int well, int at)
    {
        if (Bit[well] == Vector256<ulong>.Zero)
        {
            if (tracked == Capacity)
                return false;
            Bit[well] = Vector256<ulong>.Zero.WithElement(tracked / 64, 1UL << (tracked % 64));
            tracked++;
        }

        var before = Keeps[at];
        return (Keeps[at] |= Bit[well]) != before;
    }
}
