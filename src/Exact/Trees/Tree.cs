using PrpUmp.Exact.Proofs;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Trees;

/// <summary>A part of a branching tree: the plans that obey some decisions.</summary>
internal interface INode
{
    /// <summary>None of those plans collects more, unless it is no better than the best known.</summary>
    double Bound { get; }
}

/// <summary>What became of a node.</summary>
/// <param name="Open">Nodes that between them hold all its plans that beat the cutoff; the most promising first.</param>
/// <param name="Stuck">Its bound, if it could be neither cut off nor split.</param>
internal readonly record struct Outcome<TNode>(TNode[] Open, double Stuck = double.NegativeInfinity);

/// <summary>One thread's means of solving nodes.</summary>
internal interface INodeSolver<TNode>
{
    /// <summary>How many threads one node can keep busy.</summary>
    int Width { get; }

    /// <summary>Its work so far, in units of about a microsecond that repeat.</summary>
    long Work { get; }

    /// <summary>Plans that it has found, which the tree takes away between rounds.</summary>
    List<(int Day, int[] Wells)[]> Plans { get; }

    /// <param name="team">The threads that it may use for this node.</param>
    /// <returns>The node itself, perhaps with a lower bound, if it is stopped or wants another look.</returns>
    Outcome<TNode> Solve(TNode node, double cutoff, Team team, Func<bool> shouldStop);

    /// <summary>Takes over what another thread's solver has learnt, while both wait.</summary>
    void LearnFrom(INodeSolver<TNode> other);
}

/// <summary>
/// Closes the gap by branching. In each round, every thread takes one of the nodes with the highest bounds and works on it and its
/// children, so the run's bound keeps falling. The threads meet only between rounds, which is why a run repeats.
/// </summary>
internal sealed class Tree<TNode> : IBoundMethod
    where TNode : INode
{
    private const long WorkPerRound = 60_000;
    private const int NodesPerThread = 32;

    /// <summary>A dive goes on while its node is within this share of the way from the highest bound to the cutoff.</summary>
    private const double DiveShare = 0.5;

    /// <summary>Past this many open nodes, dives go on to the end, which keeps the memory in check.</summary>
    private const int ManyNodes = 200_000;

    private readonly Proof proof;
    private readonly Func<int, INodeSolver<TNode>> newSolver;
    private readonly List<INodeSolver<TNode>> solvers = [];
    private readonly PriorityQueue<TNode, double> open = new();
    private double stuck = double.NegativeInfinity;
    private long rounds = 4;

    /// <param name="newSolver">Given its thread's number.</param>
    public Tree(Proof proof, TNode root, Func<int, INodeSolver<TNode>> newSolver)
    {
        this.proof = proof;
        this.newSolver = newSolver;
        solvers.Add(newSolver(0));
        open.Enqueue(root, -root.Bound);
    }

    public bool IsDone => open.Count == 0;

    public int Width => open.Count > 1 ? int.MaxValue : solvers[0].Width;

    /// <summary>Each turn has twice the rounds of the last. One that began with idle threads ends once it has work for them.</summary>
    public void Turn(double until)
    {
        bool ShouldStop() => proof.Run.ShouldStop || proof.Run.Seconds > until;
        rounds *= 2;
        var width = Math.Min(Width, proof.Team.Threads);
        for (var round = 0; round < rounds && !IsDone && !ShouldStop() && Math.Min(Width, proof.Team.Threads) <= width; round++)
            Round(ShouldStop);
    }

    private void Round(Func<bool> shouldStop)
    {
        var cutoff = proof.Cutoff;
        var isCrowded = open.Count > ManyNodes;
        var shares = Deal(cutoff);
        while (solvers.Count < shares.Length)
        {
            solvers.Add(newSolver(solvers.Count));
            solvers[^1].LearnFrom(solvers[0]);
        }

        var before = solvers.Sum(solver => solver.Work);
        var team = shares.Length == 1 ? proof.Team : new Team(1);
        foreach (
            var (left, unsolved) in proof.Team.Map(shares.Length, (_, i) =>
                Work(solvers[i], shares[i], cutoff, isCrowded, team, shouldStop)
            )
        )
        {
            open.EnqueueRange(left.Select(node => (node, -node.Bound)));
            stuck = Math.Max(stuck, unsolved);
        }

        foreach (var solver in solvers)
        {
            solver.Plans.ForEach(plan => proof.Offer(plan));
            solver.Plans.Clear();
        }

        proof.Run.CountIterations(Math.Max(1, (solvers.Sum(solver => solver.Work) - before) / WorkPerRound));
        while (open.TryPeek(out var top, out _) && top.Bound <= proof.Cutoff)
            open.Dequeue();
        proof.Bound(Math.Max(stuck, open.TryPeek(out var highest, out _) ? highest.Bound : double.NegativeInfinity));
    }

    // The highest nodes are dealt out in turn, with some to spare for a thread whose first is soon done.
    private List<TNode>[] Deal(double cutoff)
    {
        var shares = Enumerable.Range(0, Math.Min(proof.Team.Threads, open.Count)).Select(_ => new List<TNode>()).ToArray();
        for (var dealt = 0; dealt < NodesPerThread * shares.Length && open.TryDequeue(out var node, out _); dealt++)
        {
            if (node.Bound > cutoff)
                shares[dealt % shares.Length].Add(node);
        }

        return shares;
    }

    private static (List<TNode> Left, double Stuck) Work(
        INodeSolver<TNode> solver,
        List<TNode> own,
        double cutoff,
        bool isCrowded,
        Team team,
        Func<bool> shouldStop
    )
    {
        var (end, unsolved) = (solver.Work + WorkPerRound, double.NegativeInfinity);
        var isDiving = false;
        while (own.Count > 0 && (solver.Work < end || (isCrowded && isDiving)) && !shouldStop())
        {
            var highest = own.Index().MaxBy(each => each.Item.Bound);
            var place =
                isDiving && (isCrowded || own[^1].Bound >= Blend.Between(highest.Item.Bound, cutoff, DiveShare))
                    ? own.Count - 1
                    : highest.Index;
            var node = own[place];
            own.RemoveAt(place);
            var outcome = solver.Solve(node, cutoff, team, shouldStop);
            own.AddRange(outcome.Open.Reverse());
            unsolved = Math.Max(unsolved, outcome.Stuck);
            isDiving = outcome.Open.Length > 0;

            // A lone thread hands over as soon as there is work for two, and any thread once it has a plan that may raise the cutoff.
            if (solver.Plans.Count > 0 || (team.Threads > 1 && own.Count > 1))
                break;
        }

        return (own, unsolved);
    }
}
