using System.Diagnostics;
using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Plans;

/// <summary>
/// The mutable plan of GRASP and of the peer. It answers "is this well ready?" and "who visits it?" in constant time.
/// Callers add only ready wells; a route may be too long or empty between moves.
/// </summary>
internal sealed class WorkingPlan
{
    // Both [day * Sites + well]. The count of reasons why the well is not ready: visits too near, or a day that is not open.
    private readonly byte[] blocks;

    // The visiting vehicle plus 1, or 0.
    private readonly byte[] visitor;

    // The routes changed since the last checkpoint, and by route index what they were then.
    private readonly Tour[] changed;
    private readonly Tour[] before;
    private readonly bool[] isChanged;
    private int changedCount;

    // By well; all false between calls of Undo.
    private readonly bool[] isKept;

    public WorkingPlan(FlatInstance flat)
    {
        Flat = flat;
        Tours = new Snapshot(flat).Tours;
        Working = Array.FindAll(Tours, tour => !tour.IsOff());
        before = new Snapshot(flat).Tours;
        changed = new Tour[flat.Routes];
        isChanged = new bool[flat.Routes];
        blocks = new byte[flat.Days * flat.Sites];
        visitor = new byte[flat.Days * flat.Sites];
        Visits = new int[flat.Sites];
        isKept = new bool[flat.Sites];
        for (var cell = 0; cell < blocks.Length; cell += flat.Sites)
        {
            for (var site = 0; site < flat.Sites; site++)
                blocks[cell + site] = (byte)(flat.IsOpen(site, cell / flat.Sites) ? 0 : 1);
        }
    }

    public FlatInstance Flat { get; }

    public Tour[] Tours { get; }

    /// <summary>The routes whose vehicles are not off.</summary>
    public Tour[] Working { get; }

    /// <summary>For profiles: GRASP counts here each well that it tries to place or move, and each day that it weighs adopting.</summary>
    public long MovesTried { get; set; }

    /// <summary>How often each well is visited.</summary>
    public int[] Visits { get; }

    /// <summary>The routes changed since the last checkpoint.</summary>
    public ReadOnlySpan<Tour> Changed => changed.AsSpan(0, changedCount);

    public bool HasChanged(int day) => isChanged.AsSpan(day * Flat.Vehicles, Flat.Vehicles).Contains(true);

    /// <summary>A changed route as it was at the last checkpoint.</summary>
    public Tour Before(Tour tour) => before[tour.Index];

