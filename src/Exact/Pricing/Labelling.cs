using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using Memory = System.Runtime.Intrinsics.Vector256<ulong>;

namespace PrpUmp.Exact.Pricing;

/// <summary>What a pass is for.</summary>
internal enum PassAim
{
    /// <summary>Good walks. It may drop the best, and so proves nothing.</summary>
    Haste,

    /// <summary>The best walk.</summary>
    Best,

    /// <summary>The best walk, and bounds for a pass in the other direction.</summary>
    Bounds,
}

internal enum PassEnd
{
    /// <summary>Every walk was considered, so the best one bounds every route.</summary>
    Complete,

    /// <summary>A walk kept circling at little or no cost in time. It is among those found.</summary>
    Runaway,

    /// <summary>Out of time or of labels.</summary>
    Stopped,
}

/// <summary>The terms of one pass.</summary>
/// <param name="Rest">Bounds what is still to earn in this direction. The pass may lower it.</param>
/// <param name="Tolls">A bit for each toll that it charges.</param>
internal sealed record Pass(PricingGraph Graph, NgMemory Memory, bool Forwards, double Floor, Completion Rest, ulong Tolls, PassAim Aim);

/// <summary>
/// Dynamic programming over ng-routes: walks that may not return to a well while they still remember it.
/// It builds them from one end, in order of time, and drops those that a bound on the rest shows to be hopeless.
/// </summary>
internal sealed class Labelling
{
    // With their rivals, these take about 350 MB a thread.
    private const int MostLabels = 2_000_000;
    private const int MostWaiting = 6_000_000;

    /// <summary>A pass that charges tolls gives up sooner, as the master can then do with fewer.</summary>
    private const int MostTolledLabels = 500_000;

    private const int MostFinds = 200;
    private const int Slots = 256;
    private const int ArrivalsBetweenClockReads = 4096;

    /// <summary>A walk with this many more stops than there are nodes is circling.</summary>
    private const int RunawayStops = 20;

    /// <summary>Half a shift, and more than a step of <see cref="Completion"/> and a slot of the queue to spare.</summary>
    private const double JustPastHalf = 0.505;

    /// <summary>In haste, a label is dropped once this many others were there earlier with as much, whatever they remember.</summary>
    private const int HastyRivals = 3;

    private readonly List<Label> labels = [];
    private readonly List<Rivals> rivals = [];
    private readonly TimeQueue queue = new();

    // Each is the last label of a walk, and that of its way home if it is made of two halves.
    private readonly PriorityQueue<(int Start, int End), double> finds = new();

    // [node * Slots + slot]: what a label must earn to be worth queueing, if it arrives in that slot of time.
    private double[] bar = [];
    private Pass pass = null!;
    private Exits exits = null!;

    /// <summary>Walks that beat the floor, best first, as nodes from the start of the route.</summary>
    public List<(int[] Nodes, double Earned)> Found { get; } = [];

    public long LabelsMade { get; private set; }

    /// <summary>
    /// After a complete pass that aimed for bounds, what its walks had earned by each node and time. That bounds the rest in the other direction.
    /// </summary>
    public Completion Behind { get; private set; } = null!;

    public PassEnd Run(Pass terms, Func<bool> shouldStop)
    {
        Reset(terms);
        var end = TakeAll(shouldStop);
        LabelsMade += labels.Count;
        Behind.Close();
        Collect();
        return end;
    }

