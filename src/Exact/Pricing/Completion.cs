using System.Runtime.CompilerServices;
using PrpUmp.Exact.Walks;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// For each node and time left, a bound on what the rest of a route earns from that node on, its own prize included.
/// Time is cut into steps, always in the route's favour.
/// </summary>
internal sealed class Completion
{
    public const int Steps = 512;

    // [node * (Steps + 1) + step].
    private readonly double[] table;
    private readonly PricingGraph graph;
    private readonly double stepsPerMinute;

    public Completion(PricingGraph graph)
    {
        this.graph = graph;
        stepsPerMinute = Steps / graph.Shift;
        table = GC.AllocateUninitializedArray<double>(graph.Nodes * (Steps + 1));
        Array.Fill(table, double.NegativeInfinity);
    }

    public double this[int node, double minutesLeft]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => table[(node * (Steps + 1)) + double.ConvertToIntegerNative<int>((minutesLeft * stepsPerMinute) + 1e-9)];
    }

    /// <summary>
    /// A first bound for routes built forwards, from walks that may revisit wells. Where legs are too short for the steps,
    /// every node instead gets the best prizes that fit with each well's shortest leg.
    /// </summary>
    /// <returns>Null if stopped.</returns>
    public static Completion? First(PricingGraph graph, Func<bool> shouldStop)
    {
        var bound = new Completion(graph);
        var nodes = graph.Nodes;
        var shortest = new double[graph.Nodes];
        for (var node = 1; node < nodes; node++)
        {
            shortest[node] = double.PositiveInfinity;
            foreach (var leg in graph.Legs(node, forwards: false)[1..])
                shortest[node] = Math.Min(shortest[node], leg);
        }

        if (shortest.Skip(1).All(leg => FreeWalks.StepsOf(leg, graph.Shift) >= FreeWalks.Block))
            return FreeWalks.Fill(graph, bound.table, shouldStop) ? bound : null;
        bound.FillByKnapsack(shortest);
        return bound;
    }

    /// <summary>A first bound for routes built backwards, from the best walks that remember.</summary>
    public static Completion From(PricingGraph graph, BestWalks walks)
    {
        var bound = new Completion(graph);
        for (var node = 1; node < graph.Nodes; node++)
        {
            var row = bound.table.AsSpan(node * (Steps + 1), Steps + 1);
            for (var step = 0; step <= Steps; step++)
                row[step] = ((step + 1) / bound.stepsPerMinute) + graph.HalfService[node];
            walks.Reaching(graph.Site[node], row);
        }

        return bound;
    }

    /// <summary>Notes a partial route, built from the other end, that takes this long to reach the node.</summary>
    public void Note(int node, double minutes, double earned)
    {
        ref var entry = ref table[(node * (Steps + 1)) + (int)(minutes * stepsPerMinute)];
        entry = Math.Max(entry, earned);
    }

    /// <summary>Call after the last note: what fits in some time also fits in more.</summary>
    public void Close()
    {
        for (var node = 0; node < graph.Nodes; node++)
        {
            var row = table.AsSpan(node * (Steps + 1), Steps + 1);
            for (var step = 1; step < row.Length; step++)
                row[step] = double.MaxNative(row[step], row[step - 1]);
        }
    }

    /// <summary>Takes the other's bounds up to half a shift, which is as far as a pass just past the middle knows them.</summary>
    public void LowerFirstHalfTo(Completion other)
    {
        for (var row = 0; row < table.Length; row += Steps + 1)
        {
            for (var i = row; i <= row + (Steps / 2); i++)
                table[i] = double.MinNative(table[i], other.table[i]);
        }
    }

    /// <summary>The least intercept of a line with this slope, in prize per minute, that lies above the node's bound.</summary>
    public double Intercept(int node, double slope, int lastStep)
    {
        var intercept = double.NegativeInfinity;
        var row = table.AsSpan(node * (Steps + 1), lastStep + 1);
        var perStep = slope / stepsPerMinute;
        for (var step = 0; step < row.Length; step++)
            intercept = double.MaxNative(intercept, row[step] - (perStep * (step - 1e-6)));
        return intercept;
    }

    private void FillByKnapsack(double[] shortest)
    {
        var order = Enumerable
            .Range(1, graph.Nodes - 1)
            .Where(node => graph.Prize[node] > 0 && double.IsFinite(shortest[node]))
            .OrderBy(node => shortest[node] / graph.Prize[node])
            .ToList();
        var next = 0;
        var used = 0.0;
        var earned = 0.0;
        for (var step = 0; step <= Steps; step++)
        {
            var room = (step + 1) / stepsPerMinute;
            for (; next < order.Count && used + shortest[order[next]] <= room; next++)
                (used, earned) = (used + shortest[order[next]], earned + graph.Prize[order[next]]);

            var rest = earned + (next < order.Count ? graph.Prize[order[next]] * (room - used) / shortest[order[next]] : 0);
            for (var node = 1; node < graph.Nodes; node++)
                table[(node * (Steps + 1)) + step] = graph.Prize[node] + rest;
        }
    }
}