    /// <summary>Makes the present plan the one that <see cref="Undo"/> returns to.</summary>
    public void Checkpoint()
    {
        foreach (var tour in Changed)
            isChanged[tour.Index] = false;
        changedCount = 0;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Undo()
    {
        foreach (var tour in Changed)
        {
            var kept = before[tour.Index].Wells;
            foreach (var well in kept)
                isKept[well] = true;
            foreach (var well in tour.Wells)
            {
                if (!isKept[well])
                    Leave(tour, well);
            }

            foreach (var well in kept)
                isKept[well] = false;
        }

        foreach (var tour in Changed)
        {
            tour.CopyFrom(before[tour.Index]);
            foreach (var well in tour.Wells)
            {
                if (visitor[(tour.Day * Flat.Sites) + well] == 0)
                    Enter(tour, well);
            }
        }

        Checkpoint();
    }

    public ReadOnlySpan<Tour> On(int day) => Tours.AsSpan(day * Flat.Vehicles, Flat.Vehicles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsReady(int well, int day) => blocks[(day * Flat.Sites) + well] == 0;

    /// <summary>For each site, 0 if it is ready on the day.</summary>
    public ReadOnlySpan<byte> BlocksOn(int day) => blocks.AsSpan(day * Flat.Sites, Flat.Sites);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tour? TourOf(int well, int day) =>
        visitor[(day * Flat.Sites) + well] is > 0 and var vehicle ? Tours[(day * Flat.Vehicles) + vehicle - 1] : null;

    public double Minutes()
    {
        var minutes = 0.0;
        foreach (var tour in Tours)
            minutes += tour.Minutes;
        return minutes;
    }

    public double Volume()
    {
        var volume = 0.0;
        foreach (var tour in Tours)
            volume += tour.Volume;
        return volume;
    }

    public bool IsValid()
    {
        foreach (var tour in Tours)
        {
            if (!tour.IsValid())
                return false;
        }

        return true;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Insert(Tour tour, int position, int well)
    {
        Touch(tour);
        tour.Minutes += Flat.Detour(tour[position - 1], well, tour[position]);
        tour.Volume += Flat.Volume[well];
        tour.Splice(position, 0, [well]);
        Enter(tour, well);
    }

    /// <returns>The well that stood there.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int RemoveAt(Tour tour, int position)
    {
        Touch(tour);
        var well = tour[position];
        tour.Minutes -= Flat.Detour(tour[position - 1], well, tour[position + 1]);
        tour.Volume -= Flat.Volume[well];
        tour.Splice(position, 1, []);
        Leave(tour, well);
        return well;
    }

    /// <summary>Replaces a string of wells with another.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Splice(Tour tour, int position, int removed, ReadOnlySpan<int> wells)
    {
        Touch(tour);
        Flat.Count(tour, position, removed, -1);
        foreach (var well in tour.Stops.Slice(position, removed))
            Leave(tour, well);
        tour.Splice(position, removed, wells);
        foreach (var well in wells)
            Enter(tour, well);
        Flat.Count(tour, position, wells.Length, 1);
    }

    public void Remove(Tour tour, int well) => RemoveAt(tour, tour.Stops.IndexOf(well));

    public void Reverse(Tour tour, int first, int last)
    {
        Touch(tour);
        tour.Reverse(first, last);
        Flat.Measure(tour);
    }

    /// <summary>Moves the wells from <paramref name="first"/> to <paramref name="last"/> to stand before another position.</summary>
    public void Move(Tour tour, int first, int last, int position, bool reversed)
    {
        Touch(tour);
        if (!reversed)
            tour.Reverse(first, last);
        if (position < first)
        {
            tour.Reverse(position, first - 1);
            tour.Reverse(position, last);
        }
        else
        {
            tour.Reverse(last + 1, position - 1);
            tour.Reverse(first, position - 1);
        }

        Flat.Measure(tour);
    }

    /// <summary>Drops the visits that keep a well from being ready on a day.</summary>
    public void MakeReady(int well, int day)
    {
        var (first, last) = Flat.ClashingDays(well, day);
        for (var other = first; other <= last && !IsReady(well, day); other++)
        {
            if (TourOf(well, other) is { } clash)
                Remove(clash, well);
        }
    }

    public void Clear(Tour tour)
    {
        Touch(tour);
        foreach (var well in tour.Wells)
            Leave(tour, well);
        tour.Splice(1, tour.Count, []);
        (tour.Minutes, tour.Volume) = (0, 0);
    }

    public void Clear()
    {
        foreach (var tour in Tours)
            Clear(tour);
    }

    /// <summary>Gives an empty route its wells.</summary>
    public void Assign(Tour tour, ReadOnlySpan<int> wells)
    {
        Touch(tour);
        tour.Splice(1, 0, wells);
        foreach (var well in wells)
            Enter(tour, well);
        Flat.Measure(tour);
    }

    public void Load(Tour[] tours)
    {
        Clear();
        foreach (var tour in Tours)
            Assign(tour, tours[tour.Index].Wells);
    }

    /// <summary>Drops the wells that yield least for their time until the route fits.</summary>
    public void Trim(Tour tour)
    {
        while (!tour.Fits())
        {
            var (worst, least) = (1, double.PositiveInfinity);
            for (var i = 1; i <= tour.Count; i++)
            {
                var saved = Flat.Detour(tour[i - 1], tour[i], tour[i + 1]);
                if (saved > 0 && Flat.Volume[tour[i]] / saved < least)
                    (worst, least) = (i, Flat.Volume[tour[i]] / saved);
            }

            RemoveAt(tour, worst);
            Flat.Measure(tour);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(Tour tour)
    {
        if (isChanged[tour.Index])
            return;
        isChanged[tour.Index] = true;
        changed[changedCount++] = tour;
        before[tour.Index].CopyFrom(tour);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(Tour tour, int well)
    {
        Debug.Assert(IsReady(well, tour.Day), "Only a ready well may be visited.");
        visitor[(tour.Day * Flat.Sites) + well] = (byte)(tour.Index - (tour.Day * Flat.Vehicles) + 1);
        Block(well, tour.Day, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave(Tour tour, int well)
    {
        visitor[(tour.Day * Flat.Sites) + well] = 0;
        Block(well, tour.Day, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Block(int well, int day, int change)
    {
        Visits[well] += change;
        var (first, last) = Flat.ClashingDays(well, day);
        var sites = Flat.Sites;
        var cells = blocks;
        var end = (last + 1) * sites;
        for (var cell = (first * sites) + well; cell < end; cell += sites)
            cells[cell] += (byte)change;
    }
}
