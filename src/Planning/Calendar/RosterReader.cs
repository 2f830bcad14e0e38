using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Calendar;

/// <summary>
/// Reads a roster in any of three layouts: a row for each vehicle with a column for each day, the same turned round, or a list
/// with a row for each vehicle and day.
/// </summary>
internal sealed class RosterReader
{
    private const int MostRows = 50_000;
    private const int MostColumns = 1000;

    private static readonly HashSet<string> VehicleHeaders = Words(
        "vehicle vehicles truck trucks unit units crew crews rig name vehiclename truckname veiculo veiculos caminhao unidade equipe sonda nome ump "
            + "vehiculo vehiculos camion unidad equipo cuadrilla nombre"
    );
    private static readonly HashSet<string> DayHeaders = Words(
        "day days date dates weekday when from dia dias data datas diadasemana de desde fecha fechas"
    );
    private static readonly HashSet<string> UntilHeaders = Words("to until ate hasta");
    private static readonly HashSet<string> HoursHeaders = Words("hours minutes shift horas minutos turno jornada horario");
    private static readonly HashSet<string> StartHeaders = Words("start begin inicio entrada");
    private static readonly HashSet<string> EndHeaders = Words("end finish fim fin saida salida termino");
    private static readonly HashSet<string> SheetNames = Words("roster rota escala turnos shifts");
    private static readonly HashSet<string> Everyone = Words("all everyone everybody allvehicles alltrucks fleet todos todas frota flota");

    private readonly Sheet sheet;
    private readonly List<SheetRow> rows;
    private readonly DateReader dates;
    private readonly DayListReader days;
    private readonly NumberReader numbers;
    private readonly Faults faults;
    private readonly TableOptions options;
    private readonly Reading reading;
    private readonly List<string> names = [];
    private readonly List<RosterEntry> entries = [];
    private string? unread;

    private RosterReader(Sheet sheet, TableOptions options, Action<string> warn)
    {
        this.sheet = sheet;
        this.options = options;
        reading = new Reading(warn);
        rows =
        [
            .. sheet
                .Rows.Where(row => !(row.IsHidden && options.SkipHidden))
                .Take(MostRows + 1)
                .Select(row => row.Cells.Length > MostColumns ? row with { Cells = row.Cells[..MostColumns] } : row),
        ];
        var cells = rows.SelectMany(row => row.Cells);
        dates = new DateReader(cells.Select(cell => cell.Text), options.IsDayFirst, options.StartDate);
        days = new DayListReader(dates, takesNumbers: true);
        numbers = new NumberReader(cells, [], sheet.Separator, null);
        faults = new Faults(sheet.Place);
    }

    /// <summary>Reads the first sheet that is laid out as a roster, beginning with any that is called one.</summary>
    /// <exception cref="InputException">None is, or it has faults.</exception>
    public static Roster Read(string path, TableOptions options, Action<string> warn)
    {
        var choices = new Choices(options);
        bool HoldsWells(Sheet sheet) =>
            HeaderRow.Find(sheet, choices) is { IsPlausible: true } top
            && (top.Has(WellProperty.Volume) || WellProperty.Basic.Any(property => property.IsCoordinate && top.Has(property)));
        return choices
                .SheetsOf(path)
                .Where(sheet => !sheet.IsHidden && !HoldsWells(sheet))
                .OrderByDescending(sheet => Header.Words(sheet.Name).Exists(SheetNames.Contains))
                .Select(sheet => new RosterReader(sheet, options, warn).Read())
                .FirstOrDefault(roster => roster is not null)
            ?? throw new InputException(
                $"{path}: this is no roster; it needs the headers vehicle, mon, tue and so on, or else vehicle, date and hours, "
                    + "with a row such as \"Truck 1, 8, 8\" under them"
            );
    }

    private static HashSet<string> Words(string text) => [.. text.Split(' ')];

    private static int Find(SheetRow top, HashSet<string> headers) =>
        Array.FindIndex(top.Cells, cell => headers.Contains(Header.Of(cell.Text).Key) || headers.Contains(Header.Fold(cell.Text)));

    private static IEnumerable<int> DayColumns(SheetRow top) =>
        Enumerable.Range(0, top.Cells.Length).Where(column => DayHeaders.Contains(Header.Of(top[column].Text).Key));

    // A bare number counts hours, unless its header says otherwise. "Seg" may be a Monday, so a unit stands in brackets or is minutes.
    private static double FactorOf(string header) =>
        header.Contains('(') && Header.Of(header).Unit is var unit && Units.QuantityOf(unit) == Quantity.Minutes
            ? Units.Factor(unit, Quantity.Minutes)!.Value
        : Header.Words(header) is [.., "min" or "mins" or "minutes" or "minutos"] ? 1
        : 60;

