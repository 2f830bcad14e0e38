using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Planning.Dispatch;

/// <summary>A visit, with its times in minutes from the start of the shift, and what it collects.</summary>
internal readonly record struct Stop(int Site, Well Well, double Arrival, double Volume)
{
    public double Departure => Arrival + Well.Service;
}

/// <param name="Minutes">Until the vehicle is back.</param>
internal sealed record Trip(int Day, int Vehicle, IReadOnlyList<Stop> Stops, double Minutes)
{
    public double Volume => Volumes.Tidy(Stops.Sum(stop => stop.Volume));
}

/// <summary>A valid plan worked out for the crews: when each well is reached, and why the others are not.</summary>
internal sealed class Timetable
{
    // The minute of the day at which a shift begins if its roster does not say: the user's, or else the roster's most common.
    private readonly double? usualStart;

    public Timetable(Instance instance, Plan plan, DispatchOptions options)
    {
        Instance = instance;
        Plan = plan;
        Options = options;
        usualStart = options.StartTime?.ToTimeSpan().TotalMinutes
            ?? options
                .ShiftStarts.OfType<double>()
                .CountBy(minute => minute)
                .OrderByDescending(same => same.Value)
                .Select(same => (double?)same.Key)
                .FirstOrDefault();
        var siteOf = Checker.SitesById(instance);
        int?[] lastVisit = [null, .. instance.Wells.Select(well => well.LastVisit)];
        Trips =
        [
            .. plan.Days.SelectMany(
                day => day.Routes,
                (day, route) =>
                {
                    var stops = new List<Stop>();
                    foreach (var site in route.Wells.Select(id => siteOf[id]))
                    {
                        stops.Add(
                            new Stop(
                                site,
                                instance.Wells[site - 1],
                                stops is [.., var last] ? last.Departure + instance.Minutes(last.Site, site) : instance.Minutes(0, site),
                                instance.Wells[site - 1].VolumeAfter((long)day.Day - lastVisit[site])
                            )
                        );
                        lastVisit[site] = day.Day;
                    }

                    return new Trip(
                        day.Day,
                        route.Vehicle,
                        stops,
                        stops is [.., var end] ? end.Departure + instance.Minutes(end.Site, 0) : 0
                    );
                }
            ),
        ];
    }

    public Instance Instance { get; }

    public Plan Plan { get; }

    public DispatchOptions Options { get; }

    public bool HasClock => usualStart is not null;

    public bool HasNames => Options.VehicleNames.Count > 0;

    public IReadOnlyList<Trip> Trips { get; }

    /// <summary>The wells that no shift can reach, serve and return from.</summary>
    public static List<Well> OutOfReach(Instance instance)
    {
        var trips = new DepotTrips(instance);
        return [.. instance.Wells.Where((_, i) => !trips.MayReach(i + 1))];
    }

    public DateOnly? DateOf(int day) => Options.StartDate?.AddDays(day - 1);

    public string NameOf(int vehicle) => Options.VehicleNames.ElementAtOrDefault(vehicle - 1) ?? $"Vehicle {vehicle}";

    /// <summary>The time on the clock, to the nearest minute, if the shift's start is known.</summary>
    public TimeSpan? Clock(Trip trip, double minutes) =>
        (Options.ShiftStarts.ElementAtOrDefault(((trip.Day - 1) * Instance.Vehicles) + trip.Vehicle - 1) ?? usualStart) is { } start
            ? TimeSpan.FromMinutes(start) + TimeSpan.FromMinutes(Math.Round(Math.Min(minutes, 1e9)))
            : null;

    /// <summary>A clock time, marked if it falls on a later day; or else minutes from the start of the shift.</summary>
    public string TimeText(Trip trip, double minutes) =>
        Clock(trip, minutes) is { } clock
            ? Invariant($"{clock:hh\\:mm}{(clock.Days > 0 ? $" +{clock.Days}d" : "")}")
            : Invariant($"{minutes:0.##}");

    /// <summary>By site, why a well is never visited; null for the depot and for those that are.</summary>
    public string?[] Reasons()
    {
        var trips = new DepotTrips(Instance);
        string?[] reasons =
        [
            null,
            .. Instance.Wells.Select(
                (well, i) =>
                    !trips.MayReach(i + 1) ? "unreachable"
                    : well.ReadyDay > Instance.Days ? "not ready"
                    : !Enumerable.Range(1, Instance.Days).Any(day => trips.MayVisit(i + 1, day))
                        ? (well.ClosedDays.Count > 0 ? "closed" : "not ready")
                    : well.Volume == 0 ? "no volume"
                    : Instance.Economics != new Economics() || well.EndValue.Count > 0 ? "not worth a visit or no time for it"
                    : "no time for it"
            ),
        ];
        foreach (var stop in Trips.SelectMany(trip => trip.Stops))
            reasons[stop.Site] = null;
        return reasons;
    }
}
