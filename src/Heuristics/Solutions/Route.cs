using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>One vehicle's stops on one day. Its wells stand at positions 1 to <see cref="Count"/>, with the depot on either side.</summary>
/// <remarks>It is changed through its <see cref="Solution"/>.</remarks>
internal sealed class Route
{
    /// <summary>The share of a shift by which a sum of legs in single precision may be off.</summary>
    public const double Rounding = 2e-7;

    private int[] stops = new int[16];
    private int[] savedStops = new int[16];

    public Route(Field field, int index)
    {
        var own = field.InstanceRoutes[index];
        var (day, vehicle) = Math.DivRem(own, field.Instance.Vehicles);
        (Index, Day) = (index, day);
        Shift = field.Instance.ShiftOfRoute(own);
        Barred = field.Pins.Count == 0 ? [] : [.. field.Pins.Where(pin => pin.Day == day && pin.Vehicle != vehicle).Select(pin => pin.Well)];
    }

    public int Index { get; }

    public int Day { get; }

    /// <summary>As the instance gives it.</summary>
    public double Shift
    {
        get;
        set => (field, Limit) = (value, (value + Problem.Instance.ShiftTolerance) * (1 + Rounding));
    }

    /// <summary>No route that fits seems longer than this.</summary>
    public double Limit { get; private set; }

    /// <summary>The wells that are pinned to other vehicles on its day.</summary>
    public int[] Barred { get; }

    public int Count { get; private set; }

    /// <summary>Travel plus service.</summary>
    public double Minutes { get; private set; }

    public double Slack => Limit - Minutes;

    public ReadOnlySpan<int> Stops => stops.AsSpan(0, Count + 2);

    public ReadOnlySpan<int> Wells => stops.AsSpan(1, Count);

    /// <summary>As they were at the solution's last commit, if the route has changed since.</summary>
    public (int Count, double Minutes) Saved { get; private set; }

    public int this[int position] => stops[position];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(int well) => Stops.IndexOf(well);

    /// <summary>Whether no pin keeps the well for another vehicle on this day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int well) => Barred.Length == 0 || !Barred.AsSpan().Contains(well);

    /// <summary>The minutes that the stop at a position adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DetourAt(Field field, int position) => field.Detour(stops[position - 1], stops[position], stops[position + 1]);

    /// <summary>Where a well would add the fewest minutes, and how many.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public (int Position, double Minutes) CheapestPlace(Field field, int well)
    {
        ReadOnlySpan<float> to = field.To(well), from = field.From(well);
        var all = Stops;

        // The low bits of a key hold its position, so that one minimum finds both with no branch.
        var least = Key(field.Minutes(0, well) + from[all[1]] - field.Minutes(0, all[1]), 1);
        for (var i = 2; i < all.Length; i++)
            least = Math.Min(least, Key(to[all[i - 1]] + from[all[i]] - field.Minutes(all[i - 1], all[i]), i));
        var position = (int)least;
        return (position, field.Detour(all[position - 1], well, all[position]));
    }

    /// <summary>Puts some wells in the place of those from a position on.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    internal void Splice(Field field, int first, int removed, ReadOnlySpan<int> wells)
    {
        var length = Count + 2 - removed + wells.Length;
        if (length > stops.Length)
            Array.Resize(ref stops, 2 * length);
        var after = stops[first + removed];
        Minutes += Path(field, stops[first - 1], wells, after) - Path(field, stops[first - 1], stops.AsSpan(first, removed), after);
        stops.AsSpan(first + removed, Count + 2 - first - removed).CopyTo(stops.AsSpan(first + wells.Length));
        wells.CopyTo(stops.AsSpan(first));
        Count = length - 2;
        if (Count == 0)
            Minutes = 0;
    }

    /// <summary>The minutes from one stop to another by way of some wells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Path(Field field, int from, ReadOnlySpan<int> wells, int to)
    {
        var minutes = 0.0;
        foreach (var well in wells)
            (minutes, from) = (minutes + field.Minutes(from, well) + field.Service[well], well);
        return minutes + field.Minutes(from, to);
    }

    internal void Save()
    {
        if (savedStops.Length < stops.Length)
            savedStops = new int[stops.Length];
        Stops.CopyTo(savedStops);
        Saved = (Count, Minutes);
    }

    internal void Restore()
    {
        (stops, savedStops) = (savedStops, stops);
        (Count, Minutes) = Saved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(float minutes, int position)
    {
        var bits = BitConverter.SingleToInt32Bits(minutes);
        return ((long)(bits ^ ((bits >> 31) & int.MaxValue)) << 32) | (uint)position;
    }
}
