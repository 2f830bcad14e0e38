using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>
/// Fills routes with the wells that gain most for the minutes they add, under noise, until none fits or pays. Each well's cheapest
/// insertion into a route is kept in a row that is updated a vector at a time, so every well is a candidate.
/// </summary>
internal sealed class GreedyInsertion
{
    /// <summary>In mean visits' minutes. It keeps the score of a visit of no minutes finite.</summary>
    private const double LeastDamping = 0.02;

    private const int NoiseOffsets = 1024;
    private const int StepsBetweenClockReads = 256;

    /// <summary>The widest vector of floats. Whatever shapes a plan is sized by constants, never by this processor's width.</summary>
    private const int MostLanes = 16;

    private readonly Solution plan;
    private readonly Field field;
    private readonly Evaluator evaluator;
    private readonly RouteOptimiser optimiser;
    private readonly Rng rng;

    // Uniform in [-1, 1); each fill reads it from a random offset.
    private readonly float[] noise;
    private readonly List<Row> rows = [];

    // The low bits of a score that hold a well's number.
    private readonly int numberMask;
    private readonly double leastService;
    private readonly bool mayIdle;

    // Of the fill under way: the rows that still have a well to offer, the noise, and the minutes added to every cost.
    private int open;
    private int offset;
    private float amplitude;
    private float damping;

