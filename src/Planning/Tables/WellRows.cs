using System.Text.RegularExpressions;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Reads the rows under a header as wells and a depot, noting every fault on the way.</summary>
internal sealed partial class WellRows
{
    private const int MostSkippedListed = 200;

    private readonly WellColumns columns;
    private readonly Choices choices;
    private readonly Reading reading;
    private readonly RowChoice chosen;
    private readonly WellCells cells;
    private readonly TotalsRows totals;
    private readonly Faults faults;
    private readonly Dictionary<string, SheetRow> rowOf = [];
    private readonly List<string> skipped = [];
    private SheetRow? depotRow;
    private int incomplete;
    private int faultyRows;
    private int incompleteRows;
    private bool hasFaultyDepot;
    private bool hasRepeats;

    public WellRows(WellColumns columns, Choices choices, Reading reading)
    {
        this.columns = columns;
        this.choices = choices;
        this.reading = reading;
        faults = new Faults(columns.Top.Sheet.Path);
        chosen = new RowChoice(columns, choices, IsSkippedAsIncomplete);
        cells = new WellCells(columns, choices.Options, chosen.Rows);
        totals = new TotalsRows(columns, cells, chosen.Rows);
        Dates = new DateColumns(columns.Top, choices, chosen.Rows, reading);
        PreferUniqueIds();

        var hasTrailingCommas = chosen.Rows.TrueForAll(row => row.Cells.Length > columns.Top.Row.Cells.Length);
        foreach (var row in chosen.Rows)
            Read(row, hasTrailingCommas);
        if (Wells.Count > Limits.Wells)
            throw RowChoice.TooMany(columns.Top);
        if (Wells.Count == 0 && faults.Count == 0)
            faults.Add(
                skipped is [var first, ..]
                    ? $"every row has a fault, as in {first}"
                    : $"there are no wells under the headers in row {columns.Top.Row.Number}"
            );
        faults.ThrowIfAny(Advice());
        NoteWhatWasLeftOut();
        NoteDoubts();
    }

    public List<Well> Wells { get; } = [];

    public DateColumns Dates { get; }

    public Position? Depot { get; private set; }

    /// <summary>Null if no row is the depot.</summary>
    public string? DepotId => depotRow is null ? null : IdOf(depotRow);

    /// <summary>Whether a row has the id that <c>--depot</c> gives.</summary>
    public bool HasNamedDepot => depotRow is not null && chosen.IsNamedDepot(depotRow);

    /// <summary>The ids of all rows in order, those left out included, with null for the depot's.</summary>
    public List<string?> ListedIds =>
        [.. chosen.Listed.Where(row => !totals.Contains(row)).Select(row => row.Number == depotRow?.Number ? null : IdOf(row))];

    /// <summary>The option that names the depot. It has a row's id only if that row alone yields nothing.</summary>
    public string DepotFlag => Wells.FindAll(well => well.Volume == 0) is [var dry] ? Flag.Of("--depot", dry.Id) : "--depot ID";

    /// <summary>A sentence that names the columns that played no part; null if all did.</summary>
    public string? Unread => Reading.Unread("the", columns.Top.Row, chosen.Rows, [.. columns.Read, .. Dates.Columns, .. chosen.Columns]);

    /// <summary>The option that would make another column the id, if one holds this text.</summary>
    public string? FlagForIdsLike(string text) =>
        columns
            .Top.Columns.Where(column => column != columns[WellProperty.Id]!.Index && chosen.Rows.Exists(row => row[column].Shown == text))
            .Select(column => columns.Top.ColumnFlag(WellProperty.Id, column))
            .FirstOrDefault();

    /// <summary>The option that leaves one well out.</summary>
    public string FlagWithout(Well well) => Flag.Of("--where", $"{columns.Top.NameOf(columns[WellProperty.Id]!.Index)}!={well.Id}");

    public int RowOf(Well well) => rowOf[well.Id].Number;

    private string IdOf(SheetRow row) => columns.CellOf(row, WellProperty.Id).Shown;

    private bool IsSkippedAsIncomplete(SheetRow row) =>
        choices.Options.SkipIncomplete && WellCells.IsIncomplete(row, columns, choices.Options);