    private Roster? Read()
    {
        foreach (var (i, top) in rows.Take(Sheet.TitleRows).Index())
        {
            var headers = DayNames.WithInitialsSpelt([.. top.Cells.Select(cell => cell.Text)]);
            if (
                !ReadUnder(
                    top with
                    {
                        Cells = [.. top.Cells.Zip(headers, (cell, text) => text == cell.Text ? cell : SheetCell.Of(text))],
                    },
                    rows[(i + 1)..]
                )
            )
                continue;
            if (rows.Count > MostRows)
                faults.Add($"more than the limit of {MostRows} rows");
            if (faults.Count == 0 && (names.Count == 0 || entries.Count == 0))
                faults.Add($"no named vehicle has any hours under the headers in row {top.Number}");
            if (names.Count > Limits.Vehicles)
                faults.Add($"more than the limit of {Limits.Vehicles} vehicles");
            faults.ThrowIfAny();
            reading.DoubtHidden(sheet.Place, options, [.. rows[(i + 1)..].Where(row => row.IsHidden).Select(row => $"row {row.Number}")]);
            reading.StopIfInDoubt();
            var roster = new Roster(sheet.Path, names, entries)
            {
                Sentences = [.. new[] { $"Read the roster from {sheet.Description}.", unread }.OfType<string>()],
            };
            NoteDoubts(roster);
            return roster;
        }

        return null;
    }

    private void NoteDoubts(Roster roster)
    {
        if (dates.OrderUsed is { } order)
            reading.Warn($"its dates are read {order}");
        if (days.HasTakenNumbers && dates.Start?.Day > 1)
            reading.Warn("its bare numbers are read as days of the plan, with 1 for the start date; for days of the month, write the month too");
        foreach (var name in names.Where(name => !roster.HasUsualWeek(name)))
        {
            if (Spelling.Nearest(name, names.Where(roster.HasUsualWeek)) is { } meant)
                reading.Warn($"\"{name}\" is planned as a vehicle of its own, though it has no hours by weekday; is it \"{meant}\"?");
        }
    }

    private void NoteUnread(SheetRow top, List<SheetRow> body, IEnumerable<int> read) => unread = Reading.Unread("the roster's", top, body, read);

    /// <returns>Whether the row heads a roster.</returns>
    private bool ReadUnder(SheetRow top, List<SheetRow> body)
    {
        var (vehicle, day) = (Find(top, VehicleHeaders), Find(top, DayHeaders));
        var hours =
            Find(top, HoursHeaders) is >= 0 and var stated ? stated
            : Find(top, EndHeaders) >= 0 ? Find(top, StartHeaders)
            : -1;
        var dayColumns = Enumerable
            .Range(0, top.Cells.Length)
            .Where(column => column != Math.Max(vehicle, 0) && NamesDays(top[column]))
            .ToList();
        if (
            dayColumns.Count > 0
            && (vehicle >= 0 || (day < 0 && dayColumns.Count > 1 && dayColumns.Exists(column => !NumberReader.LooksNumeric(top[column]))))
        )
            ReadGrid(top, body, Math.Max(vehicle, 0), dayColumns, hours);
        else if (vehicle >= 0 && hours >= 0)
            ReadList(top, body, vehicle, day, hours);
        else if (vehicle < 0 && (day >= 0 || top[0].IsBlank) && body.Count > 0 && NamesDays(body[0][Math.Max(day, 0)]))
            ReadTurned(top, body, Math.Max(day, 0));
        else
            return false;
        return true;
    }

    private void ReadGrid(SheetRow top, List<SheetRow> body, int vehicle, List<int> dayColumns, int usual)
    {
        var patterns = dayColumns.ConvertAll(column => DaysIn(top, column, "", WithoutUnit(top[column].Text)));
        foreach (var row in body)
        {
            if (!TryName(row, vehicle, top[vehicle].Text, out var name))
                continue;
            if (usual >= 0 && !row[usual].IsBlank)
                Add(name, DayPattern.EveryDay, row, usual, top[usual].Text);
            foreach (var (column, pattern) in dayColumns.Zip(patterns).Where(each => usual < 0 || !row[each.First].IsBlank))
                Add(name, pattern, row, column, top[column].Text);
        }

        NoteUnread(top, body, [vehicle, usual, .. dayColumns]);
    }

