using System.Globalization;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Turns a planner's table of wells, with the options that complete it, into an instance.</summary>
internal sealed class TableReader
{
    private readonly TableOptions options;
    private readonly ColumnChoice[] choices;
    private readonly (double A, double B)? givenDepot;

    /// <exception cref="InputException">An option is malformed, or contradicts another.</exception>
    public TableReader(TableOptions options)
    {
        if (options.Matrix is not null && (options.Speed ?? options.Detour) is not null)
            throw new InputException(
                $"{(options.Speed is null ? "--detour" : "--speed")} cannot be combined with --matrix, which gives the travel times"
            );
        if (options.DecimalMark is not (null or '.' or ','))
            throw new InputException("the decimal mark must be a point or a comma");
        this.options = options;
        choices = [.. options.Columns.Select(ColumnChoice.Read)];
        givenDepot = options.Depot is { } place ? ReadDepot(place) : null;
    }

    /// <param name="note">Told of everything that was left out or assumed.</param>
    public Instance Read(List<Sheet> sheets, Action<string> note)
    {
        var path = sheets[0].Path;
        var columns = Choose(sheets);
        columns.Resolve();
        foreach (var doubt in columns.Doubts())
            note(doubt);
        var rows = new WellRows(columns, options, note);
        var depot = givenDepot is { } given ? DepotAt(given, columns) : rows.Depot;

        var faults = new Faults(path);
        if (depot is null && options.Matrix is null)
            faults.Add(
                $"no depot: add a row with the id depot or ETO, or give --depot={(columns.IsGeographic ? "LATITUDE,LONGITUDE" : "X,Y")}"
            );
        if (options.Matrix is not null && rows.Wells.Count > Limits.MatrixWells)
            faults.Add($"more than the limit of {Limits.MatrixWells} wells with a matrix");
        string?[] unset =
        [
            options.Days is null ? "--days" : null,
            options.Vehicles is null ? "--vehicles" : null,
            options.Shift is null ? "--shift" : null,
        ];
        if (unset.Any(flag => flag is not null))
            faults.Add($"a table of wells also needs {string.Join(", ", unset.OfType<string>())}");
        faults.ThrowIfAny();

        if (options.Service is not null && columns[WellProperty.Service] is { } service)
            note($"column \"{service.Header}\" is used; --service fills only its blank cells");
        if (options.RefillDays is not null && columns[WellProperty.RefillDays] is { } refill)
            note($"column \"{refill.Header}\" is used; --refill-days fills only its blank cells");
        if (options.Speed is null && options.Matrix is null)
            note($"assuming {TableOptions.DefaultSpeedKmh} km/h; set it with --speed");

        var speed = options.Speed ?? TableOptions.DefaultSpeedKmh;
        var detour = options.Detour ?? 1;
        Travel travel =
            options.Matrix is { } matrix
                ? new MatrixTravel(RoadTable.Read(matrix, rows.Wells, options.DecimalMark, note)) { OnGlobe = columns.IsGeographic }
            : columns.IsGeographic ? new GeographicTravel(speed, detour)
            : new EuclideanTravel(60 * detour / speed);
        return InstanceFile.Naming(path, () =>
            new Instance(
                Path.GetFileNameWithoutExtension(path),
                options.Days!.Value,
                options.Vehicles!.Value,
                options.Shift!.Value,
                rows.Wells,
                travel,
                depot,
                options.AllowIdle ?? true
            )
        );
    }

    public bool HoldsWells(List<Sheet> sheets) =>
        sheets.Exists(sheet => WellColumns.Find(sheet, options, choices) is { IsPlausible: true });

    private static (double, double) ReadDepot(string text)
    {
        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

        return Array.ConvertAll(text.Split(','), Number) is [var a, var b] && double.IsFinite(a + b)
            ? (a, b)
            : throw new InputException($"--depot needs two numbers with decimal points, such as --depot=-5.14,-36.57, not \"{text}\"");
    }

    private WellColumns Choose(List<Sheet> sheets)
    {
        var path = sheets[0].Path;
        string Names(IEnumerable<Sheet> some) => string.Join(", ", some.Select(sheet => $"\"{sheet.Name}\""));

        var named = sheets
            .Where(sheet => options.Sheet is null || sheet.Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (named.Count == 0)
            throw new InputException(
                $"{path}: there is no sheet \"{options.Sheet}\"{(sheets[0].Separator is null ? $"; the sheets are {Names(sheets)}" : " in a text file")}"
            );

        var found = named.Select(sheet => WellColumns.Find(sheet, options, choices)).OfType<WellColumns>().ToList();
        return found.FindAll(columns => columns.IsPlausible) switch
        {
            [var only] => only,
            [] => found.FirstOrDefault() ?? throw new InputException($"{path}: the table is empty"),
            var several => throw new InputException(
                $"{path}: the sheets {Names(several.Select(columns => columns.Sheet))} all hold wells; choose one with --sheet"
            ),
        };
    }

    private static Position? DepotAt((double A, double B) given, WellColumns columns)
    {
        if (columns.Coordinates is not [var x, var y])
            return null;
        if (!columns.IsGeographic)
            return new Position(given.A * columns[x]!.Factor, given.B * columns[y]!.Factor);
        return Math.Abs(given.A) <= 90 && Math.Abs(given.B) <= 180
            ? new Position(given.B, given.A)
            : throw new InputException(Invariant($"--depot={given.A},{given.B} is no latitude and longitude"));
    }
}
