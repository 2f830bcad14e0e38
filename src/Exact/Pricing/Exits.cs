using System.Runtime.CompilerServices;

namespace PrpUmp.Exact.Pricing;

/// <summary>A leg out of a node.</summary>
/// <param name="Promise">The most that going there earns beyond the slope times the minutes left.</param>
/// <param name="LeastToEnd">The least minutes from there to the end of the route.</param>
internal readonly record struct Exit(int Node, double Minutes, double Promise, double LeastToEnd);

/// <summary>Each node's legs, most promising first under a straight line above the bound, so that a scan can end early.</summary>
internal sealed class Exits(PricingGraph graph, bool forwards, Completion rest, double slope, int mostStepsLeft)
{
    private readonly double[] intercept = [.. Enumerable.Range(0, graph.Nodes).Select(node => rest.Intercept(node, slope, mostStepsLeft))];
    private readonly Exit[]?[] sorted = new Exit[graph.Nodes][];

    public double Slope => slope;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Exit[] Of(int node) => sorted[node] ??= Sort(node);

    private Exit[] Sort(int node)
    {
        var legs = graph.Legs(node, forwards);
        var exits = new List<Exit>(graph.Nodes);
        for (var next = 1; next < graph.Nodes; next++)
        {
            if (legs[next] <= graph.Shift && !double.IsNegativeInfinity(intercept[next]))
                exits.Add(new Exit(next, legs[next], intercept[next] - (slope * legs[next]), graph.LeastToEnd(forwards)[next]));
        }

        Exit[] all = [.. exits];
        Array.Sort(Array.ConvertAll(all, exit => -exit.Promise), all);
        return all;
    }
}
