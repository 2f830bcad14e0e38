using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>A well on a day: the route that visits it, and the days of its visits on either side.</summary>
internal struct Slot
{
    public const ushort Unvisited = ushort.MaxValue;

    /// <summary>Visited by a route outside the field.</summary>
    public const ushort Fixed = ushort.MaxValue - 1;

    public ushort Route;
    public short Before;
    public short After;

    /// <summary>Whether its entry among the day's gains is out of date.</summary>
    public bool IsStale;

    /// <summary>Whether one of the field's own routes makes a visit.</summary>
    public readonly bool HasRoute => Route < Fixed;
}

/// <summary>The visits of a solution as the wells see them, and what they are worth by <see cref="Steps"/>.</summary>
internal sealed class Calendar
{
    private readonly Field field;
    private readonly Steps steps;
    private readonly int days;
    private readonly Slot[] slots;

    // By day, a row by well. Entries are worked out only when their day's row is asked for.
    private readonly float[] gains;
    private readonly int[] stale;
    private readonly int[] staleCount;

    public Calendar(Field field)
    {
        this.field = field;
        (steps, days) = (field.Steps, field.Days);
        slots = new Slot[field.Sites * days];
        gains = new float[days * field.Stride];
        stale = new int[days * field.Stride];
        staleCount = new int[days];
        Reset();
    }

    /// <summary>The worth of all steps, less that with no visit but the fixed ones.</summary>
    public double Worth { get; set; }

    public ref readonly Slot this[int well, int day]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref slots[(well * days) + day];
    }

    /// <summary>Forgets all visits but the fixed ones.</summary>
    public void Reset()
    {
        Array.Fill(slots, new Slot { Route = Slot.Unvisited, Before = Steps.Start, After = (short)days, IsStale = true });
        for (var day = 0; day < days; day++)
        {
            for (var well = 0; well < field.Sites; well++)
                stale[(day * field.Stride) + well] = well;
            staleCount[day] = field.Sites;
        }

        for (var i = 0; i < field.FixedVisits.Count; i++)
            Set(field.FixedVisits[i].Well, field.FixedVisits[i].Day, Slot.Fixed);
        Worth = 0;
    }

    /// <summary>What a visit on this day adds between the well's others, whether it is made or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int well, int day)
    {
        ref readonly var slot = ref this[well, day];
        return steps.Gain(well, slot.Before, day, slot.After);
    }

    /// <summary>What moving a visit to another day adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainOfMoving(int well, int from, int to)
    {
        ref readonly var slot = ref this[well, from];
        return from == to ? 0
            : slot.Before < to && to < slot.After ? steps.Via(well, slot.Before, to, slot.After) - steps.Via(well, slot.Before, from, slot.After)
            : this[well, to].Route == Slot.Unvisited ? Gain(well, to) - Gain(well, from)
            : Steps.Forbidden;
    }

    /// <summary>By well, what a further visit on this day would add.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public ReadOnlySpan<float> GainsOn(int day)
    {
        var row = gains.AsSpan(day * field.Stride, field.Stride);
        foreach (var well in stale.AsSpan(day * field.Stride, staleCount[day]))
        {
            ref var slot = ref slots[(well * days) + day];
            slot.IsStale = false;
            row[well] = (float)(slot.Route == Slot.Unvisited ? steps.Gain(well, slot.Before, day, slot.After) : Steps.Forbidden);
        }

        staleCount[day] = 0;
        return row;
    }

    /// <summary>Makes or removes a visit. It does not touch <see cref="Worth"/>.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Set(int well, int day, ushort route)
    {
        var own = slots.AsSpan(well * days, days);
        var (before, after) = (own[day].Before, own[day].After);
        var (next, last) = route == Slot.Unvisited ? (after, before) : ((short)day, (short)day);
        own[day].Route = route;
        for (var other = Math.Max(0, (int)before); other <= after && other < own.Length; other++)
        {
            ref var slot = ref own[other];
            if (other < day)
                slot.After = next;
            else if (other > day)
                slot.Before = last;
            if (!slot.IsStale)
                stale[(other * field.Stride) + staleCount[other]++] = well;
            slot.IsStale = true;
        }
    }
}
