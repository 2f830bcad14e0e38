using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Pricing;

/// <summary>Some tolls with a bit for each, so that a walk is charged 64 of them at once.</summary>
internal sealed class TollBits
{
    public const int PerWord = 64;

    private readonly double[] prices;

    // [word][site]: the tolls that the well counts towards, and those that stay owed past it.
    private readonly (ulong Counts, ulong Keeps)[][] words;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public TollBits(List<Toll> tolls, int sites)
    {
        prices = [.. tolls.Select(toll => toll.Price)];
        words = [.. Enumerable.Range(0, 1 + ((tolls.Count - 1) / PerWord)).Select(_ => new (ulong, ulong)[sites])];
        foreach (var (i, toll) in tolls.Index())
        {
            var (word, bit) = (words[i / PerWord], 1UL << i);
            for (var well = 1; well < sites; well++)
                word[well].Keeps |= toll.Keepers[well] ? bit : 0;
            foreach (var well in toll.Wells)
                word[well] = (word[well].Counts | bit, word[well].Keeps | bit);
        }
    }

    /// <summary>The bits of a site for the first <see cref="PerWord"/> tolls.</summary>
    public (ulong Counts, ulong Keeps) FirstWord(int site) => words[0][site];

    [MethodImpl(Jit.OptimiseAtOnce)]
    public double Paid(int[] walk)
    {
        var paid = 0.0;
        for (var word = 0; word < words.Length; word++)
        {
            var (bits, owes) = (words[word], 0UL);
            foreach (var well in walk)
            {
                var (counts, keeps) = bits[well];
                for (var due = owes & counts; due != 0; due &= due - 1)
                    paid += prices[(word * PerWord) + (int)ulong.TrailingZeroCount(due)];
                owes = (owes & keeps) ^ counts;
            }
        }

        return paid;
    }
}