    private int Repeats(int column)
    {
        var ids = chosen
            .Rows.Where(row => !chosen.IsDepot(row) && !totals.Contains(row) && !IsSkippedAsIncomplete(row))
            .Select(row => row[column].Shown)
            .ToList();
        return ids.Count - ids.Where(id => id.Length > 0).Distinct().Count();
    }

    // In a register many wells share a name. An API number has five digits at least, which no oil's gravity has before its point.
    private void PreferUniqueIds()
    {
        var current = columns[WellProperty.Id]!.Index;
        var numbers = columns.RegisterColumns.Where(column =>
            chosen.Rows.Exists(row => row[column].Shown.AsSpan().IndexOfAny('.', ',') is var point && (point < 0 ? row[column].Shown.Length : point) >= 5)
        );
        if (columns.Top.IsChosen(WellProperty.Id) || !numbers.Any() || Repeats(current) == 0)
            return;
        columns.TakeIdsFrom(numbers.Prepend(current).MinBy(Repeats));
    }

    private void Read(SheetRow row, bool hasTrailingCommas)
    {
        cells.Faults.Clear();
        if (totals.Contains(row) && !chosen.IsNamedDepot(row))
            reading.Warn($"row {row.Number} is taken as a row of totals and left out");
        else if (IsSplit(row, hasTrailingCommas))
            cells.Faults.Add(
                $"row {row.Number}: has more cells than there are headers; a decimal comma in a comma-separated file needs quotes"
            );
        else if (chosen.IsDepot(row))
            ReadDepot(row);
        else if (IsSkippedAsIncomplete(row))
            incomplete++;
        else
            ReadWell(row);

        if (cells.Faults.Count == 0)
            return;
        hasFaultyDepot |= chosen.IsDepot(row);
        faultyRows++;
        incompleteRows += WellCells.IsIncomplete(row, columns, choices.Options) ? 1 : 0;
        if (choices.Options.SkipFaulty && !chosen.IsDepot(row))
            skipped.Add(cells.Faults[0]);
        else
            cells.Faults.ForEach(faults.Add);
    }

    // A split number also shifts a blank last cell past the headers.
    private bool IsSplit(SheetRow row, bool hasTrailingCommas) =>
        columns.Top.Sheet.Separator is { } separator
        && row.Cells.Skip(columns.Top.Row.Cells.Length).Any(cell => !cell.IsBlank || (separator == ',' && !hasTrailingCommas));

    private void ReadDepot(SheetRow row)
    {
        if (!chosen.IsNamedDepot(row) && chosen.Rows.Exists(chosen.IsNamedDepot))
        {
            reading.Warn($"row {row.Number} (\"{IdOf(row)}\") is left out, since --depot names another");
        }
        else if (depotRow is not null)
        {
            cells.Fault(row, WellProperty.Id, $"\"{IdOf(row)}\" is the depot, which is already in row {depotRow.Number}");
        }
        else
        {
            depotRow = row;
            Depot = choices.DepotPlace is null ? cells.ReadPosition(row) : null;
        }
    }

    private void ReadWell(SheetRow row)
    {
        if (rowOf.TryGetValue(IdOf(row), out var earlier) && IdOf(row).Length > 0)
        {
            hasRepeats = true;
            cells.Fault(row, WellProperty.Id, $"\"{IdOf(row)}\" is already in row {earlier.Number}");
        }

        var well = Dates.Read(row, cells.ReadWell(row), cells.Faults);
        if (cells.Faults.Count == 0)
            Wells.Add(well);
        if (cells.Faults.Count == 0 || !choices.Options.SkipFaulty)
            rowOf.TryAdd(well.Id, row);
    }

