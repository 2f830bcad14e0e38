using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Reads the numbers of one row at a time, and says what is wrong with each that cannot be used.</summary>
internal sealed class WellCells
{
    /// <summary>What spreadsheets and their users put in a cell that has no value.</summary>
    private static readonly HashSet<string> NoValue = new(
        ["", "-", "–", "—", "n/a", "#n/a", "#na", "na", "n/d", "#n/d", "s/d", "null"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly WellColumns columns;
    private readonly TableOptions options;
    private readonly Dictionary<WellProperty, NumberReader> numbers = [];

    public WellCells(WellColumns columns, TableOptions options, List<SheetRow> rows)
    {
        this.columns = columns;
        this.options = options;

        // An angle such as -37.100 cannot be in thousands, so it shows the table's decimal mark; a fourth decimal makes that plain.
        SheetCell Evidence(SheetRow row, WellProperty property) =>
            columns.CellOf(row, property) is var cell
            && property.Quantity == Quantity.Degrees
            && cell.Number is null
            && cell.Text.AsSpan().ContainsAny('.', ',')
                ? SheetCell.Of($"{cell.Text}0")
                : cell;
        var used = Used(columns).ToList();
        var table = rows.SelectMany(_ => used, Evidence);
        foreach (var property in used)
            numbers[property] = new NumberReader(
                rows.Select(row => columns.CellOf(row, property)),
                table,
                columns.Top.Sheet.Separator,
                options.DecimalMark
            );
    }

    /// <summary>The faults of the cells read since the list was last cleared.</summary>
    public List<string> Faults { get; } = [];

    public static bool IsMissing(SheetCell cell) => NoValue.Contains(cell.Text);

    /// <summary>The properties with a column of numbers.</summary>
    public static IEnumerable<WellProperty> Used(WellColumns columns) =>
        WellProperty.Basic.Where(property => property != WellProperty.Id && columns[property] is not null);

    /// <summary>The value of a blank cell or an absent column, if there is one.</summary>
    public static double? StandIn(WellProperty property, TableOptions options) =>
        property == WellProperty.Volume ? options.Volume
        : property == WellProperty.Service ? options.Service
        : property == WellProperty.RefillDays ? options.RefillDays
        : property == WellProperty.FirstDay ? 1
        : null;

    public static bool IsIncomplete(SheetRow row, WellColumns columns, TableOptions options) =>
        columns.CellOf(row, WellProperty.Id) is { IsBlank: true } or { IsError: true }
        || Used(columns)
            .Any(property =>
                columns.CellOf(row, property) is var cell
                && (cell.IsError || (IsMissing(cell) && StandIn(property, options) is null))
                && (options.Matrix is null || !property.IsCoordinate)
            );

    public Well ReadWell(SheetRow row)
    {
        var id = columns.CellOf(row, WellProperty.Id);
        if (id.IsBlank || id.IsError)
            Lack(row, WellProperty.Id);

        var position = ReadPosition(row);
        return new Well(
            id.Shown,
            Read(row, WellProperty.Volume, 0),
            Read(row, WellProperty.Service, 0),
            (int)Read(row, WellProperty.RefillDays, 0, int.MaxValue)
        )
        {
            FirstDay = (int)Read(row, WellProperty.FirstDay, 1, int.MaxValue),
            Position = position,
        };
    }

    /// <summary>With a matrix, positions are only drawn, so a well may lack one.</summary>
    public Position? ReadPosition(SheetRow row)
    {
        if (
            columns.Coordinates is not [var x, var y]
            || (
                options.Matrix is not null
                && columns.Coordinates.Select(each => columns.CellOf(row, each)).Any(cell => IsMissing(cell) || cell.IsError)
            )
        )
            return null;

        var (mostX, mostY) = columns.IsGeographic ? (180, 90) : (Limits.Magnitude, Limits.Magnitude);
        return new Position(Read(row, x, -mostX, mostX), Read(row, y, -mostY, mostY));
    }

    public double? VolumeOf(SheetRow row) =>
        numbers.TryGetValue(WellProperty.Volume, out var reader) && reader.TryRead(columns.CellOf(row, WellProperty.Volume), out var volume) is null
            ? volume
            : null;

    public void Fault(SheetRow row, WellProperty property, string cause) =>
        Faults.Add(Documents.Sheets.Faults.At(row, columns[property]!.Index, columns[property]!.Header, cause));

    private double Read(SheetRow row, WellProperty property, double least, double most = Limits.Magnitude)
    {
        // A failed formula is not a blank: its author meant there to be a value.
        var cell = columns.CellOf(row, property);
        var isFailed = cell.IsError || (property == WellProperty.FirstDay && cell.Text.StartsWith('#'));
        if (IsMissing(cell) || isFailed)
        {
            if (isFailed || StandIn(property, options) is null)
                Lack(row, property);
            return StandIn(property, options) ?? 0;
        }

        var fault = TryRead(cell, property, out var value) ?? OutOfRange(cell.Text, property, value, least, most);
        if (fault is not null)
            Fault(row, property, fault);
        return fault is not null ? 0
            : property.Quantity == Quantity.Days ? Math.Round(value)
            : value;
    }

    private static string? OutOfRange(string text, WellProperty property, double value, double least, double most) =>
        property.Quantity == Quantity.Degrees && Math.Abs(value) > most
            ? Invariant($"{text} is no {property.Name}, which lies between {least} and {most}")
        : value < least ? Invariant($"{text} is {(least == 0 ? "negative" : $"less than {least}")}")
        : value > most ? Invariant($"{text} is past the limit of {most}")
        : property.Quantity == Quantity.Days && Math.Abs(value - Math.Round(value)) > 1e-9 ? $"{text} is not a whole number of days"
        : null;

    private string? TryRead(SheetCell cell, WellProperty property, out double value)
    {
        var column = columns[property]!;
        if (property.Quantity != Quantity.Degrees)
            return numbers[property].TryRead(NumberReader.InUnit(cell, column.Unit), property.Quantity, column.Factor, out value);

        // A workbook's format may add the hemisphere.
        var isLatitude = property == WellProperty.Latitude;
        var fault = Angle.TryRead(cell.Text, isLatitude, out value);
        var isShownBackwards = cell.IsFormatted && Angle.TryRead(cell.Shown, isLatitude, out var shown) is null && shown < 0;
        if (isShownBackwards || (column.CountsBackwards && !cell.Text.Any(char.IsLetter)))
            value = -Math.Abs(value);
        return fault;
    }

    private void Lack(SheetRow row, WellProperty property)
    {
        var cell = columns.CellOf(row, property);
        Fault(
            row,
            property,
            cell.IsBlank ? "is blank"
                : cell.Text.StartsWith('#') ? $"holds the error {cell.Text}"
                : cell.IsError ? $"holds {cell.Text}; open the workbook in a spreadsheet and save it"
                : $"\"{cell.Text}\" is not a number"
        );
    }
}
