using System.Globalization;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Roads;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning;

/// <summary>Turns a planner's table of wells, with the options that complete it, into an instance.</summary>
internal sealed class TableReader(TableOptions options)
{
    private const int MostSheetsNamed = 5;
    private readonly Choices choices = new(options);

    /// <summary>What the table said of last visits and due dates, by well. The instance does not have them yet.</summary>
    public Dictionary<string, WellDates> Dates { get; private set; } = [];

    /// <param name="warn">Told of everything that was left out, assumed or doubted.</param>
    /// <param name="understood">What was made of the table, and then those warnings.</param>
    public Instance Read(string path, byte[] bytes, Action<string> warn, out List<string> understood)
    {
        var sheets = choices.SheetsOf(path, bytes);
        var reading = new Reading(warn);
        var columns = new WellColumns(Choose(sheets), choices);
        var rows = new WellRows(columns, choices, reading);
        var depot = choices.DepotPlace is { } given ? DepotAt(given, columns) : rows.Depot;
        RequireTheRest(columns, rows, depot);
        NoteAssumptions(columns, reading);
        new PositionChecks(columns, rows, depot, options.Matrix is not null, reading).Run();

        var roads = options.Matrix is null
            ? null
            : new RoadTimes(
                choices,
                rows,
                [depot, .. rows.Wells.Select(well => well.Position)],
                new Ground(columns.IsGeographic),
                columns.Top.Sheet,
                reading
            );
        var (travel, sentence) = roads is null
            ? StraightLines(columns)
            : (new MatrixTravel(roads.Minutes) { OnGlobe = columns.IsGeographic }, roads.Sentence);
        var instance = InstanceFile.Naming(path, () =>
            new Instance(
                Path.GetFileNameWithoutExtension(path),
                options.Days!.Value,
                options.Vehicles!.Value,
                options.Shift!.Value,
                roads?.Wells ?? rows.Wells,
                travel,
                depot,
                options.AllowIdle ?? true
            )
        );
        if (roads?.DoubtsUnit != true)
            ReachCheck.Run(instance, columns, choices, reading);
        reading.StopIfInDoubt();

        // These go on a page that is handed around, so they name files without their folders.
        string Local(string text) =>
            options.Matrix is { Length: > 0 } matrix ? text.Replace(matrix, Path.GetFileName(matrix), StringComparison.Ordinal) : text;
        understood =
        [
            .. Understanding.Of(instance, columns, options, reading, sentence),
            .. new[] { rows.Dates.Sentence, rows.Unread }.OfType<string>(),
            .. reading.Warnings.Select(warning => $"{WellTable.WarningMark}{Local(warning)}."),
        ];
        Dates = rows.Dates.Known;
        return instance;
    }

    public bool HoldsWells(string path) =>
        choices.SheetsOf(path).Exists(sheet => !sheet.IsHidden && HeaderRow.Find(sheet, choices) is { IsPlausible: true });

    private static Position? DepotAt((string A, string B) given, WellColumns columns)
    {
        InputException Fault(string what) => new($"--depot={given.A},{given.B} is no {what}");
        double Degrees(string text, bool isLatitude) =>
            Angle.TryRead(text, isLatitude, out var value) is null && Math.Abs(value) <= (isLatitude ? 90 : 180)
                ? value
                : throw Fault("latitude and longitude");
        double Length(string text, WellProperty property) =>
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? value * columns[property]!.Factor
                : throw Fault("x and y");

        return columns.Coordinates is not [var x, var y] ? null
            : columns.IsGeographic ? new Position(Degrees(given.B, isLatitude: false), Degrees(given.A, isLatitude: true))
            : new Position(Length(given.A, x), Length(given.B, y));
    }

    private static string DepotAdvice(WellColumns columns, WellRows rows) =>
        $"name its row with {rows.DepotFlag}, "
        + $"give its place with --depot={(columns.IsGeographic ? "LATITUDE,LONGITUDE" : "X,Y")}, or add a row with the id depot";

