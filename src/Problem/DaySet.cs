using System.Collections;

namespace PrpUmp.Problem;

/// <summary>Days in rising order, without repeats. Two sets of the same days are equal, and so are two wells that hold them.</summary>
internal sealed class DaySet(IEnumerable<int> listed) : IReadOnlyList<int>
{
    private readonly int[] days = [.. listed.Distinct().Order()];

    public static DaySet Empty { get; } = new([]);

    public int Count => days.Length;

    public int this[int index] => days[index];

    public bool Has(int day) => days.Length > 0 && Array.BinarySearch(days, day) >= 0;

    public override bool Equals(object? obj) => obj is DaySet other && days.AsSpan().SequenceEqual(other.days);

    public override int GetHashCode() => days.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", days)}]";

    public IEnumerator<int> GetEnumerator() => days.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
