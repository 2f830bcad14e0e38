namespace PrpUmp.Problem;

/// <summary>A place in the plane, or on the globe with <see cref="X"/> as longitude and <see cref="Y"/> as latitude.</summary>
public readonly record struct Position(double X, double Y);

/// <summary>A visit that a well must get on a day, and from one vehicle if that is given. Both count from 1.</summary>
public readonly record struct Pin(int Day, int? Vehicle = null);

/// <summary>
/// A well, which every visit empties. A list <em>by days</em> has figures for 1, 2, … days since its last visit. The last figure holds
/// from then on, and for a well with no known visit.
/// </summary>
/// <param name="Volume">What a visit collects. For a well with a <see cref="Fill"/>, an instance sets it to the last figure of that.</param>
/// <param name="Service">Minutes spent at the well.</param>
/// <param name="RefillDays">Whole days that must pass between two visits.</param>
public sealed record Well(string Id, double Volume, double Service, int RefillDays)
{
    private readonly ValueList<int> closedDays = ValueList<int>.Empty;
    private readonly ValueList<double> fill = ValueList<double>.Empty;
    private readonly ValueList<double> endValue = ValueList<double>.Empty;
    private readonly ValueList<Pin> pins = ValueList<Pin>.Empty;

    /// <summary>The first day, counted from 1, on which the well is ready.</summary>
    public int FirstDay { get; init; } = 1;

    /// <summary>The days, counted from 1, on which the well may not be visited.</summary>
    public IReadOnlyList<int> ClosedDays
    {
        get => closedDays;
        init => closedDays = value.Count == 0 ? ValueList<int>.Empty : new(value.Distinct().Order());
    }

    /// <summary>The well must be visited on or before this day, even if it is dry. A day past the horizon asks nothing.</summary>
    public int? DueDay { get; init; }

    /// <summary>By days, what a visit collects. It never falls. If it is empty, every visit collects the whole volume.</summary>
    public IReadOnlyList<double> Fill
    {
        get => fill;
        init => fill = value.Count == 0 ? ValueList<double>.Empty : new(value);
    }

    /// <summary>The day, 0 or earlier, of its last visit before the plan.</summary>
    public int? LastVisit { get; init; }

    /// <summary>By days, what the well is worth on the day after the plan, in the unit of the plan's value. It may be empty.</summary>
    public IReadOnlyList<double> EndValue
    {
        get => endValue;
        init => endValue = value.Count == 0 ? ValueList<double>.Empty : new(value);
    }

    /// <summary>After a visit in the plan, the next comes within this many days, unless that is past the horizon.</summary>
    public int? LongestGap { get; init; }

    /// <summary>In order of their days.</summary>
    public IReadOnlyList<Pin> Pins
    {
        get => pins;
        init => pins = value.Count == 0 ? ValueList<Pin>.Empty : new(value.Distinct().OrderBy(pin => (pin.Day, pin.Vehicle)));
    }

    /// <summary>Optional when travel is a matrix.</summary>
    public Position? Position { get; init; }

    internal bool IsClosedOn(int day) => closedDays.Count > 0 && closedDays.Items.BinarySearch(day) >= 0;

    /// <summary>The first day on which both its first day and its last visit allow another.</summary>
    internal long ReadyDay => Math.Max(FirstDay, LastVisit + 1L + RefillDays ?? 1);

    /// <summary>Whether it uses a rule of the third version of the model.</summary>
    internal bool HasValueRules => ValueRule is not null;

    /// <summary>The key of the first such rule in an instance file.</summary>
    internal string? ValueRule =>
        fill.Count > 0 ? "fill"
        : endValue.Count > 0 ? "endValue"
        : pins.Count > 0 ? "pins"
        : LongestGap is not null ? "longestGap"
        : LastVisit is not null ? "lastVisit"
        : null;

    /// <param name="days">Since its last visit; null if none is known.</param>
    internal double VolumeAfter(long? days) => fill.Count == 0 ? Volume : ByDays(fill, days);

    /// <inheritdoc cref="VolumeAfter"/>
    internal double EndValueAfter(long? days) => endValue.Count == 0 ? 0 : ByDays(endValue, days);

    private static double ByDays(ValueList<double> figures, long? days) => figures[(int)Math.Clamp(days ?? figures.Count, 1, figures.Count) - 1];
}