    private void ReadTurned(SheetRow top, List<SheetRow> body, int day)
    {
        bool HoldsHours(int column) => body.Exists(row => !row[column].IsBlank && Hours.TryRead(row[column], numbers, 1, out _) is null);
        var patterns = body.ConvertAll(row => DaysIn(row, day, top[day].Text, row[day].Text));
        var vehicles = Enumerable.Range(0, top.Cells.Length).Where(column => column != day && HoldsHours(column)).ToList();
        NoteUnread(top, body, [day, .. vehicles]);
        foreach (var column in vehicles)
        {
            if (!TryName(top, column, "", out var name))
                continue;
            foreach (var (row, pattern) in body.Zip(patterns))
                Add(name, pattern, row, column, top[column].Text);
        }
    }

    private void ReadList(SheetRow top, List<SheetRow> body, int vehicle, int day, int hours)
    {
        foreach (var row in body)
            ReadListed(top, row, vehicle, day, hours);
        NoteUnread(
            top,
            body,
            [vehicle, hours, .. DayColumns(top), .. new[] { UntilHeaders, StartHeaders, EndHeaders }.Select(headers => Find(top, headers))]
        );
    }

    private void ReadListed(SheetRow top, SheetRow row, int vehicle, int day, int hours)
    {
        if (!TryName(row, vehicle, top[vehicle].Text, out var name))
            return;

        // A list may have a column of weekdays beside one of dates; the date then counts.
        var dayColumns = DayColumns(top).Where(column => !row[column].IsBlank);
        day = dayColumns.OrderByDescending(column => DateReader.HoldsDate(row[column].Text)).FirstOrDefault(day);
        var until = row[Find(top, UntilHeaders)];
        var pattern = row[day].IsBlank
            ? DayPattern.EveryDay
            : DaysIn(row, day, top[day].Text, until.IsBlank ? row[day].Text : $"{row[day].Text} to {until.Text}");
        var (start, end) = (row[Find(top, StartHeaders)], row[Find(top, EndHeaders)]);
        var cell =
            (row[hours].IsBlank || hours == Find(top, StartHeaders)) && !end.IsBlank
                ? SheetCell.Of($"{start.Text}-{end.Text}")
                : row[hours];
        if (cell.IsBlank)
            faults.Add(row, hours, top[hours].Text, "is blank; write the hours, or off");
        else
            Add(name, pattern, row, hours, top[hours].Text, cell, Hours.TimeOfDay(start.Text));
    }

    // A blank under a weekday is a day off. Under a date, and in the row for all vehicles, it changes nothing.
    private void Add(
        string? name,
        DayPattern? pattern,
        SheetRow row,
        int column,
        string header,
        SheetCell? given = null,
        double? start = null
    )
    {
        var cell = given ?? row[column];
        var hours = default(Hours);
        if (pattern is null || (cell.IsBlank && (name is null || pattern.Spans.Count > 0)))
            return;
        if (!cell.IsBlank && Hours.TryRead(cell, numbers, FactorOf(header), out hours) is { } fault)
            faults.Add(row, column, header, fault);
        else
            entries.Add(
                new RosterEntry(
                    name,
                    pattern,
                    hours with
                    {
                        Start = hours.Start ?? (hours.Minutes > 0 ? start : null),
                    },
                    $"row {row.Number}, column {Sheet.Letter(column)}"
                )
            );
    }

    /// <param name="name">Null if the cell stands for every vehicle.</param>
    private bool TryName(SheetRow row, int column, string header, out string? name)
    {
        var text = row[column].Shown;
        name =
            text == "*" || Everyone.Contains(Header.Fold(text))
                ? null
                : names.Find(known => known.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? text;
        if (text.Length == 0)
            faults.Add(row, column, header, "is blank; name the vehicle, or write all");
        else if (Header.Fold(text) is "total" or "totals" or "totais" or "sum" or "soma" or "suma")
            return false;
        else if (name is not null && !names.Contains(name) && names.Count <= Limits.Vehicles)
            names.Add(name);
        return text.Length > 0;
    }

    private static string WithoutUnit(string header) =>
        header.LastIndexOf('(') is > 0 and var bracket && Units.IsKnown(Header.Of(header).Unit) ? header[..bracket] : header;

    private bool NamesDays(SheetCell cell) => !cell.IsBlank && days.TryRead(WithoutUnit(cell.Text), out _) != DayListReader.NoDays;

    private DayPattern? DaysIn(SheetRow row, int column, string header, string text)
    {
        var fault = days.TryRead(text, out var pattern);
        if (fault == DateReader.NeedsStart)
            throw new InputException($"{sheet.Path}: a roster by weekday or date {fault}");
        if (fault is not null)
            faults.Add(row, column, header, $"\"{text}\" {(fault == DayListReader.NoDays ? "is no weekday and no date" : fault)}");
        return fault is null ? pattern : null;
    }
}
