namespace PrpUmp.Documents.Sheets;

internal enum Quantity
{
    /// <summary>A volume, in whatever unit the user thinks in.</summary>
    Amount,
    Minutes,
    Days,
    Kilometres,
    Degrees,
}

/// <summary>The units that a header or a cell may state, by their folded English and Portuguese names.</summary>
internal static class Units
{
    private static readonly (string Names, Quantity Of, double Size)[] Known =
    [
        ("s sec secs second seconds seg segundo segundos", Quantity.Minutes, 1.0 / 60),
        ("min mins minute minutes minuto minutos", Quantity.Minutes, 1),
        ("h hr hrs hs hour hours hora horas hmm hhmm hmmss hhmmss", Quantity.Minutes, 60),
        ("d day days dia dias", Quantity.Days, 1),
        ("wk week weeks semana semanas", Quantity.Days, 7),
        ("m meter meters metre metres metro metros", Quantity.Kilometres, 0.001),
        ("km kms kilometer kilometers kilometre kilometres quilometro quilometros", Quantity.Kilometres, 1),
        ("mi mile miles milha milhas", Quantity.Kilometres, 1.609344),
        ("ft foot feet pes", Quantity.Kilometres, 0.0003048),
        ("deg degree degrees grau graus dd decimaldegrees grausdecimais wgs84 sirgas2000", Quantity.Degrees, 1),
    ];

    private static readonly Dictionary<string, (Quantity Of, double Size)> ByName = Known
        .SelectMany(unit => unit.Names.Split(' '), (unit, name) => (name, (unit.Of, unit.Size)))
        .ToDictionary();

    public static bool IsKnown(string unit) => ByName.ContainsKey(unit) || unit is "bbl" or "barrels" or "barris" or "m3";

    /// <returns>What one of the unit is in the quantity's own; null if it does not measure that quantity.</returns>
    public static double? Factor(string unit, Quantity quantity) =>
        unit.Length == 0 || quantity == Quantity.Amount ? 1
        : !ByName.TryGetValue(unit, out var known) ? null
        : known.Of == quantity ? known.Size
        : (known.Of, quantity) switch
        {
            (Quantity.Minutes, Quantity.Days) => known.Size / (24 * 60),
            (Quantity.Days, Quantity.Minutes) => known.Size * 24 * 60,
            _ => null,
        };

    public static string Examples(Quantity quantity) =>
        quantity switch
        {
            Quantity.Minutes => "min, h or s",
            Quantity.Days => "days, weeks or h",
            Quantity.Kilometres => "km, m, mi or ft",
            _ => "decimal degrees",
        };
}
