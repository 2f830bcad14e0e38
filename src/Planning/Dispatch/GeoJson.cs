using System.Text.Json;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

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
            .Trips.SelectMany(trip => trip.Stops, (trip, stop) => (stop.Site, trip.Day, stop.Volume))
            .ToLookup(visit => visit.Site);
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
                        collected = Volumes.Tidy(visits[well.Index + 1].Sum(visit => visit.Volume)),
                        visits = visits[well.Index + 1].Count(),
                        days = string.Join(' ', visits[well.Index + 1].Select(visit => visit.Day)),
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
            let parts = CutAtDateLine(line)
            select Feature(
                parts.Count == 1 ? "LineString" : "MultiLineString",
                parts.Count == 1 ? parts[0] : parts,
                new
                {
                    kind = "route",
                    day = trip.Day,
                    date = timetable.DateOf(trip.Day),
                    vehicle = trip.Vehicle,
                    name = timetable.NameOf(trip.Vehicle),
                    minutes = trip.Minutes,
                    volume = trip.Volume,
                }
            );
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features = depots.Concat(wells).Concat(routes) });
    }

    /// <summary>RFC 7946 asks that no line cross longitude 180, as a map would draw it round the world.</summary>
    private static List<List<double[]>> CutAtDateLine(List<double[]> line)
    {
        List<List<double[]>> parts = [[line[0]]];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            if (Math.Abs(to[0] - from[0]) > 180)
            {
                var edge = Math.CopySign(180, from[0]);
                var across = to[0] + (2 * edge) - from[0];
                var latitude = across == 0 ? from[1] : from[1] + ((to[1] - from[1]) * (edge - from[0]) / across);
                parts[^1].Add([edge, latitude]);
                parts.Add([[-edge, latitude]]);
            }

            parts[^1].Add(to);
        }

        return parts;
    }
}
