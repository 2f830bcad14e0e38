using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Plans;

/// <summary>One vehicle's route on one day, as a <see cref="WorkingPlan"/> holds it. Only the plan changes it.</summary>
internal sealed class Tour(int index, int day, double shift, bool mayIdle)
{
    private int[] stops = new int[32];

    /// <summary>Its place among all routes: by day, then vehicle.</summary>
    public int Index { get; } = index;

    public int Day { get; } = day;

    /// <summary>The longest that this route may take; less than nothing if its vehicle is off.</summary>
    public double Shift { get; set; } = shift;

    public bool MayIdle { get; } = mayIdle;

    /// <summary>The number of wells. They stand at positions 1 to Count, with the depot at 0 and Count + 1.</summary>
    public int Count { get; private set; }

    public double Minutes { get; set; }

    public double Volume { get; set; }

    public ReadOnlySpan<int> Stops => stops.AsSpan(0, Count + 2);

    public ReadOnlySpan<int> Wells => stops.AsSpan(1, Count);

    public int this[int position] => stops[position];

    public static int[][] ToRoutes(Tour[] tours) => Array.ConvertAll(tours, tour => tour.Wells.ToArray());

    /// <summary>Replaces <paramref name="removed"/> wells from <paramref name="position"/> on with others.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Splice(int position, int removed, ReadOnlySpan<int> wells)
    {
        var count = Count - removed + wells.Length;
        if (count + 2 > stops.Length)
            Array.Resize(ref stops, 2 * (count + 2));
        if (wells.Length != removed)
            stops.AsSpan((position + removed)..(Count + 2)).CopyTo(stops.AsSpan(position + wells.Length));
        wells.CopyTo(stops.AsSpan(position));
        Count = count;
    }

    public void Reverse(int first, int last) => stops.AsSpan(first..(last + 1)).Reverse();

    public void CopyFrom(Tour other)
    {
        Splice(1, Count, other.Wells);
        (Minutes, Volume) = (other.Minutes, other.Volume);
    }
}
