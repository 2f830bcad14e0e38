namespace PrpUmp.Planning;

/// <summary>
/// What turns a table of wells into an instance. Each member is the command-line option of the same name, and messages name
/// it so.
/// </summary>
public sealed record TableOptions
{
    internal const double DefaultSpeedKmh = 30;

    /// <summary>The days to plan. A table needs it.</summary>
    public int? Days { get; init; }

    /// <summary>The vehicles in the fleet. A table needs it.</summary>
    public int? Vehicles { get; init; }

    /// <summary>The longest a route may take, in minutes. A table needs it.</summary>
    public double? Shift { get; init; }

    /// <summary>Whether a vehicle may stay at the depot for a day. For a table it may, unless this is false.</summary>
    public bool? AllowIdle { get; init; }

    /// <summary>The date of day 1, which weekdays and dates need.</summary>
    public DateOnly? StartDate { get; init; }

    /// <summary>The weekdays on which the fleet works, as in <c>mon-fri</c>. By default it works on all.</summary>
    public string? Workdays { get; init; }

    /// <summary>The path of a table of named vehicles with their hours by weekday or date. It stands in for the vehicles and the shift.</summary>
    public string? Roster { get; init; }

    /// <summary>The folder of an earlier plan, from whose state of the wells this one goes on. See <see cref="Week"/>.</summary>
    public string? After { get; init; }

    /// <summary>Whether a date such as 03/04 has the day first, where the table does not show it.</summary>
    public bool? IsDayFirst { get; init; }

    /// <summary>Headers that are not recognised by themselves, each as in <c>volume=oil_bbl</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Units that the file does not state, or states wrongly, each as in <c>x=m</c> or <c>matrix=s</c>.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>Conditions on the rows to read, each as in <c>status=active</c> or <c>well!=B-7</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>What a visit collects at each well for which the table gives nothing.</summary>
    public double? Volume { get; init; }

    /// <summary>The minutes at each well for which the table gives none.</summary>
    public double? Service { get; init; }

    /// <summary>The whole days between two visits, for each well for which the table gives none.</summary>
    public int? RefillDays { get; init; }

    /// <summary>
    /// Where routes start and end if no row is called depot: an id, <c>latitude,longitude</c>, or <c>x,y</c> in the table's own
    /// unit.
    /// </summary>
    public string? Depot { get; init; }

    /// <summary>The driving speed in km/h. By default it is 30.</summary>
    public double? Speed { get; init; }

    /// <summary>Road distance over straight-line distance. By default it is 1.</summary>
    public double? Detour { get; init; }

    /// <summary>The path of a file of road times, or of road distances that are driven at <see cref="Speed"/>.</summary>
    public string? Matrix { get; init; }

    /// <summary>The worksheet of the road times, where several hold some.</summary>
    public string? MatrixSheet { get; init; }

    /// <summary>Whether a road time of 0 between two different places means that there is no road.</summary>
    public bool ZeroIsNoRoad { get; init; }

    /// <summary>The order of the sites in road times that have no ids: <c>table</c> or <c>depot-first</c>.</summary>
    public string? MatrixOrder { get; init; }

    /// <summary>Whether a column of the road times, and not a row, is where a vehicle leaves.</summary>
    public bool TransposeMatrix { get; init; }

    /// <summary>Whether the road times are taken as they stand, however hard they are to believe.</summary>
    public bool TrustMatrix { get; init; }

    /// <summary>The name of the encoding of a text table, such as gbk. By default it is inferred.</summary>
    public string? Encoding { get; init; }

    /// <summary>The mark between the columns of a text table. By default it is inferred.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma, where a number such as 1.234 could be read both ways.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The worksheet's name, where several hold wells.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether rows with blank cells are left out, and not refused.</summary>
    public bool SkipIncomplete { get; init; }

    /// <summary>Whether rows with any fault are left out and listed, and not refused.</summary>
    public bool SkipFaulty { get; init; }

    /// <summary>Whether the rows that a workbook hides or filters out are left out.</summary>
    public bool SkipHidden { get; init; }

    /// <summary>Whether those rows are read like any others.</summary>
    public bool KeepHidden { get; init; }

    /// <summary>Told of everything that was left out or assumed. By default, standard error.</summary>
    public Action<string> Log { get; init; } = line => Console.Error.WriteLine(line);

    internal bool OverridesInstance =>
        (Days, Vehicles, Shift, AllowIdle, Workdays ?? Roster ?? After) is not (null, null, null, null, null);

    /// <summary>The first option that is set and means nothing without a table.</summary>
    internal string? TableOnlyFlag =>
        new (string Flag, bool IsSet)[]
        {
            ("--column", Columns.Count > 0),
            ("--volume", Volume is not null),
            ("--service", Service is not null),
            ("--refill-days", RefillDays is not null),
            ("--depot", Depot is not null),
            ("--speed", Speed is not null),
            ("--detour", Detour is not null),
            ("--matrix", Matrix is not null),
            ("--decimal", DecimalMark is not null),
            ("--sheet", Sheet is not null),
            ("--skip-incomplete", SkipIncomplete),
            ("--skip-faulty", SkipFaulty),
            ("--skip-hidden", SkipHidden && Roster is null),
            ("--unit", Units.Count > 0),
            ("--where", Where.Count > 0),
            ("--encoding", Encoding is not null && Roster is null),
            ("--separator", Separator is not null && Roster is null),
        }
            .FirstOrDefault(option => option.IsSet)
            .Flag;
}
