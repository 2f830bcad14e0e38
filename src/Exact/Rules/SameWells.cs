namespace PrpUmp.Exact.Rules;

/// <summary>Routes are the same column if they visit the same wells, in whatever order.</summary>
internal sealed class SameWells : IEqualityComparer<int[]>
{
    public static SameWells Comparer { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x!.Length == y!.Length && !x.AsSpan().ContainsAnyExcept(y);

    public int GetHashCode(int[] route)
    {
        var hash = 0;
        foreach (var well in route)
            hash += (int)(((ulong)well * (ulong)(well + 1) * 0x9E3779B97F4A7C15) >> 29);
        return hash;
    }
}
