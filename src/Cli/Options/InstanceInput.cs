using System.CommandLine;
using PrpUmp.Cli.Commands;
using PrpUmp.Cli.Screen;
using PrpUmp.Planning;
using PrpUmp.Planning.Calendar;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Cli.Options;

/// <summary>The options that every command with an instance shares, and how such a command reads its instances.</summary>
internal sealed class InstanceInput
{
    private static readonly string[] InstanceEndings = [".json", ".txt", ".oplib"];
    private static readonly string[] TableEndings = [".csv", ".tsv", ".xlsx", ".xls"];

    private readonly Terminal terminal;
    private readonly Option<long?> days = Flags.Whole("--days", "Days to plan.", most: Limits.Days);
    private readonly Option<long?> vehicles = Flags.Whole("--vehicles", "Vehicles in the fleet.", most: Limits.Vehicles);
    private readonly Option<double?> shift = Flags.Minutes(
        "--shift",
        "The longest a route may take, such as 480 or 8:00.",
        mayBeZero: false
    );
    private readonly Option<bool> allowIdle = Flags.Switch(
        "--allow-idle",
        "A vehicle may stay at the depot for a day. This is the default for a table."
    );
    private readonly Option<bool> noIdle = Flags.Switch("--no-idle", "Every vehicle must visit a well every day.");
    private readonly Option<string[]> columns = new("--column")
    {
        HelpName = "NAME=HEADER",
        Description = "Say which header holds a value, as in volume=oil_bbl. May be repeated.",
    };
    private readonly Option<double?> volume = Flags.NotNegative(
        "--volume",
        "VOLUME",
        "What a visit collects at each well for which the table gives nothing."
    );
    private readonly Option<double?> service = Flags.Minutes(
        "--service",
        "The time at each well for which the table gives none.",
        mayBeZero: true
    );
    private readonly Option<long?> refillDays = Flags.Whole(
        "--refill-days",
        "The whole days between two visits, for each well for which the table gives none.",
        0,
        int.MaxValue
    );
    private readonly Option<string?> depot = Flags.Text(
        "--depot",
        "ID|A,B",
        "The depot's id, or its latitude,longitude or x,y, if no row is named depot or ETO."
    );
    private readonly Option<double?> speed = Flags.Speed(
        "--speed",
        $"The driving speed in km/h, or as in 25mph. Default: {TableOptions.DefaultSpeedKmh}."
    );
    private readonly Option<double?> detour = Flags.Positive(
        "--detour",
        "FACTOR",
        "Road distance divided by straight-line distance. Default: 1."
    );
    private readonly Option<string?> matrix = Flags.Text(
        "--matrix",
        "FILE",
        "Road times or distances: a square table, a list of pairs, or the JSON reply of OSRM or Valhalla."
    );
    private readonly Option<string?> decimalMark = Flags
        .Text("--decimal", "MARK", "Say whether the decimal mark is a point or a comma, where 1.234 could be read both ways.")
        .AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string?> sheet = Flags.Text("--sheet", "NAME", "The worksheet to read, where several hold wells.");
    private readonly Option<bool> skipIncomplete = Flags.Switch("--skip-incomplete", "Leave out the rows that have blank cells.");
    private readonly Option<bool> skipFaulty = Flags.Switch("--skip-faulty", "Leave out the rows that have any fault, and list them.");
    private readonly Option<bool> skipHidden = Flags.Switch("--skip-hidden", "Leave out the rows that a workbook hides or filters out.");
    private readonly Option<bool> keepHidden = Flags.Switch("--keep-hidden", "Read those rows like any others.");
    private readonly Option<string[]> units = new("--unit")
    {
        HelpName = "NAME=UNIT",
        Description = "Give a unit that the file does not state, as in x=m (for y too), x=deg, service=h or matrix=s. May be repeated.",
    };
    private readonly Option<string[]> where = new("--where")
    {
        HelpName = "HEADER=VALUE",
        Description = "Read only the rows with this value, or with != those without it. May be repeated.",
    };
    private readonly Option<string?> encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The encoding of a text table, such as windows-1252 or gbk. Default: it is inferred."
    );
    private readonly Option<string?> separator = Flags.Text(
        "--separator",
        "MARK",
        "The mark between the columns of a text table, such as ^ or tab. Default: it is inferred."
    );
    private readonly Option<string?> matrixOrder = Flags
        .Text("--matrix-order", "ORDER", "Say whether road times with no ids are in the order of the table, or depot-first.")
        .AcceptOnlyFromAmong(Choices.TableOrder, Choices.DepotFirstOrder);
    private readonly Option<bool> transposeMatrix = Flags.Switch(
        "--transpose-matrix",
        "Take a column of the road times, and not a row, as where a vehicle leaves."
    );
    private readonly Option<bool> trustMatrix = Flags.Switch(
        "--trust-matrix",
        "Take the road times as they stand, however hard they are to believe."
    );
    private readonly Option<string?> matrixSheet = Flags.Text(
        "--matrix-sheet",
        "NAME",
        "The worksheet of the road times, where several hold some."
    );
    private readonly Option<bool> zeroIsNoRoad = Flags.Switch(
        "--zero-is-no-road",
        "Take a road time of 0 between different places as no road."
    );

    /// <param name="dispatches">Whether the command writes a dispatch sheet.</param>
    public InstanceInput(ProductCommand command, Terminal terminal, bool dispatches = false)
    {
        this.terminal = terminal;
        command.AddGroup(
            "The fleet and the horizon (a table needs the first three; each overrides an instance file)",
            days,
            vehicles,
            shift,
            allowIdle,
            noIdle
        );
        Calendar = new CalendarFlags(command, dispatches);
        command.AddGroup("Reading a table of wells", columns, units, volume, service, refillDays, depot, sheet, decimalMark, separator, encoding);
        command.AddGroup("Choosing its rows", where, skipIncomplete, skipFaulty, skipHidden, keepHidden);
        command.AddGroup("Its travel times", speed, detour, matrix, matrixSheet, matrixOrder, transposeMatrix, zeroIsNoRoad, trustMatrix);
    }

    public CalendarFlags Calendar { get; }

    public static Argument<string> Argument() =>
        new("INSTANCE")
        {
            Description = "An instance file, a team orienteering or OPLib file, or a table of wells (CSV, TSV, xlsx or xls).",
        };

    public TableOptions OptionsIn(ParseResult arguments) => Calendar.AddTo(TableOptionsIn(arguments), arguments);

    /// <summary>The files that an instance is read from.</summary>
    public string?[] Files(ParseResult arguments, string? path) => [path, arguments.GetValue(matrix), .. Calendar.Files(arguments)];

    /// <summary>The file of a plan's folder that may be both read and written. A what-if run must not overwrite the instance that it varies.</summary>
    public string[] Unchanged(ParseResult arguments) => OptionsIn(arguments).OverridesInstance ? [] : [FolderFiles.InstanceName];

    public Instance Read(ParseResult arguments, string path) => WellTable.Read(path, OptionsIn(arguments));

    public void SayWhatWasUnderstood(Week week)
    {
        foreach (var sentence in week.Dispatch.Notes.Where(note => !note.StartsWith(WellTable.WarningMark, StringComparison.Ordinal)))
            terminal.Note(sentence);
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
            && (InstanceEndings.Contains(ending) || (TableEndings.Contains(ending) && WellTable.IsOne(file, OptionsIn(arguments))));
        List<Instance> instances =
        [
            .. Directory.EnumerateFiles(path).Where(IsInstance).Order(StringComparer.Ordinal).Select(file => Read(arguments, file)),
        ];
        return instances.Count > 0
            ? instances
            : throw new InputException($"{path}: the folder has no instance files (.json, .txt, .oplib) and no tables of wells");
    }

    /// <summary>The user's instances if a path is given, and otherwise built-in ones, which the overrides apply to as well.</summary>
    public List<Instance> ReadAllOr(ParseResult arguments, string? path, IEnumerable<FieldRecipe> builtIn) =>
        path is not null ? ReadAll(arguments, path)
        : OptionsIn(arguments).TableOnlyFlag is { } stray
            ? throw new InputException($"{stray} applies to a table of wells, and none is given")
        : [.. builtIn.Select(FieldGenerator.Generate).Select(instance => Week.Apply(instance, OptionsIn(arguments)))];

    private TableOptions TableOptionsIn(ParseResult arguments) =>
        new()
        {
            Days = (int?)arguments.GetValue(days),
            Vehicles = (int?)arguments.GetValue(vehicles),
            Shift = arguments.GetValue(shift),
            AllowIdle = (arguments.GetValue(allowIdle), arguments.GetValue(noIdle)) switch
            {
                (true, true) => throw new InputException("--allow-idle and --no-idle contradict each other"),
                (false, false) => null,
                (var allows, _) => allows,
            },
            Columns = arguments.GetValue(columns) ?? [],
            Volume = arguments.GetValue(volume),
            Service = arguments.GetValue(service),
            RefillDays = (int?)arguments.GetValue(refillDays),
            Depot = arguments.GetValue(depot),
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
            SkipFaulty = arguments.GetValue(skipFaulty),
            SkipHidden = arguments.GetValue(skipHidden),
            Units = arguments.GetValue(units) ?? [],
            Where = arguments.GetValue(where) ?? [],
            Encoding = arguments.GetValue(encoding),
            MatrixSheet = arguments.GetValue(matrixSheet),
            ZeroIsNoRoad = arguments.GetValue(zeroIsNoRoad),
            KeepHidden = arguments.GetValue(keepHidden),
            Separator = arguments.GetValue(separator) switch
            {
                null => null,
                "tab" or "\\t" => '\t',
                [var mark] => mark,
                var text => throw new InputException($"--separator needs one mark such as ^, or the word tab, not \"{text}\""),
            },
            MatrixOrder = arguments.GetValue(matrixOrder),
            TransposeMatrix = arguments.GetValue(transposeMatrix),
            TrustMatrix = arguments.GetValue(trustMatrix),
            Log = terminal.Log,
        };
}
