using System.Globalization;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Settles which column holds which property, and in which unit.</summary>
internal sealed class WellColumns
{
    private static readonly WellProperty[] Plane = [WellProperty.X, WellProperty.Y];
    private static readonly WellProperty[] Globe = [WellProperty.Longitude, WellProperty.Latitude];

    private readonly Dictionary<WellProperty, WellColumn> columns = [];
    private readonly Choices choices;
    private readonly Faults faults;
    private readonly ColumnAdvice advice;

    /// <exception cref="InputException">Lists every column that is missing, doubled or in an unknown unit, and the headers found.</exception>
    public WellColumns(HeaderRow header, Choices choices)
    {
        Top = header;
        this.choices = choices;
        faults = new Faults(header.Sheet.Path);
        advice = new ColumnAdvice(header);
        if (advice.OnSeparator() is { } cause)
            throw new InputException($"{header.Sheet.Path}: {cause}");
        Coordinates = ChooseCoordinates();
        if (Coordinates.Length == 0 && choices.Options.Matrix is null)
            faults.Add($"no coordinates: the table needs columns x and y, or latitude and longitude{advice.OnCoordinates()}");
        foreach (var property in WellProperty.Basic.Where(property => !property.IsCoordinate).Concat(Coordinates))
            Resolve(property);
        foreach (
            var property in WellProperty.All.Where(property =>
                header.IsChosen(property) && !header.Has(property) && !choices.IsIgnored(property)
            )
        )
            faults.Add($"--column {property.Name}={choices.HeaderOf(property.Name)}: no column has that header{advice.OnMissing(property)}");
        faults.ThrowIfAny(advice.OnHeaders());
        if (Coordinates is [var x, var y] && columns[x].Index == columns[y].Index)
            ShareCell(x, y);

        // Registers often give longitude as x and latitude as y.
        if (Coordinates == Plane && Units.QuantityOf(columns[WellProperty.X].Unit) == Quantity.Degrees)
        {
            foreach (var (flat, round) in Plane.Zip(Globe))
                columns[round] = columns.Remove(flat, out var column)
                    ? column
                    : throw new InvalidOperationException("A coordinate has no column.");
            Coordinates = Globe;
        }
    }

    public HeaderRow Top { get; }

    /// <summary>The properties of a position, as X and Y; none for a table that has only a matrix.</summary>
    public WellProperty[] Coordinates { get; }

    public bool IsGeographic => Coordinates == Globe;

    /// <summary>The columns of API numbers or UWIs. One headed API may also hold the oil's gravity.</summary>
    public IEnumerable<int> RegisterColumns => Top.Columns.Where(column => WellProperty.IsRegisterNumber(Top.Headers[column]));

    public IEnumerable<int> Read => columns.Values.SelectMany(column => column.Parts.Append(column.Index));

    public WellColumn? this[WellProperty property] => columns.GetValueOrDefault(property);

    public SheetCell CellOf(SheetRow row, WellProperty property) => this[property]?.CellOf(row) ?? default;

    public void TakeIdsFrom(int column) => columns[WellProperty.Id] = new WellColumn(column, Top.Row[column].Text, "", 1);

    /// <summary>Latitude is written first, unless the header or the form POINT (x y) says otherwise.</summary>
    private void ShareCell(WellProperty x, WellProperty y)
    {
        var index = columns[x].Index;
        var isXFirst =
            !IsGeographic
            || Top.Headers[index].Key is ['l', 'o', 'n', ..] or ['l', 'n', 'g', ..]
            || Top.Sample.Exists(row => row[index].Text.StartsWith("POINT", StringComparison.OrdinalIgnoreCase));
        columns[x] = columns[x] with { PlaceInPair = isXFirst ? 0 : 1 };
        columns[y] = columns[y] with { PlaceInPair = isXFirst ? 1 : 0 };
    }

