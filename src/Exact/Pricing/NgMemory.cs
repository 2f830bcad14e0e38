using System.Runtime.Intrinsics;

namespace PrpUmp.Exact.Pricing;

/// <summary>Which wells a walk still remembers on reaching each node. It starts almost empty and grows to forbid the cycles found.</summary>
internal sealed class NgMemory(int nodes)
{
    private const int Capacity = 256;
    private int tracked;

    /// <summary>A node's own bit; none until some cycle through it had to be forbidden.</summary>
    public Vector256<ulong>[] Bit { get; } = new Vector256<ulong>[nodes];

    /// <summary>The bits that survive a visit to the node.</summary>
    public Vector256<ulong>[] Keeps { get; } = new Vector256<ulong>[nodes];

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

    public bool Remember(int well, int at)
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
