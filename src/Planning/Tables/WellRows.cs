using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Reads the rows under a header as wells and a depot, noting every fault on the way.</summary>
internal sealed class WellRows
{
    private static readonly string[] TotalsLabels =
    [
        "total",
        "totals",
        "totais",
        "subtotal",
        "grandtotal",
        "totalgeral",
        "sum",
        "soma",
        "average",
        "avg",
        "mean",
        "media",
    ];

    /// <summary>What spreadsheets and their users put in a cell that has no value.</summary>
    private static readonly string[] NoValue = ["", "-", "–", "—", "n/a", "#n/a", "#na", "na", "n/d", "#n/d", "null"];

    private readonly WellColumns columns;
    private readonly TableOptions options;
    private readonly Faults faults;
    private readonly Dictionary<WellProperty, NumberReader> numbers = [];
    private readonly Dictionary<string, int> rowOf = [];
    private int blanks;

    public WellRows(WellColumns columns, TableOptions options, Action<string> note)
    {
        this.columns = columns;
        this.options = options;
        faults = new Faults(columns.Sheet.Path);
        var rows = DataRows();
        var used = WellProperty.All.Skip(1).Where(property => columns[property] is not null).ToList();
        var table = rows.SelectMany(row => used.Select(property => CellOf(row, property)));
        foreach (var property in used)
            numbers[property] = new NumberReader(
                rows.Select(row => CellOf(row, property)),
                table,
                columns.Sheet.Separator,
                options.DecimalMark
            );

        // A table may close with several rows of totals.
        var firstOfLast = rows.AsEnumerable().Reverse().TakeWhile(row => IsTotals(row, isLast: true)).LastOrDefault()?.Number;
        var hasTrailingCommas = rows.TrueForAll(row => row.Cells.Length > columns.Row.Cells.Length);
        var skipped = 0;
        foreach (var row in rows)
        {
            if (IsTotals(row, isLast: row.Number >= firstOfLast))
                note($"row {row.Number} is taken as a row of totals and left out");
            else if (IsSplit(row, hasTrailingCommas))
                faults.Add(
                    $"row {row.Number}: has more cells than there are headers; a decimal comma in a comma-separated file needs quotes"
                );
            else if (ReferenceEquals(row, rows[0]) && used.Exists(property => Units.IsKnown(Header.Fold(CellOf(row, property).Text))))
                faults.Add($"row {row.Number}: looks like a row of units; move each into its header, as in \"service (h)\"");
            else if (IsDepot(CellOf(row, WellProperty.Id).Text))
                ReadDepot(row);
            else if (options.SkipIncomplete && IsIncomplete(row))
                skipped++;
            else
                ReadWell(row);
        }

        var timed = rows.Select(row => CellOf(row, WellProperty.Service).Text).FirstOrDefault(text => text.Contains(':') && text[0] != '0');
        if (timed is not null && Header.Of(columns[WellProperty.Service]!.Header).Unit is ['m' or 's', ..])
            note($"service times such as {timed} are read as hours:minutes");
        if (skipped > 0)
            note($"left out {skipped} {(skipped == 1 ? "row" : "rows")} with blank cells and kept {Wells.Count}");
        if (Wells.Count > Limits.Wells)
            throw TooMany();
        if (Wells.Count == 0 && faults.Count == 0)
            faults.Add($"there are no wells under the headers in row {columns.Row.Number}");
        faults.ThrowIfAny(blanks > 0 && !options.SkipIncomplete ? "--skip-incomplete leaves out the wells with blank cells." : null);
    }

    public List<Well> Wells { get; } = [];

    public Position? Depot { get; private set; }

    public static bool IsDepot(string id) => id.Length < 12 && Header.Fold(id) is "depot" or "eto" or "deposito";

    private static bool IsMissing(SheetCell cell) => NoValue.Contains(cell.Text, StringComparer.OrdinalIgnoreCase);

    // Reading stops at the limit, so a huge file is refused quickly.
    private List<SheetRow> DataRows()
    {
        var rows = new List<SheetRow>();
        var complete = 0;
        foreach (var row in columns.Sheet.Rows.Where(row => row.Number > columns.Row.Number))
        {
            rows.Add(row);
            if (!options.SkipIncomplete || !IsIncomplete(row))
                complete++;
            if (complete > Limits.Wells + Sheet.TitleRows || rows.Count > 4 * Limits.Wells)
                throw TooMany();
        }

        return rows;
    }

    private InputException TooMany() => new($"{columns.Sheet.Path}: more rows than the limit of {Limits.Wells} wells");

    private SheetCell CellOf(SheetRow row, WellProperty property) =>
        columns[property] is { } column ? row[column.Index] : new SheetCell("");

