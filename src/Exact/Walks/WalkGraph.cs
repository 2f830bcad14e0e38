using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Walks;

/// <summary>A move into a vertex of a <see cref="WalkGraph"/>.</summary>
/// <param name="Share">Its true minutes as a share of the longest shift.</param>
internal readonly record struct Move(int Steps, float Share);

/// <summary>
/// Walks as paths through a graph. A vertex is a node with what the walk remembers there; a node with several also has a vertex
/// that gathers them, from which legs start that no memory survives. Vertex 0 is the depot, and gathering ones come last.
/// </summary>
internal sealed class WalkGraph
{
    private readonly WalkField field;

    // By node: the nodes that it can remember, each with a bit; and by what it does remember, its vertex.
    private readonly int[][] remembers;
    private readonly int[][] vertexOf;
    private readonly List<int> nodeOf = [0];
    private readonly List<int> memoryOf = [0];

    public WalkGraph(WalkField field, WalkMemory memory, int mostRemembered = int.MaxValue)
    {
        this.field = field;
        Stride = ((field.Steps / field.Block) + 2) * field.Block;
        remembers = Array.ConvertAll(field.Site, site =>
            memory.At(site).Select(well => Array.BinarySearch(field.Site, well)).Where(node => node > 0).Take(mostRemembered).ToArray()
        );
        vertexOf = Array.ConvertAll(remembers, nodes => new int[1 << nodes.Length]);
        for (var node = 1; node < field.Nodes; node++)
            Vertex(node, 0);

        var (near, far) = SortLegs();
        var moves = new List<(int From, int To)>();
        for (var vertex = 1; vertex < nodeOf.Count; vertex++)
        {
            foreach (var leg in near[nodeOf[vertex]])
            {
                if ((memoryOf[vertex] & leg.Forbidding) == 0)
                    moves.Add((vertex, Vertex(leg.To, leg.Carry(memoryOf[vertex]))));
            }
        }

        States = nodeOf.Count;
        var forgetful = PutNeighboursTogether(moves);
        Gathering = [.. forgetful];
        foreach (
            var states in Enumerable.Range(1, States - 1).GroupBy(vertex => nodeOf[vertex]).Where(states => states.Count() > 1).ToList()
        )
        {
            Gathering[states.Key] = nodeOf.Count;
            nodeOf.Add(states.Key);
            moves.AddRange(states.Select(vertex => (vertex, Gathering[states.Key])));
        }

        NodeOf = [.. nodeOf];
        (First, Moves, Sources) = Arrange(moves, far, forgetful);
        LastStep = Array.ConvertAll(NodeOf, field.LastStepAt);
    }

    public WalkField Field => this.field;

    /// <summary>The length of a vertex's row in a table. It is padded in front, so that a move from before the start finds nothing.</summary>
    public int Stride { get; }

    /// <summary>The vertices before this one are visits, and the rest gather.</summary>
    public int States { get; }

    public int Vertices => NodeOf.Length;

    public int[] NodeOf { get; }

    /// <summary>By node, the vertex that stands for a walk there with any memory.</summary>
    public int[] Gathering { get; }

    /// <summary>The moves into each vertex, the shortest first, and by vertex where they begin.</summary>
    public Move[] Moves { get; }

    public int[] First { get; }

    /// <summary>By move, where in a table the vertex that it comes from is at step 0 of its end: that row's start, less the steps.</summary>
    public int[] Sources { get; }

    /// <summary>By vertex: any later, a walk cannot get home.</summary>
    public int[] LastStep { get; }

    /// <summary>Where a vertex has step 0 in a table.</summary>
    public int Row(int vertex) => (vertex * Stride) + field.Block;

    public int VertexBefore(int move) => (Sources[move] + Moves[move].Steps) / Stride;

    private int Vertex(int node, int memory)
    {
        ref var vertex = ref vertexOf[node][memory];
        if (vertex != 0)
            return vertex;
        nodeOf.Add(node);
        memoryOf.Add(memory);
        return vertex = nodeOf.Count - 1;
    }

