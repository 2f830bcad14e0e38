using System.Runtime.CompilerServices;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Plans;

/// <summary>The one place where the heuristics ask whether a route fits, and whether a well may be visited.</summary>
internal static class Rules
{
    /// <summary>The share of the shift that is left free for the order of summation.</summary>
    private const double SummationShare = 1e-12;

    /// <summary>The share of the shift by which a route's kept duration may have drifted since it was last measured.</summary>
    private const double DriftShare = 1e-14;

    /// <summary>The longest that the heuristics let any route take: a hair under the rule.</summary>
    public static double LongestShift(Instance instance)
    {
        var limit = instance.Shift + Instance.ShiftTolerance;
        return limit - Math.Min(Instance.ShiftTolerance / 2, SummationShare * limit);
    }

    /// <summary>An empty route for one vehicle on one day. It carries its own shift, which is all that the rules below read.</summary>
    /// <param name="route">Its place among all routes: by day, then vehicle.</param>
    public static Tour NewTour(this FlatInstance flat, int route) =>
        new(route, route / flat.Vehicles, flat.LongestShift, flat.Instance.AllowIdle);

    /// <summary>The minutes that the route may still gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Slack(this Tour tour) => tour.Shift - tour.Minutes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasRoomFor(this Tour tour, double minutes) => tour.Minutes + minutes <= tour.Shift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Fits(this Tour tour) => tour.Minutes <= tour.Shift + (tour.Shift * DriftShare);

    /// <summary>Whether the route is empty though its vehicle may not idle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LacksWork(this Tour tour) => tour.Count == 0 && !tour.MayIdle;

    public static bool IsValid(this Tour tour) => tour.Fits() && !tour.LacksWork();

    /// <summary>Whether the route stays valid without one of its wells. On roads, that can save less than nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CanSpareWell(this Tour tour, double minutesSaved) =>
        (tour.Count > 1 || tour.MayIdle) && tour.HasRoomFor(-minutesSaved);

    /// <summary>Whether a well may be visited on a day, its other visits aside. <see cref="WorkingPlan.IsReady"/> counts those too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOpen(this FlatInstance flat, int well, int day) =>
        flat.OpenInPatch?[(day * flat.Sites) + well] ?? day >= flat.FirstDay[well];

    /// <summary>The days from one visit to the earliest next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Rhythm(this FlatInstance flat, int well) => flat.Refill[well] + 1;

    /// <summary>The days on which a visit to the well clashes with one on this day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Last) ClashingDays(this FlatInstance flat, int well, int day) =>
        (Math.Max(0, day - flat.Refill[well]), Math.Min(flat.Days - 1, day + flat.Refill[well]));

    public static int MostVisits(this FlatInstance flat, int well) =>
        (flat.Days - flat.FirstDay[well] + flat.Refill[well]) / flat.Rhythm(well);
}
