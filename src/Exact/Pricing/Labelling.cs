using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using Memory = System.Runtime.Intrinsics.Vector256<ulong>;

namespace PrpUmp.Exact.Pricing;

internal enum PassEnd
{
    /// <summary>Every walk was considered, so the best one bounds every route.</summary>
    Complete,

    /// <summary>A walk kept circling at little or no cost in time. It is among those found.</summary>
    Runaway,

    /// <summary>Out of time or of labels.</summary>
    Stopped,
}

/// <summary>
/// One pass of dynamic programming over ng-routes: walks that may not return to a well while they still remember it.
/// It builds them from one end, in order of time, and drops those that a bound on the rest shows to be hopeless.
/// </summary>
internal sealed class Labelling
{
    /// <summary>About 300 MB a thread.</summary>
    private const int MostLabels = 4_000_000;

    private const int MostFinds = 100;
    private const int Slots = 256;
    private const int LabelsBetweenClockReads = 1024;

    /// <summary>A walk with this many more stops than there are nodes is circling.</summary>
    private const int RunawayStops = 20;

    /// <summary>Half a shift, and more than a step of <see cref="Completion"/> to spare.</summary>
    private const double JustPastHalf = 0.505;

    /// <summary>In haste, a label is dropped once this many others were there earlier with as much, whatever they remember.</summary>
    private const int HastyRivals = 2;

    private readonly List<Label> labels = [];
    private readonly TimeQueue byTime = new();
    private readonly PriorityQueue<int, double> finds = new();

    // By node: the memories of the labels taken so far, each with the most earned. All were there earlier than any label to come.
    private readonly List<List<Rival>> rivals = [];

    // [node * Slots + slot]: what a label must earn to be worth queueing, if it arrives in that slot of time.
    private double[] bar = [];
    private int mostRivals;

    /// <summary>Walks that beat the floor, best first, as nodes from the start of the route.</summary>
    public List<(int[] Nodes, double Earned)> Found { get; } = [];

    public long LabelsMade { get; private set; }

    /// <summary>After a complete pass, what its walks had earned by each node and time. That bounds the rest in the other direction.</summary>
    public Completion? Behind { get; private set; }

