using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>The user's word on which header holds a property.</summary>
internal readonly record struct ColumnChoice(string Property, string Text)
{
    public static ColumnChoice Read(string text) =>
        text.Split('=', 2) is [var name, [_, ..] header]
        && WellProperty.All.FirstOrDefault(property => property.Rank(Header.Of(name)) < 2) is { } known
            ? new ColumnChoice(known.Name, header.Trim())
            : throw new InputException(
                $"--column needs NAME=HEADER, with a name among {string.Join(", ", WellProperty.All.Select(property => property.Name))}; not \"{text}\""
            );
}

/// <param name="Factor">What one of the header's unit is in the property's own.</param>
internal sealed record WellColumn(int Index, string Header, double Factor);

/// <summary>A sheet's header row, and which of its columns holds which property.</summary>
internal sealed class WellColumns
{
    private const int MostHeadersListed = 80;
    private const int MostColumns = 500;
    private readonly Dictionary<WellProperty, WellColumn> columns = [];
    private readonly TableOptions options;
    private readonly ColumnChoice[] choices;
    private readonly Header[] headers;

    private WellColumns(Sheet sheet, SheetRow row, TableOptions options, ColumnChoice[] choices)
    {
        Sheet = sheet;
        Row = row;
        this.options = options;
        this.choices = choices;
        headers = [.. row.Cells.Take(MostColumns).Select(cell => Header.Of(cell.Text))];
    }

    public Sheet Sheet { get; }

    public SheetRow Row { get; }

    /// <summary>The properties of a position, as X and Y; none for a table that has only a matrix.</summary>
    public WellProperty[] Coordinates { get; private set; } = [];

    public bool IsGeographic => Coordinates.Contains(WellProperty.Latitude);

    /// <summary>Whether the header row names enough properties to be that of a table of wells.</summary>
    public bool IsPlausible => Matches(WellProperty.Id).Count > 0 && Recognised >= 2;

    private int Recognised => WellProperty.All.Count(each => Matches(each).Count > 0);

    public WellColumn? this[WellProperty property] => columns.GetValueOrDefault(property);

    /// <summary>Takes as the header the first of the top rows that name the most properties.</summary>
    public static WellColumns? Find(Sheet sheet, TableOptions options, ColumnChoice[] choices) =>
        sheet
            .Rows.Take(Sheet.TitleRows)
            .Select(row => new WellColumns(sheet, row, options, choices))
            .MaxBy(candidate => candidate.Recognised);

    /// <exception cref="InputException">Lists every column that is missing, doubled or in an unknown unit, and the headers found.</exception>
    public void Resolve()
    {
        var faults = new Faults(Sheet.Path);
        bool Has(WellProperty property) => Matches(property).Count > 0;

        // A user who maps x or y means those, even where the table has both kinds of position.
        WellProperty[] plane = [WellProperty.X, WellProperty.Y],
            globe = [WellProperty.Longitude, WellProperty.Latitude];
        Coordinates =
            globe.All(Has) && !plane.Any(property => Mapped(property) is not null) ? globe
            : plane.All(Has) ? plane
            : [];
        if (Coordinates.Length == 0 && options.Matrix is null)
            faults.Add(
                "no coordinates: the table needs columns x and y, or latitude and longitude, unless --matrix gives the travel times"
            );

        foreach (var property in WellProperty.All.Except(plane).Except(globe).Concat(Coordinates))
            Resolve(property, faults);
        foreach (var (name, header) in choices.Where(choice => !Row.Cells.Any(cell => IsSame(cell.Text, choice.Text))))
            faults.Add($"--column {name}={header}: no column has that header");

        var found = Row.Cells.Where(cell => !cell.IsBlank).Select(cell => $"\"{cell.Text[..Math.Min(cell.Text.Length, 60)]}\"").ToList();
        faults.ThrowIfAny(
            $"The headers found in row {Row.Number}: {string.Join(", ", found.Take(MostHeadersListed))}{(found.Count > MostHeadersListed ? ", …" : "")}"
        );
    }

    /// <summary>Ignored columns that the user may have meant to be read.</summary>
    public IEnumerable<string> Doubts()
    {
        string[] firstDayWords = ["first", "primeir", "ready", "availab", "disponi"];
        foreach (var (index, header) in headers.Index().Where(header => columns.Values.All(column => column.Index != header.Index)))
        {
            if (
                this[WellProperty.Volume] is { } used
                && Mapped(WellProperty.Volume) is null
                && WellProperty.Volume.Rank(header) is not null
            )
                yield return $"volumes come from \"{used.Header}\", not \"{Row[index].Text}\"; choose with --column volume=HEADER";
            if (this[WellProperty.FirstDay] is null && firstDayWords.Any(header.Key.Contains))
                yield return $"column \"{Row[index].Text}\" is ignored; if it is the first day, say --column firstDay=HEADER";
        }
    }

    private static bool IsSame(string text, string header) =>
        Header.Fold(text) == Header.Fold(header) || (text.Length > 0 && Header.Of(text).Key == Header.Fold(header));

    private void Resolve(WellProperty property, Faults faults)
    {
        var standIn =
            property == WellProperty.Service ? "--service"
            : property == WellProperty.RefillDays ? "--refill-days"
            : null;
        var isOptional =
            property == WellProperty.FirstDay
            || (property == WellProperty.Service && options.Service is not null)
            || (property == WellProperty.RefillDays && options.RefillDays is not null);
        switch (Matches(property))
        {
            case [] when !isOptional && Mapped(property) is null:
                faults.Add(
                    $"no column for {property.Name}: name it with --column {property.Name}=HEADER{(standIn is null ? "" : $", or give every well the same with {standIn}")}"
                );
                break;
            case [var one, var other, ..]:
                faults.Add(
                    $"columns {Sheet.Letter(one)} (\"{Row[one].Text}\") and {Sheet.Letter(other)} (\"{Row[other].Text}\") could both be {property.Name}: choose with --column {property.Name}=HEADER"
                );
                break;
            case [var index] when Units.Factor(headers[index].Unit, property.Quantity) is { } factor:
                columns[property] = new WellColumn(index, Row[index].Text, factor);
                break;
            case [var index]:
                faults.Add(
                    Row,
                    index,
                    Row[index].Text,
                    $"this unit is not known for {property.Name}; use {Units.Examples(property.Quantity)}"
                );
                break;
        }
    }

    private string? Mapped(WellProperty property) => choices.LastOrDefault(choice => choice.Property == property.Name).Text;

    // The columns that match best. One that is mapped to another property is spoken for.
    private List<int> Matches(WellProperty property) =>
        [
            .. Row.Cells.Take(headers.Length)
                .Index()
                .Where(cell => !cell.Item.IsBlank)
                .Select(cell =>
                    (
                        cell.Index,
                        Rank: Mapped(property) is { } header
                            ? cell.Item.Text == header
                                ? 0
                                : IsSame(cell.Item.Text, header)
                                    ? 1
                                    : null
                            : choices.Any(choice => IsSame(cell.Item.Text, choice.Text))
                                ? null
                                : property.Rank(headers[cell.Index])
                    )
                )
                .Where(match => match.Rank is not null)
                .GroupBy(match => match.Rank, match => match.Index)
                .MinBy(same => same.Key)
                ?? Enumerable.Empty<int>(),
        ];
}
