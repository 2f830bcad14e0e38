using System.Runtime.CompilerServices;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>
/// Every rule about a well, as one function. A well's visits are a path from the start of the plan to its end, and each step of that
/// path has a worth. Days count from 0; the start is day -1, and the end is the day after the last.
/// </summary>
/// <remarks>
/// A step that is too short or lands on a wrong day is <see cref="Forbidden"/>. One that jumps over a visit which the well must get
/// pays a penalty for each, so that a search can start from an empty plan.
/// </remarks>
internal sealed class Steps
{
    public const int Start = -1;
    public const double Forbidden = double.NegativeInfinity;

    // For each well, four rows: steps from the start by their day, to the end by theirs, the others by their length, and what landing on a day adds.
    private readonly double[] table;
    private readonly int end;
    private readonly int row;

    /// <param name="wells">By site; the first stands for the depot, and is never visited.</param>
    public Steps(IReadOnlyList<Well?> wells, int days, double price, double penalty)
    {
        (end, row) = (days, days + 1);
        table = new double[4 * row * wells.Count];
        table.AsSpan(3 * row, days).Fill(Forbidden);
        for (var site = 1; site < wells.Count; site++)
            Tabulate(wells[site]!, table.AsSpan(4 * row * site, 4 * row), price, penalty);
    }

    /// <summary>The worth of going from one visit to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int well, int from, int to)
    {
        var first = 4 * row * well;
        var place = from == Start ? to : to == end ? row + from : (2 * row) + to - from;
        return table[first + place] + table[first + (3 * row) + to];
    }

    /// <summary>The worth of the two steps around a visit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Via(int well, int before, int day, int after) => Of(well, before, day) + Of(well, day, after);

    /// <summary>What a visit adds between two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int well, int before, int day, int after) => Via(well, before, day, after) - Of(well, before, after);

    /// <summary>Makes a well's first visit worth this much, as pricing does with its multipliers.</summary>
    public void SetFirst(int well, double worth) => table.AsSpan(4 * row * well, end).Fill(worth);

    private void Tabulate(Well well, Span<double> rows, double price, double penalty)
    {
        var gap = Math.Min(well.LongestGap ?? row, row);
        var (due, past) = (well.DueDay <= end ? well.DueDay.Value - 1 : row, (long?)well.LastVisit - 1);
        double Overdue(int deadline, int day) => day > deadline ? penalty * (1 + ((day - 1 - deadline) / gap)) : 0;

        for (var day = 0; day < end; day++)
        {
            rows[day] = (price * well.VolumeAfter(day - past)) - Overdue(due, day);
            rows[row + day] = well.EndValueAfter(end - day) - well.EndValueAfter(end - past) - Overdue(day + gap, end);
            rows[(2 * row) + day] = day > well.RefillDays ? (price * well.VolumeAfter(day)) - Overdue(gap, day) : Forbidden;
            rows[(3 * row) + day] = day + 1 < well.ReadyDay || well.IsClosedOn(day + 1) ? Forbidden : 0;
        }

        rows[end] = -Overdue(due, end);

        // To reward a pinned visit is to punish every step over it. The reward outweighs the gaps that the visit may open,
        // and no visit may come so near as to rule it out.
        for (var i = 0; i < well.Pins.Count && well.Pins[i].Day <= end; i++)
        {
            var pinned = well.Pins[i].Day - 1;
            for (var day = 0; day < end; day++)
                rows[(3 * row) + day] += day == pinned ? penalty * (2 + (end / gap)) : Math.Abs(day - pinned) > well.RefillDays ? 0 : Forbidden;
        }
    }
}
