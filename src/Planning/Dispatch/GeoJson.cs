using System.Text.Json;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Dispatch;

/// <summary>A geographic plan as RFC 7946 features: a point for the depot and each well, and a line for each route.</summary>
internal static class GeoJson
{
    public static void Write(Timetable timetable, string?[] reasons, Stream stream)
    {
        static double[] Coordinates(Position at) => [at.X, at.Y];
        static object Feature(string type, object coordinates, object properties) =>
            new
            {
                type = "Feature",
                geometry = new { type, coordinates },
                properties,
            };

        var instance = timetable.Instance;
        var visits = timetable
            .Trips.SelectMany(trip => trip.Stops, (trip, stop) => (stop.Site, trip.Day))
            .ToLookup(visit => visit.Site, visit => visit.Day);
        var depots = new[] { instance.Depot, instance.EndDepot }
            .OfType<Position>()
            .Select(at => Feature("Point", Coordinates(at), new { kind = "depot" }));
        var wells = instance
            .Wells.Index()
            .Where(well => well.Item.Position is not null)
            .Select(well =>
                Feature(
                    "Point",
                    Coordinates(well.Item.Position!.Value),
                    new
                    {
                        kind = "well",
                        well = well.Item.Id,
                        volume = well.Item.Volume,
                        visits = visits[well.Index + 1].Count(),
                        days = string.Join(' ', visits[well.Index + 1]),
                        leftOut = reasons[well.Index + 1],
                    }
                )
            );
        var routes =
            from trip in timetable.Trips
            let line = trip
                .Stops.Select(stop => stop.Well.Position)
                .Prepend(instance.Depot)
                .Append(instance.EndDepot ?? instance.Depot)
                .OfType<Position>()
                .Select(Coordinates)
                .ToList()
            where trip.Stops.Count > 0 && line.Count > 1
            select Feature(
                "LineString",
                line,
                new
                {
                    kind = "route",
                    day = trip.Day,
                    date = timetable.DateOf(trip.Day),
                    vehicle = trip.Vehicle,
                    minutes = trip.Minutes,
                    volume = trip.Volume,
                }
            );
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features = depots.Concat(wells).Concat(routes) });
    }
}
