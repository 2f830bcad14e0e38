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
    private const int Lanes = WalkField.Lanes;
    public const short None = short.MinValue;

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
    private Rates rates;
    private double unit;
    private short[] table = [];

    // By vertex: its prize in units, and how many of its moves start late enough. By move: its charge in units.
    private short[] gains = [];
    private int[] live = [];
    private short[] costs = [];

    // By block, the highest entry up to its end; and the units that a step costs at least.
    private short[] highestBy = [];
    private float leastPerStep;

    public WalkGraph Graph => graph;

    public Rates Rates => rates;

    /// <summary>The volume that an entry counts in.</summary>
    public double Unit => unit;

    /// <summary>A vertex's entries, by step.</summary>
    public ReadOnlySpan<short> Row(int vertex) => table.AsSpan(graph.Row(vertex), graph.Field.Steps);

    /// <summary>What a vertex adds to <see cref="Arriving"/>.</summary>
    public int Gain(int vertex) => gains[vertex];

    /// <summary>The entry that a move starts from if it ends at this step, less its charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Arriving(int move, int step) => table[graph.Sources[move] + step] - costs[move];

    /// <summary>No leg of at least these steps, which must be more than a block, gives more for <see cref="Arriving"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MostArriving(int steps, int step) => highestBy[(step - steps) / graph.Field.Block] - (int)(steps * leastPerStep) + 1;

    /// <param name="prize">By site.</param>
    /// <returns>False if stopped.</returns>
    public bool Fill(WalkGraph of, double[] prize, Rates charged, Func<bool> shouldStop)
    {
        (graph, rates) = (of, charged);
        if (table.Length < graph.Vertices * graph.Stride)
            table = GC.AllocateUninitializedArray<short>(graph.Vertices * graph.Stride);
        if (costs.Length < graph.Moves.Length)
            costs = GC.AllocateUninitializedArray<short>(graph.Moves.Length);
        (gains, live) = (new short[graph.Vertices], new int[graph.Vertices]);

        // A walk that earns more than the units can count shows as the most that they can, and the table is filled again.
        var scale = Math.Max(rates.Charge * graph.Field.LongestRoute, graph.Field.Site.Max(site => prize[site]) * FewVisits);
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
        Enumerable
            .Range(1, graph.Field.Nodes - 1)
            .Select(node => End(node, shift).Earned)
            .Append(rates.Poor * DepotTrips.Widened(shift))
            .Max();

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
            entry = best > None ? ((best + 1) * unit) + (rates.Charge * entry) : double.NegativeInfinity;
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
            .Where(each => each.End.Earned > floor)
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
        var perShare = (float)(rates.Charge * field.LongestRoute / unit);
        for (var vertex = 1; vertex < graph.Vertices; vertex++)
        {
            var node = graph.NodeOf[vertex];
            var exact = vertex < graph.States ? Math.Max(0, prize[field.Site[node]]) / unit : 0;
            gains[vertex] = field.IsWorthVisiting(node, prize, rates.Poor) ? (short)Math.Ceiling(exact) : None;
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

        var block = graph.Field.Block;
        var highest = Vector256<short>.Zero;
        highestBy = new short[(graph.Field.Steps / block) + 1];
        leastPerStep = (float)(rates.Charge * graph.Field.MinutesPerStep / unit);
        for (var step = 0; step < graph.Field.Steps; step += block)
        {
            if (shouldStop())
                return null;
            for (var vertex = 1; vertex < gains.Length; vertex++)
            {
                if (step <= graph.LastStep[vertex] && gains[vertex] != None)
                    highest = Vector256.Max(highest, FillBlock(vertex, step, block));
            }

            highestBy[step / block] = Largest(highest);
        }

        return Largest(highest);
    }

    /// <returns>The highest values that it wrote.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<short> FillBlock(int vertex, int step, int block)
    {
        var moves = graph.Moves;
        var (start, count) = (graph.First[vertex], live[vertex]);
        while (start + count < graph.First[vertex + 1] && moves[start + count].Steps < step + block)
            count++;
        live[vertex] = count;

        ref var now = ref table[step];
        ref var source = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(graph.Sources), start);
        ref var cost = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(costs), start);

        // The vectors that a short block lacks are full, and so never hold up the end of the scan.
        var (none, full) = (Vector256.Create(None), Vector256.Create(short.MaxValue));
        var (first, second, third, fourth) = (
            none,
            block > Lanes ? none : full,
            block > 2 * Lanes ? none : full,
            block > 3 * Lanes ? none : full
        );
        for (var i = 0; i < count;)
        {
            for (var end = Math.Min(count, i + MovesBetweenLooks); i < end; i++)
            {
                ref var before = ref Unsafe.Add(ref now, Unsafe.Add(ref source, i));
                var charge = Vector256.Create(Unsafe.Add(ref cost, i));
                first = Vector256.Max(first, Vector256.SubtractSaturate(Vector256.LoadUnsafe(ref before), charge));
                if (block == Lanes)
                    continue;
                second = Vector256.Max(second, Vector256.SubtractSaturate(Vector256.LoadUnsafe(ref before, Lanes), charge));
                if (block == 2 * Lanes)
                    continue;
                third = Vector256.Max(third, Vector256.SubtractSaturate(Vector256.LoadUnsafe(ref before, 2 * Lanes), charge));
                if (block > 3 * Lanes)
                    fourth = Vector256.Max(fourth, Vector256.SubtractSaturate(Vector256.LoadUnsafe(ref before, 3 * Lanes), charge));
            }

            // A longer move starts in an earlier block, and costs at least its steps.
            if (i < count && moves[start + i].Steps is var steps && steps > block)
            {
                var most = MostArriving(steps, step + block - 1);
                var least = Vector256.Min(Vector256.Min(first, second), Vector256.Min(third, fourth));
                if (Vector256.GreaterThanOrEqualAll(least, Vector256.Create((short)Math.Clamp(most, None, short.MaxValue))))
                    break;
            }
        }

        ref var row = ref Unsafe.Add(ref now, graph.Row(vertex));
        var gain = Vector256.Create(gains[vertex]);
        var highest = Visit(first, gain, ref row);
        if (block > Lanes)
            highest = Vector256.Max(highest, Visit(second, gain, ref Unsafe.Add(ref row, Lanes)));
        if (block > 2 * Lanes)
            highest = Vector256.Max(highest, Visit(third, gain, ref Unsafe.Add(ref row, 2 * Lanes)));
        return block > 3 * Lanes ? Vector256.Max(highest, Visit(fourth, gain, ref Unsafe.Add(ref row, 3 * Lanes))) : highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Visit(Vector256<short> arrived, Vector256<short> gain, ref short entry)
    {
        var none = Vector256.Create(None);
        var earned = Vector256.ConditionalSelect(Vector256.Equals(arrived, none), none, Vector256.AddSaturate(arrived, gain));
        earned.StoreUnsafe(ref entry);
        return earned;
    }

    private static short Largest(Vector256<short> lanes)
    {
        var largest = None;
        for (var lane = 0; lane < Lanes; lane++)
            largest = Math.Max(largest, lanes[lane]);
        return largest;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private (int Step, double Earned) End(int node, double shift)
    {
        var field = graph.Field;
        var row = table.AsSpan(graph.Row(graph.Gathering[node]), field.LastStepHome(node, shift) + 1);
        var (widened, home, charged) = (DepotTrips.Widened(shift), field.Minutes(node, 0), rates);
        var (best, most) = (0, double.NegativeInfinity);
        for (var step = row.Length - 1; step >= 0; step--)
        {
            var earned = (row[step] * unit) + charged.Refund(widened, field.DurationAt(step, home), field.LeastPoorService);
            if (earned > most && row[step] > None)
                (best, most) = (step, earned);
        }

        return (best, most - (rates.Charge * home));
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
                var value = Arriving(move, step);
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
