using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Walks;

/// <summary>
/// The most that a walk has earned at each vertex and step, less the charge for its minutes. It counts in whole units of 16 bits,
/// which are always rounded in the walk's favour. One thread's.
/// </summary>
internal sealed class BestWalks
{
    private const int Block = WalkField.Block;
    private const short None = short.MinValue;

    /// <summary>The units that the charge for the longest shift takes at most. No part of a route is worth less, so none is taken for None.</summary>
    private const double Range = 30_000;

    /// <summary>Covers the error of single precision in a cost of up to <see cref="Range"/> units.</summary>
    private const float CostLeeway = 0.02f;

    /// <summary>At first the units count at least this many of the largest prize.</summary>
    private const double FewVisits = 4;

    private const int MovesBetweenLooks = 12;

    /// <summary>Once a further walk has a move to go back by, it looks at only this many longer ones.</summary>
    private const int MovesWeighed = 24;

    private WalkGraph graph = null!;
    private double rate;
    private double unit;
    private short[] table = [];

    // By vertex: its prize in units, and how many of its moves start late enough. By move: its charge in units.
    private short[] gains = [];
    private int[] live = [];
    private short[] costs = [];

    /// <param name="prize">By site.</param>
    /// <param name="charge">For a minute.</param>
    /// <returns>False if stopped.</returns>
    public bool Fill(WalkGraph of, double[] prize, double charge, Func<bool> shouldStop)
    {
        (graph, rate) = (of, charge);
        if (table.Length < graph.Vertices * graph.Stride)
            table = GC.AllocateUninitializedArray<short>(graph.Vertices * graph.Stride);
        if (costs.Length < graph.Moves.Length)
            costs = GC.AllocateUninitializedArray<short>(graph.Moves.Length);
        (gains, live) = (new short[graph.Vertices], new int[graph.Vertices]);

        // A walk that earns more than the units can count shows as the most that they can, and the table is filled again.
        var scale = Math.Max(rate * graph.Field.LongestRoute, graph.Field.Site.Max(site => prize[site]) * FewVisits);
        for (unit = (scale > 0 ? scale : 1) / Range; ; unit *= 2)
        {
            CountInUnits(prize);
            if (Extend(shouldStop) is not { } most)
                return false;
            if (most < short.MaxValue)
                return true;
        }
    }

    /// <summary>No route of this shift earns more, and neither does staying at home.</summary>
    public double Earnings(double shift) =>
        Enumerable.Range(1, graph.Field.Nodes - 1).Select(node => End(node, shift).Earned).Append(0).Max()
        + (rate * DepotTrips.Widened(shift));

    /// <summary>For each of some rising times, no start of a route that has served the site by then has earned more.</summary>
    /// <param name="minutes">Replaced by those bounds.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Reaching(int site, Span<double> minutes)
    {
        var field = graph.Field;
        var row = table.AsSpan(graph.Row(graph.Gathering[Array.BinarySearch(field.Site, site)]), field.Steps);
        var (step, best) = (0, None);
        foreach (ref var entry in minutes)
        {
            for (var last = Math.Min(row.Length - 1, field.LastStep(entry)); step <= last; step++)
                best = Math.Max(best, row[step]);
            entry = best > None ? ((best + 1) * unit) + (rate * entry) : double.NegativeInfinity;
        }
    }

    /// <summary>As sites: the best walk that ends at each node, the best first, and then some nearly as good.</summary>
    /// <param name="floor">Nodes whose best earns less are passed over.</param>
    /// <param name="noise">The most by which a choice is misjudged for the further walks.</param>
    public IEnumerable<int[]> Walks(double shift, double floor, int count, double noise, Rng rng)
    {
        var ends = Enumerable
            .Range(1, graph.Field.Nodes - 1)
            .Select(node => (Node: node, End: End(node, shift)))
            .Where(each => each.End.Earned + (rate * shift) > floor)
            .OrderByDescending(each => each.End.Earned)
            .ToList();
        for (var i = 0; i < count && ends.Count > 0; i++)
        {
            var (node, (step, _)) = ends[i % ends.Count];
            yield return Trace(graph.Gathering[node], step, i < ends.Count ? 0 : (int)Math.Min(Range, noise / unit), rng);
        }
    }

    // A prize is rounded up, and a negative one to 0. What that adds is charged to the move before the move's own charge is rounded down.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void CountInUnits(double[] prize)
    {
        var field = graph.Field;
        var perShare = (float)(rate * field.LongestRoute / unit);
        for (var vertex = 1; vertex < graph.Vertices; vertex++)
        {
            var node = graph.NodeOf[vertex];
            var exact = vertex < graph.States ? Math.Max(0, prize[field.Site[node]]) / unit : 0;
            gains[vertex] = field.IsWorthVisiting(node, prize, rate) ? (short)Math.Ceiling(exact) : None;
            var surplus = (float)(Math.Ceiling(exact) - exact) - CostLeeway;
            for (var move = graph.First[vertex]; move < graph.First[vertex + 1]; move++)
                costs[move] = (short)float.ConvertToIntegerNative<int>((graph.Moves[move].Share * perShare) + surplus);
        }
    }

