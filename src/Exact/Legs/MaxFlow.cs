using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Legs;

/// <summary>Smallest cuts in a sparse undirected graph, by shortest augmenting paths.</summary>
internal sealed class MaxFlow
{
    private const double Dust = 1e-9;

    // Arcs come in pairs, so that arc ^ 1 is the way back.
    private readonly int[] firstArc;
    private readonly int[] nextArc;
    private readonly int[] head;
    private readonly double[] capacity;
    private readonly double[] room;
    private readonly int[] via;
    private readonly int[] queue;

    public MaxFlow(int nodes, IReadOnlyList<(Leg Leg, double Capacity)> legs)
    {
        (firstArc, via, queue, Reached) = (new int[nodes], new int[nodes], new int[nodes], new bool[nodes]);
        (nextArc, head) = (new int[2 * legs.Count], new int[2 * legs.Count]);
        (capacity, room) = (new double[head.Length], new double[head.Length]);
        Array.Fill(firstArc, -1);
        for (var arc = 0; arc < head.Length; arc++)
        {
            var ((a, b), width) = legs[arc / 2];
            var (from, to) = arc % 2 == 0 ? (a, b) : (b, a);
            (head[arc], capacity[arc], nextArc[arc], firstArc[from]) = (to, width, firstArc[from], arc);
        }
    }

    /// <summary>After a <see cref="Between"/> that stayed under its limit: the source's side of a smallest cut.</summary>
    public bool[] Reached { get; }

    /// <returns>The most that flows, or the limit if that much does.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public double Between(int source, int sink, double limit)
    {
        capacity.CopyTo(room, 0);
        var total = 0.0;
        while (total < limit && Search(source, sink))
        {
            var amount = double.PositiveInfinity;
            for (var node = sink; node != source; node = head[via[node] ^ 1])
                amount = Math.Min(amount, room[via[node]]);
            for (var node = sink; node != source; node = head[via[node] ^ 1])
                (room[via[node]], room[via[node] ^ 1]) = (room[via[node]] - amount, room[via[node] ^ 1] + amount);
            total += amount;
        }

        return Math.Min(total, limit);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Search(int source, int sink)
    {
        Array.Clear(Reached);
        (Reached[source], queue[0]) = (true, source);
        for (var (taken, count) = (0, 1); taken < count; taken++)
        {
            for (var arc = firstArc[queue[taken]]; arc >= 0; arc = nextArc[arc])
            {
                var node = head[arc];
                if (Reached[node] || room[arc] < Dust)
                    continue;
                (Reached[node], via[node], queue[count++]) = (true, arc, node);
                if (node == sink)
                    return true;
            }
        }

        return false;
    }
}
