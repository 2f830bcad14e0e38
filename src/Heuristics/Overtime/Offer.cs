using System.Runtime.CompilerServices;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>A well that is offered to a route, for the gap after one of its positions.</summary>
/// <param name="Side">0 if the well is a neighbour of the stop before the gap, and 1 if of the one after it.</param>
/// <param name="Allowance">The most that a move may lose.</param>
/// <param name="Bits">Random, for the move's own choices.</param>
internal readonly record struct Offer(Route Route, int Gap, int Side, int Well, float Allowance, uint Bits)
{
    /// <summary>One of three independent draws from 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int which, int count) => (int)((((Bits >> (10 * which)) & 1023) * (uint)count) >> 10);

    /// <summary>Whether the highest bit is set, which no draw reads.</summary>
    public bool Coin => (int)Bits < 0;
}
