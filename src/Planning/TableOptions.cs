using PrpUmp.Problem;

namespace PrpUmp.Planning;

/// <summary>What turns a table of wells into an instance. Each member is the command-line option of the same name, and messages name it so.</summary>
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

    /// <summary>Headers that are not recognised by themselves, each as in <c>volume=oil_bbl</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The minutes at each well for which the table gives none.</summary>
    public double? Service { get; init; }

    /// <summary>The whole days between two visits, for each well for which the table gives none.</summary>
    public int? RefillDays { get; init; }

    /// <summary>Where routes start and end if no row says so: <c>latitude,longitude</c>, or <c>x,y</c> in the table's own unit.</summary>
    public string? Depot { get; init; }

    /// <summary>The driving speed in km/h. By default it is 30.</summary>
    public double? Speed { get; init; }

    /// <summary>Road distance over straight-line distance. By default it is 1.</summary>
    public double? Detour { get; init; }

    /// <summary>The path of a table of road times, which replaces <see cref="Speed"/> and <see cref="Detour"/>.</summary>
    public string? Matrix { get; init; }

    /// <summary>A point or a comma, where a number such as 1.234 could be read both ways.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The worksheet's name, where several hold wells.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether rows with blank cells are left out, and not refused.</summary>
    public bool SkipIncomplete { get; init; }

    /// <summary>Told of everything that was left out or assumed. By default, standard error.</summary>
    public Action<string> Log { get; init; } = line => Console.Error.WriteLine(line);

    internal bool OverridesInstance => (Days, Vehicles, Shift, AllowIdle) is not (null, null, null, null);

    /// <summary>The first option that is set and means nothing without a table.</summary>
    internal string? TableOnlyFlag =>
        new (string Flag, bool IsSet)[]
        {
            ("--column", Columns.Count > 0),
            ("--service", Service is not null),
            ("--refill-days", RefillDays is not null),
            ("--depot", Depot is not null),
            ("--speed", Speed is not null),
            ("--detour", Detour is not null),
            ("--matrix", Matrix is not null),
            ("--decimal", DecimalMark is not null),
            ("--sheet", Sheet is not null),
            ("--skip-incomplete", SkipIncomplete),
        }
            .FirstOrDefault(option => option.IsSet)
            .Flag;

    internal Instance ApplyTo(Instance read) =>
        OverridesInstance
            ? new Instance(
                read.Name,
                Days ?? read.Days,
                Vehicles ?? read.Vehicles,
                Shift ?? read.Shift,
                read.Wells,
                read.Travel,
                read.Depot,
                AllowIdle ?? read.AllowIdle,
                read.EndDepot
            )
            : read;
}
