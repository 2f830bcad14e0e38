using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

internal enum Quantity
{
    /// <summary>A volume, in whatever unit the user thinks in.</summary>
    Amount,
    Minutes,
    Days,
    Kilometres,
    Degrees,
    Dates,
}

/// <summary>The units that a header or a cell may state, by their folded English, Portuguese and Spanish names.</summary>
internal static partial class Units
{
    /// <summary>The unit mm:ss, under which 7:30 is seven and a half minutes.</summary>
    public const string MinutesAndSeconds = "mmss";

    private const int LongestTitle = 300;

    private static readonly (string Names, Quantity Of, double Size)[] Known =
    [
        ("ms millis millisecond milliseconds milissegundos milisegundos", Quantity.Minutes, 1.0 / 60_000),
        ("s sec secs second seconds seg segundo segundos", Quantity.Minutes, 1.0 / 60),
        ($"min mins minute minutes minuto minutos {MinutesAndSeconds}", Quantity.Minutes, 1),
        ("h hr hrs hs hour hours hora horas hmm hhmm hmmss hhmmss", Quantity.Minutes, 60),
        ("d day days dia dias", Quantity.Days, 1),
        ("wk week weeks semana semanas", Quantity.Days, 7),
        ("m meter meters metre metres metro metros", Quantity.Kilometres, 0.001),
        ("km kms kilometer kilometers kilometre kilometres quilometro quilometros kilometro kilometros", Quantity.Kilometres, 1),
        ("mi mile miles milha milhas milla millas", Quantity.Kilometres, 1.609344),
        ("ft foot feet ftus usft pes pies", Quantity.Kilometres, 0.0003048),
        (
            "deg degree degrees grau graus dd decimaldegrees grausdecimais wgs84 sirgas2000 grado grados gradosdecimales",
            Quantity.Degrees,
            1
        ),
    ];

    private static readonly Dictionary<string, (Quantity Of, double Size)> ByName = Known
        .SelectMany(unit => unit.Names.Split(' '), (unit, name) => (name, (unit.Of, unit.Size)))
        .ToDictionary();

    public static bool IsKnown(string unit) => ByName.ContainsKey(unit) || unit is "bbl" or "barrels" or "barris" or "m3";

    /// <summary>Whether a header or a unit speaks of a volume for each day or other time, as bbl/day, BOPD and "oil rate" do.</summary>
    public static bool IsRate(string text) =>
        Rate().IsMatch(Header.Unaccented(text[..Math.Min(text.Length, LongestTitle)]).Replace('_', ' '))
        || QuantityOf(Header.Of(text).Unit) is Quantity.Days;

    public static Quantity? QuantityOf(string unit) => ByName.TryGetValue(unit, out var known) ? known.Of : null;

    /// <summary>A known unit's name in a sentence.</summary>
    public static string NameOf(string unit) =>
        ByName[unit] switch
        {
            (Quantity.Minutes, < 0.001) => "milliseconds",
            (Quantity.Minutes, < 1) => "seconds",
            (Quantity.Minutes, 1) => "minutes",
            (Quantity.Minutes, _) => "hours",
            (Quantity.Days, 1) => "days",
            (Quantity.Days, _) => "weeks",
            (Quantity.Kilometres, < 0.001) => "feet",
            (Quantity.Kilometres, < 1) => "metres",
            (Quantity.Kilometres, 1) => "km",
            (Quantity.Kilometres, _) => "miles",
            _ => "degrees",
        };

    /// <summary>
    /// The units that a title or a name states, those in brackets first. One that follows a number or is part of a speed
    /// measures something else, and a single letter counts only in brackets, after "in", or at the end.
    /// </summary>
    public static IEnumerable<string> StatedIn(string text)
    {
        text = Measurements().Replace(text[..Math.Min(text.Length, LongestTitle)], " # ");
        var words = Header.Words(text);
        var loose = words.Where(
            (word, i) => word.Length > 2 || word is "km" or "hr" || i == words.Count - 1 || (i > 0 && words[i - 1] is "in" or "em" or "en")
        );
        return loose.Prepend(Header.Of(text).Unit).Where(ByName.ContainsKey).Distinct();
    }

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

    /// <summary>The km/h of a speed with its unit, such as 25mph or 40 km/h; null if the text is none.</summary>
    public static double? SpeedIn(string text)
    {
        var split = text.TakeWhile(c => !char.IsLetter(c)).Count();
        var length = Header.Fold(text[split..]) switch
        {
            "mph" or "mih" => "mi",
            "kmh" or "kph" or "kmph" or "kmhr" => "km",
            _ => null,
        };
        return length is not null && double.TryParse(text[..split], CultureInfo.InvariantCulture, out var number) ? number * ByName[length].Size : null;
    }

    public static string Examples(Quantity quantity) =>
        quantity switch
        {
            Quantity.Minutes => "min, h or s",
            Quantity.Days => "days, weeks or h",
            Quantity.Kilometres => "km, m, mi or ft",
            _ => "deg",
        };

    [GeneratedRegex(
        @"(/(24)?|\b(per|por) (\p{L}+ )?|\b(ao?|al) |\b(bbls?|stb|m3|m³)[ .·-]?) ?(c?d|day|dia|h|hr|hour|hora|wk|week|semana|mo|month|mes|yr|year|ano)\b"
            + @"|\b[mk]?(st)?b(bl)?[a-z]{0,2}pd\b|\b(bod|bnd|mcfd|m3pd|tpd|taxa|tasa)\b|rates?\b"
            + @"|\b(daily|weekly|monthly|yearly|ann?ual|diari[ao]s?|semanal|mensu?al)\b"
    )]
    private static partial Regex Rate();

    [GeneratedRegex(
        @"(?<![\p{L}_0-9])[0-9][0-9.,]{0,2}[ -]?\p{L}+(/\p{L}+)?|\b(km|mi|m|miles|kilomet\p{L}+) ?(/|per |por )(h|hr|hour|hora|s)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Measurements();
}