    /// <returns>The highest value in the table; null if stopped.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int? Extend(Func<bool> shouldStop)
    {
        Array.Fill(table, None, 0, graph.Vertices * graph.Stride);
        Array.Clear(live);
        table[graph.Row(0)] = 0;

        var (moves, first, sources) = (graph.Moves, graph.First, graph.Sources);
        var none = Vector256.Create(None);
        var highest = Vector256<short>.Zero;
        var highestBy = new short[(graph.Field.Steps / Block) + 1];
        var leastPerStep = (float)(rate * graph.Field.MinutesPerStep / unit);
        for (var step = 0; step < graph.Field.Steps; step += Block)
        {
            if (shouldStop())
                return null;

            ref var now = ref table[step];
            for (var vertex = 1; vertex < gains.Length; vertex++)
            {
                if (step > graph.LastStep[vertex] || gains[vertex] == None)
                    continue;

                var (start, count) = (first[vertex], live[vertex]);
                while (start + count < first[vertex + 1] && moves[start + count].Steps < step + Block)
                    count++;
                live[vertex] = count;

                ref var source = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(sources), start);
                ref var cost = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(costs), start);
                var best = none;
                for (var i = 0; i < count;)
                {
                    for (var end = Math.Min(count, i + MovesBetweenLooks); i < end; i++)
                    {
                        var before = Vector256.LoadUnsafe(ref Unsafe.Add(ref now, Unsafe.Add(ref source, i)));
                        best = Vector256.Max(best, Vector256.SubtractSaturate(before, Vector256.Create(Unsafe.Add(ref cost, i))));
                    }

                    // A longer move starts in an earlier block, and costs at least its steps.
                    if (i < count && moves[start + i].Steps is > Block and var steps)
                    {
                        var most = highestBy[(step + Block - 1 - steps) / Block] - (int)(steps * leastPerStep) + 1;
                        if (Vector256.GreaterThanOrEqualAll(best, Vector256.Create((short)Math.Clamp(most, None, short.MaxValue))))
                            break;
                    }
                }

                best = Vector256.ConditionalSelect(
                    Vector256.Equals(best, none),
                    none,
                    Vector256.AddSaturate(best, Vector256.Create(gains[vertex]))
                );
                best.StoreUnsafe(ref now, (nuint)graph.Row(vertex));
                highest = Vector256.Max(highest, best);
            }

            highestBy[step / Block] = Largest(highest);
        }

        return Largest(highest);
    }

    private static short Largest(Vector256<short> lanes)
    {
        var largest = None;
        for (var lane = 0; lane < Block; lane++)
            largest = Math.Max(largest, lanes[lane]);
        return largest;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private (int Step, double Earned) End(int node, double shift)
    {
        var field = graph.Field;
        var row = table.AsSpan(graph.Row(graph.Gathering[node]), field.LastStepHome(node, shift) + 1);
        var most = Vector256.Create(None);
        var step = 0;
        for (; step + Block <= row.Length; step += Block)
            most = Vector256.Max(most, Vector256.LoadUnsafe(ref row[step]));
        var best = Largest(most);
        for (; step < row.Length; step++)
            best = Math.Max(best, row[step]);
        return best > None ? (row.IndexOf(best), (best * unit) - (rate * field.Minutes(node, 0))) : (0, double.NegativeInfinity);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private int[] Trace(int vertex, int step, int noise, Rng rng)
    {
        var sites = new List<int>();
        while (vertex > 0)
        {
            if (vertex < graph.States)
                sites.Add(graph.Field.Site[graph.NodeOf[vertex]]);
            var least = Math.Max(None + 1, table[graph.Row(vertex) + step] - gains[vertex] - noise);
            var (chosen, most, end) = (0, int.MinValue, graph.First[vertex + 1]);
            for (var move = graph.First[vertex]; move < end && graph.Moves[move].Steps <= step; move++)
            {
                var value = table[graph.Sources[move] + step] - costs[move];
                if (value < least || (value += rng.Next(noise)) <= most)
                    continue;
                (chosen, most) = (move, value);
                end = Math.Min(end, noise == 0 ? move : move + MovesWeighed);
            }

            (vertex, step) = (graph.VertexBefore(chosen), step - graph.Moves[chosen].Steps);
        }

        sites.Reverse();
        return [.. sites];
    }
}
