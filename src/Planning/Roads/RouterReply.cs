using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Roads;

/// <summary>The JSON reply of a routing engine: OSRM's table, Valhalla's matrix in both its forms, and those that copy either.</summary>
internal sealed class RouterReply : IRoadLayout
{
    /// <summary>A router moves each site to the nearest road, but seldom further than this.</summary>
    private const double MostSnapKm = 3;
    private const double SameSpotKm = 0.1;
    private const string AskForAll = "ask the router for all sites, in one order, as both sources and destinations";

    private static readonly string[] RootKeys =
    [
        "durations",
        "times",
        "distances",
        "sources_to_targets",
        "sources",
        "destinations",
        "metadata",
        "code",
        "message",
        "error",
        "units",
    ];
    private static readonly string[] EchoKeys = ["query", "units"];
    private static readonly string[] LegKeys = ["time", "distance"];
    private static readonly string[] PlaceKeys = ["location", "lat", "lon"];

    private readonly SiteLabels labels;
    private readonly IReadOnlyList<Position?> globePositions;
    private readonly List<Position> sources = [];
    private readonly List<Position> destinations = [];
    private readonly Dictionary<string, string> said = [];
    private List<double[]>? times;
    private List<double[]>? distances;
    private bool isValhalla;
    private readonly bool isBare;

    /// <param name="globePositions">By site, where the table has latitudes and longitudes.</param>
    public RouterReply(string path, ReadOnlySpan<byte> text, SiteLabels labels, IReadOnlyList<Position?> globePositions)
    {
        Place = path;
        this.labels = labels;
        this.globePositions = globePositions;
        var json = new JsonCursor(path, text);
        isBare = json.IsArray;
        if (isBare)
            times = ReadRows(ref json);
        else
            ReadObject(ref json);

        if ((times ?? distances) is not [_, ..] rows)
        {
            var complaint = said.GetValueOrDefault("message") ?? said.GetValueOrDefault("error") ?? said.GetValueOrDefault("code");
            throw new InputException(
                $"{path}: this JSON has no durations or sources_to_targets{(complaint is null or "Ok" ? "" : $"; the router said: {complaint}")}"
            );
        }

        if (rows.Exists(row => row.Length != rows.Count))
            throw new InputException($"{path}: its table is not square; {AskForAll}");
        if (sources.Zip(destinations, new Ground(IsGlobe: true).Km).Any(km => km > SameSpotKm))
            throw new InputException($"{path}: its sources and its destinations differ; {AskForAll}");
    }

    public string Place { get; }

    public string Description => isBare ? "a table without labels" : "a router's reply";

    public RoadUnit Unit =>
        isBare ? RoadUnit.Unstated
        : times is not null ? RoadUnit.Of("s", "the router")
        : RoadUnit.Of(
            said.GetValueOrDefault("units") is { } stated && Units.QuantityOf(stated) == Quantity.Kilometres ? stated
                : isValhalla ? "km"
                : "m",
            "the router"
        );

    public string? AssumedOrder { get; private set; }

    public static bool Is(ReadOnlySpan<byte> text) =>
        text.TrimStart(" \t\r\n"u8) is [(byte)'{', ..] or [(byte)'[', (byte)'[' or <= (byte)' ', ..];

    public void Fill(RoadGrid grid, RoadCells cells, Faults faults)
    {
        var rows = (times ?? distances)!;
        var placeOf = PlacesByPosition(rows.Count) ?? PlacesByOrder(rows.Count);
        Array.Fill(grid.IsOrigin, true);
        Array.Fill(grid.IsDestination, true);
        for (var from = 0; from < placeOf.Length; from++)
        {
            for (var to = 0; to < placeOf.Length; to++)
                grid.Minutes[from][to] = cells.MinutesOf(rows[placeOf[from]][placeOf[to]]);
        }
    }

    private static double ReadValue(ref JsonCursor json) =>
        json.IsNull ? double.PositiveInfinity
        : json.Number() is >= 0 and var value ? value
        : throw json.Fault("a time or a distance cannot be negative");

