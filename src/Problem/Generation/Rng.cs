using System.Runtime.CompilerServices;

namespace PrpUmp.Problem.Generation;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it reseeds without allocating and is the same on every runtime.</summary>
internal sealed class Rng
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state;

    public Rng(long seed, long stream = 0) => Reseed(seed, stream);

    /// <summary>Starts the sequence that belongs to one seed and one stream, such as an iteration or a thread.</summary>
    public void Reseed(long seed, long stream) => state = Mix(Mix((ulong)seed + Increment) + (ulong)stream);

    /// <summary>Uniform from 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)(((NextBits() >> 32) * (uint)count) >> 32);

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(2 * Math.PI * NextDouble());

    public void Shuffle(Span<int> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(state += Increment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
