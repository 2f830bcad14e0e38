using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>Some wells in a row, as they would be driven.</summary>
/// <param name="Minutes">From the arrival at the first until the last is served.</param>
internal readonly record struct Stretch(int Head, int Tail, float Minutes);

/// <summary>A route that may run past its shift. Its wells stand at positions 1 to Count, between the depots.</summary>
internal sealed class Route(RankedField field, int index, int day, float shift)
{
    private Stop[] stops = new Stop[32];
    private Tariff tariff;
    private float cost;

    /// <summary>Its place among the routes that are worked.</summary>
    public int Index => index;

    public int Day => day;

    public int Count { get; private set; }

    /// <summary>The minutes past its shift, which may be negative.</summary>
    public float Over { get; private set; }

    public Tariff Tariff
    {
        get => tariff;
        set => cost = (tariff = value).For(Over);
    }

    public int this[int position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => At(position).Well;
    }

    /// <summary>What these minutes more would cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Charge(float added) => tariff.For(Over + added) - cost;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Stretch(int first, int last, bool reversed)
    {
        ref var one = ref At(first);
        ref var other = ref At(last);
        var minutes = other.Leaves - one.Arrives;
        return reversed ? new(other.Well, one.Well, minutes + other.Turning - one.Turning) : new(one.Well, other.Well, minutes);
    }

    /// <summary>The minutes added if a stretch takes the place of everything between two positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float With(int before, int after, Stretch stretch)
    {
        ref var one = ref At(before);
        ref var other = ref At(after);
        return field.Minutes(one.Well, stretch.Head)
            + stretch.Minutes
            + field.Minutes(stretch.Tail, other.Well)
            - (other.Arrives - one.Leaves);
    }

    /// <summary>The minutes added, and so mostly negative, if everything between two positions goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Without(int before, int after)
    {
        ref var one = ref At(before);
        ref var other = ref At(after);
        return field.Minutes(one.Well, other.Well) - (other.Arrives - one.Leaves);
    }

    /// <summary>Copies the wells between two positions.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public Span<int> Between(int before, int after, bool reversed, int[] room)
    {
        var wells = room.AsSpan(0, after - before - 1);
        for (var i = 0; i < wells.Length; i++)
            wells[i] = stops[reversed ? after - 1 - i : before + 1 + i].Well;
        return wells;
    }

    /// <summary>Puts wells in the place of everything between two positions, and tells the diary where they and the later ones stand.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Replace(int before, int after, ReadOnlySpan<int> wells, Diary diary)
    {
        var count = Count + wells.Length - (after - before - 1);
        if (count + 2 > stops.Length)
            Array.Resize(ref stops, 2 * (count + 2));
        if (count != Count)
            stops.AsSpan(after..(Count + 2)).CopyTo(stops.AsSpan(before + 1 + wells.Length));
        for (var i = 0; i < wells.Length; i++)
            stops[before + 1 + i].Well = wells[i];
        Count = count;

        var (last, mayTurn) = (stops[before], field.Flat.HasOneWayRoads);
        for (var position = before + 1; position <= count + 1; position++)
        {
            var well = stops[position].Well;
            var leg = field.Minutes(last.Well, well);
            var turning = mayTurn && position > 1 ? last.Turning + field.Minutes(well, last.Well) - leg : 0;
            stops[position] = last = new Stop(well, last.Leaves + leg, last.Leaves + leg + field.Service[well], turning);
            diary.Place(well, day, index, position);
        }

        cost = tariff.For(Over = last.Arrives - shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Stop At(int position)
    {
        System.Diagnostics.Debug.Assert((uint)position <= Count + 1, "A position lies between the depots.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(stops), (uint)position);
    }

    /// <param name="Turning">What driving the legs so far the other way would add.</param>
    private record struct Stop(int Well, float Arrives, float Leaves, float Turning);
}
