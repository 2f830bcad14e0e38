namespace PrpUmp.Problem.Files;

/// <summary>Reads the keys that the third version adds to an instance file.</summary>
internal static class ValueRulesReader
{
    private static readonly string[] EconomicsKeys = ["price", "perMinute", "perRoute"];
    private static readonly string[] PinKeys = ["day", "vehicle"];

    public static Economics ReadEconomics(ref JsonCursor json)
    {
        var economics = new Economics();
        for (json.EnterObject(); json.NextKey(EconomicsKeys) is { } key;)
        {
            economics = key switch
            {
                "price" => economics with { Price = json.Number() },
                "perMinute" => economics with { PerMinute = json.Number() },
                _ => economics with { PerRoute = json.Number() },
            };
        }

        return economics;
    }

    /// <returns>The well with the value of that key.</returns>
    public static Well Read(ref JsonCursor json, string key, Well well) =>
        key switch
        {
            "fill" => well with { Fill = ReadByDays(ref json) },
            "endValue" => well with { EndValue = ReadByDays(ref json) },
            "lastVisit" => well with { LastVisit = json.Whole() },
            "longestGap" => well with { LongestGap = json.Whole() },
            _ => well with { Pins = ReadPins(ref json) },
        };

    private static List<double> ReadByDays(ref JsonCursor json)
    {
        var figures = new List<double>();
        for (json.EnterArray(); json.NextItem();)
            figures.Add(json.Number());
        return figures.Count > 0 ? figures : throw json.Fault("needs a figure for one day since the last visit at least");
    }

    private static List<Pin> ReadPins(ref JsonCursor json)
    {
        var pins = new List<Pin>();
        for (json.EnterArray(); json.NextItem();)
        {
            (int? Day, int? Vehicle) pin = default;
            for (json.EnterObject(); json.NextKey(PinKeys) is { } key;)
                pin = key == "day" ? (json.Whole(), pin.Vehicle) : (pin.Day, json.IsNull ? null : json.Whole());
            pins.Add(new Pin(pin.Day ?? throw json.Missing("day"), pin.Vehicle));
        }

        return pins;
    }
}
