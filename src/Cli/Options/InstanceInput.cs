using System.CommandLine;
using System.Globalization;
using PrpUmp.Problem;

namespace PrpUmp.Cli;

/// <summary>The options that every command with an instance shares, and how such a command reads its instances.</summary>
internal sealed class InstanceInput
{
    private static readonly string[] InstanceEndings = [".json", ".txt"];
    private static readonly string[] TableEndings = [".csv", ".tsv", ".xlsx"];

    private readonly Terminal terminal;
    private readonly Option<long?> days = Flags.Whole(
        "--days",
        "Days to plan. Needed with a table; overrides an instance file.",
        most: Limits.Days
    );
    private readonly Option<long?> vehicles = Flags.Whole("--vehicles", "Likewise.", most: Limits.Vehicles);
    private readonly Option<double?> shift = Flags.Minutes(
        "--shift",
        "Likewise: the longest a route may take, such as 480 or 8:00.",
        mayBeZero: false
    );
    private readonly Option<bool> allowIdle = Flags.Switch("--allow-idle", "Let vehicles rest. The default for a table.");
    private readonly Option<bool> noIdle = Flags.Switch("--no-idle", "Every vehicle must visit a well every day.");
    private readonly Option<string[]> columns = new("--column")
    {
        HelpName = "FIELD=HEADER",
        Description = "Table: the header that holds a field, such as volume=oil_bbl. Repeatable.",
    };
    private readonly Option<double?> service = Flags.Minutes(
        "--service",
        "Table: time at each well, if no column gives it.",
        mayBeZero: true
    );
    private readonly Option<long?> refillDays = Flags.Whole(
        "--refill-days",
        "Table: whole days between two visits, if no column gives them.",
        0,
        int.MaxValue
    );
    private readonly Option<string?> depot = Flags.Text(
        "--depot",
        "A,B",
        "Table: the depot's latitude,longitude or x,y, if no row is named depot or ETO."
    );
    private readonly Option<double?> speed = Flags.Positive(
        "--speed",
        "KMH",
        $"Table: driving speed. Default: {TableOptions.DefaultSpeedKmh}."
    );
    private readonly Option<double?> detour = Flags.Positive(
        "--detour",
        "FACTOR",
        "Table: road distance over straight-line distance. Default: 1."
    );
    private readonly Option<string?> matrix = Flags.Text(
        "--matrix",
        "FILE",
        "Table: road times between the depot and the wells, labelled by id."
    );
    private readonly Option<string?> decimalMark = Flags
        .Text("--decimal", "MARK", "Table: point or comma, where 1.234 could be read both ways.")
        .AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string?> sheet = Flags.Text("--sheet", "NAME", "Table: the worksheet, where several hold wells.");
    private readonly Option<bool> skipIncomplete = Flags.Switch("--skip-incomplete", "Table: leave out rows with blank cells.");

    public InstanceInput(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        foreach (var option in OverrideFlags.Concat(TableFlags))
            command.Add(option);
    }

    private Option[] OverrideFlags => [days, vehicles, shift, allowIdle, noIdle];

    private Option[] TableFlags => [columns, service, refillDays, depot, speed, detour, matrix, decimalMark, sheet, skipIncomplete];

    public static Argument<string> Argument() =>
        new("INSTANCE") { Description = "An instance file, a team orienteering file, or a table of wells (CSV, TSV or xlsx)." };

    public Overrides OverridesIn(ParseResult arguments) =>
        arguments.GetValue(allowIdle) && arguments.GetValue(noIdle)
            ? throw new InputException("--allow-idle and --no-idle contradict each other")
            : new Overrides(
                (int?)arguments.GetValue(days),
                (int?)arguments.GetValue(vehicles),
                arguments.GetValue(shift),
                arguments.GetValue(allowIdle) ? true
                    : arguments.GetValue(noIdle) ? false
                    : null
            );

    /// <summary>The files that an instance is read from.</summary>
    public string?[] Files(ParseResult arguments, string? path) => [path, arguments.GetValue(matrix)];