    private HeaderRow Choose(List<Sheet> sheets)
    {
        var path = sheets[0].Path;
        var candidates = options.Sheet is { } name ? [SheetFile.Named(sheets, name)] : sheets.FindAll(sheet => !sheet.IsHidden);
        var tops = candidates.Select(sheet => HeaderRow.Find(sheet, choices)).OfType<HeaderRow>().ToList();
        var plausible = tops.FindAll(top => top.IsPlausible);

        // A list of road times may have a column of ids too, but it has no volumes.
        if (plausible.Exists(top => top.Has(WellProperty.Volume)))
            plausible.RemoveAll(top => !top.Has(WellProperty.Volume));
        return plausible switch
        {
            [var only] => only,
            [] => tops.FirstOrDefault()
                ?? throw new InputException(
                    $"{path}: {(candidates.Count == 0 ? "every sheet is hidden; read one with --sheet NAME" : "the table is empty")}"
                ),
            _ => throw new InputException(
                $"{path}: several sheets hold wells; "
                    + $"choose with {string.Join(" or ", plausible.Take(MostSheetsNamed).Select(top => Flag.Of("--sheet", top.Sheet.Name)))}"
            ),
        };
    }

    private void RequireTheRest(WellColumns columns, WellRows rows, Position? depot)
    {
        var faults = new Faults(columns.Top.Sheet.Path);
        if (options.Matrix is null && choices.DepotId is { } id && !rows.HasNamedDepot)
        {
            var way =
                rows.FlagForIdsLike(id) is { } other ? $"another column has it, so add {other}"
                : Spelling.Nearest(id, rows.Wells.Select(well => well.Id)) is { } meant ? $"perhaps {Flag.Of("--depot", meant)}"
                : DepotAdvice(columns, rows);
            faults.Add($"--depot: no row has the id \"{id}\" under \"{columns[WellProperty.Id]!.Header}\"; {way}");
        }
        else if (options.Matrix is null && depot is null)
        {
            faults.Add($"no depot: {DepotAdvice(columns, rows)}");
        }

        if (options.Matrix is not null && rows.Wells.Count > Limits.MatrixWells)
            faults.Add($"more than the limit of {Limits.MatrixWells} wells with a matrix; pick some with --where");
        string?[] unset =
        [
            options.Days is null ? "--days 7" : null,
            options.Vehicles is null ? "--vehicles 2" : null,
            options.Shift is null ? "--shift 8:00" : null,
        ];
        if (unset.Any(flag => flag is not null))
            faults.Add($"a table of wells also needs the fleet and the horizon, as in {string.Join(' ', unset.OfType<string>())}");
        faults.ThrowIfAny();
    }

    private void NoteAssumptions(WellColumns columns, Reading reading)
    {
        if (options.Volume is not null && columns[WellProperty.Volume] is { } volume)
            reading.Warn($"column \"{volume.Header}\" is used; --volume fills only its blank cells");
        if (options.Service is not null && columns[WellProperty.Service] is { } service)
            reading.Warn($"column \"{service.Header}\" is used; --service fills only its blank cells");
        if (options.RefillDays is not null && columns[WellProperty.RefillDays] is { } refill)
            reading.Warn($"column \"{refill.Header}\" is used; --refill-days fills only its blank cells");
        if (options.Speed is null && options.Matrix is null)
            reading.Warn($"assuming {TableOptions.DefaultSpeedKmh} km/h; set it with --speed");
    }

    private (Travel Travel, string Sentence) StraightLines(WellColumns columns)
    {
        var speed = options.Speed ?? TableOptions.DefaultSpeedKmh;
        var detour = options.Detour ?? 1;
        return (
            columns.IsGeographic ? new GeographicTravel(speed, detour) : new EuclideanTravel(60 * detour / speed),
            Invariant($"Travel follows straight lines{(detour == 1 ? "" : Invariant($" times {detour}"))}, at {speed:0.##} km/h.")
        );
    }
}
