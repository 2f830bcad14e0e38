using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Roads;

/// <summary>Where a router put a site, on its nearest road.</summary>
/// <param name="SnapKm">How far it moved the site, if it says so.</param>
internal readonly record struct Waypoint(Position At, double? SnapKm);

/// <summary>The JSON reply of a routing engine: OSRM's table, Valhalla's matrix in both its forms, and those that copy either.</summary>
internal sealed class RouterReply
{
    private static readonly string[] RootKeys =
    [
        .. "durations times distances sources_to_targets sources destinations targets metadata code message error units".Split(' '),
    ];
    private static readonly string[] EchoKeys = ["query", "units"];
    private static readonly string[] LegKeys = ["time", "distance"];
    private static readonly string[] PlaceKeys = ["location", "lat", "lon", "distance", "snapped_distance"];

    private readonly Dictionary<string, string> said = [];
    private readonly bool wantsDistances;
    private List<double[]>? times;
    private List<double[]>? distances;
    private bool isValhalla;

    /// <param name="given">The user's unit, which chooses between times and distances.</param>
    public RouterReply(string path, ReadOnlySpan<byte> text, RoadUnit? given)
    {
        wantsDistances = given is { IsDistance: true };
        var json = new JsonCursor(path, text);
        IsBare = json.IsArray;
        if (IsBare)
            times = distances = ReadRows(ref json, areDistances: false);
        else
            ReadObject(ref json);

        var areDistances = given?.IsDistance ?? times is null;
        var complaint = said.GetValueOrDefault("message") ?? said.GetValueOrDefault("error") ?? said.GetValueOrDefault("code");
        Rows = (areDistances ? distances : times) is [_, ..] rows
            ? rows
            : throw new InputException(
                $"{path}: this JSON has no {(wantsDistances ? "distances, which --unit asks for" : "durations or sources_to_targets")}"
                    + (complaint is null or "Ok" ? "" : $"; the router said: {complaint}")
            );

        var length = said.GetValueOrDefault("units") is { } stated && Units.QuantityOf(stated) == Quantity.Kilometres ? stated : isValhalla ? "km" : null;
        Unit =
            areDistances && length is not null ? RoadUnit.Of(length, "the router")
            : given ?? (IsBare ? RoadUnit.Unstated : RoadUnit.Of(areDistances ? "m" : "s", "the router"));
    }

    /// <summary>Whether it is only a list of rows.</summary>
    public bool IsBare { get; }

    public List<double[]> Rows { get; }

    public RoadUnit Unit { get; }

    public List<Waypoint> Sources { get; } = [];

    public List<Waypoint> Destinations { get; } = [];

    public static bool Is(string start) => start is ['{', ..] or ['[', '[' or <= ' ', ..];

    // OSRM gives a small negative distance between sites that share a road.
    private static double ReadValue(ref JsonCursor json, bool isDistance) =>
        json.IsNull ? double.PositiveInfinity
        : json.Number() is var value && (value >= 0 || isDistance) ? Math.Max(0, value)
        : throw json.Fault("a time cannot be negative");

    private static Waypoint? ReadPlace(ref JsonCursor json)
    {
        var values = new Dictionary<string, double>();
        double? snapKm = null;
        for (json.EnterObject(); json.NextKey(PlaceKeys, foreignKeys: true) is { } key;)
        {
            if (key is "lat" or "lon")
            {
                values[key] = json.Number();
            }
            else if (key == "location")
            {
                for (json.EnterArray(); json.NextItem();)
                    values.TryAdd(values.ContainsKey("lon") ? "lat" : "lon", json.Number());
            }
            else if (!json.IsNull)
            {
                snapKm = Math.Abs(json.Number()) / 1000;
            }
        }

        return values.Count == 2 ? new Waypoint(new Position(values["lon"], values["lat"]), snapKm) : null;
    }

    // Valhalla has wrapped its list of places in another.
    private static void ReadPlaces(ref JsonCursor json, List<Waypoint> places)
    {
        for (json.EnterArray(); json.NextItem();)
        {
            if (json.IsArray)
                ReadPlaces(ref json, places);
            else if (!json.IsNull && ReadPlace(ref json) is { } place)
                places.Add(place);
        }
    }

    private static List<double[]> ReadRows(ref JsonCursor json, bool areDistances)
    {
        var rows = new List<double[]>();
        var row = new List<double>();
        for (json.EnterArray(); json.NextItem(); row.Clear())
        {
            for (json.EnterArray(); json.NextItem();)
                row.Add(json.IsObject ? ReadLeg(ref json, areDistances ? "distance" : "time") : ReadValue(ref json, areDistances));
            rows.Add([.. row]);
        }

        return rows;
    }

    private static double ReadLeg(ref JsonCursor json, string wanted)
    {
        double? found = null;
        for (json.EnterObject(); json.NextKey(LegKeys, foreignKeys: true) is { } key;)
            found = ReadValue(ref json, key == "distance") is var value && key == wanted ? value : found;
        return found ?? throw json.Missing(wanted);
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
            else if (key is "sources" or "destinations" or "targets")
                ReadPlaces(ref json, key == "sources" ? Sources : Destinations);
            else if (key == "distances" || (key == "sources_to_targets" && wantsDistances))
                distances = ReadRows(ref json, areDistances: true);
            else if (json.IsArray)
                times = ReadRows(ref json, areDistances: false);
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
}