    private static Position? ReadPlace(ref JsonCursor json)
    {
        var values = new Dictionary<string, double>();
        for (json.EnterObject(); json.NextKey(PlaceKeys, foreignKeys: true) is { } key;)
        {
            if (key != "location")
            {
                values[key] = json.Number();
                continue;
            }

            for (json.EnterArray(); json.NextItem();)
                values.TryAdd(values.ContainsKey("lon") ? "lat" : "lon", json.Number());
        }

        return values.Count == 2 ? new Position(values["lon"], values["lat"]) : null;
    }

    private void ReadObject(ref JsonCursor json)
    {
        for (json.EnterObject(); json.NextKey(RootKeys, foreignKeys: true) is { } key;)
        {
            isValhalla |= key == "sources_to_targets";
            if (json.IsNull)
                continue;
            if (key == "metadata")
                ReadEcho(ref json);
            else if (json.IsObject)
                ReadObject(ref json);
            else if (key is "sources" or "destinations")
                ReadPlaces(ref json, key == "sources" ? sources : destinations);
            else if (key == "distances")
                distances = ReadRows(ref json);
            else if (json.IsArray)
                times = ReadRows(ref json);
            else
                said[key] = json.Id();
        }
    }

    // Openrouteservice states its unit in an echo of the request.
    private void ReadEcho(ref JsonCursor json)
    {
        for (json.EnterObject(); json.NextKey(EchoKeys, foreignKeys: true) is { } key;)
        {
            if (json.IsObject)
                ReadEcho(ref json);
            else
                said[key] = json.Id();
        }
    }

    // Valhalla has wrapped its list of places in another.
    private static void ReadPlaces(ref JsonCursor json, List<Position> places)
    {
        for (json.EnterArray(); json.NextItem();)
        {
            if (json.IsArray)
                ReadPlaces(ref json, places);
            else if (!json.IsNull && ReadPlace(ref json) is { } place)
                places.Add(place);
        }
    }

    private static List<double[]> ReadRows(ref JsonCursor json)
    {
        var rows = new List<double[]>();
        var row = new List<double>();
        for (json.EnterArray(); json.NextItem(); row.Clear())
        {
            for (json.EnterArray(); json.NextItem();)
                row.Add(json.IsObject ? ReadLeg(ref json) : ReadValue(ref json));
            rows.Add([.. row]);
        }

        return rows;
    }

    private static double ReadLeg(ref JsonCursor json)
    {
        double? time = null;
        for (json.EnterObject(); json.NextKey(LegKeys, foreignKeys: true) is { } key;)
            time = ReadValue(ref json) is var value && key == "time" ? value : time;
        return time ?? throw json.Missing("time");
    }

    /// <summary>Where the reply says where its sites are and they are not in the table's order, each of ours is the nearest of them.</summary>
    private int[]? PlacesByPosition(int places)
    {
        if (sources.Count != places || globePositions.Count == 0 || globePositions.Contains(null))
            return null;

        var ground = new Ground(IsGlobe: true);
        double Km(int site, int place) => ground.Km(globePositions[site]!.Value, sources[place]);
        int[] nearest = [.. Enumerable.Range(0, labels.Count).Select(site => Enumerable.Range(0, places).MinBy(place => Km(site, place)))];
        var worst = nearest.Select((place, site) => Km(site, place)).Max();

        // Wells on one pad may each lie nearest to a neighbour's place, so the table's order wins unless it fits clearly worse.
        var inOrder = places == labels.Count ? Enumerable.Range(0, places).Max(site => Km(site, site)) : double.PositiveInfinity;
        return inOrder <= Math.Max(2 * worst, SameSpotKm) ? [.. Enumerable.Range(0, places)]
            : worst <= MostSnapKm ? nearest
            : null;
    }

    private int[] PlacesByOrder(int places)
    {
        (var sites, AssumedOrder) = labels.InOrder(places)
            ?? throw new InputException(
                $"{Place}: it has {places} sites, but the depot and the wells make {labels.Count}; "
                    + "ask the router for the depot and then each well"
            );
        var placeOf = new int[labels.Count];
        foreach (var (place, site) in sites.Index().Where(each => each.Item >= 0))
            placeOf[site] = place;
        return placeOf;
    }
}
