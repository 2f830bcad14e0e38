namespace PrpUmp.Problem.Files;

internal static class InstanceJsonReader
{
    private static readonly string[] RootKeys =
    [
        "format",
        "name",
        "days",
        "vehicles",
        "shift",
        "allowIdle",
        "depot",
        "endDepot",
        "travel",
        "wells",
    ];
    private static readonly string[] TravelKeys = ["kind", "minutesPerUnit", "speedKmh", "detour", "minutes"];
    private static readonly string[] PositionKeys = ["x", "y", "latitude", "longitude"];
    private static readonly string[] WellKeys = ["id", .. PositionKeys, "volume", "service", "refillDays", "firstDay"];

    public static Instance Read(string path, ReadOnlySpan<byte> text)
    {
        var json = new JsonCursor(path, text);
        var name = Path.GetFileNameWithoutExtension(path);
        bool tagged = false,
            allowIdle = true;
        int? days = null,
            vehicles = null;
        double? shift = null;
        Coordinates depot = default,
            endDepot = default;
        Travel? travel = null;
        List<(Well Well, Coordinates Coordinates)>? wells = null;

        json.EnterObject();
        while (json.NextKey(RootKeys) is { } key)
        {
            switch (key)
            {
                case "format":
                    json.Format(InstanceFile.Format);
                    tagged = true;
                    break;
                case "name":
                    name = json.Text();
                    break;
                case "days":
                    days = json.Whole();
                    break;
                case "vehicles":
                    vehicles = json.Whole();
                    break;
                case "shift":
                    shift = json.Number();
                    break;
                case "allowIdle":
                    allowIdle = json.Boolean();
                    break;
                case "depot":
                    depot = ReadDepot(ref json);
                    break;
                case "endDepot":
                    endDepot = ReadDepot(ref json);
                    break;
                case "travel":
                    travel = ReadTravel(ref json);
                    break;
                case "wells":
                    wells = ReadWells(ref json);
                    break;
            }
        }

        T Need<T>(T? value, string key) => value ?? throw new InputException($"the key \"{key}\" is missing");
        return InstanceFile.Naming(path, () =>
        {
            if (!tagged)
                throw new InputException($"the key \"format\" is missing; it must be \"{InstanceFile.Format}\"");
            var roads = Need(travel, "travel");
            if (roads is MatrixTravel matrix && wells?.Exists(entry => entry.Coordinates.Latitude is not null) == true)
                roads = new MatrixTravel(matrix.Rows) { OnGlobe = true };
            return new Instance(
                name,
                Need(days, "days")!.Value,
                Need(vehicles, "vehicles")!.Value,
                Need(shift, "shift")!.Value,
                Need(wells, "wells").Select(entry => entry.Well with { Position = entry.Coordinates.For(roads) }),
                roads,
                depot.For(roads),
                allowIdle,
                endDepot.For(roads)
            );
        });
    }

    private static Coordinates ReadDepot(ref JsonCursor json)
    {
        Coordinates coordinates = default;
        if (json.IsNull)
            return coordinates;

        json.EnterObject();
        while (json.NextKey(PositionKeys) is { } key)
            coordinates = coordinates.With(key, json.Number());
        return coordinates;
    }

    private static List<(Well, Coordinates)> ReadWells(ref JsonCursor json)
    {
        var wells = new List<(Well, Coordinates)>();
        for (json.EnterArray(); json.NextItem();)
        {
            if (wells.Count == Limits.Wells)
                throw json.Fault($"more than the limit of {Limits.Wells} wells");
            wells.Add(ReadWell(ref json));
        }

        return wells;
    }

    private static (Well, Coordinates) ReadWell(ref JsonCursor json)
    {
        string? id = null;
        double? volume = null,
            service = null;
        int? refillDays = null;
        var firstDay = 1;
        Coordinates coordinates = default;

        json.EnterObject();
        while (json.NextKey(WellKeys) is { } key)
        {
            switch (key)
            {
                case "id":
                    id = json.Id();
                    break;
                case "volume":
                    volume = json.Number();
                    break;
                case "service":
                    service = json.Number();
                    break;
                case "refillDays":
                    refillDays = json.Whole();
                    break;
                case "firstDay":
                    firstDay = json.Whole();
                    break;
                default:
                    coordinates = coordinates.With(key, json.Number());
                    break;
            }
        }

        var well = new Well(
            id ?? throw json.Missing("id"),
            volume ?? throw json.Missing("volume"),
            service ?? throw json.Missing("service"),
            refillDays ?? throw json.Missing("refillDays")
        );
        return (well with { FirstDay = firstDay }, coordinates);
    }

    private static Travel ReadTravel(ref JsonCursor json)
    {
        string? kind = null;
        double? minutesPerUnit = null,
            speedKmh = null,
            detour = null;
        double[][]? rows = null;
        var keys = new List<string>();

        json.EnterObject();
        while (json.NextKey(TravelKeys) is { } key)
        {
            keys.Add(key);
            switch (key)
            {
                case "kind":
                    kind = json.Text();
                    break;
                case "minutesPerUnit":
                    minutesPerUnit = json.Number();
                    break;
                case "speedKmh":
                    speedKmh = json.Number();
                    break;
                case "detour":
                    detour = json.Number();
                    break;
                case "minutes":
                    rows = ReadMatrix(ref json);
                    break;
            }
        }

        (Travel Travel, string[] Keys) read = kind switch
        {
            "euclidean" => (new EuclideanTravel(minutesPerUnit ?? throw json.Missing("minutesPerUnit")), ["kind", "minutesPerUnit"]),
            "geographic" => (
                new GeographicTravel(speedKmh ?? throw json.Missing("speedKmh"), detour ?? throw json.Missing("detour")),
                ["kind", "speedKmh", "detour"]
            ),
            "matrix" => (new MatrixTravel(rows ?? throw json.Missing("minutes")), ["kind", "minutes"]),
            null => throw json.Missing("kind"),
            _ => throw json.Fault($"the kind \"{kind}\" is not one of euclidean, geographic and matrix"),
        };
        return keys.Except(read.Keys).FirstOrDefault() is { } stray
            ? throw json.Fault($"the key \"{stray}\" has no meaning for {kind} travel")
            : read.Travel;
    }

    private static double[][] ReadMatrix(ref JsonCursor json)
    {
        var rows = new List<double[]>();
        var row = new List<double>();
        for (json.EnterArray(); json.NextItem(); row.Clear())
        {
            for (json.EnterArray(); json.NextItem();)
            {
                if (Math.Max(row.Count, rows.Count) > Limits.MatrixWells)
                    throw json.Fault($"more than the limit of {Limits.MatrixWells} wells with a matrix");
                row.Add(json.IsNull ? double.PositiveInfinity : json.Number());
            }

            rows.Add([.. row]);
        }

        return [.. rows];
    }

    /// <summary>Both kinds of coordinates are kept until the end, as the travel may come after the wells.</summary>
    private readonly record struct Coordinates(double? X, double? Y, double? Latitude, double? Longitude)
    {
        public Coordinates With(string key, double value) =>
            key switch
            {
                "x" => this with { X = value },
                "y" => this with { Y = value },
                "latitude" => this with { Latitude = value },
                _ => this with { Longitude = value },
            };

        public Position? For(Travel travel) =>
            travel is GeographicTravel or MatrixTravel { OnGlobe: true } ? Pair(Longitude, Latitude) : Pair(X, Y);

        private static Position? Pair(double? x, double? y) => x is null || y is null ? null : new Position(x.Value, y.Value);
    }
}
