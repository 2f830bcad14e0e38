using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Roads;

/// <summary>What a file says that its road values are.</summary>
/// <param name="Name">A folded unit, or null if none is stated.</param>
/// <param name="Source">Where it is stated, as in "its title".</param>
internal sealed record RoadUnit(string? Name, bool IsDistance, string Source)
{
    private static readonly string[] TimeStems = ["time", "dura", "tempo", "tiempo"];
    private static readonly string[] DistanceStems = ["dist", "length", "comprimento", "mileage"];

    public static RoadUnit Unstated { get; } = new(null, IsDistance: false, "");

    /// <summary>Lower is better: a stated time, then values of which nothing is said, then distances.</summary>
    public int Preference => IsDistance ? (Name is null ? 4 : 3) : Name is not null ? 0 : this == Unstated ? 2 : 1;

    public static RoadUnit Of(string unit, string source) => new(unit, Units.QuantityOf(unit) == Quantity.Kilometres, source);

    /// <summary>Goes through texts from the nearest to the values outwards. The first to tell time from distance settles that.</summary>
    public static RoadUnit In(params IEnumerable<(string Text, string Source)> texts)
    {
        var known = Unstated;
        foreach (var (text, source) in texts)
        {
            var words = Header.Words(text);
            bool Speaks(string[] stems) => words.Exists(word => stems.Any(word.StartsWith));
            var stated = Units
                .StatedIn(text)
                .Where(unit => Units.QuantityOf(unit) is Quantity.Minutes or Quantity.Kilometres)
                .Select(unit => Of(unit, source));
            if (stated.FirstOrDefault(unit => known == Unstated || unit.IsDistance == known.IsDistance) is { } found)
                return found;
            if (known == Unstated && (Speaks(TimeStems) || Speaks(DistanceStems)))
                known = new RoadUnit(null, IsDistance: !Speaks(TimeStems), source);
        }

        return known;
    }

    /// <summary>The unit by a header, and failing that by the rows above it and the sheet's name.</summary>
    public static RoadUnit Around(string header, Sheet sheet, IEnumerable<SheetRow> titles) =>
        In([
            (header, "its header"),
            .. titles
                .Reverse()
                .Select(row => (string.Join(' ', row.Cells.Where(cell => !cell.IsMergedFromLeft).Select(cell => cell.Text)), "its title")),
            (sheet.Name, "its sheet's name"),
        ]);
}
