using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// The labels that have been admitted at one node, the richest last. One beats another if it is there no later, remembers no more,
/// and has earned as much even after the tolls that it alone owes. Forgetting a rival costs time, but is always safe.
/// </summary>
internal sealed class Rivals(List<Label> labels)
{
    private const int Lanes = 4;

    // For each, in columns so that a vector sifts several: what it has earned, that less all that it owes, its memory folded into one word,
    // and its place among the labels. A vector's worth in front beats nothing.
    private double[] earned = new double[4 * Lanes];
    private double[] net = new double[4 * Lanes];
    private ulong[] folded = new ulong[4 * Lanes];
    private int[] places = new int[4 * Lanes];
    private int end;
    private int most;

    /// <summary>No label is admitted unless it has earned more.</summary>
    public double Least { get; private set; }

    /// <param name="richest">A label is also dropped if this many have earned as much, whatever they remember.</param>
    public void Reset(int richest)
    {
        Array.Fill(earned, double.NegativeInfinity, 0, Lanes);
        (end, most, Least) = (Lanes, richest, double.NegativeInfinity);
    }

    /// <summary>Unless the label is beaten, it becomes a rival, and must be the next to be stored.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Admit(PricingGraph graph, in Label label)
    {
        var ownNet = label.Earned - graph.PriceOf(label.Owes);
        var ownFolded = label.Remembers[0] | label.Remembers[1] | label.Remembers[2] | label.Remembers[3];
        var all = CollectionsMarshal.AsSpan(labels);
        for (var first = end - Lanes; ; first -= Lanes)
        {
            var richer = Vector256.GreaterThanOrEqual(Vector256.LoadUnsafe(ref earned[first]), Vector256.Create(label.Earned));
            var likely =
                richer
                & Vector256.GreaterThanOrEqual(Vector256.LoadUnsafe(ref net[first]), Vector256.Create(ownNet))
                & Vector256
                    .Equals(Vector256.LoadUnsafe(ref folded[first]) & Vector256.Create(~ownFolded), Vector256<ulong>.Zero)
                    .AsDouble();
            for (var lanes = likely.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                if (Beats(graph, all[places[first + (int)uint.TrailingZeroCount(lanes)]], label))
                    return false;
            }

            if (uint.PopCount(richer.ExtractMostSignificantBits()) is < Lanes and var count)
            {
                var place = MakeRoom(first + Lanes - (int)count);
                (earned[place], net[place], folded[place], places[place]) = (label.Earned, ownNet, ownFolded, all.Length);
                Least = end - Lanes == most ? earned[Lanes] : Least;
                return true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Beats(PricingGraph graph, in Label one, in Label other) =>
        one.Minutes <= other.Minutes
        && (one.Remembers & ~other.Remembers) == Vector256<ulong>.Zero
        && graph.PriceOf(one.Owes & ~other.Owes) <= one.Earned - other.Earned;

    /// <returns>A free place just before the rival at this one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MakeRoom(int place)
    {
        if (end - Lanes == most)
        {
            Move(Lanes + 1, Lanes, place - Lanes - 1);
            return place - 1;
        }

        if (end == earned.Length)
        {
            Array.Resize(ref earned, 2 * end);
            Array.Resize(ref net, 2 * end);
            Array.Resize(ref folded, 2 * end);
            Array.Resize(ref places, 2 * end);
        }

        Move(place, place + 1, end++ - place);
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int from, int to, int count)
    {
        if (count == 0)
            return;
        earned.AsSpan(from, count).CopyTo(earned.AsSpan(to));
        net.AsSpan(from, count).CopyTo(net.AsSpan(to));
        folded.AsSpan(from, count).CopyTo(folded.AsSpan(to));
        places.AsSpan(from, count).CopyTo(places.AsSpan(to));
    }
}
