namespace PrpUmp.Problem.Solving;

/// <summary>Proves by counting that the due wells cannot all be visited in time.</summary>
internal sealed class DueWells(Instance instance, DepotTrips trips)
{
    public const string Remedy = "Move or drop a due day, or give the fleet more time before it.";

    /// <summary>A count must pass its limit by this share, so that rounding proves nothing.</summary>
    private const double Margin = 1e-9;

    /// <summary>Wells that can share no route are compared in pairs, so their number is capped.</summary>
    private const int MostWellsApart = 200;

    private readonly List<int> due =
    [
        .. Enumerable.Range(1, instance.Wells.Count).Where(site => instance.Wells[site - 1].DueDay <= instance.Days),
    ];
    private readonly double[][] shifts = instance.ShiftRows();

    /// <returns>Null if no count rules out a plan.</returns>
    public Conflict? FindConflict()
    {
        if (due.FindAll(well => !DaysFor(well).Any()) is [var first, ..] hopeless)
            return WithNoDay(first, hopeless[1..]);

        var windows = due.ConvertAll(well => new Window(well, DaysFor(well).First(), DaysFor(well).Last()));
        var shares = new RouteShares(instance, trips);
        return TooFewRoutes(windows) ?? TooLittleTime(windows, shares, shares.OfStay) ?? TooLittleTime(windows, shares, shares.OfLegs);
    }

    private static string Span(Func<int, string> name, int first, int last) =>
        first == last ? $"on {name(last)}"
        : first == 1 ? $"by {name(last)}"
        : $"between {name(first)} and {name(last)}";

    private IEnumerable<int> DaysFor(int well) =>
        Enumerable.Range(1, instance.Wells[well - 1].DueDay!.Value).Where(day => trips.MayVisit(well, day));

    private Conflict WithNoDay(int site, List<int> others)
    {
        var well = instance.Wells[site - 1];
        string Why(Func<int, string> name) =>
            !trips.MayReach(site) && instance.Shift > 0 ? "it cannot be reached and served within a shift"
            : well.ReadyDay > well.DueDay ? $"it is not ready before {name((int)Math.Min(well.ReadyDay, Limits.Days * Limits.Days))}"
            : $"{(well.DueDay == 1 ? "on that day" : "on each day until then")} "
                + string.Join(" or ", Enumerable.Range(1, well.DueDay!.Value).Select(day => trips.Obstacle(site, day)).Distinct());
        return new Conflict(
            name =>
                $"Well \"{well.Id}\" is due by {name(well.DueDay!.Value)}, but {Why(name)}"
                + (others.Count > 0 ? $". No day is left for {Conflict.Names(instance, others)} either" : ""),
            "Move or drop the due day, or lift what keeps the well from a visit."
        );
    }

    // Wells of which no two fit on one route need a route each.
    private Conflict? TooFewRoutes(List<Window> windows)
    {
        var longestFirst = windows.OrderByDescending(window => trips.Alone(window.Well)).ToList();
        foreach (var last in windows.Select(window => window.Last).Distinct().Order())
        {
            var apart = new List<Window>();
            var limit = DepotTrips.Widened(shifts.Take(last).Max(row => row.Max()));
            foreach (var window in longestFirst.Where(window => window.Last <= last).TakeWhile(_ => apart.Count < MostWellsApart))
            {
                if (apart.Exists(other => trips.Together(window.Well, other.Well) <= limit))
                    continue;
                apart.Add(window);
                var first = apart.Min(each => each.First);
                var routes = shifts[(first - 1)..last]
                    .Sum(row => row.Count(shift => shift > 0 && DepotTrips.Widened(shift) >= trips.Alone(window.Well)));
                if (apart.Count <= routes)
                    continue;
                return new Conflict(
                    name =>
                        $"Wells {Conflict.Names(instance, apart.Select(each => each.Well))} must be visited {Span(name, first, last)}. "
                        + $"No two of them fit on one route, and the fleet has {routes} route{(routes == 1 ? "" : "s")} long enough for them in that time",
                    Remedy
                );
            }
        }

        return null;
    }

    private Conflict? TooLittleTime(List<Window> windows, RouteShares shares, Func<int, double> shareOf)
    {
        var room = Array.ConvertAll(shifts, row => row.Sum(shares.Room));
        var neededBy = new double[instance.Days + 1];

        // From the latest first day back, so that each pass adds the wells that may now be visited.
        foreach (var starting in windows.GroupBy(window => window.First).OrderByDescending(group => group.Key))
        {
            foreach (var window in starting)
                neededBy[window.Last] += shareOf(window.Well);
            var (needed, available) = (0.0, 0.0);
            for (var last = starting.Key; last <= instance.Days; last++)
            {
                needed += neededBy[last];
                available += room[last - 1];
                if (needed <= available * (1 + Margin))
                    continue;

                var wells = windows
                    .Where(window => window.First >= starting.Key && window.Last <= last)
                    .Select(window => window.Well)
                    .ToList();
                var percent = Math.Floor(100 * needed / available);
                return new Conflict(
                    name =>
                        $"Wells {Conflict.Names(instance, wells)} must be visited {Span(name, starting.Key, last)}. With their travel they take "
                        + Invariant($"{(percent > 100 ? $"at least {percent:0} % of" : "more than")} the time that the fleet has for that"),
                    Remedy
                );
            }
        }

        return null;
    }

    /// <summary>The first and the last day on which a due well may get its visit.</summary>
    private readonly record struct Window(int Well, int First, int Last);
}
