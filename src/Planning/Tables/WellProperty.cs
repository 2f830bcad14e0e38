using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>Something that a table may say of a well.</summary>
/// <param name="Names">Folded headers that mean it. Of two in one table, the first listed wins over the rest; any other two are ambiguous.</param>
/// <param name="LooseNames">Headers that mean it only if no other does.</param>
internal sealed record WellProperty(string Name, Quantity Quantity, string Names, string LooseNames = "")
{
    public static WellProperty Id { get; } =
        new(
            "id",
            Quantity.Amount,
            "id well wellid poco idpoco iddopoco",
            "wellname name nome nomepoco nomedopoco nomepocoanp codigo code identificador"
        );

    public static WellProperty X { get; } = new("x", Quantity.Kilometres, "x easting coordx coordenadax xcoord xcoordinate");

    public static WellProperty Y { get; } = new("y", Quantity.Kilometres, "y northing coordy coordenaday ycoord ycoordinate");

    public static WellProperty Latitude { get; } = new("latitude", Quantity.Degrees, "latitude lat");

    public static WellProperty Longitude { get; } = new("longitude", Quantity.Degrees, "longitude lon long lng");

    public static WellProperty Volume { get; } =
        new("volume", Quantity.Amount, "volume vazao vol", "oil oleo oilvolume volumedeoleo production producao yield");

    public static WellProperty Service { get; } =
        new("service", Quantity.Minutes, "service servicetime permanencia tempodepermanencia tempopermanencia servico tempodeservico");

    public static WellProperty RefillDays { get; } =
        new(
            "refillDays",
            Quantity.Days,
            "refill refilldays refilltime reenchimento tempodereenchimento temporeenchimento diasdereenchimento diasreenchimento"
        );

    public static WellProperty FirstDay { get; } = new("firstDay", Quantity.Days, "firstday primeirodia diainicial");

    public static IReadOnlyList<WellProperty> All { get; } = [Id, X, Y, Latitude, Longitude, Volume, Service, RefillDays, FirstDay];

    /// <returns>0 for the property's own name, 1 for another, 2 for a loose one; null if the header means something else.</returns>
    public int? Rank(Header header)
    {
        string[] keys = [header.Key, header.Key + header.Unit];
        return keys.Contains(Names.Split(' ')[0]) ? 0
            : Names.Split(' ').Intersect(keys).Any() ? 1
            : keys[0].Length > 0 && LooseNames.Split(' ').Intersect(keys).Any() ? 2
            : null;
    }
}
