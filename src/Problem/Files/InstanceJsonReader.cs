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
        "economics",
        "wells",
    ];
    private static readonly string[] TravelKeys = ["kind", "minutesPerUnit", "speedKmh", "detour", "minutes"];
    private static readonly string[] PositionKeys = ["x", "y", "latitude", "longitude"];
    private static readonly string[] WellKeys =
    [
        "id",
        .. PositionKeys,
        "volume",
        "service",
        "refillDays",
        "firstDay",
        "closedDays",
        "dueDay",
        "fill",
        "lastVisit",
        "endValue",
        "longestGap",
        "pins",
    ];

    public static Instance Read(string path, ReadOnlySpan<byte> text)
    {
        var json = new JsonCursor(path, text);
        var name = Path.GetFileNameWithoutExtension(path);
        string? format = null;
        var allowIdle = true;
        int? days = null,
            vehicles = null;
        (double One, double[][]? Rows)? shift = null;
        Coordinates depot = default,
            endDepot = default;
        Travel? travel = null;
        Economics? economics = null;
        List<(Well Well, Coordinates Coordinates)>? wells = null;

        json.EnterObject();
        while (json.NextKey(RootKeys) is { } key)
        {
            switch (key)
            {
                case "format":
                    format = json.Format(InstanceFile.Format);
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
                    shift = json.IsArray ? (0, ReadShifts(ref json)) : (json.Number(), null);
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
                case "economics":
                    economics = json.IsNull ? null : ValueRulesReader.ReadEconomics(ref json);
                    break;
                case "wells":
                    wells = ReadWells(ref json);
                    break;
            }
        }

        T Need<T>(T? value, string key) => value ?? throw new InputException($"the key \"{key}\" is missing");
        return InstanceFile.Naming(path, () =>
        {
            if (format is null)
                throw new InputException(
                    $"the key \"format\" is missing; it must be one of \"{InstanceFile.FirstFormat}\" to \"{InstanceFile.Format}\""
                );
            var listed = wells?.Select(entry => entry.Well) ?? [];
            if (format != InstanceFile.Format && (economics is null ? Instance.ValueRuleAmong(listed) : "economics") is { } valueRule)
                throw new InputException($"{valueRule} needs \"format\": \"{InstanceFile.Format}\"");
            if (format == InstanceFile.FirstFormat && LaterRule(shift?.Rows, listed) is { } rule)
                throw new InputException($"{rule} needs \"format\": \"{InstanceFile.SecondFormat}\"");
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
                endDepot.For(roads),
                economics
            )
            {
                StatesValue = format == InstanceFile.Format,
            };
        });
    }

    // A program that knows only the first version must not be told that it can read this file.
    private static string? LaterRule(double[][]? shifts, IEnumerable<Well> wells) =>
        shifts is not null ? "a shift for each day and vehicle"
        : wells.FirstOrDefault(well => well.ClosedDays.Count > 0 || well.DueDay is not null) is { } well
            ? $"the {(well.DueDay is null ? "closedDays" : "dueDay")} of well \"{well.Id}\""
        : null;

    private static double[][] ReadShifts(ref JsonCursor json)
    {
        var rows = new List<double[]>();
        var row = new List<double>();
        for (json.EnterArray(); json.NextItem(); row.Clear())
        {
            if (!json.IsArray)
                throw json.Fault("each day needs a list with the minutes of each vehicle, as in [[480, 480], [240, 0]]");
            for (json.EnterArray(); json.NextItem() && row.Count <= Limits.Vehicles;)
                row.Add(json.Number());
            if (row.Count > Limits.Vehicles || rows.Count == Limits.Days)
                throw json.Fault($"more than the limit of {Limits.Days} days and {Limits.Vehicles} vehicles");
            rows.Add([.. row]);
        }

        return [.. rows];
    }

    private static List<int> ReadDays(ref JsonCursor json)
    {
        var days = new HashSet<int>();
        for (json.EnterArray(); json.NextItem();)
            days.Add(json.Whole());
        return [.. days];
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
        int? dueDay = null;
        IReadOnlyList<int> closedDays = [];
        var rules = new Well("", 0, 0, 0);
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
                case "closedDays":
                    closedDays = json.IsNull ? [] : ReadDays(ref json);
                    break;
                case "dueDay":
                    dueDay = json.IsNull ? null : json.Whole();
                    break;
                case "x" or "y" or "latitude" or "longitude":
                    coordinates = coordinates.With(key, json.Number());
                    break;
                default:
                    rules = json.IsNull ? rules : ValueRulesReader.Read(ref json, key, rules);
                    break;
            }
        }

        if (volume is not null && rules.Fill.Count > 0)
            throw json.Fault("a well has either a volume or a fill, not both");
        var well = rules with
        {
            Id = id ?? throw json.Missing("id"),
            Volume = volume ?? (rules.Fill is [.., var full] ? full : throw json.Missing("volume")),
            Service = service ?? throw json.Missing("service"),
            RefillDays = refillDays ?? throw json.Missing("refillDays"),
        };
        return (well with { FirstDay = firstDay, ClosedDays = closedDays, DueDay = dueDay }, coordinates);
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