    private double? StandIn(WellProperty property) =>
        property == WellProperty.Service ? options.Service
        : property == WellProperty.RefillDays ? options.RefillDays
        : property == WellProperty.FirstDay ? 1
        : null;

    private bool IsIncomplete(SheetRow row) =>
        CellOf(row, WellProperty.Id).IsBlank
        || WellProperty
            .All.Skip(1)
            .Any(property =>
                columns[property] is not null
                && StandIn(property) is null
                && IsMissing(CellOf(row, property))
                && (options.Matrix is null || !columns.Coordinates.Contains(property))
            );

    // A split number also shifts a blank last cell past the headers.
    private bool IsSplit(SheetRow row, bool hasTrailingCommas) =>
        columns.Sheet.Separator is { } separator
        && row.Cells.Skip(columns.Row.Cells.Length).Any(cell => !cell.IsBlank || (separator == ',' && !hasTrailingCommas));

    // A well may be called Total, but it has a position; and only the last rows may sum the positions too.
    private bool IsTotals(SheetRow row, bool isLast)
    {
        static bool IsLabel(SheetCell cell) =>
            cell.Text.Length is > 2 and < 20 && char.IsLetter(cell.Text[0]) && TotalsLabels.Contains(Header.Fold(cell.Text));

        var id = CellOf(row, WellProperty.Id);
        var isPlaced = columns.Coordinates.Any(property => !CellOf(row, property).IsBlank);
        var isLabelled = IsLabel(id) || IsLabel(row[0]) || (id.IsBlank && row.Cells.Any(IsLabel));
        return isLabelled ? isLast || !isPlaced : isLast && id.IsBlank && !isPlaced;
    }

    private void ReadDepot(SheetRow row)
    {
        if (IsFirstWith("depot", row) && options.Depot is null)
            Depot = PositionOf(row);
    }

    private void ReadWell(SheetRow row)
    {
        var id = CellOf(row, WellProperty.Id).Text;
        if (id.Length == 0)
            Blank(row, WellProperty.Id);
        else
            IsFirstWith(id, row);

        var position = PositionOf(row);
        Wells.Add(
            new Well(
                id,
                Read(row, WellProperty.Volume, 0),
                Read(row, WellProperty.Service, 0),
                (int)Read(row, WellProperty.RefillDays, 0, int.MaxValue)
            )
            {
                FirstDay = (int)Read(row, WellProperty.FirstDay, 1, int.MaxValue),
                Position = position,
            }
        );
    }

    private bool IsFirstWith(string id, SheetRow row)
    {
        if (rowOf.TryAdd(id, row.Number))
            return true;
        Fault(row, WellProperty.Id, $"\"{id}\" is already in row {rowOf[id]}");
        return false;
    }

    // With a matrix, positions are only drawn, so a well may lack one.
    private Position? PositionOf(SheetRow row)
    {
        if (
            columns.Coordinates is not [var x, var y]
            || (options.Matrix is not null && (IsMissing(CellOf(row, x)) || IsMissing(CellOf(row, y))))
        )
            return null;

        var (mostX, mostY) = columns.IsGeographic ? (180, 90) : (Limits.Magnitude, Limits.Magnitude);
        return new Position(Read(row, x, -mostX, mostX), Read(row, y, -mostY, mostY));
    }

    private double Read(SheetRow row, WellProperty property, double least, double most = Limits.Magnitude)
    {
        var cell = CellOf(row, property);
        if (IsMissing(cell))
        {
            if (StandIn(property) is null)
                Blank(row, property);
            return StandIn(property) ?? 0;
        }

        var fault = numbers[property].TryRead(cell, property.Quantity, columns[property]!.Factor, out var value)
            ?? (
                property.Quantity == Quantity.Degrees && Math.Abs(value) > most
                    ? Invariant($"{cell.Text} is no {property.Name}, which lies between {least} and {most}")
                : value < least ? Invariant($"{cell.Text} is {(least == 0 ? "negative" : $"less than {least}")}")
                : value > most ? Invariant($"{cell.Text} is past the limit of {most}")
                : property.Quantity == Quantity.Days && Math.Abs(value - Math.Round(value)) > 1e-9
                    ? $"{cell.Text} is not a whole number of days"
                : null
            );
        if (fault is not null)
            Fault(row, property, fault);
        return fault is not null ? 0
            : property.Quantity == Quantity.Days ? Math.Round(value)
            : value;
    }

    private void Blank(SheetRow row, WellProperty property)
    {
        blanks++;
        Fault(row, property, CellOf(row, property) is { IsBlank: false } cell ? $"\"{cell.Text}\" is not a number" : "is blank");
    }

    private void Fault(SheetRow row, WellProperty property, string cause) =>
        faults.Add(row, columns[property]!.Index, columns[property]!.Header, cause);
}
