using System.Diagnostics;
using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Plans;

/// <summary>The arithmetic of one route, which needs nothing of the rest of the plan.</summary>
internal static class TourTimes
{
    /// <summary>Sums the route afresh, shedding the rounding error that changes leave behind.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public static void Measure(this FlatInstance flat, Tour tour)
    {
        var stops = tour.Stops;
        double travel = 0,
            service = 0,
            volume = 0;
        for (var i = 1; i < stops.Length; i++)
        {
            travel += flat.Minutes(stops[i - 1], stops[i]);
            service += flat.Service[stops[i]];
            volume += flat.Volume[stops[i]];
        }

        (tour.Minutes, tour.Volume) = (travel + service, volume);
    }

    /// <summary>Adds a string with the legs into and out of it to the route's totals, or takes it off.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public static void Count(this FlatInstance flat, Tour tour, int position, int length, int sign)
    {
        var stops = tour.Stops.Slice(position - 1, length + 2);
        double minutes = flat.Minutes(stops[^2], stops[^1]),
            volume = 0;
        for (var i = 1; i <= length; i++)
        {
            minutes += flat.Minutes(stops[i - 1], stops[i]) + flat.Service[stops[i]];
            volume += flat.Volume[stops[i]];
        }

        (tour.Minutes, tour.Volume) = (tour.Minutes + (sign * minutes), tour.Volume + (sign * volume));
    }

    /// <summary>The cheapest place for a well in a route, and the minutes it adds there.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public static (int Position, double Minutes) CheapestPlace(this FlatInstance flat, Tour tour, int well)
    {
        // Off the roads, a leg takes as long either way. That halves the legs, and leaves only the stops' rows of the table to read.
        var stops = tour.Stops;
        var (place, least, legIn) = (1, double.PositiveInfinity, flat.Minutes(0, well));
        for (var i = 1; i < stops.Length; i++)
        {
            var (stop, nextIn) = (stops[i], flat.Minutes(stops[i], well));
            var legOut = flat.HasRoads || stop == 0 ? flat.Minutes(well, stop) : nextIn;
            var minutes = legIn + legOut - flat.Minutes(stops[i - 1], stop);

            // A branch here would be mispredicted at each new minimum.
            place += (i - place) * (minutes < least ? 1 : 0);
            (least, legIn) = (double.MinNative(least, minutes), nextIn);
        }

        return (place, least + flat.Service[well]);
    }

    /// <summary>In a debug build, holds a move's predicted duration against the real one.</summary>
    [Conditional("DEBUG")]
    public static void AssertMinutes(this FlatInstance flat, Tour tour, double predicted)
    {
        var kept = (tour.Minutes, tour.Volume);
        flat.Measure(tour);
        Debug.Assert(
            Math.Abs(tour.Minutes - predicted) <= 1e-9 * flat.LongestShift,
            "A move changed the route by other than it predicted."
        );
        (tour.Minutes, tour.Volume) = kept;
    }
}
