using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// Lists the sets of wells that earn more than a floor, each in its quickest order. It builds routes a stop at a time, and of those
/// with the same wells and the same last one it keeps the quickest.
/// </summary>
internal sealed class Listing
{
    /// <summary>A set has a bit for each node that such a route may visit.</summary>
    private const int MostNodes = 128;

    /// <summary>The labels with the same number of stops, which then take about 200 MB. So many are a sign of far more to come.</summary>
    private const int MostInLayer = 700_000;

    private const int LabelsBetweenClockReads = 1024;

    public long LabelsMade { get; private set; }

    /// <param name="rest">Bounds what is still to earn in this direction.</param>
    /// <returns>As sites; null if it takes more labels than allowed, or is stopped.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int[][]? Routes(PricingGraph graph, bool forwards, double floor, Completion rest, int mostLabels, Func<bool> shouldStop)
    {
        var (bit, used) = (new UInt128[graph.Nodes], 0);
        for (var node = 1; node < graph.Nodes; node++)
            bit[node] = double.IsFinite(rest[node, graph.Shift]) ? UInt128.One << used++ : 0;
        if (used > MostNodes)
            return null;

        var exits = new Exits(graph, forwards, rest, slope: Math.Max(0, floor) / graph.Shift, Completion.Steps);
        List<(int Node, int Parent)> steps = [];
        List<Start> layer = [default], longer = [];
        Dictionary<(UInt128 Set, int Node), int> places = [];
        Dictionary<UInt128, (int Step, double Minutes)> whole = [];
        for (; layer.Count > 0; (layer, longer) = (longer, layer))
        {
            longer.Clear();
            places.Clear();
            foreach (ref var label in CollectionsMarshal.AsSpan(layer))
            {
                var isTooMany = longer.Count > MostInLayer || steps.Count + longer.Count > mostLabels;
                if (isTooMany || (++LabelsMade % LabelsBetweenClockReads == 0 && shouldStop()))
                    return null;

                var step = steps.Count;
                steps.Add((label.Node, label.Parent));
                var legs = graph.Legs(label.Node, forwards);
                var left = graph.Shift - label.Minutes;
                if (
                    legs[0] <= left
                    && label.Earned > floor
                    && !(whole.TryGetValue(label.Set, out var other) && other.Minutes <= label.Minutes + legs[0])
                )
                    whole[label.Set] = (step, label.Minutes + legs[0]);

                var needed = floor - label.Earned - (exits.Slope * left);
                foreach (ref readonly var exit in exits.Of(label.Node).AsSpan())
                {
                    if (exit.Promise <= needed)
                        break;
                    var (next, after) = (exit.Node, left - exit.Minutes);
                    if (after < exit.LeastToEnd || (label.Set & bit[next]) != 0 || label.Earned + rest[next, after] <= floor)
                        continue;

                    var due = graph.Tolls[next] & label.Met & ~label.Paid;
                    var earned = label.Earned + graph.Prize[next] - graph.PriceOf(due);
                    var extended = new Start(
                        label.Set | bit[next],
                        label.Met | graph.Tolls[next],
                        label.Paid | due,
                        graph.Shift - after,
                        earned,
                        next,
                        step
                    );
                    ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, (extended.Set, next), out var isKnown);
                    if (!isKnown)
                    {
                        place = longer.Count;
                        longer.Add(extended);
                    }
                    else if (extended.Minutes < longer[place].Minutes)
                    {
                        longer[place] = extended;
                    }
                }
            }
        }

        return [.. whole.Values.Select(end => graph.Sites(Trace(steps, end.Step, forwards)))];
    }

    private static int[] Trace(List<(int Node, int Parent)> steps, int step, bool forwards)
    {
        var nodes = new List<int>();
        for (; step > 0; step = steps[step].Parent)
            nodes.Add(steps[step].Node);
        if (forwards)
            nodes.Reverse();
        return [.. nodes];
    }

    /// <param name="Met">The tolls of whose wells it has visited any.</param>
    private readonly record struct Start(UInt128 Set, ulong Met, ulong Paid, double Minutes, double Earned, int Node, int Parent);
}
