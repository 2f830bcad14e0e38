using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>One well on one day.</summary>
/// <param name="Before">The day of its latest visit up to this day.</param>
/// <param name="After">The day of its earliest visit from this day on.</param>
/// <param name="Route">With the position, where it is visited on this day, if it is.</param>
internal record struct Entry(short Before, short After, short Route, short Position);

/// <summary>When and where each well is visited. It is slow to change and quick to ask, as few moves are accepted.</summary>
internal sealed class Diary(RankedField field)
{
    /// <summary>Stands for no visit: a day that is further off than any refill, before the horizon if negative.</summary>
    private const short Never = 4000;

    private readonly int days = field.Flat.Days;
    private readonly Entry[] entries = new Entry[field.Count * field.Flat.Days];

    public ref readonly Entry this[int well, int day]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref entries[(well * days) + day];
    }

    public void Clear() => Array.Fill(entries, new Entry(-Never, Never, 0, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int well, int day) => (uint)day < days && field.Flat.IsOpen(field.Site[well], day);

    /// <summary>The day of the well's next visit beyond this day, in a direction of 1 or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Beyond(int well, int day, int direction) =>
        (uint)(day + direction) >= days ? direction * Never
        : direction > 0 ? this[well, day + 1].After
        : this[well, day - 1].Before;

    /// <summary>Whether the visit on this day is the only one that meets the well's due day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNeeded(int well, int day) =>
        day <= field.DueDay[well] && this[well, 0].After == day && Beyond(well, day, 1) > field.DueDay[well];

    /// <summary>Whether a visit may move to another day, while the well's others stay.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool MayMove(int well, int from, int to)
    {
        var entry = this[well, to];
        var before = entry.Before == from ? Beyond(well, from, -1) : entry.Before;
        var after = entry.After == from ? Beyond(well, from, 1) : entry.After;
        return Math.Min(to - before, after - to) > field.Refill[well]
            && IsOpen(well, to)
            && !(to > field.DueDay[well] && IsNeeded(well, from));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int well, int day, int route, int position)
    {
        ref var entry = ref entries[(well * days) + day];
        (entry.Route, entry.Position) = ((short)route, (short)position);
    }

    public void Enter(int well, int day) => Note(well, day, day, day);

    public void Leave(int well, int day) => Note(well, day, Beyond(well, day, -1), Beyond(well, day, 1));

    // The days as far as the next visit on either side have the same answer as this one.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Note(int well, int day, int before, int after)
    {
        var row = entries.AsSpan(well * days, days);
        var (wasBefore, wasAfter) = (row[day].Before, row[day].After);
        for (var later = day; later < row.Length && row[later].Before == wasBefore; later++)
            row[later].Before = (short)before;
        for (var earlier = day; earlier >= 0 && row[earlier].After == wasAfter; earlier--)
            row[earlier].After = (short)after;
    }
}
