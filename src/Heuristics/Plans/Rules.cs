using System.Runtime.CompilerServices;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Plans;

/// <summary>The one place where GRASP and the peer ask whether a route fits, and whether a well may be visited.</summary>
internal static class Rules
{
    /// <summary>The due day of a well that has none. No day is this early, so none of its visits counts as timely.</summary>
    public const int NotDue = -1;

    /// <summary>The share of the shift that is left free for the order of summation.</summary>
    private const double SummationShare = 1e-12;

    /// <summary>The share of the shift by which a route's kept duration may have drifted since it was last measured.</summary>
    private const double DriftShare = 1e-14;

    /// <summary>Stands for the shift of a vehicle that is off, which has no room even for a visit of no minutes.</summary>
    private const double Off = double.MinValue;

    /// <summary>The longest that the heuristics let a route of this shift take: a hair under the rule.</summary>
    public static double Limit(double shift)
    {
        var limit = shift + Instance.ShiftTolerance;
        return limit - Math.Clamp(Instance.ShiftTolerance / 2, DriftShare * limit, SummationShare * limit);
    }

    /// <summary>An empty route for one vehicle on one day. It carries its own shift, which is all that the rules below read.</summary>
    /// <param name="route">Its place among all routes: by day, then vehicle.</param>
    public static Tour NewTour(this FlatInstance flat, int route) =>
        flat.Shift[route] > 0
            ? new(route, route / flat.Vehicles, Limit(flat.Shift[route]), flat.Instance.AllowIdle)
            : new(route, route / flat.Vehicles, Off, mayIdle: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOff(this Tour tour) => tour.Shift < 0;

    /// <summary>The minutes that the route may still gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Slack(this Tour tour) => tour.Shift - tour.Minutes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasRoomFor(this Tour tour, double minutes) => tour.Minutes + minutes <= tour.Shift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Fits(this Tour tour) => tour.Minutes <= tour.Shift + (tour.Shift * DriftShare) || tour.Count == 0;

    /// <summary>
    /// What the route would take with these minutes more, plus what its shift lacks of the longest. The least has most room.
    /// </summary>
    public static double Load(this FlatInstance flat, Tour tour, double added) => tour.Minutes + added + (flat.LongestShift - tour.Shift);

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
        flat.Open?[(day * flat.Sites) + well] ?? day >= flat.FirstDay[well];

    /// <summary>The days from one visit to the earliest next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Rhythm(this FlatInstance flat, int well) => flat.Refill[well] + 1;

    /// <summary>The days on which a visit to the well clashes with one on this day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Last) ClashingDays(this FlatInstance flat, int well, int day) =>
        (Math.Max(0, day - flat.Refill[well]), Math.Min(flat.Days - 1, day + flat.Refill[well]));

    /// <summary>Visiting a well as early as it is open and ready gives the most.</summary>
    public static int MostVisits(this FlatInstance flat, int well)
    {
        if (flat.Open is null)
            return (flat.Days - flat.FirstDay[well] + flat.Refill[well]) / flat.Rhythm(well);

        var visits = 0;
        for (var day = 0; day < flat.Days; day += flat.IsOpen(well, day) ? flat.Rhythm(well) : 1)
            visits += flat.IsOpen(well, day) ? 1 : 0;
        return visits;
    }

    /// <summary>For a method that cannot see to it that a well is visited.</summary>
    public static void RefuseRequiredVisits(Instance instance, string solver)
    {
        foreach (var well in instance.Wells)
        {
            var (rules, key) =
                well.DueDay <= instance.Days ? ("due days", "a dueDay")
                : well.Pins is [var pin, ..] && pin.Day <= instance.Days ? ("pins", "one")
                : well.LongestGap < instance.Days ? ("longest gaps", "a longestGap")
                : default;
            if (rules is not null)
                throw new InputException(
                    $"{solver} cannot plan for {rules}, and well \"{well.Id}\" has {key}; use --solver search"
                        + (instance.HasValueRules ? "" : " or --solver exact")
                );
        }
    }
}
