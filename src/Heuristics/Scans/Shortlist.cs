using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Scans;

/// <summary>The few best-scoring wells seen so far, best first. Of equal scores the earlier stays ahead.</summary>
internal sealed class Shortlist(int capacity)
{
    private readonly int[] wells = new int[capacity];
    private readonly float[] scores = new float[capacity];
    private int size;

    public int Count { get; private set; }

    /// <summary>The score that a well must pass to get on the list.</summary>
    public float Bar { get; private set; }

    public ReadOnlySpan<int> Wells => wells.AsSpan(0, Count);

    public ReadOnlySpan<float> Scores => scores.AsSpan(0, Count);

    public void Reset(int places, float bar = 0) => (size, Count, Bar) = (places, 0, bar);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Consider(int well, float score)
    {
        if (score > Bar)
            Admit(well, score);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Admit(int well, float score)
    {
        var place = Count < size ? Count++ : Count - 1;
        for (; place > 0 && scores[place - 1] < score; place--)
            (wells[place], scores[place]) = (wells[place - 1], scores[place - 1]);
        (wells[place], scores[place]) = (well, score);
        if (Count == size)
            Bar = scores[size - 1];
    }
}