    // A user who maps x or y, or gives their unit, means those, even where the table has both kinds of position.
    private WellProperty[] ChooseCoordinates()
    {
        if (!Globe.All(Top.Has))
            return Plane.All(Top.Has) ? Plane : [];
        if (!Plane.All(Top.Has))
            return Plane.Any(Top.IsChosen) ? [] : Globe;
        if (Plane.Any(Top.IsChosen) || choices.UnitOf("x") is not null)
            return Plane;

        var isPlaneSurer = Globe.Max(Top.LikenessOf) >= Likeness.FurtherName && Plane.Max(Top.LikenessOf) < Likeness.FurtherName;
        var sample = Top.Sample.Select(row => Plane.Select(property => Rough(row[Top.Matches(property)[0]])).ToList());
        return
            isPlaneSurer
            && PositionChecks.LikelyUnit([.. sample.Select(at => new Position(at[0], at[1])).Where(at => double.IsFinite(at.X + at.Y))])
                is null
            ? Plane
            : Globe;

        static double Rough(SheetCell cell) =>
            double.TryParse(cell.Text.Replace(',', '.'), CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }

    private void Resolve(WellProperty property)
    {
        var (found, parts) = AngleParts.Of(Top, property);
        var standIn =
            property == WellProperty.Volume ? "--volume 1"
            : property == WellProperty.Service ? "--service 40"
            : property == WellProperty.RefillDays ? "--refill-days 3"
            : null;
        switch (found)
        {
            case [] when WellCells.StandIn(property, choices.Options) is null && !Top.IsChosen(property):
                faults.Add(
                    $"no column for {property.Name}{advice.OnMissing(property)}"
                        + (standIn is null ? "" : $"; or give every well the same, as with {standIn}")
                );
                break;

            // Of several register numbers, the rows decide which tells the wells apart.
            case [var one, var other, ..] when property != WellProperty.Id || Top.LikenessOf(property) != Likeness.Qualified:
                faults.Add(
                    $"columns {Sheet.Letter(one)} (\"{Top.Row[one].Text}\") and {Sheet.Letter(other)} (\"{Top.Row[other].Text}\") could both be "
                        + $"{property.Name}: choose with {Top.ColumnFlag(property, one)} or {Top.ColumnFlag(property, other)}"
                );
                break;
            case [var index, ..]:
                ResolveUnit(property, index, parts);
                break;
        }
    }

    private void ResolveUnit(WellProperty property, int index, int[] parts)
    {
        var (text, own) = (Top.Row[index].Text, Top.Headers[index].Unit);
        if (
            property.Quantity == Quantity.Degrees
            && (Units.QuantityOf(own) != Quantity.Kilometres || choices.UnitOf(property.Name) is not null)
        )
        {
            // Sur is south in Spanish, but short for surface in English.
            var words = Header.Words(text);
            var isSpanish = own == "sur" || words.Contains("latitud");
            var backwards = words
                .Skip(1)
                .Any(word => Angle.SignOf(word, property == WellProperty.Latitude) < 0 && (word != "sur" || isSpanish));
            columns[property] = new WellColumn(index, text, "deg", 1) { Parts = parts, CountsBackwards = backwards };
            return;
        }

        var (unit, source) =
            choices.UnitOf(property.Name) is { } given ? (given, "according to --unit")
            : own.Length > 0 ? (own, "")
            : Units.StatedIn(text).FirstOrDefault(word => Measures(word, property)) is { } within ? (within, "")
            : property.IsCoordinate && Top.Headers[index].Key.Contains("utm", StringComparison.Ordinal) ? ("m", "as UTM is")
            : UnitInTitle(property) is { } titled ? (titled, "according to the title")
            : ("", "");
        if ((property.IsCoordinate && Units.QuantityOf(unit) == Quantity.Degrees ? 1 : Units.Factor(unit, property.Quantity)) is { } factor)
        {
            columns[property] = new WellColumn(index, text, unit, factor) { UnitSource = source };
            return;
        }

        faults.Add(
            Top.Row,
            index,
            text,
            $"this unit is not known for {property.Name}; give {Units.Examples(property.Quantity)} with --unit {property.Name}=UNIT"
        );
    }

    // In the midst of a header, "min" may be a minimum and "day" the end of "per day".
    private static bool Measures(string word, WellProperty property) =>
        property == WellProperty.Service ? Units.QuantityOf(word) == Quantity.Minutes
        : property == WellProperty.RefillDays ? word != "min" && Units.QuantityOf(word) is Quantity.Days or Quantity.Minutes
        : property.IsCoordinate && Units.QuantityOf(word) == Quantity.Kilometres;

    /// <summary>A title's unit counts for a property if the same clause speaks of it, as in "coordinates in metres; times in hours".</summary>
    private string? UnitInTitle(WellProperty property)
    {
        string[] subjects =
            property.IsCoordinate ? ["coord", "position", "posic", "utm", "easting"]
            : property == WellProperty.Service ? ["servi", "permanencia", "times", "tempos", "tiempos"]
            : property == WellProperty.RefillDays ? ["refill", "reenchimento", "recarga"]
            : [];
        return Top
            .Titles.SelectMany(title => title.Split([';', ',', '.']))
            .Where(clause => Header.Words(clause).Exists(word => subjects.Any(word.StartsWith)))
            .SelectMany(Units.StatedIn)
            .FirstOrDefault(unit =>
                Units.QuantityOf(unit) is var of
                && (of == property.Quantity || (property.IsCoordinate ? of == Quantity.Degrees : of == Quantity.Minutes))
            );
    }
}
