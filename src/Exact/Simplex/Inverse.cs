using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Simplex;

/// <summary>
/// The inverse of a basis, with a line for each basic variable and a slot for each tight row. A row whose slack is basic needs no
/// slot, since its column of the inverse is minus one on that slack's line. Lines are padded with zeros to whole vectors.
/// </summary>
internal sealed class Inverse
{
    private const int Lanes = 4;

    /// <summary>Smaller entries are rounding error, and dropping them keeps the lines sparse.</summary>
    private const double Dust = 1e-12;

    private readonly List<double[]> lines = [];
    private readonly Stack<double[]> spare = [];
    private int capacity = 64;

    public int Slots { get; private set; }

    /// <summary>By line, the sum of the squares of its slots.</summary>
    public List<double> Norms { get; } = [];

    public double[] this[int line] => lines[line];

    /// <returns>A line of zeros.</returns>
    public double[] AddLine()
    {
        var line = spare.TryPop(out var used) && used.Length == capacity ? used : new double[capacity];
        Array.Clear(line);
        lines.Add(line);
        Norms.Add(0);
        return line;
    }

    /// <summary>The last line takes its place.</summary>
    public void RemoveLine(int line)
    {
        spare.Push(lines[line]);
        (lines[line], Norms[line]) = (lines[^1], Norms[^1]);
        lines.RemoveAt(lines.Count - 1);
        Norms.RemoveAt(lines.Count);
    }

    /// <returns>The slot, for the row whose slack is about to leave this line.</returns>
    public int AddSlot(int line)
    {
        if (Slots + Lanes > capacity)
        {
            capacity += capacity / 2 / Lanes * Lanes;
            foreach (ref var each in CollectionsMarshal.AsSpan(lines))
                Array.Resize(ref each, capacity);
        }

        lines[line][Slots] = -1;
        return Slots++;
    }

    /// <summary>The last slot takes its place.</summary>
    public void RemoveSlot(int slot)
    {
        Slots--;
        foreach (var line in lines)
        {
            line[slot] = line[Slots];
            line[Slots] = 0;
        }
    }

    public void Clear()
    {
        foreach (var line in lines)
            Array.Clear(line);
        CollectionsMarshal.AsSpan(Norms).Clear();
        Slots = 0;
    }

    public void CopyFrom(Inverse other)
    {
        if (capacity != other.capacity)
        {
            lines.Clear();
            capacity = other.capacity;
        }

        while (lines.Count > other.lines.Count)
            lines.RemoveAt(lines.Count - 1);
        while (lines.Count < other.lines.Count)
            lines.Add(new double[capacity]);
        var width = Math.Min(capacity, Math.Max(Slots, other.Slots));
        for (var line = 0; line < lines.Count; line++)
            Array.Copy(other.lines[line], lines[line], width);
        Norms.Clear();
        Norms.AddRange(other.Norms);
        Slots = other.Slots;
    }

    /// <summary>Brings a variable into the basis on a line.</summary>
    /// <param name="column">Its column times the inverse, by line.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Pivot(int line, double[] column)
    {
        var pivot = lines[line];
        var (factor, norm) = (1 / column[line], 0.0);
        foreach (ref var entry in pivot.AsSpan(0, Slots))
        {
            entry = Math.Abs(entry) < Dust ? 0 : entry * factor;
            norm += entry * entry;
        }

        Norms[line] = norm;
        for (var other = 0; other < lines.Count; other++)
        {
            if (other != line && Math.Abs(column[other]) > Dust)
                AddMultiple(other, pivot, -column[other]);
        }
    }

    // Four lanes on every processor, so that the order of summation is the same.
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void AddMultiple(int line, double[] source, double factor)
    {
        ref var to = ref MemoryMarshal.GetArrayDataReference(lines[line]);
        ref var from = ref MemoryMarshal.GetArrayDataReference(source);
        var squares = Vector256<double>.Zero;
        for (nuint slot = 0; slot < (nuint)Slots; slot += Lanes)
        {
            var sum = Vector256.LoadUnsafe(ref to, slot) + (factor * Vector256.LoadUnsafe(ref from, slot));
            sum.StoreUnsafe(ref to, slot);
            squares += sum * sum;
        }

        Norms[line] = squares[0] + squares[1] + squares[2] + squares[3];
    }
}
