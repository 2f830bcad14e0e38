namespace PrpUmp.Exact.Legs;

/// <summary>
/// An inequality that the route obeys: the legs within a set, plus some further legs, are at most the set's visited nodes, less the
/// visit to one node, plus a constant. docs/exact.md has each kind with its reason.
/// </summary>
/// <param name="Set">In rising order.</param>
/// <param name="Less">That node, or -1.</param>
internal sealed record Cut(int[] Set, Leg[] Teeth, int Less, int Constant)
{
    public bool Has(int node) => Array.BinarySearch(Set, node) >= 0;

    /// <summary>A visited node that a set's border parts from the depot needs two legs across it. Either side can stand for the border.</summary>
    public static Cut Border(bool[] isInside, int visited) => new(SmallerSide(isInside), [], visited, 0);

    /// <summary>A cycle crosses a border an even number of times, so an odd number of legs cannot be all of the crossings.</summary>
    public static Cut Blossom(bool[] isInside, Leg[] teeth) => new(SmallerSide(isInside), teeth, -1, (teeth.Length - 1) / 2);

    /// <summary>These legs are not all driven.</summary>
    public static Cut NotAll(Leg[] legs) => new([], legs, -1, legs.Length - 1);

    public bool Equals(Cut? other) =>
        other is not null && Less == other.Less && Set.AsSpan().SequenceEqual(other.Set) && Teeth.AsSpan().SequenceEqual(other.Teeth);

    public override int GetHashCode() => Set.Aggregate(Less + Teeth.Length, (hash, node) => (31 * hash) + node);

    private static int[] SmallerSide(bool[] isInside)
    {
        var side = 2 * isInside.AsSpan().Count(true) <= isInside.Length;
        return [.. Enumerable.Range(0, isInside.Length).Where(node => isInside[node] == side)];
    }
}