    /// <param name="rest">Bounds what is still to earn in this direction. The pass may lower it.</param>
    /// <param name="tolls">A bit for each toll that it charges.</param>
    /// <param name="isHasty">Whether it may drop walks that could be the best. It then proves nothing.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public PassEnd Pass(
        PricingGraph graph,
        NgMemory memory,
        bool forwards,
        double floor,
        Completion rest,
        ulong tolls,
        bool isHasty,
        Func<bool> shouldStop
    )
    {
        mostRivals = isHasty ? HastyRivals : int.MaxValue;
        Reset(graph.Nodes);
        var behind = Behind = isHasty ? null : new Completion(graph);
        var mirrors = graph.IsSymmetric;
        byTime.Reset(graph.Shift);
        var exits = new Exits(graph, forwards, rest, slope: Math.Max(0, floor) / graph.Shift, Completion.Steps);
        var leastToEnd = graph.LeastToEnd(forwards);
        labels.Add(new Label(Memory.Zero, 0, 0, 0, 0, -1, 0));
        byTime.Add(0, 0);

        var end = PassEnd.Complete;
        var slotsPerMinute = (Slots - 1) / graph.Shift;
        for (var taken = 1; byTime.TryTake(out var index); taken++)
        {
            if (labels.Count > MostLabels || (taken % LabelsBetweenClockReads == 0 && shouldStop()))
            {
                end = PassEnd.Stopped;
                break;
            }

            var label = labels[index];
            if (!Admit(graph, label))
                continue;
            if (label.Stops > graph.Nodes + RunawayStops)
            {
                Keep(index, double.PositiveInfinity);
                end = PassEnd.Runaway;
                break;
            }

            // On a symmetric field the second half of a route is some first half reversed, and those are now all known.
            if (mirrors && behind is not null && label.Minutes > JustPastHalf * graph.Shift)
            {
                behind.Close();
                rest.LowerFirstHalfTo(behind);
                mirrors = false;
                exits = new Exits(graph, forwards, rest, exits.Slope, Completion.Steps / 2);
            }

            var legs = graph.Legs(label.Node, forwards);
            var left = graph.Shift - label.Minutes;
            behind?.Note(label.Node, label.Minutes, label.Earned);
            if (legs[0] <= left && label.Earned > floor)
                Keep(index, label.Earned);

            var (targets, promise) = exits.Of(label.Node);
            var needed = floor - label.Earned - (exits.Slope * left);
            for (var i = 0; i < targets.Length && promise[i] > needed; i++)
            {
                var next = targets[i];
                var after = left - legs[next];
                if (after < leastToEnd[next])
                    continue;

                var slot = (graph.Shift - after) * slotsPerMinute;
                var earned = label.Earned + graph.Prize[next];
                if (earned <= bar[(next * Slots) + (int)slot] || label.Earned + rest[next, after] <= floor)
                    continue;
                if ((label.Remembers & memory.Bit[next]) != Memory.Zero)
                    continue;

                // The toll comes off only now, since the bound on the rest may have paid the same one.
                var carried = label.Remembers & memory.Keeps[next];
                earned -= graph.PriceOf(label.Owes & graph.Tolls[next]);
                var extended = new Label(
                    carried | memory.Bit[next],
                    (label.Owes & graph.KeptTolls[next]) ^ (graph.Tolls[next] & tolls),
                    graph.Shift - after,
                    earned,
                    next,
                    index,
                    label.Stops + 1
                );
                if (IsBeaten(graph, extended))
                    continue;
                if (carried == Memory.Zero && extended.Owes == 0)
                    RaiseBar(next, slot, earned);
                byTime.Add(labels.Count, extended.Minutes);
                labels.Add(extended);
            }
        }

        LabelsMade += labels.Count;
        behind?.Close();
        Collect(forwards);
        return end;
    }

    /// <summary>Lets a label that remembers nothing but its own node beat those that arrive later and earn less, before they queue.</summary>
    private void RaiseBar(int node, double slot, double earned)
    {
        var row = bar.AsSpan(node * Slots, Slots);
        for (var later = (int)slot + 1; later < row.Length && row[later] < earned; later++)
            row[later] = earned;
    }

    private void Reset(int nodes)
    {
        labels.Clear();
        finds.Clear();
        Found.Clear();
        if (bar.Length < nodes * Slots)
            bar = new double[nodes * Slots];
        Array.Fill(bar, double.NegativeInfinity, 0, nodes * Slots);
        while (rivals.Count < nodes)
            rivals.Add([]);
        for (var node = 0; node < nodes; node++)
            rivals[node].Clear();
    }

    // Rivals are kept with the most earned first, so the scan ends at the first that earned less.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBeaten(PricingGraph graph, in Label label)
    {
        var all = CollectionsMarshal.AsSpan(rivals[label.Node]);
        if (all.Length >= mostRivals && all[mostRivals - 1].Earned >= label.Earned)
            return true;
        foreach (ref var rival in all)
        {
            if (rival.Earned < label.Earned)
                break;
            if (
                (rival.Remembers & ~label.Remembers) == Memory.Zero
                && rival.Earned - graph.PriceOf(rival.Owes & ~label.Owes) >= label.Earned
            )
                return true;
        }

        return false;
    }

    private bool Admit(PricingGraph graph, in Label label)
    {
        if (IsBeaten(graph, label))
            return false;

        var list = rivals[label.Node];
        var all = CollectionsMarshal.AsSpan(list);
        var place = 0;
        while (place < all.Length && all[place].Earned > label.Earned)
            place++;
        var kept = place;
        for (var i = place; i < all.Length; i++)
        {
            if (
                (label.Remembers & ~all[i].Remembers) != Memory.Zero
                || label.Earned - graph.PriceOf(label.Owes & ~all[i].Owes) < all[i].Earned
            )
                all[kept++] = all[i];
        }

        CollectionsMarshal.SetCount(list, Math.Max(place, Math.Min(kept, mostRivals)));
        list.Insert(place, new Rival(label.Remembers, label.Owes, label.Earned));
        return true;
    }

    private void Keep(int index, double earned)
    {
        if (finds.Count < MostFinds)
            finds.Enqueue(index, earned);
        else
            finds.EnqueueDequeue(index, earned);
    }

    private void Collect(bool forwards)
    {
        while (finds.TryDequeue(out var index, out var earned))
        {
            var nodes = new List<int>();
            for (; index > 0; index = labels[index].Parent)
                nodes.Add(labels[index].Node);
            if (forwards)
                nodes.Reverse();
            Found.Add(([.. nodes], earned));
        }

        Found.Reverse();
    }

    /// <param name="Owes">The tolls that the next of their wells makes it pay.</param>
    private readonly record struct Label(Memory Remembers, ulong Owes, double Minutes, double Earned, int Node, int Parent, int Stops);

    private readonly record struct Rival(Memory Remembers, ulong Owes, double Earned);
}
