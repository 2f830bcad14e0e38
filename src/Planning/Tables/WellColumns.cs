namespace PrpUmp.Problem;

/// <param name="Factor">What one of the header's unit is in the field's own.</param>
internal sealed record WellColumn(int Index, string Header, double Factor);

/// <summary>A sheet's header row, and which of its columns holds which field.</summary>
internal sealed class WellColumns
{
    private const int MostHeadersListed = 80;
    private const int MostColumns = 500;
    private readonly Dictionary<WellField, WellColumn> columns = [];
    private readonly TableOptions options;
    private readonly Header[] headers;

    private WellColumns(Sheet sheet, SheetRow row, TableOptions options)
    {
        (Sheet, Row, this.options) = (sheet, row, options);
        headers = [.. row.Cells.Take(MostColumns).Select(cell => Header.Of(cell.Text))];
    }

    public Sheet Sheet { get; }

    public SheetRow Row { get; }

    /// <summary>The fields of a position, as X and Y; none for a table that has only a matrix.</summary>
    public WellField[] Coordinates { get; private set; } = [];

    public bool IsGeographic => Coordinates.Contains(WellField.Latitude);

    /// <summary>Whether the header row names enough fields to be that of a table of wells.</summary>
    public bool IsPlausible => Matches(WellField.Id).Count > 0 && Recognised >= 2;

    private int Recognised => WellField.All.Count(each => Matches(each).Count > 0);

    public WellColumn? this[WellField field] => columns.GetValueOrDefault(field);

    /// <summary>Takes as the header the first of the top rows that name the most fields.</summary>
    public static WellColumns? Find(Sheet sheet, TableOptions options) =>
        sheet.Rows.Take(Sheet.TitleRows).Select(row => new WellColumns(sheet, row, options)).MaxBy(candidate => candidate.Recognised);

    /// <exception cref="InputException">Lists every column that is missing, doubled or in an unknown unit, and the headers found.</exception>
    public void Resolve()
    {
        var faults = new Faults(Sheet.Path);
        bool Has(WellField field) => Matches(field).Count > 0;

        // A user who maps x or y means those, even where the table has both kinds of position.
        WellField[] plane = [WellField.X, WellField.Y],
            globe = [WellField.Longitude, WellField.Latitude];
        Coordinates =
            globe.All(Has) && !plane.Any(field => Mapped(field) is not null) ? globe
            : plane.All(Has) ? plane
            : [];
        if (Coordinates.Length == 0 && options.Matrix is null)
            faults.Add(
                "no coordinates: the table needs columns x and y, or latitude and longitude, unless --matrix gives the travel times"
            );

        foreach (var field in WellField.All.Except(plane).Except(globe).Concat(Coordinates))
            Resolve(field, faults);
        foreach (var (name, header) in options.Columns.Where(mapping => !Row.Cells.Any(cell => IsSame(cell.Text, mapping.Header))))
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
            if (this[WellField.Volume] is { } used && Mapped(WellField.Volume) is null && WellField.Volume.Rank(header) is not null)
                yield return $"volumes come from \"{used.Header}\", not \"{Row[index].Text}\"; choose with --column volume=HEADER";
            if (this[WellField.FirstDay] is null && firstDayWords.Any(header.Key.Contains))
                yield return $"column \"{Row[index].Text}\" is ignored; if it is the first day, say --column firstDay=HEADER";
        }
    }

    private static bool IsSame(string text, string header) =>
        Header.Fold(text) == Header.Fold(header) || (text.Length > 0 && Header.Of(text).Key == Header.Fold(header));

    private void Resolve(WellField field, Faults faults)
    {
        var standIn =
            field == WellField.Service ? "--service"
            : field == WellField.RefillDays ? "--refill-days"
            : null;
        var isOptional =
            field == WellField.FirstDay
            || (field == WellField.Service && options.Service is not null)
            || (field == WellField.RefillDays && options.RefillDays is not null);
        switch (Matches(field))
        {
            case [] when !isOptional && Mapped(field) is null:
                faults.Add(
                    $"no column for {field.Name}: name it with --column {field.Name}=HEADER{(standIn is null ? "" : $", or give every well the same with {standIn}")}"
                );
                break;
            case [var one, var other, ..]:
                faults.Add(
                    $"columns {Sheet.Letter(one)} (\"{Row[one].Text}\") and {Sheet.Letter(other)} (\"{Row[other].Text}\") could both be {field.Name}: choose with --column {field.Name}=HEADER"
                );
                break;
            case [var index] when Units.Factor(headers[index].Unit, field.Quantity) is { } factor:
                columns[field] = new WellColumn(index, Row[index].Text, factor);
                break;
            case [var index]:
                faults.Add(Row, index, Row[index].Text, $"this unit is not known for {field.Name}; use {Units.Examples(field.Quantity)}");
                break;
        }
    }

    private string? Mapped(WellField field) => options.Columns.LastOrDefault(mapping => mapping.Field == field.Name).Header;

    // The columns that match best. One that is mapped to another field is spoken for.
    private List<int> Matches(WellField field) =>
        [
            .. Row.Cells.Take(headers.Length)
                .Index()
                .Where(cell => !cell.Item.IsBlank)
                .Select(cell =>
                    (
                        cell.Index,
                        Rank: Mapped(field) is { } header
                            ? cell.Item.Text == header
                                ? 0
                                : IsSame(cell.Item.Text, header)
                                    ? 1
                                    : null
                            : options.Columns.Any(mapping => IsSame(cell.Item.Text, mapping.Header))
                                ? null
                                : field.Rank(headers[cell.Index])
                    )
                )
                .Where(match => match.Rank is not null)
                .GroupBy(match => match.Rank, match => match.Index)
                .MinBy(same => same.Key)
                ?? Enumerable.Empty<int>(),
        ];
}
