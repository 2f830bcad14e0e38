using System.Numerics;
using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Scans;

/// <summary>
/// The paper's candidate list: the wells ready on one day, as single-precision rows for <see cref="WellScan"/>.
/// Scans only rank; whether a well fits is decided in double precision.
/// </summary>
internal sealed class Candidates
{
    /// <summary>Covers single-precision error, so that a scan loses no well that fits.</summary>
    public const float Leeway = 1e-6f;

    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly float[] worth;
    private readonly float[] service;

    // The well's worth if it is a candidate, else 0.
    private readonly float[] offer;
    private readonly RowCache from;
    private readonly RowCache to;

    // On symmetric travel, one row serves a well both ways, which halves what the scans keep in cache.
    private readonly bool sharesRows;

    public Candidates(WorkingPlan plan)
    {
        this.plan = plan;
        flat = plan.Flat;
        var length = WellScan.Padded(flat.Sites);
        worth = new float[length];
        service = new float[length];
        offer = new float[length];
        for (var well = 1; well < flat.Sites; well++)
        {
            // Even a dry well is worth a little: it can keep a vehicle busy or open a road.
            worth[well] = (float)(1e-20 + (flat.Volume[well] / flat.LargestVolume));
            service[well] = (float)(flat.Service[well] / flat.LongestShift);
        }

        (from, to) = (new RowCache(flat, outward: true), new RowCache(flat, outward: false));
        sharesRows = from.HoldsEveryRow && !flat.HasOneWayRoads;
    }

    /// <summary>The travel from a site to each well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float[] From(int site) => from[site];

    /// <summary>The travel from each well to a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float[] To(int site) => sharesRows && site > 0 ? from[site] : to[site];

    public float[] Service => service;

    public void Open(int day) => Mask(day, worth, offer);

    /// <summary>Copies the values of the wells that are ready on the day, and 0 for the others.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Mask(int day, float[] values, float[] masked)
    {
        var blocks = plan.BlocksOn(day);
        var well = 0;
        for (; well + Vector<byte>.Count <= blocks.Length; well += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(blocks[well..]), out var low, out var high);
            Mask(low, well, values, masked);
            Mask(high, well + Vector<ushort>.Count, values, masked);
        }

        for (; well < blocks.Length; well++)
            masked[well] = blocks[well] == 0 ? values[well] : 0;
    }

    public void Withdraw(int well) => offer[well] = 0;

    public Attraction AttractionTo(int site) => new(offer, from[site]);

    public Closeness PetalOf(int reference) => new(offer, from[reference], to[0]);

    public Yield YieldBetween(int before, int after, double slack) =>
        new(
            offer,
            from[before],
            To(after),
            service,
            (float)(flat.Minutes(before, after) / flat.LongestShift),
            (float)(slack / flat.LongestShift) + Leeway
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mask(Vector<ushort> blocks, int first, float[] values, float[] masked)
    {
        Vector.Widen(blocks, out var low, out var high);
        var second = first + Vector<float>.Count;
        (Vector.AsVectorSingle(Vector.Equals(low, Vector<uint>.Zero)) & values.At(first)).CopyTo(masked, first);
        (Vector.AsVectorSingle(Vector.Equals(high, Vector<uint>.Zero)) & values.At(second)).CopyTo(masked, second);
    }
}
