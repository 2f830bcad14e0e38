namespace PrpUmp.Exact.Pricing;

/// <summary>Each node's next nodes, most promising first under a straight line above the bound, so that a scan can end early.</summary>
internal sealed class Exits(PricingGraph graph, bool forwards, Completion rest, double slope, int mostStepsLeft)
{
    private readonly double[] intercept = [.. Enumerable.Range(0, graph.Nodes).Select(node => rest.Intercept(node, slope, mostStepsLeft))];
    private readonly (int[] Targets, double[] Promise)[] sorted = new (int[], double[])[graph.Nodes];

    public double Slope => slope;

    /// <returns>With each, the most that going there earns beyond the slope times the minutes left.</returns>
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
