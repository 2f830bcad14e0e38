using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PrpUmp.Heuristics.Scans;

/// <summary>
/// Scores every well from contiguous rows, one at a time or a vector at a time, with the same operations in the same
/// order so that both give the same bits. A well that is no candidate scores 0. Rows are padded to whole vectors.
/// </summary>
internal interface IWellScore
{
    int Length { get; }

    float One(int well);

    Vector<float> Many(int first);
}

/// <summary>The paper's f(i) = v / t: volume over the travel time from one site.</summary>
internal readonly struct Attraction(float[] offer, float[] from) : IWellScore
{
    public int Length => offer.Length;

    public float One(int well) => offer[well] / (from[well] + WellScan.Instant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Many(int first) => offer.At(first) / (from.At(first) + new Vector<float>(WellScan.Instant));
}

/// <summary>How narrow the petal between two sites can be and still hold the well.</summary>
internal readonly struct Closeness(float[] offer, float[] from, float[] to) : IWellScore
{
    public int Length => offer.Length;

    public float One(int well) => offer[well] > 0 ? 1 / (from[well] + to[well] + WellScan.Instant) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Many(int first) =>
        Vector.ConditionalSelect(
            Vector.GreaterThan(offer.At(first), Vector<float>.Zero),
            Vector<float>.One / (from.At(first) + to.At(first) + new Vector<float>(WellScan.Instant)),
            Vector<float>.Zero
        );
}

/// <summary>Volume over the minutes that the well adds on an edge, if they fit in the slack.</summary>
internal readonly struct Yield(float[] offer, float[] from, float[] to, float[] service, float edge, float slack) : IWellScore
{
    public int Length => offer.Length;

    public float One(int well)
    {
        var added = from[well] + to[well] + service[well] - edge;
        return added <= slack ? offer[well] / float.MaxNative(added, WellScan.Instant) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Many(int first)
    {
        var added = from.At(first) + to.At(first) + service.At(first) - new Vector<float>(edge);
        return Vector.ConditionalSelect(
            Vector.LessThanOrEqual(added, new Vector<float>(slack)),
            offer.At(first) / Vector.MaxNative(added, new Vector<float>(WellScan.Instant)),
            Vector<float>.Zero
        );
    }
}

/// <summary>Finds the best-scoring wells. Times here are fractions of the shift.</summary>
internal static class WellScan
{
    /// <summary>Keeps v / t finite for wells on one pad.</summary>
    public const float Instant = 1e-3f;

    public static int Padded(int sites) => (sites + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    public static void Vectorised<TScore>(TScore score, Shortlist list)
        where TScore : struct, IWellScore
    {
        var bar = new Vector<float>(list.Bar);
        for (var first = 0; first < score.Length; first += Vector<float>.Count)
        {
            var scores = score.Many(first);
            if (!Vector.GreaterThanAny(scores, bar))
                continue;

            Consider(scores, first, list);
            bar = new Vector<float>(list.Bar);
        }
    }

    /// <summary>The twin that defines what <see cref="Vectorised"/> must return.</summary>
    public static void Scalar<TScore>(TScore score, Shortlist list)
        where TScore : struct, IWellScore
    {
        for (var well = 0; well < score.Length; well++)
            list.Consider(well, score.One(well));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> At(this float[] row, int first) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(row), (nuint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(this float[] row, int first, Vector<float> values) =>
        values.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(row), (nuint)first);

    private static void Consider(Vector<float> scores, int first, Shortlist list)
    {
        for (var lane = 0; lane < Vector<float>.Count; lane++)
            list.Consider(first + lane, scores[lane]);
    }
}