    public Instance Read(ParseResult arguments, string path)
    {
        var overrides = OverridesIn(arguments);
        var options = TableOptionsIn(arguments);
        return TextFile.ReadWithinLimits(path, ReadFrom);

        Instance ReadFrom(byte[] bytes, bool isTrial)
        {
            if (InstanceFile.ReadUnlessTable(path, bytes) is not { } instance)
                return WellTable.Read(
                    Sheet.In(path, bytes),
                    overrides,
                    options,
                    isTrial ? _ => { }
                : note => terminal.Warn($"{path}: {note}")
                );

            return Flags.FirstGiven(arguments, TableFlags) is { } stray
                ? throw new InputException($"{path}: {stray} applies to a table of wells, and this is an instance file")
                : InstanceFile.Naming(path, () => overrides.ApplyTo(instance));
        }
    }

    /// <summary>A file, or a folder's instances in order of name. Tables in a folder that do not list wells are passed over.</summary>
    public List<Instance> ReadAll(ParseResult arguments, string path)
    {
        if (File.Exists(path))
            return [Read(arguments, path)];
        if (!Directory.Exists(path))
            throw new InputException($"{path}: there is no such file or folder");

        bool IsInstance(string file) =>
            Path.GetFileName(file) is not (['.', ..] or ['~', '$', ..])
            && Path.GetExtension(file).ToLowerInvariant() is var ending
            && (InstanceEndings.Contains(ending) || (TableEndings.Contains(ending) && WellTable.IsOne(file, TableOptionsIn(arguments))));
        List<Instance> instances =
        [
            .. Directory.EnumerateFiles(path).Where(IsInstance).Order(StringComparer.Ordinal).Select(file => Read(arguments, file)),
        ];
        return instances.Count > 0
            ? instances
            : throw new InputException($"{path}: the folder has no instance files (.json, .txt) and no tables of wells");
    }

    /// <summary>The user's instances if a path is given, and otherwise built-in ones, which the overrides apply to as well.</summary>
    public List<Instance> ReadAllOr(ParseResult arguments, string? path, IEnumerable<FieldRecipe> builtIn) =>
        path is not null ? ReadAll(arguments, path)
        : Flags.FirstGiven(arguments, TableFlags) is { } stray
            ? throw new InputException($"{stray} applies to a table of wells, and none is given")
        : [.. builtIn.Select(FieldGenerator.Generate).Select(OverridesIn(arguments).ApplyTo)];

    private static (string, string) ReadMapping(string text) =>
        text.Split('=', 2) is [var name, [_, ..] header]
        && WellProperty.All.FirstOrDefault(property => property.Rank(Header.Of(name)) < 2) is { } known
            ? (known.Name, header.Trim())
            : throw new InputException(
                $"--column needs FIELD=HEADER, with a field among {string.Join(", ", WellProperty.All.Select(property => property.Name))}; not \"{text}\""
            );

    private static (double, double) ReadDepot(string text) =>
        text.Split(',')
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)
            .ToList()
            is [var a, var b]
        && double.IsFinite(a + b)
            ? (a, b)
            : throw new InputException($"--depot needs two numbers with decimal points, such as --depot=-5.14,-36.57, not \"{text}\"");

    private TableOptions TableOptionsIn(ParseResult arguments) =>
        arguments.GetValue(matrix) is not null && Flags.FirstGiven(arguments, [speed, detour]) is { } clash
            ? throw new InputException($"{clash} cannot be combined with --matrix, which gives the travel times")
            : new TableOptions
            {
                Columns = [.. (arguments.GetValue(columns) ?? []).Select(ReadMapping)],
                Service = arguments.GetValue(service),
                RefillDays = (int?)arguments.GetValue(refillDays),
                Depot = arguments.GetValue(depot) is { } place ? ReadDepot(place) : null,
                Speed = arguments.GetValue(speed),
                Detour = arguments.GetValue(detour),
                Matrix = arguments.GetValue(matrix),
                DecimalMark = arguments.GetValue(decimalMark) switch
                {
                    "point" => '.',
                    "comma" => ',',
                    _ => null,
                },
                Sheet = arguments.GetValue(sheet),
                SkipIncomplete = arguments.GetValue(skipIncomplete),
            };
}