    private IEnumerable<string> Advice()
    {
        var taken = WellProperty.All.Select(property => columns[property]?.Index);
        bool HoldsIds(int column) => !taken.Contains(column) && WellProperty.Id.Resembles(columns.Top.Headers[column]) && Repeats(column) == 0;
        bool TellsRepeatsApart(int column) =>
            !taken.Contains(column)
            && 2 * Repeats(column) >= Wells.Count + faultyRows
            && chosen.Rows.DistinctBy(row => (IdOf(row), row[column].Text)).Count() == chosen.Rows.Count;
        foreach (var column in hasRepeats ? columns.Top.Columns.Where(HoldsIds).Take(1) : [])
            yield return $"{columns.Top.ColumnFlag(WellProperty.Id, column)} takes the ids from a column that has no repeats.";
        foreach (var column in hasRepeats ? columns.Top.Columns.Where(TellsRepeatsApart).Take(1) : [])
            yield return "If each well has a row for each period, pick one, "
                + $"as with {Flag.Of("--where", $"{columns.Top.NameOf(column)}={chosen.Rows[^1][column].Shown}")}.";
        if (Wells.Count == 0 && columns.IsGeographic && chosen.Rows.Count > 0 && chosen.Rows.TrueForAll(FitsIfSwapped))
            yield return $"If latitude and longitude are swapped, add {SwappingFlags()}.";
        if (hasFaultyDepot || Wells.Count == 0)
            yield break;
        if (incompleteRows == faultyRows)
            yield return "--skip-incomplete leaves out the wells with blank cells.";
        yield return $"--skip-faulty leaves out the {Figures.Count(faultyRows, "row")} with a fault, and keeps {Wells.Count}.";
    }

    private bool FitsIfSwapped(SheetRow row) =>
        columns[WellProperty.Latitude]!.PlaceInPair is null
        && Angle.TryRead(columns.CellOf(row, WellProperty.Longitude).Text, isLatitude: true, out var latitude) is null
        && Math.Abs(latitude) <= 90
        && (Angle.TryRead(columns.CellOf(row, WellProperty.Latitude).Text, isLatitude: true, out var other) is not null || Math.Abs(other) > 90)
        && Angle.TryRead(columns.CellOf(row, WellProperty.Latitude).Text, isLatitude: false, out var longitude) is null
        && Math.Abs(longitude) <= 180;

    private string SwappingFlags() =>
        string.Join(
            ' ',
            columns.Coordinates.Select((property, i) => columns.Top.ColumnFlag(property, columns[columns.Coordinates[1 - i]]!.Index))
        );

    private void NoteWhatWasLeftOut()
    {
        foreach (var fault in skipped.Take(MostSkippedListed))
            reading.Warn($"left out {fault}");
        if (skipped.Count > 0)
            reading.Warn($"left out {Figures.Count(skipped.Count, "row")} with a fault and kept {Wells.Count}");
        if (incomplete > 0)
            reading.Warn($"left out {Figures.Count(incomplete, "row")} with blank cells and kept {Wells.Count}");
        if (chosen.Unwanted > 0)
            reading.LeftOut.Add($"{Figures.Count(chosen.Unwanted, "row")} by --where");
        if (chosen.HiddenLeftOut > 0)
            reading.LeftOut.Add(Figures.Count(chosen.HiddenLeftOut, "hidden row"));
    }

    private void NoteDoubts()
    {
        var place = columns.Top.Sheet.Place;
        reading.DoubtHidden(place, choices.Options, [.. Wells.Select(well => well.Id).Where(id => rowOf[id].IsHidden)]);

        var timed = chosen
            .Rows.Select(row => columns.CellOf(row, WellProperty.Service))
            .Where(cell => cell.Minutes is null)
            .Select(cell => cell.Text)
            .FirstOrDefault(text => text.Contains(':') && text[0] != '0');
        if (timed is not null && choices.UnitOf("service") is null && columns[WellProperty.Service]!.Unit is ['m' or 's', ..] and not Units.MinutesAndSeconds)
            reading.Doubt(
                place,
                $"a service time such as {timed} can be read in two ways",
                ("--unit service=min", "it is hours and minutes"),
                ("--unit service=mm:ss", "it is minutes and seconds")
            );

        if (Wells.Find(well => RoundedNumber().IsMatch(well.Id)) is { } rounded)
            reading.Warn($"an id reads \"{rounded.Id}\": a spreadsheet has probably rounded a long number; save that column as text");
    }

    [GeneratedRegex(@"^[0-9][.,][0-9]+E\+[0-9]{2}$")]
    private static partial Regex RoundedNumber();
}
