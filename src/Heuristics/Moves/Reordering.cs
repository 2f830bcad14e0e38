using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Moves;

/// <summary>A move of the wells from one position to another within their route. It changes only minutes.</summary>
internal interface IReordering
{
    Route Route { get; }

    int First { get; }

    int Last { get; }

    /// <summary>
    /// What it adds; infinity if it is no move. Where its new legs alone add as much as the bar, that is all that is counted.
    /// </summary>
    double Minutes(Field field, double bar);

    void Apply(Solution plan);
}

/// <summary>Drives a stretch the other way round.</summary>
internal readonly record struct TwoOpt(Route Route, int First, int Last) : IReordering
{
    /// <summary>What driving some wells backwards adds; nothing unless roads are one-way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Turning(Field field, ReadOnlySpan<int> wells)
    {
        var minutes = 0.0;
        for (var i = 1; field.IsOneWay && i < wells.Length; i++)
            minutes += (double)field.Minutes(wells[i], wells[i - 1]) - field.Minutes(wells[i - 1], wells[i]);
        return minutes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Minutes(Field field, double bar)
    {
        if (First >= Last)
            return double.PositiveInfinity;
        var (before, head, tail, after) = (Route[First - 1], Route[First], Route[Last], Route[Last + 1]);
        var minutes = (double)field.Minutes(before, tail) + field.Minutes(head, after) - field.Minutes(before, head) - field.Minutes(tail, after);
        return minutes < bar ? minutes + Turning(field, Route.Stops[First..(Last + 1)]) : minutes;
    }

    public void Apply(Solution plan)
    {
        var wells = plan.Copy(Route.Stops[First..(Last + 1)]);
        wells.Reverse();
        plan.Reorder(Route, First, wells);
    }
}

/// <summary>Moves a short string to just before another position.</summary>
internal readonly record struct OrOpt(Route Route, int First, int Last, int Position, bool IsReversed) : IReordering
{
    public const int LongestString = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Minutes(Field field, double bar)
    {
        if (Position >= First && Position <= Last + 1)
            return double.PositiveInfinity;
        var (before, head, tail, after) = (Route[First - 1], Route[First], Route[Last], Route[Last + 1]);
        var (left, right) = (Route[Position - 1], Route[Position]);
        var saved = (double)field.Minutes(before, head) + field.Minutes(tail, after) - field.Minutes(before, after);
        var (entry, exit) = IsReversed ? (tail, head) : (head, tail);
        var added = (double)field.Minutes(left, entry) + field.Minutes(exit, right) - field.Minutes(left, right);
        return added - saved + (IsReversed ? TwoOpt.Turning(field, Route.Stops[First..(Last + 1)]) : 0);
    }

    public void Apply(Solution plan)
    {
        var (start, end) = (Math.Min(First, Position), Math.Max(Last + 1, Position));
        var wells = plan.Copy(Route.Stops[start..end]);
        var length = Last + 1 - First;
        var moved = Position < First ? wells[..length] : wells[^length..];
        (Position < First ? Route.Stops[start..First] : Route.Stops[(Last + 1)..end]).CopyTo(Position < First ? wells[length..] : wells);
        Route.Stops.Slice(First, length).CopyTo(moved);
        if (IsReversed)
            moved.Reverse();
        plan.Reorder(Route, start, wells);
    }
}
