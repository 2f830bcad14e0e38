using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Walks;

/// <summary>
/// Finds the best walks that fit a shift in exact time. It goes back through a filled table from each end, depth first, and turns round
/// wherever the table shows that no start could make the walk good enough.
/// </summary>
/// <param name="prize">By site: those that the table was filled for.</param>
/// <param name="mayCircle">Whether a walk may return to a well that it has forgotten.</param>
/// <param name="behind">Walks that earn at most this much less than the best are wanted too.</param>
/// <param name="most">Of those, it keeps this many.</param>
internal sealed class FittingWalks(BestWalks table, double[] prize, double shift, bool mayCircle, double behind, int most)
{
    private const int MovesBetweenLooks = 8;
    private const int MovesBetweenClockReads = 1 << 18;

    private readonly WalkGraph graph = table.Graph;
    private readonly WalkField field = table.Graph.Field;
    private readonly Rates rates = table.Rates;
    private readonly PriorityQueue<int[], double> found = new();

    // The sites of the walk's end, the last first; and by node, whether it is among them, which only routes heed.
    private readonly List<int> sites = [];
    private readonly bool[] isOnRoute = new bool[table.Graph.Field.Nodes];
    private double floor;
    private long movesLeft;
    private Func<bool> shouldStop = null!;

    /// <summary>After a complete search, no route earns more.</summary>
    public double Best { get; private set; }

    public IEnumerable<int[]> Found => found.UnorderedItems.Select(each => each.Element);

    /// <param name="known">Walks that earn much less than this are of no interest.</param>
    /// <param name="mostMoves">It gives up after looking at so many.</param>
    /// <returns>Whether it is complete.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Search(double known, long mostMoves, Func<bool> stop)
    {
        var widened = DepotTrips.Widened(shift);
        Best = Math.Max(known, rates.Poor * widened);
        (floor, movesLeft, shouldStop) = (Best - behind, mostMoves, stop);
        var ends = new PriorityQueue<(int Vertex, int Step, double Left), double>();
        for (var node = 1; node < field.Nodes; node++)
        {
            var (vertex, left) = (graph.Gathering[node], widened - field.Minutes(node, 0));
            var row = table.Row(vertex);
            for (var step = field.LastStepHome(node, shift); step >= 0; step--)
            {
                if (row[step] > BestWalks.None && (row[step] * table.Unit) + Refund(step, left) is var earned && earned > floor)
                    ends.Enqueue((vertex, step, left), -earned);
            }
        }

        while (movesLeft > 0 && ends.TryDequeue(out var end, out var negated) && -negated > floor)
            GoBack(end.Vertex, end.Step, end.Left, earned: 0);
        return movesLeft > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Refund(int step, double left) => rates.Refund(left, field.DurationAt(step, home: 0), field.LeastPoorService);

    /// <param name="left">The minutes that the walk may have taken when it leaves the vertex.</param>
    /// <param name="earned">The prizes that it gets after that.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void GoBack(int vertex, int step, double left, double earned)
    {
        var (node, isVisit) = (graph.NodeOf[vertex], vertex < graph.States);
        var needed = ((floor - earned - Refund(step, left)) / table.Unit) - table.Gain(vertex);
        if (table.Row(vertex)[step] - table.Gain(vertex) <= needed)
            return;

        var least = (int)Math.Max(BestWalks.None, Math.Floor(needed));
        if (isVisit)
        {
            sites.Add(field.Site[node]);
            isOnRoute[node] = true;
            earned += prize[field.Site[node]];
        }

        for (int move = graph.First[vertex], end = graph.First[vertex + 1]; move < end && --movesLeft > 0; move++)
        {
            if (movesLeft % MovesBetweenClockReads == 0 && shouldStop())
                movesLeft = 0;
            var steps = graph.Moves[move].Steps;
            if (steps > step || (move % MovesBetweenLooks == 0 && steps > field.Block && table.MostArriving(steps, step) <= least))
                break;
            if (table.Arriving(move, step) <= least)
                continue;

            var before = graph.VertexBefore(move);
            if (!mayCircle && isVisit && isOnRoute[graph.NodeOf[before]])
                continue;
            var leftBefore = isVisit ? left - field.Minutes(graph.NodeOf[before], node) : left;
            if (step - steps > field.LastStep(leftBefore))
                continue;
            if (before > 0)
                GoBack(before, step - steps, leftBefore, earned);
            else
                Keep(earned + rates.Refund(leftBefore, default, field.LeastPoorService));
        }

        if (isVisit)
        {
            sites.RemoveAt(sites.Count - 1);
            isOnRoute[node] = false;
        }
    }

    private void Keep(double earned)
    {
        if (earned <= floor)
            return;
        int[] walk = [.. sites];
        Array.Reverse(walk);
        found.Enqueue(walk, earned);
        Best = Math.Max(Best, earned);
        floor = Math.Max(floor, Best - behind);
        if (found.Count > most && found.TryDequeue(out _, out var worst))
            floor = Math.Max(floor, worst);
    }
}
