using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Fills the changed routes with ready wells, the most volume per added minute first, under noise.
/// Under tariffs, a route is full once the best well does not pay for its minutes.
/// For each route it keeps every well's cheapest insertion as one row, updated a vector at a time.
/// </summary>
internal sealed class RouteFiller
{
    private const int NoiseOffsets = 4096;
    private const int StepsBetweenClockReads = 256;

    // In typical visits' minutes: the least that is added to every cost, and how much dearer than its kept cost a well may turn out.
    private const double LeastDamping = 0.02;
    private const float StaleCostLeeway = 0.1f;

    /// <summary>The widest vector of floats. Whatever shapes a plan is sized by constants, never by this processor's width.</summary>
    private const int MostLanes = 16;

    /// <summary>Noise is drawn for whole blocks of this many wells.</summary>
    private const int NoiseBlock = 8;

    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly Candidates candidates;
    private readonly Shortener shortener;
    private readonly Rng rng;

    // Uniform in [-1, 1); each fill reads it from a random offset.
    private readonly float[] noise;
    private readonly float[] worth;
    private readonly float[] noisyWorth;
    private readonly float[] detours;
    private readonly double perShift;
    private readonly OpenRoute?[] routes;

    // The low bits of a score that hold any well's number.
    private readonly int numberMask;

    // The first this many routes still have a well that fits.
    private int open;

    // The minutes by which a route may pass its shift in this fill.
    private double grace;

    // A typical visit's share of the shift.
    private float stop;

    // Added to every cost, which tilts the ranking from yield towards plain volume.
    private float damping;

