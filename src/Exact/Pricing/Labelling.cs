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
/// It builds them from one end, in order of time, and drops those that the last pass's bound shows to be hopeless.
/// </summary>
internal sealed class Labelling
{
    private const int MostFinds = 100;
    private const int Slots = 256;
    private const int LabelsBetweenClockReads = 1024;

    /// <summary>A walk with this many more stops than there are nodes is circling.</summary>
    private const int RunawayStops = 20;

    /// <summary>Half a shift, and more than a step of <see cref="Completion"/> to spare.</summary>
    private const double JustPastHalf = 0.505;

    private readonly List<Label> labels = [];
    private readonly TimeQueue byTime = new();
    private readonly PriorityQueue<int, double> finds = new();

    // By node: the memories of the labels taken so far, each with the most earned. All were there earlier than any label to come.
    private readonly List<List<Rival>> rivals = [];

    // [node * Slots + slot]: what a label must earn to be worth queueing, if it arrives in that slot of time.
    private double[] bar = [];

    /// <summary>Walks that beat the floor, best first, as nodes from the start of the route.</summary>
    public List<(int[] Nodes, double Earned)> Found { get; } = [];

    public long LabelsMade { get; private set; }

    /// <param name="rest">Bounds what is still to earn in this direction. The pass may lower it.</param>
    /// <param name="behind">Receives the bound for a pass in the other direction.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public PassEnd Pass(
        PricingGraph graph,
        NgMemory memory,
        bool forwards,
        double floor,
        Completion rest,
        Completion behind,
        int mostLabels,
        Func<bool> shouldStop
    )
    {
        Reset(graph.Nodes);
        behind.Clear();
        byTime.Reset(graph.Shift);
        var exits = new Exits(graph, forwards, rest, slope: Math.Max(0, floor) / graph.Shift, Completion.Steps);
        var leastToEnd = graph.LeastToEnd(forwards);
        labels.Add(new Label(Memory.Zero, 0, 0, 0, -1, 0));
        byTime.Add(0, 0);

        var end = PassEnd.Complete;
        var mirrored = !graph.IsSymmetric;
        var slotsPerMinute = (Slots - 1) / graph.Shift;
        for (var taken = 1; byTime.TryTake(out var index); taken++)
        {
            if (labels.Count > mostLabels || (taken % LabelsBetweenClockReads == 0 && shouldStop()))
            {
                end = PassEnd.Stopped;
                break;
            }

            var label = labels[index];
            if (!Admit(label))
                continue;
            if (label.Stops > graph.Nodes + RunawayStops)
            {
                Keep(index, double.PositiveInfinity);
                end = PassEnd.Runaway;
                break;
            }

            // On a symmetric field the second half of a route is some first half reversed, and those are now all known.
            if (!mirrored && label.Minutes > JustPastHalf * graph.Shift)
            {
                behind.Close();
                rest.LowerFirstHalfTo(behind);
                mirrored = true;
                exits = new Exits(graph, forwards, rest, exits.Slope, Completion.Steps / 2);
            }

            var legs = graph.Legs(label.Node, forwards);
            var left = graph.Shift - label.Minutes;
            behind.Note(label.Node, label.Minutes, label.Earned);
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

                var carried = label.Remembers & memory.Keeps[next];
                var extended = new Label(carried | memory.Bit[next], graph.Shift - after, earned, next, index, label.Stops + 1);
                if (IsBeaten(extended))
                    continue;
                if (carried == Memory.Zero)
                    RaiseBar(next, slot, earned);
                byTime.Add(labels.Count, extended.Minutes);
                labels.Add(extended);
            }
        }

        LabelsMade += labels.Count;
        behind.Close();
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
    private bool IsBeaten(in Label label)
    {
        foreach (ref var rival in CollectionsMarshal.AsSpan(rivals[label.Node]))
        {
            if (rival.Earned < label.Earned)
                break;
            if ((rival.Remembers & ~label.Remembers) == Memory.Zero)
                return true;
        }

        return false;
    }

    private bool Admit(in Label label)
    {
        if (IsBeaten(label))
            return false;

        var list = rivals[label.Node];
        var all = CollectionsMarshal.AsSpan(list);
        var place = 0;
        while (place < all.Length && all[place].Earned > label.Earned)
            place++;
        var kept = place;
        for (var i = place; i < all.Length; i++)
        {
            if ((label.Remembers & ~all[i].Remembers) != Memory.Zero)
                all[kept++] = all[i];
        }

        CollectionsMarshal.SetCount(list, kept);
        list.Insert(place, new Rival(label.Remembers, label.Earned));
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

    private readonly record struct Label(Memory Remembers, double Minutes, double Earned, int Node, int Parent, int Stops);

    private readonly record struct Rival(Memory Remembers, double Earned);

    /// <summary>Each node's next nodes, most promising first under a straight line above the bound, so that a scan can end early.</summary>
    private sealed class Exits(PricingGraph graph, bool forwards, Completion rest, double slope, int mostStepsLeft)
    {
        private readonly double[] intercept =
        [
            .. Enumerable.Range(0, graph.Nodes).Select(node => rest.Intercept(node, slope, mostStepsLeft)),
        ];
        private readonly (int[] Targets, double[] Promise)[] sorted = new (int[], double[])[graph.Nodes];

        public double Slope => slope;

        public (int[] Targets, double[] Promise) Of(int node)
        {
            if (sorted[node].Targets is not null)
                return sorted[node];

            var legs = graph.Legs(node, forwards);
            var targets = new List<int>();
            var promise = new List<double>();
            for (var next = 1; next < graph.Nodes; next++)
            {
                if (legs[next] > graph.Shift || double.IsNegativeInfinity(intercept[next]))
                    continue;
                targets.Add(next);
                promise.Add(intercept[next] - (slope * legs[next]));
            }

            var exits = sorted[node] = ([.. targets], [.. promise]);
            Array.Sort(exits.Item2, exits.Item1);
            Array.Reverse(exits.Item1);
            Array.Reverse(exits.Item2);
            return exits;
        }
    }
}
