namespace PrpUmp.Problem;

/// <summary>The parts of an instance that a user may set, or override, from outside its file.</summary>
internal sealed record Overrides(int? Days, int? Vehicles, double? Shift, bool? AllowIdle)
{
    public static Overrides None { get; } = new(null, null, null, null);

    public Instance ApplyTo(Instance read) =>
        this == None
            ? read
            : new Instance(
                read.Name,
                Days ?? read.Days,
                Vehicles ?? read.Vehicles,
                Shift ?? read.Shift,
                read.Wells,
                read.Travel,
                read.Depot,
                AllowIdle ?? read.AllowIdle,
                read.EndDepot
            );
}

/// <summary>What turns a table of wells into an instance. Each member is the command-line flag of the same name.</summary>
internal sealed record TableOptions
{
    public const double DefaultSpeedKmh = 30;

    /// <summary>A property and the header that holds it.</summary>
    public IReadOnlyList<(string Property, string Header)> Columns { get; init; } = [];

    public double? Service { get; init; }

    public int? RefillDays { get; init; }

    /// <summary>Latitude and longitude, or x and y in the table's own unit.</summary>
    public (double A, double B)? Depot { get; init; }

    public double? Speed { get; init; }

    public double? Detour { get; init; }

    public string? Matrix { get; init; }

    public char? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    public bool SkipIncomplete { get; init; }
}