    public GreedyInsertion(Solution plan, Evaluator evaluator, RouteOptimiser optimiser, Rng rng)
    {
        (this.plan, this.evaluator, this.optimiser, this.rng) = (plan, evaluator, optimiser, rng);
        (field, mayIdle) = (plan.Field, plan.Field.Instance.AllowIdle);
        noise = new float[field.Sites + MostLanes + NoiseOffsets];
        for (var i = 0; i < noise.Length; i++)
            noise[i] = (float)((2 * rng.NextDouble()) - 1);
        numberMask = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(field.Sites, MostLanes)) - 1;
        leastService = field.HasRoads || field.Sites == 1 ? double.NegativeInfinity : field.Service[1..field.Sites].Min();
    }

    /// <summary>Asked now and then during a long fill.</summary>
    public Func<bool> ShouldStop { get; set; } = () => false;

    /// <param name="misjudging">The most by which a well's gain is misjudged, as a share of it.</param>
    /// <returns>Whether it added any well.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Fill(ReadOnlySpan<Route> routes, double misjudging)
    {
        // Damping tilts the ranking from gain per minute towards plain gain.
        var draw = rng.NextDouble();
        damping = (float)(evaluator.Visit.Minutes * (LeastDamping + (draw * draw)));
        (open, offset, amplitude) = (0, rng.Next(NoiseOffsets), (float)misjudging);
        foreach (var route in routes)
            Open(route);

        var added = false;
        for (var step = 1; open > 0 && (step % StepsBetweenClockReads != 0 || !ShouldStop()); step++)
        {
            var leader = 0;
            for (var i = 1; i < open; i++)
                leader = Rank(rows[i]) > Rank(rows[leader]) ? i : leader;
            added |= Take(leader);
        }

        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> At(ReadOnlySpan<float> row, int first) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)first);

    /// <summary>Where no vehicle may idle, empty routes choose first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Rank(Row row) => row.Score + (!mayIdle && row.Route!.Count == 0 ? (long)int.MaxValue : 0);

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Open(Route route)
    {
        if (route.Slack + evaluator.Grace < leastService)
            return;
        if (rows.Count == open)
            rows.Add(new Row(field.Stride));

        var row = rows[open];
        row.Route = route;
        ReadOnlySpan<float> gains = plan.Calendar.GainsOn(route.Day), shake = noise.AsSpan(offset);
        for (var first = 0; first < gains.Length; first += Vector<float>.Count)
        {
            row.Offer.Put(first, Vector.MaxNative(At(gains, first), Vector<float>.Zero) * (Vector<float>.One + (amplitude * At(shake, first))));
            row.Cost.Put(first, new Vector<float>(float.MaxValue));
        }

        foreach (var well in route.Barred)
            row.Offer[well] = 0;
        for (var position = 1; position <= route.Count + 1; position += 2)
            PriceAround(row, Math.Max(1, Math.Min(position, route.Count)));
        open += Choose(row) ? 1 : 0;
    }

    /// <summary>Inserts a row's best well, unless its kept cost belonged to a leg that has since been split.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Take(int leader)
    {
        var row = rows[leader];
        var (route, well) = (row.Route!, row.Score & numberMask);
        var (position, minutes) = route.CheapestPlace(field, well);
        var fits = minutes <= Room(route);
        var isTaken = fits && minutes <= row.Cost[well] + (Tuning.StaleCost * evaluator.Visit.Minutes);

        // A route's first well need not pay by itself, as it bears the whole trip.
        if (isTaken && route.Count > 0 && row.Offer[well] < evaluator.Charge(route, minutes))
        {
            Close(leader);
            return false;
        }

        if (isTaken)
            plan.Insert(route, position, well);
        if (isTaken && route.Slack >= 0 && !plan.Fits(route))
        {
            plan.Remove(route, position);
            isTaken = fits = false;
        }

        if (isTaken)
        {
            optimiser.Mark(route, well);
            PriceAround(row, position);
        }
        else
        {
            row.Cost[well] = fits ? (float)minutes : float.MaxValue;
            row.Offer[well] = fits ? row.Offer[well] : 0;
        }

        for (var i = open - 1; i >= 0; i--)
        {
            if (isTaken)
                rows[i].Offer[well] = Offer(rows[i].Route!, well);
            if ((rows[i] == row || (isTaken && (rows[i].Score & numberMask) == well)) && !Choose(rows[i]))
                Close(i);
        }

        return isTaken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Room(Route route) => Math.Max(0, route.Slack + evaluator.Grace);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Offer(Route route, int well) =>
        plan.Calendar[well, route.Day].Route == Slot.Unvisited && route.Admits(well)
            ? float.MaxNative(0, (float)plan.Calendar.Gain(well, route.Day)) * (1 + (amplitude * noise[offset + well]))
            : 0;

    private void Close(int place)
    {
        open--;
        (rows[place], rows[open]) = (rows[open], rows[place]);
    }

    /// <summary>Lowers each well's cost to that of going just before or just after a position.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void PriceAround(Row row, int position)
    {
        var route = row.Route!;
        var (before, middle, after) = (route[position - 1], route[position], route.Count == 0 ? 0 : route[position + 1]);
        var (legIn, legOut) = (new Vector<float>(field.Minutes(before, middle)), new Vector<float>(field.Minutes(middle, after)));
        ReadOnlySpan<float> a = field.From(before), b = field.To(middle), c = field.From(middle), d = field.To(after);
        float[] cost = row.Cost, service = field.Service;
        for (var first = 0; first < cost.Length; first += Vector<float>.Count)
        {
            var detour = Vector.MinNative(At(a, first) + At(b, first) - legIn, At(c, first) + At(d, first) - legOut);
            cost.Put(first, Vector.MinNative(cost.At(first), detour + service.At(first)));
        }
    }

    /// <returns>Whether any well fits and earns what its minutes cost.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Choose(Row row)
    {
        var route = row.Route!;
        if (route.Slack + evaluator.Grace < leastService)
            return false;

        var room = new Vector<float>((float)(Room(route) + (Route.Rounding * route.Limit)));
        var price = new Vector<float>(route.Count > 0 ? (float)evaluator.PerMinute : 0);
        var (damp, numberBits) = (new Vector<float>(damping), new Vector<int>(numberMask));
        var (best, numbers) = (Vector<int>.Zero, Vector<int>.Indices);
        float[] cost = row.Cost, offers = row.Offer;
        for (var first = 0; first < cost.Length; first += Vector<float>.Count)
        {
            // The low bits of a score carry its well's number, so one integer maximum finds both.
            var (minutes, offer) = (cost.At(first), offers.At(first));
            var score = Vector.AsVectorInt32(offer / (Vector.MaxNative(minutes, Vector<float>.Zero) + damp));
            var isWanted = Vector.LessThanOrEqual(minutes, room) & Vector.GreaterThanOrEqual(offer, price * minutes);
            best = Vector.Max(best, (Vector.AndNot(score, numberBits) | numbers) & isWanted);
            numbers += new Vector<int>(Vector<int>.Count);
        }

        Span<int> lanes = stackalloc int[Vector<int>.Count];
        best.CopyTo(lanes);
        row.Score = 0;
        foreach (var lane in lanes)
            row.Score = Math.Max(row.Score, lane);
        return row.Score > numberMask;
    }

    /// <summary>A route that is being filled. Its rows are by well.</summary>
    private sealed class Row(int length)
    {
        public float[] Cost { get; } = new float[length];

        /// <summary>The misjudged gain of each well that may come; 0 for the rest.</summary>
        public float[] Offer { get; } = new float[length];

        public Route? Route { get; set; }

        /// <summary>The bits of the best well's score, which order as the score does.</summary>
        public int Score { get; set; }
    }
}