    private void Reset(Pass terms)
    {
        pass = terms;
        var graph = pass.Graph;
        labels.Clear();
        finds.Clear();
        Found.Clear();
        queue.Reset(graph.Shift);
        if (bar.Length < graph.Nodes * Slots)
            bar = new double[graph.Nodes * Slots];
        Array.Fill(bar, double.NegativeInfinity, 0, graph.Nodes * Slots);
        while (rivals.Count < graph.Nodes)
            rivals.Add(new Rivals(labels));
        rivals.ForEach(own => own.Reset(pass.Aim == PassAim.Haste ? HastyRivals : int.MaxValue));
        Behind = new Completion(graph);
        exits = new Exits(graph, pass.Forwards, pass.Rest, slope: Math.Max(0, pass.Floor) / graph.Shift, Completion.Steps);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private PassEnd TakeAll(Func<bool> shouldStop)
    {
        var (graph, memory) = (pass.Graph, pass.Memory);
        var (mirrors, mostLabels) = (graph.IsSymmetric, pass.Tolls == 0 ? MostLabels : MostTolledLabels);
        Extend(new Label(Memory.Zero, 0, 0, 0, Parent: -1, Node: 0, Stops: 0));
        for (var taken = 1; queue.Count > 0; taken++)
        {
            if (taken % ArrivalsBetweenClockReads == 0 && (labels.Count > mostLabels || queue.Count > MostWaiting || shouldStop()))
                return PassEnd.Stopped;

            var arrival = queue.Take();
            var (node, own) = (arrival.Node, rivals[arrival.Node]);
            if (arrival.Earned <= own.Least)
                continue;
            var parent = labels[arrival.Parent];
            var label = new Label(
                (parent.Remembers & memory.Keeps[node]) | memory.Bit[node],
                Owes(parent, node),
                graph.Shift - Left(parent, node),
                arrival.Earned,
                arrival.Parent,
                (short)node,
                (short)(parent.Stops + 1)
            );
            if (!own.Admit(graph, label))
                continue;
            Extend(label);
            if (label.Stops > graph.Nodes + RunawayStops)
            {
                Keep(labels.Count - 1, 0, double.PositiveInfinity);
                return PassEnd.Runaway;
            }

            // On a symmetric field the second half of a route is some first half reversed, and those are now all known.
            if (mirrors && label.Minutes > JustPastHalf * graph.Shift)
            {
                Behind.Close();
                if (pass.Aim != PassAim.Bounds)
                    return JoinHalves(shouldStop);
                pass.Rest.LowerFirstHalfTo(Behind);
                exits = new Exits(graph, pass.Forwards, pass.Rest, exits.Slope, Completion.Steps / 2);
                mirrors = false;
            }
        }

        return PassEnd.Complete;
    }

    /// <summary>Stores a label, and queues its arrivals at the nodes that are worth going to.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Extend(in Label label)
    {
        var (graph, memory, rest, floor) = (pass.Graph, pass.Memory, pass.Rest, pass.Floor);
        var place = labels.Count;
        labels.Add(label);
        Behind.Note(label.Node, label.Minutes, label.Earned);
        var left = graph.Shift - label.Minutes;
        if (label.Earned > floor && graph.Legs(label.Node, pass.Forwards)[0] <= left)
            Keep(place, 0, label.Earned);

        var (needed, slotsPerMinute) = (floor - label.Earned, (Slots - 1) / graph.Shift);
        var leastPromise = needed - (exits.Slope * left);
        foreach (ref readonly var exit in exits.Of(label.Node).AsSpan())
        {
            if (exit.Promise <= leastPromise)
                break;
            var (next, after) = (exit.Node, left - exit.Minutes);
            if (after < exit.LeastToEnd || rest[next, after] <= needed)
                continue;

            var slot = double.ConvertToIntegerNative<int>((graph.Shift - after) * slotsPerMinute);
            var earned = label.Earned + graph.Prize[next];
            if (earned <= bar[(next * Slots) + slot] || (label.Remembers & memory.Bit[next]) != Memory.Zero)
                continue;

            // The toll comes off only now, since the bound on the rest may have paid the same one.
            earned -= graph.PriceOf(label.Owes & graph.Tolls[next]);
            if ((label.Remembers & memory.Keeps[next]) == Memory.Zero)
                RaiseBar(next, slot, earned - graph.PriceOf(Owes(label, next)));
            queue.Add(new Arrival(place, next, earned), graph.Shift - after);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private PassEnd JoinHalves(Func<bool> shouldStop)
    {
        var (halves, floor) = (new Halves(pass.Graph, labels), pass.Floor);
        for (var taken = 1; queue.Count > 0; taken++)
        {
            if (taken % ArrivalsBetweenClockReads == 0 && shouldStop())
                return PassEnd.Stopped;
            var (place, node, _) = queue.Take();
            var start = labels[place];
            var left = Left(start, node);
            if (
                start.Earned + Behind[node, left] <= floor
                || halves.Complete(start, node, left, floor) is not ( >= 0 and var end, var earned)
            )
                continue;
            Keep(place, end, earned);
            if (finds.Count == MostFinds && finds.TryPeek(out _, out var worst))
                floor = worst;
        }

        return PassEnd.Complete;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Left(in Label label, int next) => pass.Graph.Shift - label.Minutes - pass.Graph.Legs(label.Node, pass.Forwards)[next];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Owes(in Label label, int next) => (label.Owes & pass.Graph.KeptTolls[next]) ^ (pass.Graph.Tolls[next] & pass.Tolls);

    /// <summary>Lets a label that remembers nothing but its own node beat those that arrive later and earn less, before they queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseBar(int node, int slot, double earned)
    {
        var row = bar.AsSpan(node * Slots, Slots);
        for (var later = slot + 1; later < row.Length && row[later] < earned; later++)
            row[later] = earned;
    }

    private void Keep(int start, int end, double earned)
    {
        if (finds.Count < MostFinds)
            finds.Enqueue((start, end), earned);
        else
            finds.EnqueueDequeue((start, end), earned);
    }

    private void Collect()
    {
        IEnumerable<int> BackFrom(int place)
        {
            for (; place > 0; place = labels[place].Parent)
                yield return labels[place].Node;
        }

        while (finds.TryDequeue(out var find, out var earned))
        {
            var (first, second) = pass.Forwards ? find : (find.End, find.Start);
            Found.Add(([.. BackFrom(first).Reverse(), .. BackFrom(second)], earned));
        }

        Found.Reverse();
    }
}
