using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Gives overdue wells a visit in time, where it costs least. Wells that no due day needs there make room.</summary>
internal sealed class DueVisits(WorkingPlan plan, Shortener shortener, Trimmer trimmer, Rng rng)
{
    /// <summary>The wells placed after one move.</summary>
    private const int MostPlaced = 24;

    /// <summary>The most by which a place's cost is misjudged, in typical visits' minutes.</summary>
    private const double Noise = 0.5;

    /// <summary>What it costs to trim a full route beyond the minutes added, in the same unit: it seldom ends as full again.</summary>
    private const double TrimCost = 0.5;

    /// <summary>What it costs if another due well must make room, in shifts.</summary>
    private const double EvictionCost = 16;

    private const int WellsBetweenClockReads = 64;

    private readonly FlatInstance flat = plan.Flat;
    private readonly int[] overdue = new int[plan.Flat.DueWells.Length];

    /// <summary>The earliest due first, and of those the farthest, which have the least choice. The time may run out before the last.</summary>
    public void PlaceAll(TypicalVisit visit, SearchBudget budget)
    {
        if (plan.Overdue == 0)
            return;

        var placed = 0;
        foreach (var well in flat.DueWells.OrderBy(well => flat.DueDay[well]).ThenByDescending(well => flat.Detour(0, well, 0)))
        {
            if (++placed % WellsBetweenClockReads == 0 && budget.IsAllCutShort)
                return;
            Place(well, visit);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void PlaceSome(TypicalVisit visit)
    {
        var count = 0;
        foreach (var well in flat.DueWells)
        {
            if (plan.IsOverdue(well))
                overdue[count++] = well;
        }

        rng.Shuffle(overdue.AsSpan(0, count));
        foreach (var well in overdue.AsSpan(0, Math.Min(count, MostPlaced)))
            Place(well, visit);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Place(int well, TypicalVisit visit)
    {
        if (!plan.IsOverdue(well))
            return;

        var (target, place, least) = ((Tour?)null, 0, double.PositiveInfinity);
        for (var day = flat.FirstDay[well]; flat.IsTimely(well, day); day++)
        {
            if (!flat.IsOpen(well, day))
                continue;

            // A later visit that clashes is lost, with its volume and less the time that it took.
            var lost = plan.IsReady(well, day) ? 0 : Math.Max(0, (flat.Volume[well] / visit.Volume * visit.Minutes) - flat.Service[well]);
            foreach (var tour in plan.On(day))
            {
                if (tour.IsOff())
                    continue;
                var (position, minutes) = flat.CheapestPlace(tour, well);
                var cost = minutes + lost + (Noise * visit.Minutes * rng.NextDouble());
                if (cost < least && !tour.HasRoomFor(minutes))
                    cost += tour.HasRoomFor(minutes - SpareMinutes(tour)) ? TrimCost * visit.Minutes : EvictionCost * flat.LongestShift;
                if (cost < least)
                    (target, place, least) = (tour, position, cost);
            }
        }

        if (target is null)
            return;
        plan.MakeReady(well, target.Day);
        Insert(target, place, well);

        // The trimming has emptied the route. On roads, the well may yet fit with other wells as stepping stones on both sides.
        if (flat.HasRoads && target.Count == 0)
            Insert(target, 1, well);

        // On roads, a route that has lost a visit may have got longer.
        for (var i = 0; flat.HasRoads && i < plan.Changed.Length; i++)
            trimmer.Fit(plan.Changed[i], 0);
    }

    private void Insert(Tour tour, int position, int well)
    {
        plan.Insert(tour, position, well);
        shortener.Mark(tour, well);
        trimmer.Fit(tour, well);
    }

    /// <summary>What the route would save by keeping only the visits that due days need.</summary>
    private double SpareMinutes(Tour tour)
    {
        var (last, minutes) = (0, 0.0);
        foreach (var well in tour.Wells)
        {
            if (plan.IsNeeded(well, tour.Day))
                (last, minutes) = (well, minutes + flat.Minutes(last, well) + flat.Service[well]);
        }

        return tour.Minutes - minutes - flat.Minutes(last, 0);
    }
}
