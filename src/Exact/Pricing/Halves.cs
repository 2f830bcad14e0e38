using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using Memory = System.Runtime.Intrinsics.Vector256<ulong>;

namespace PrpUmp.Exact.Pricing;

/// <summary>The labels of the first half of a shift, by node and time. Where routes take as long backwards, each is also a way home.</summary>
internal sealed class Halves
{
    private readonly List<Label> labels;
    private readonly PricingGraph graph;

    // The labels' places and minutes, by node and then by time; the most that one of that node has earned by then; where each node begins.
    private readonly int[] places;
    private readonly double[] minutes;
    private readonly double[] mostEarned;
    private readonly int[] first;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public Halves(PricingGraph graph, List<Label> labels)
    {
        this.graph = graph;
        this.labels = labels;
        var all = CollectionsMarshal.AsSpan(labels);
        first = new int[graph.Nodes + 1];
        foreach (ref var label in all)
            first[label.Node + 1]++;
        for (var node = 0; node < graph.Nodes; node++)
            first[node + 1] += first[node];

        var next = (int[])first.Clone();
        (places, minutes, mostEarned) = (new int[all.Length], new double[all.Length], new double[all.Length]);
        for (var place = 0; place < all.Length; place++)
            (places[next[all[place].Node]], minutes[next[all[place].Node]++]) = (place, all[place].Minutes);
        for (var node = 0; node < graph.Nodes; node++)
        {
            Array.Sort(minutes, places, first[node], first[node + 1] - first[node]);
            var most = double.NegativeInfinity;
            for (var i = first[node]; i < first[node + 1]; i++)
                mostEarned[i] = most = double.MaxNative(most, all[places[i]].Earned);
        }
    }

    /// <summary>The best way home for a label that goes on to a node.</summary>
    /// <param name="left">The minutes that are left there.</param>
    /// <returns>Its place, and what the whole walk earns; -1 if no walk earns more than the floor.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public (int Place, double Earned) Complete(in Label start, int node, double left, double floor)
    {
        var all = CollectionsMarshal.AsSpan(labels);
        var (low, high) = (first[node], first[node + 1]);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = minutes[middle] <= left ? (middle + 1, high) : (low, middle);
        }

        var (best, needed) = (-1, floor - start.Earned);
        for (var i = low - 1; i >= first[node] && mostEarned[i] > needed; i--)
        {
            ref var end = ref all[places[i]];
            if (end.Earned <= needed || (end.Remembers & start.Remembers) != Memory.Zero)
                continue;
            if (end.Earned - graph.PriceOf(end.Owes & start.Owes) is var earned && earned > needed)
                (best, needed) = (places[i], earned);
        }

        return (best, start.Earned + needed);
    }
}
