namespace PrpUmp.Problem.Solving;

/// <summary>
/// Two ways to give each well a share of a route, whatever else is on it. In each of the two, the shares of one route's wells
/// add up to at most the <see cref="Room"/> of its shift. See docs/exact.md.
/// </summary>
internal sealed class RouteShares(Instance instance, DepotTrips trips)
{
    /// <summary>Past this, finding each well's nearest neighbours takes too long for a first bound.</summary>
    private const int MostSitesCompared = 3000;

    /// <summary>Stands in for a missing road, so that a share stays a number.</summary>
    private const double NoRoadShifts = 4;

    /// <summary>1 for the longest shift, and 0 for a vehicle that is off.</summary>
    public double Room(double shift) => shift == 0 ? 0 : DepotTrips.Widened(shift) / trips.LongestRoute;

    /// <summary>All of a route's service fits in what the round trip to any one of its wells leaves of the shift.</summary>
    public double OfStay(int well) =>
        instance.Wells[well - 1].Service is > 0 and var service ? Math.Min(1, service / (trips.LongestRoute - trips.RoundTrip(well))) : 0;

    /// <summary>Every leg is shared between its two ends.</summary>
    public double OfLegs(int well) =>
        (instance.Wells[well - 1].Service + (instance.Wells.Count < MostSitesCompared ? HalfOfLegs(well) : 0)) / trips.LongestRoute;

    // A well's two legs lead to two different wells or to the depot.
    private double HalfOfLegs(int well)
    {
        var hasRoads = instance.Travel is MatrixTravel;
        var sites = instance.Wells.Count + 1;
        var first = Math.Min(instance.Minutes(0, well), instance.Minutes(well, 0));
        var second = Math.Max(instance.Minutes(0, well), instance.Minutes(well, 0));
        for (var other = 1; other < sites; other++)
        {
            var leg = hasRoads ? Math.Min(instance.Minutes(well, other), instance.Minutes(other, well)) : instance.Minutes(well, other);
            if (leg < second && other != well)
                (first, second) = (Math.Min(first, leg), Math.Max(first, leg));
        }

        return Math.Min((first + second) / 2, NoRoadShifts * trips.LongestRoute);
    }
}
