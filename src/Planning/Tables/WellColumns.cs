using System.Globalization;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Settles which column holds which property, and in which unit.</summary>
internal sealed class WellColumns
{
    private const int MostHeadersListed = 80;
    private const int MostSuggestions = 3;
    private static readonly WellProperty[] Plane = [WellProperty.X, WellProperty.Y];
    private static readonly WellProperty[] Globe = [WellProperty.Longitude, WellProperty.Latitude];

    private readonly Dictionary<WellProperty, WellColumn> columns = [];
    private readonly Choices choices;
    private readonly Faults faults;

    /// <param name="otherSheets">Whether the file is a workbook in which another sheet might hold road times.</param>
    /// <exception cref="InputException">Lists every column that is missing, doubled or in an unknown unit, and the headers found.</exception>
    public WellColumns(HeaderRow header, Choices choices, bool otherSheets)
    {
        Top = header;
        this.choices = choices;
        faults = new Faults(header.Sheet.Path);
        Coordinates = ChooseCoordinates();
        if (Coordinates.Length == 0 && choices.Options.Matrix is null)
            faults.Add(NoCoordinates(otherSheets));
        foreach (var property in WellProperty.Basic.Where(property => !property.IsCoordinate).Concat(Coordinates))
            Resolve(property);
        foreach (
            var property in WellProperty.All.Where(property =>
                header.IsChosen(property) && !header.Has(property) && !choices.IsIgnored(property)
            )
        )
            faults.Add($"--column {property.Name}={choices.HeaderOf(property.Name)}: no column has that header{Suggestion(property)}");
        faults.ThrowIfAny(HeadersFound(), EncodingAdvice());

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

    public WellColumn? this[WellProperty property] => columns.GetValueOrDefault(property);

    public SheetCell CellOf(SheetRow row, WellProperty property) => this[property]?.CellOf(row) ?? default;

    public void TakeIdsFrom(int column) => columns[WellProperty.Id] = new WellColumn(column, Top.Row[column].Text, "", 1);

    /// <summary>Readings that the user may not have meant.</summary>
    public IEnumerable<string> Doubts()
    {
        foreach (var column in Unused())
        {
            var header = Top.Headers[column];
            if (!Top.IsChosen(WellProperty.Volume) && WellProperty.Volume.Rank(header) is not null)
                yield return $"volumes come from \"{this[WellProperty.Volume]!.Header}\"; for the other column, "
                    + $"add {Top.ColumnFlag(WellProperty.Volume, column)}";
            if (this[WellProperty.FirstDay] is null && WellProperty.FirstDay.Resembles(header) && Top.HoldsNumbers(column))
                yield return $"column \"{Top.Row[column].Text}\" is ignored; if it is the first day, "
                    + $"add {Top.ColumnFlag(WellProperty.FirstDay, column)}";
        }

        foreach (var property in new[] { WellProperty.Service, WellProperty.RefillDays }.Where(property => this[property] is null))
        {
            foreach (var column in Unused().Where(column => property.Resembles(Top.Headers[column]) && Top.HoldsNumbers(column)).Take(1))
                yield return $"column \"{Top.Row[column].Text}\" is ignored; if it is {property.Name}, add {Top.ColumnFlag(property, column)}";
        }

        if (
            Coordinates.Any(property =>
                this[property] is { } column && property.Rank(Top.Headers[column.Index]) == Likeness.BottomHole && !Top.IsChosen(property)
            )
        )
            yield return "the only positions are those of the bottom of each hole, which may lie far from the wellhead";
    }

    private IEnumerable<int> Unused() => Top.Columns.Except(columns.Values.SelectMany(column => column.Parts.Append(column.Index)));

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

    private string NoCoordinates(bool otherSheets)
    {
        string[] Flags(WellProperty[] pair) =>
            [
                .. pair.Where(property => !Top.Has(property))
                    .Select(property => Near(property).Select(column => Top.ColumnFlag(property, column)).FirstOrDefault("?")),
            ];
        var near = new[] { Globe, Plane }.Select(Flags).FirstOrDefault(flags => flags.Length > 0 && !flags.Contains("?"));
        var way =
            near is not null ? $"; perhaps {string.Join(' ', near.Reverse())}"
            : otherSheets ? $"; if another sheet has the road times, add {Flag.Of("--matrix", Top.Sheet.Path)}"
            : "; name them with --column latitude=HEADER --column longitude=HEADER, or give road times with --matrix FILE";
        return $"no coordinates: the table needs columns x and y, or latitude and longitude{way}";
    }

    private void Resolve(WellProperty property)
    {
        var (found, parts) = AngleParts.Of(Top, property);
        var standIn = property == WellProperty.Service ? "--service 40" : property == WellProperty.RefillDays ? "--refill-days 3" : null;
        switch (found)
        {
            case [] when WellCells.StandIn(property, choices.Options) is null && !Top.IsChosen(property):
                faults.Add(
                    $"no column for {property.Name}{Suggestion(property)}"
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

        var examples = Units.Examples(property.Quantity);
        faults.Add(
            Top.Row,
            index,
            text,
            $"this unit is not known for {property.Name}; use {examples}, as with --unit {property.Name}={examples.Split(',')[0]}"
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

    private IEnumerable<int> Free() => Top.Columns.Except(WellProperty.All.Where(Top.Has).SelectMany(Top.Matches));

    private IEnumerable<int> Near(WellProperty property) => Free().Where(column => property.Resembles(Top.Headers[column]));

    // Failing a header that is close, any column with the right kind of cell shows how the option is written.
    private string Suggestion(WellProperty property)
    {
        var candidates = Near(property)
            .Where(column => property == WellProperty.Id || Top.HoldsNumbers(column) || Top.Sample.TrueForAll(row => row[column].IsBlank))
            .Take(MostSuggestions)
            .ToList();
        if (candidates.Count > 0)
            return $"; perhaps {string.Join(" or ", candidates.Select(column => Top.ColumnFlag(property, column)))}";
        var any =
            property == WellProperty.Id || property == WellProperty.Volume
                ? Free().Where(column => property == WellProperty.Id || Top.HoldsNumbers(column))
                : [];
        return $"; name it, as with {any.Select(column => Top.ColumnFlag(property, column)).FirstOrDefault($"--column {property.Name}=HEADER")}";
    }

    private string HeadersFound()
    {
        var found = Top.Columns.Select(column => $"\"{string.Concat(Top.Row[column].Shown.ReplaceLineEndings(" ").Take(60))}\"");
        return $"The headers found in row {Top.Row.Number} are {Figures.List(found, MostHeadersListed)}.";
    }

    private string? EncodingAdvice() =>
        Top.Sheet.IsEncodingAssumed && Top.Row.Cells.Any(cell => Encodings.LooksGarbled(cell.Text))
            ? $"The file {Encodings.EncodingAdvice}."
            : null;
}
