namespace PrpUmp.Problem.Solving;

/// <summary>The quickest travel between the depot and each site, through any wells and without serving them.</summary>
internal sealed class DepotTrips(Instance instance)
{
    /// <summary>The share by which a proof widens the shift, so that rounding loses no true route.</summary>
    private const double RoundingShare = 1e-12;

    private readonly double[] longestOn = LongestShifts(instance);

    /// <summary>No route reaches the site sooner.</summary>
    public double[] Out { get; } = Quickest(instance, outward: true);

    /// <summary>No route gets home from the site sooner.</summary>
    public double[] Home { get; } = Quickest(instance, outward: false);

    /// <summary>No route of a valid plan takes longer, however its minutes are summed.</summary>
    public double LongestRoute { get; } = Widened(instance.Shift);

    /// <summary>No valid route of this shift takes longer, however its minutes are summed.</summary>
    public static double Widened(double shift) => (shift + Instance.ShiftTolerance) * (1 + RoundingShare);

    public double RoundTrip(int well) => Out[well] + Home[well];

    /// <summary>No route that visits the well takes less.</summary>
    public double Alone(int well) => RoundTrip(well) + instance.Wells[well - 1].Service;

    /// <summary>No route that visits both wells takes less.</summary>
    public double Together(int one, int other)
    {
        // On roads, the quickest way between two wells is not known.
        double InOrder(int first, int second) =>
            instance.Travel is MatrixTravel
                ? Math.Max(Out[first] + Home[second], Math.Max(RoundTrip(first), RoundTrip(second)))
                : Out[first] + instance.Minutes(first, second) + Home[second];
        return Math.Min(InOrder(one, other), InOrder(other, one)) + instance.Wells[one - 1].Service + instance.Wells[other - 1].Service;
    }

    /// <summary>False only if no route that fits can visit the well.</summary>
    public bool MayReach(int well) => well > 0 && Alone(well) <= LongestRoute;

    /// <summary>False only if no plan visits the well on the day, which counts from 1.</summary>
    public bool MayVisit(int well, int day) =>
        day >= instance.Wells[well - 1].ReadyDay
        && !instance.Wells[well - 1].IsClosedOn(day)
        && longestOn[day - 1] > 0
        && Alone(well) <= Widened(longestOn[day - 1]);

    /// <summary>Why the well may not be visited on the day, given that it may not.</summary>
    public string Obstacle(int well, int day) =>
        day < instance.Wells[well - 1].ReadyDay ? "it is still refilling"
        : instance.Wells[well - 1].IsClosedOn(day) ? "it is closed"
        : longestOn[day - 1] == 0 ? "no vehicle is at work"
        : "no shift is long enough to reach it";

    private static double[] LongestShifts(Instance instance)
    {
        var longest = new double[instance.Days];
        for (var day = 0; day < longest.Length; day++)
            longest[day] = instance.LongestOn(day + 1);
        return longest;
    }

    private static double[] Quickest(Instance instance, bool outward)
    {
        double Leg(int near, int far) => outward ? instance.Minutes(near, far) : instance.Minutes(far, near);

        var minutes = new double[instance.Wells.Count + 1];
        for (var site = 1; site < minutes.Length; site++)
            minutes[site] = Leg(0, site);
        if (instance.Travel is not MatrixTravel)
            return minutes;

        // Dijkstra's algorithm on the dense matrix.
        var open = Enumerable.Range(1, instance.Wells.Count).ToList();
        for (var via = 0; open.Count > 0;)
        {
            var nearest = 0;
            for (var i = 0; i < open.Count; i++)
            {
                var site = open[i];
                minutes[site] = Math.Min(minutes[site], minutes[via] + Leg(via, site));
                if (minutes[site] < minutes[open[nearest]])
                    nearest = i;
            }

            via = open[nearest];
            open[nearest] = open[^1];
            open.RemoveAt(open.Count - 1);
        }

        return minutes;
    }
}