    /// <summary>Numbers the visits anew, along a quick tour of the nodes. Those that follow one another then read the same rows, which stay in cache.</summary>
    /// <returns>By node, its vertex with nothing remembered.</returns>
    private int[] PutNeighboursTogether(List<(int From, int To)> moves)
    {
        var rank = field.RanksAlongTour();
        int[] order = [.. Enumerable.Range(0, States).OrderBy(vertex => rank[nodeOf[vertex]])];
        var (place, nodes) = (new int[States], nodeOf.ToArray());
        foreach (var (number, vertex) in order.Index())
            (place[vertex], nodeOf[number]) = (number, nodes[vertex]);
        foreach (ref var move in CollectionsMarshal.AsSpan(moves))
            move = (place[move.From], place[move.To]);
        return place[..field.Nodes];
    }

    /// <returns>By node, the legs out of it that memory has a say in, and the other legs into it.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (List<NearLeg>[] Near, List<int>[] Far) SortLegs()
    {
        var near = Array.ConvertAll(field.Site, _ => new List<NearLeg>());
        var far = Array.ConvertAll(field.Site, _ => new List<int>());
        var bitAtStart = new int[field.Nodes];
        for (var from = 1; from < field.Nodes; from++)
        {
            foreach (var (place, node) in remembers[from].Index())
                bitAtStart[node] = 1 << place;
            bitAtStart[from] = NearLeg.Always;
            for (var to = 1; to < field.Nodes; to++)
            {
                if (!field.MayDrive(from, to))
                    continue;
                var kept = 0;
                foreach (var node in remembers[to])
                    kept |= bitAtStart[node];
                if ((kept | bitAtStart[to]) == 0)
                    far[to].Add(from);
                else
                    near[from].Add(new NearLeg(to, bitAtStart[to], Array.ConvertAll(remembers[to], node => bitAtStart[node])));
            }

            Array.Clear(bitAtStart);
        }

        return (near, far);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private (int[] First, Move[] Moves, int[] Sources) Arrange(List<(int From, int To)> moves, List<int>[] far, int[] forgetful)
    {
        for (var node = 1; node < field.Nodes; node++)
        {
            if (field.MayDrive(0, node))
                moves.Add((0, forgetful[node]));
            foreach (var from in far[node])
                moves.Add((Gathering[from], forgetful[node]));
        }

        var first = new int[Vertices + 1];
        foreach (var (_, to) in moves)
            first[to + 1]++;
        for (var vertex = 0; vertex < Vertices; vertex++)
            first[vertex + 1] += first[vertex];

        // Each is a move's steps and then the vertex that it comes from, so that sorting them orders the moves.
        var next = (int[])first.Clone();
        var keys = new long[moves.Count];
        foreach (var (from, to) in CollectionsMarshal.AsSpan(moves))
            keys[next[to]++] = ((to < States ? (long)field.StepsOf(NodeOf[from], NodeOf[to]) : 0) << 32) + from;

        var (arranged, sources) = (new Move[keys.Length], new int[keys.Length]);
        for (var to = 0; to < Vertices; to++)
        {
            keys.AsSpan(first[to]..first[to + 1]).Sort();
            for (var move = first[to]; move < first[to + 1]; move++)
            {
                var (steps, from) = ((int)(keys[move] >> 32), (int)keys[move]);
                arranged[move] = new Move(steps, to < States ? (float)(field.Minutes(NodeOf[from], NodeOf[to]) / field.LongestRoute) : 0);
                sources[move] = Row(from) - steps;
            }
        }

        return (first, arranged, sources);
    }

    /// <param name="Forbidding">The bit of its end at its start.</param>
    /// <param name="Sources">For each bit at its end, the bit at its start that sets it.</param>
    private readonly record struct NearLeg(int To, int Forbidding, int[] Sources)
    {
        /// <summary>The bit of the node that is being left, which a walk always has in mind.</summary>
        public const int Always = 1 << 30;

        public int Carry(int memory)
        {
            var carried = 0;
            for (var place = 0; place < Sources.Length; place++)
                carried |= (Sources[place] & (memory | Always)) != 0 ? 1 << place : 0;
            return carried;
        }
    }
}
