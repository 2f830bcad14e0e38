using System.Runtime.Intrinsics;

namespace PrpUmp.Exact.Pricing;

/// <summary>The best walk home from each node in each number of steps, with legs rounded down and wells open to any number of visits.</summary>
internal static class FreeWalks
{
    /// <summary>Steps computed at once, the same on every processor. Every leg between wells must take at least this many.</summary>
    public const int Block = 4;

    public static int StepsOf(double minutes, double shift) =>
        (int)Math.Min(Completion.Steps + 1, minutes * (Completion.Steps / shift * (1 - 1e-12)));

    /// <returns>False if stopped.</returns>
    public static bool Fill(PricingGraph graph, double[] table, Func<bool> shouldStop)
    {
        const int Row = Completion.Steps + 1;
        var nodes = graph.Nodes;

        // Rows here are padded in front, so that a leg longer than the time left reads minus infinity.
        var stride = Row + (2 * Block);
        var best = GC.AllocateUninitializedArray<double>(nodes * stride);
        Array.Fill(best, double.NegativeInfinity);
        int StepsOf(double minutes) => FreeWalks.StepsOf(minutes, graph.Shift);

        // Each node's legs, shortest first, as their steps and where they read.
        var steps = new int[nodes][];
        var reads = new int[nodes][];
        for (var node = 1; node < nodes; node++)
        {
            var legs = graph.Legs(node, forwards: true);
            steps[node] = new int[nodes - 1];
            reads[node] = new int[nodes - 1];
            for (var to = 1; to < nodes; to++)
            {
                steps[node][to - 1] = StepsOf(legs[to]) + StepsOf(graph.LeastToEnd(forwards: true)[to] / 2);
                reads[node][to - 1] = (to * stride) + Block - StepsOf(legs[to]);
            }

            Array.Sort(steps[node], reads[node]);
        }

        for (var first = 0; first < Row; first += Block)
        {
            if (shouldStop())
                return false;
            for (var node = 1; node < nodes; node++)
            {
                var home = Vector256.Create<double>(StepsOf(graph.Legs(node, forwards: true)[0]) - first);
                var rest = Vector256.ConditionalSelect(
                    Vector256.GreaterThanOrEqual(Vector256<double>.Indices, home),
                    Vector256<double>.Zero,
                    Vector256.Create(double.NegativeInfinity)
                );
                var needs = steps[node];
                var from = reads[node];
                for (var leg = 0; leg < needs.Length && needs[leg] < first + Block; leg++)
                    rest = Vector256.MaxNative(rest, Vector256.LoadUnsafe(ref best[0], (nuint)(from[leg] + first)));
                (rest + Vector256.Create(graph.Prize[node])).CopyTo(best, (node * stride) + Block + first);
            }
        }

        for (var node = 1; node < nodes; node++)
            best.AsSpan((node * stride) + Block, Row).CopyTo(table.AsSpan(node * Row));
        return true;
    }
}
