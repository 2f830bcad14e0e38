using System.Collections;

namespace PrpUmp.Problem;

/// <summary>A list that never changes. Two with the same items are equal, and so are two wells that hold them.</summary>
internal sealed class ValueList<T>(IEnumerable<T> listed) : IReadOnlyList<T>
    where T : IEquatable<T>
{
    private readonly T[] items = [.. listed];

    public static ValueList<T> Empty { get; } = new([]);

    public ReadOnlySpan<T> Items => items;

    public int Count => items.Length;

    public T this[int index] => items[index];

    public override bool Equals(object? obj) => obj is ValueList<T> other && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => items.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", items)}]";

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
