namespace PrpUmp.Exact.Master;

/// <summary>
/// Closes the gap by branching, most promising node first. It can be stopped and continued; the run's bound is that of the
/// open nodes.
/// </summary>
internal sealed class BranchAndPrice : IDisposable
{
    /// <summary>What a level of depth adds to a node's promise, in largest volumes.</summary>
    private const double DepthBonus = 1e-5;

    private readonly Proof proof;
    private readonly MasterLp master;
    private readonly ColumnGeneration generation;
    private readonly Branching branching;
    private readonly PriorityQueue<Node, double> open = new();

    // The highest bound of a node that could be neither cut off nor split, which no proof can then get under.
    private double stuck = double.NegativeInfinity;

    public BranchAndPrice(Proof proof)
    {
        this.proof = proof;
        master = new MasterLp(proof.Rules, proof.Run);
        generation = new ColumnGeneration(proof, master);
        branching = new Branching(proof, master);
        open.Enqueue(Node.Root(proof.Rules), 0);
    }

    public bool IsDone => open.Count == 0;

    public IEnumerable<SquadRoute> Columns => master.Columns;

    public void Dispose() => master.Dispose();

    public void Seed(IEnumerable<SquadRoute> columns, IEnumerable<int[]> pool)
    {
        foreach (var column in columns)
            master.Add(column);
        generation.Remember(pool);
    }

    public void Continue(long nodes, long mostLabels, Func<bool> shouldStop)
    {
        generation.MostLabels = mostLabels;
        for (; nodes > 0 && !shouldStop() && open.TryDequeue(out var node, out _); nodes--)
        {
            if (node.Bound > proof.Cutoff)
                Process(node, needsBound: node.Depth == 0, shouldStop);
            proof.Bound(open.UnorderedItems.Select(each => each.Element.Bound).Append(stuck).Max());
        }
    }

    // Once every leg is driven wholly or not at all, a route can be shared only between the squads of its day.
    private static IEnumerable<(int Day, int[] Wells)> WholeRoutes(Relaxation relaxation) =>
        relaxation
            .Used.GroupBy(used => (used.Route.Day, First: used.Route.Wells[0]))
            .Where(same => same.Sum(used => used.Share) > 0.5)
            .Select(same => (same.Key.Day, same.MaxBy(used => used.Share).Route.Wells));

    private void Process(Node node, bool needsBound, Func<bool> shouldStop)
    {
        (node, var relaxation) = generation.Solve(node, needsBound, shouldStop);
        var children =
            relaxation is not null ? branching.Split(node, relaxation, shouldStop)
            : shouldStop() ? [node]
            : [];
        var isWhole = relaxation is not null && children.Length == 0;
        if (isWhole && !relaxation!.FallsShort)
            proof.Offer(WholeRoutes(relaxation));
        if (node.Bound <= proof.Cutoff)
            return;

        if (isWhole && !needsBound)
            Process(node, needsBound: true, shouldStop);
        else if (children.Length == 0)
            stuck = Math.Max(stuck, node.Bound);

        // Among equally promising nodes the deepest goes first, so that the tree dives across a plateau.
        var depth = node.Depth + (relaxation is null ? 0 : 1);
        foreach (var child in children)
            open.Enqueue(
                child with
                {
                    Depth = depth,
                },
                -(relaxation?.Value ?? node.Bound) - (DepthBonus * depth * proof.Flat.LargestVolume)
            );
    }
}