    public RouteFiller(WorkingPlan plan, Shortener shortener, Rng rng)
    {
        this.plan = plan;
        flat = plan.Flat;
        candidates = new Candidates(plan);
        this.shortener = shortener;
        this.rng = rng;
        worth = new float[WellScan.Padded(flat.Sites)];
        detours = new float[flat.Sites + 2];
        perShift = 1 / flat.LongestShift;
        noise = new float[flat.Sites + MostLanes + NoiseOffsets];
        noisyWorth = new float[worth.Length];
        routes = new OpenRoute?[flat.Routes];
        numberMask = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(flat.Sites, MostLanes)) - 1;
        var draws = ((flat.Sites + NoiseBlock - 1) / NoiseBlock * NoiseBlock) + NoiseOffsets;
        for (var i = 0; i < draws; i++)
            noise[i] = (float)((2 * rng.NextDouble()) - 1);
    }

    // A dry well is worth nothing here: it enters a route only by force or as part of a bridge.
    public void NoteVolumes()
    {
        for (var well = 1; well < flat.Sites; well++)
            worth[well] = (float)(flat.Volume[well] / flat.LargestVolume);
    }

    /// <summary>Draws how the following fills rank wells.</summary>
    /// <param name="strength">The most by which a well's volume is misjudged, as a fraction.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void DrawRanking(double strength, TypicalVisit visit)
    {
        var offset = rng.Next(NoiseOffsets);
        var amplitude = new Vector<float>((float)strength);
        for (var first = 0; first < worth.Length; first += Vector<float>.Count)
            (worth.At(first) * (Vector<float>.One + (amplitude * noise.At(first + offset)))).CopyTo(noisyWorth, first);
        stop = (float)(visit.Minutes / flat.LongestShift);
        var draw = rng.NextDouble();
        damping = stop * (float)(LeastDamping + (draw * draw));
    }

    /// <param name="budget">Given for a long fill, which then heeds the clock.</param>
    /// <returns>Whether any well was added.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Fill(ReadOnlySpan<Tour> tours, SearchBudget? budget = null)
    {
        var tariffs = plan.Tariffs;
        grace = tariffs?.Grace ?? 0;
        open = 0;
        foreach (var tour in tours)
        {
            if (!tour.HasRoomFor(flat.LeastStop - grace))
                continue;
            var route = routes[open] ??= new OpenRoute(worth.Length);
            route.Tour = tour;
            candidates.Mask(tour.Day, noisyWorth, route.Offer);
            if (PriceRoute(route, budget) && Choose(route))
                open++;
        }

        var added = false;
        for (var step = 1; open > 0 && (step % StepsBetweenClockReads != 0 || budget?.IsCutShort != true); step++)
        {
            var leader = 0;
            for (var i = 1; i < open; i++)
            {
                if (routes[i]!.Score > routes[leader]!.Score)
                    leader = i;
            }

            var route = routes[leader]!;
            var tour = route.Tour!;
            var well = route.Well;
            var position = CheapestPlace(route, well);
            var minutes = flat.Detour(tour[position - 1], well, tour[position]);
            var fits = tour.HasRoomFor(minutes - grace);

            // A kept cost may belong to an edge that has since been split.
            var cost = (float)(perShift * minutes);
            var isBest = fits && cost <= route.Cost[well] + (StaleCostLeeway * stop);
            if (isBest && tariffs is not null && route.Offer[well] * flat.LargestVolume < tariffs.Charge(tour, minutes))
            {
                Close(leader);
                continue;
            }

            if (isBest)
            {
                plan.Insert(tour, position, well);
                shortener.Mark(tour, well);
                route.Legs.AsSpan(position, tour.Count + 1 - position).CopyTo(route.Legs.AsSpan(position + 1));
                PriceAround(route, position);
                added = true;
            }
            else
            {
                route.Cost[well] = fits ? cost : float.MaxValue;
            }

            for (var i = open - 1; i >= 0; i--)
            {
                var other = routes[i]!;
                if (!plan.IsReady(well, other.Tour!.Day))
                    other.Offer[well] = 0;
                if ((other == route || (other.Well == well && other.Offer[well] == 0)) && !Choose(other))
                    Close(i);
            }
        }

        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(int place)
    {
        open--;
        (routes[place], routes[open]) = (routes[open], routes[place]);
    }

    // Two passes without a branch beat one that mispredicts each new minimum.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int CheapestPlace(OpenRoute route, int well)
    {
        var stops = route.Tour!.Stops;
        if (stops.Length == 2)
            return 1;

        float[] to = candidates.To(well),
            from = candidates.From(well),
            legs = route.Legs;
        var added = detours.AsSpan(0, stops.Length);
        var least = added[1] = (float)(perShift * flat.Minutes(0, well)) + from[stops[1]] - legs[1];
        for (var i = 2; i < added.Length; i++)
            least = float.MinNative(least, added[i] = to[stops[i - 1]] + from[stops[i]] - legs[i]);
        return 1 + MemoryMarshal.Cast<float, int>(added[1..]).IndexOf(BitConverter.SingleToInt32Bits(least));
    }

    /// <returns>False if the time ran out.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool PriceRoute(OpenRoute route, SearchBudget? budget)
    {
        route.Cost.AsSpan().Fill(float.MaxValue);
        for (var position = 1; position <= route.Tour!.Count + 1; position += 2)
        {
            if ((position + 1) % StepsBetweenClockReads == 0 && budget is { IsCutShort: true })
                return false;
            PriceAround(route, Math.Max(1, Math.Min(position, route.Tour.Count)));
        }

        return true;
    }

    /// <summary>Lowers each well's cost to that of going just before or just after a position.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void PriceAround(OpenRoute route, int position)
    {
        var tour = route.Tour!;
        var before = tour[position - 1];
        var middle = tour[position];
        var after = tour.Count == 0 ? 0 : tour[position + 1];
        var edgeIn = new Vector<float>(route.Legs[position] = (float)(perShift * flat.Minutes(before, middle)));
        var edgeOut = new Vector<float>(route.Legs[position + 1] = (float)(perShift * flat.Minutes(middle, after)));
        float[] a = candidates.From(before),
            b = candidates.To(middle),
            c = candidates.From(middle),
            d = candidates.To(after);
        float[] cost = route.Cost,
            service = candidates.Service;
        for (var first = 0; first < cost.Length; first += Vector<float>.Count)
        {
            var detour = Vector.MinNative(a.At(first) + b.At(first) - edgeIn, c.At(first) + d.At(first) - edgeOut);
            cost.Put(first, Vector.MinNative(cost.At(first), detour + service.At(first)));
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Choose(OpenRoute route)
    {
        var tour = route.Tour!;
        if (!tour.HasRoomFor(flat.LeastStop - grace))
            return false;

        var slack = new Vector<float>((float)(perShift * (tour.Slack() + grace)) + Candidates.Leeway);
        var damp = new Vector<float>(damping);
        float[] cost = route.Cost,
            offer = route.Offer;

        // The low bits of a score carry its well's number, so one integer maximum finds both.
        var numberBits = new Vector<int>(numberMask);
        var best = Vector<int>.Zero;
        var numbers = Vector<int>.Indices;
        for (var first = 0; first < cost.Length; first += Vector<float>.Count)
        {
            var minutes = cost.At(first);
            var score = Vector.AsVectorInt32(offer.At(first) / (Vector.MaxNative(minutes, Vector<float>.Zero) + damp));
            best = Vector.Max(best, (Vector.AndNot(score, numberBits) | numbers) & Vector.LessThanOrEqual(minutes, slack));
            numbers += new Vector<int>(Vector<int>.Count);
        }

        var top = Largest(best);
        (route.Score, route.Well) = (top, top & numberMask);
        return top > numberMask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Largest(Vector<int> values)
    {
        var four = values.AsVector128();
        if (Vector<int>.Count == 8)
            four = Vector128.Max(four, values.AsVector256().GetUpper());
        for (var lane = 4; Vector<int>.Count > 8 && lane < Vector<int>.Count; lane++)
            four = Vector128.Max(four, Vector128.Create(values[lane]));
        four = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>A route being filled. Rows are indexed by well, with times as fractions of the shift.</summary>
    private sealed class OpenRoute(int length)
    {
        public float[] Cost { get; } = new float[length];

        /// <summary>The noisy worth of the wells ready on the route's day; 0 for the rest.</summary>
        public float[] Offer { get; } = new float[length];

        /// <summary>The leg that ends at each position of the route.</summary>
        public float[] Legs { get; } = new float[length + 2];

        public Tour? Tour { get; set; }

        public int Well { get; set; }

        /// <summary>The bits of the best well's score, which order as the score does.</summary>
        public int Score { get; set; }
    }
}
