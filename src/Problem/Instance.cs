using System.Runtime.CompilerServices;

namespace PrpUmp.Problem;

/// <summary>
/// A field, a fleet and a horizon. Immutable and safe to share between threads.
/// Sites are numbered: 0 is the depot, and site <c>i</c> is <c>Wells[i - 1]</c>.
/// </summary>
public sealed class Instance
{
    /// <summary>Minutes by which a route may pass the shift, to absorb floating-point error.</summary>
    internal const double ShiftTolerance = 1e-6;

    private const double NearlyFlatRadians = 0.15;

    private readonly double[][]? matrix;

    // By day, then vehicle; null if all are alike.
    private readonly double[]? shifts;

    // Without a matrix: each site as a point in space, then the place where routes end.
    private readonly Point[] points = [];
    private readonly double minutesPerUnit;
    private readonly bool onGlobe;

    /// <param name="endDepot">Where routes end, if not at <paramref name="depot"/>, as in team orienteering.</param>
    /// <exception cref="InputException">A value is out of range or the parts do not match.</exception>
    public Instance(
        string name,
        int days,
        int vehicles,
        double shift,
        IEnumerable<Well> wells,
        Travel travel,
        Position? depot = null,
        bool allowIdle = true,
        Position? endDepot = null
    )
        : this(name, days, vehicles, (shift, null), wells, travel, depot, allowIdle, endDepot) { }

    /// <param name="shift">One number, or else a row for each day with the minutes of each vehicle.</param>
    internal Instance(
        string name,
        int days,
        int vehicles,
        (double One, double[][]? Rows) shift,
        IEnumerable<Well> wells,
        Travel travel,
        Position? depot,
        bool allowIdle,
        Position? endDepot,
        Economics? economics = null
    )
    {
        InstanceRules.EnforceFleet(days, vehicles, shift.One, shift.Rows);
        double[] listed = shift.Rows is { } rows ? [.. rows.SelectMany(row => row)] : [shift.One];
        Name = name;
        Days = days;
        Vehicles = vehicles;
        Shift = listed.Max();
        shifts = Array.TrueForAll(listed, minutes => minutes == Shift && minutes > 0) ? null : listed;
        Travel = travel;
        Depot = depot;
        EndDepot = endDepot;
        AllowIdle = allowIdle;
        Economics = economics ?? new Economics();
        Wells = Array.AsReadOnly(wells.Select(well => well.Fill is [.., var full] ? well with { Volume = full } : well).ToArray());
        HasValueRules = Economics != new Economics() || Wells.Any(well => well.HasValueRules);
        InstanceRules.EnforceField(this);

        if (travel is MatrixTravel roads)
        {
            matrix = roads.Rows;
            return;
        }

        onGlobe = travel is GeographicTravel;
        minutesPerUnit = travel is GeographicTravel globe ? globe.MinutesPerRadian : ((EuclideanTravel)travel).MinutesPerUnit;
        points = [ToPoint(depot), .. Wells.Select(well => ToPoint(well.Position)), ToPoint(endDepot ?? depot)];
    }

    public string Name { get; }

    public int Days { get; }

    public int Vehicles { get; }

    /// <summary>The longest a route may take, in minutes. Where shifts differ, it is the longest; see <see cref="ShiftOf"/>.</summary>
    public double Shift { get; }

    /// <summary>When false, every vehicle visits at least one well on every day that it is not off.</summary>
    public bool AllowIdle { get; }

    public IReadOnlyList<Well> Wells { get; }

    public Travel Travel { get; }

    public Economics Economics { get; }

    /// <summary>Whether it uses a rule of the third version of the model. Without those, a plan's value is its volume.</summary>
    internal bool HasValueRules { get; }

    /// <summary>Whether its plans state their value. A file of the third version asks for that whatever rules it uses.</summary>
    internal bool StatesValue
    {
        get => field || HasValueRules;
        init;
    }

    public Position? Depot { get; }

    public Position? EndDepot { get; }

    /// <summary>Whether other plans come before or after this one, so that it matters when the wells are next ready. Set once, as it is read.</summary>
    internal bool IsInCalendar { get; set; }

    /// <summary>Whether positions are latitudes and longitudes.</summary>
    internal bool IsOnGlobe => Travel is GeographicTravel or MatrixTravel { OnGlobe: true };

    /// <summary>Whether every vehicle has the same shift on every day, and none is off.</summary>
    internal bool HasOneShift => shifts is null;

    /// <summary>Whether some well must be visited within the horizon.</summary>
    internal bool HasDueWells => Wells.Any(well => well.DueDay <= Days);

    /// <summary>Whether some well is pinned to a day within the horizon.</summary>
    internal bool HasPins => Wells.Any(well => well.Pins is [var first, ..] && first.Day <= Days);

    /// <summary>For a method that knows only the first two versions of the model.</summary>
    internal void RefuseValueRules(string method)
    {
        if (HasValueRules)
            throw new InputException(
                $"{method} cannot take version 3 of the model, and \"{Name}\" needs it for {ValueRuleAmong(Wells) ?? "its economics"}; "
                    + "plan it with --solver search"
            );
    }

    /// <summary>Names the first rule of the third version that one of these wells uses.</summary>
    internal static string? ValueRuleAmong(IEnumerable<Well> wells) =>
        wells.FirstOrDefault(well => well.HasValueRules) is { } first ? $"the {first.ValueRule} of well \"{first.Id}\"" : null;

    /// <summary>The longest that one vehicle's route may take on one day, in minutes; 0 if it is off. Both count from 1.</summary>
    public double ShiftOf(int day, int vehicle)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(day, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(day, Days);
        ArgumentOutOfRangeException.ThrowIfLessThan(vehicle, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(vehicle, Vehicles);
        return ShiftOfRoute(((day - 1) * Vehicles) + vehicle - 1);
    }

    /// <summary>The same instance with a shift for each day and vehicle.</summary>
    /// <param name="minutes">A row for each day and a column for each vehicle. With 0, the vehicle is off.</param>
    /// <exception cref="InputException">The table has another size, or a value is out of range.</exception>
    public Instance WithShifts(double[,] minutes) =>
        new(Name, Days, Vehicles, (0, MatrixTravel.RowsOf(minutes)), Wells, Travel, Depot, AllowIdle, EndDepot, Economics)
        {
            StatesValue = StatesValue,
        };

    /// <summary>The same instance with other prices and costs.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public Instance WithEconomics(Economics economics) => With(economics: economics);

    /// <summary>Travel time between two sites; infinity where there is no road.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Minutes(int from, int to)
    {
        if (matrix is not null)
            return matrix[from][to];

        ref var a = ref points[from];
        ref var b = ref points[to == 0 ? points.Length - 1 : to];
        double x = a.X - b.X,
            y = a.Y - b.Y,
            z = a.Z - b.Z;
        var line = Math.Sqrt((x * x) + (y * y) + (z * z));
        return minutesPerUnit * (onGlobe ? 2 * Math.Asin(Math.Min(1, line / 2)) : line);
    }

    /// <summary>Whether straight lines between <see cref="OffsetOf"/>'s points give the times within a shift to a part in a thousand.</summary>
    internal bool IsNearlyFlat => matrix is null && (!onGlobe || Shift < NearlyFlatRadians * minutesPerUnit);

    /// <summary>Where a site lies in space, in minutes from the depot. The site after the last well is where routes end.</summary>
    internal (double X, double Y, double Z) OffsetOf(int site) =>
        (
            minutesPerUnit * (points[site].X - points[0].X),
            minutesPerUnit * (points[site].Y - points[0].Y),
            minutesPerUnit * (points[site].Z - points[0].Z)
        );

    /// <param name="route">Its place among all routes: by day, then vehicle, from 0.</param>
    internal double ShiftOfRoute(int route) => shifts?[route] ?? Shift;

    /// <summary>The shift of each vehicle on a day, which counts from 1.</summary>
    internal double[] ShiftsOn(int day)
    {
        var shifts = new double[Vehicles];
        for (var vehicle = 0; vehicle < Vehicles; vehicle++)
            shifts[vehicle] = ShiftOfRoute(((day - 1) * Vehicles) + vehicle);
        return shifts;
    }

    internal double[][] ShiftRows() => [.. Enumerable.Range(1, Days).Select(ShiftsOn)];

    /// <summary>The vehicles that are not off on a day.</summary>
    internal int WorkingOn(int day)
    {
        var working = 0;
        foreach (var shift in ShiftsOn(day))
            working += shift > 0 ? 1 : 0;
        return working;
    }

    /// <summary>The longest shift of a day.</summary>
    internal double LongestOn(int day)
    {
        var longest = 0.0;
        foreach (var shift in ShiftsOn(day))
            longest = Math.Max(longest, shift);
        return longest;
    }

    /// <summary>The same field with some parts replaced. The rows of shifts give the days and the vehicles.</summary>
    internal Instance With(double[][]? shiftRows = null, IEnumerable<Well>? wells = null, bool? allowIdle = null, Economics? economics = null)
    {
        var rows = shiftRows ?? ShiftRows();
        economics ??= Economics;
        return new(Name, rows.Length, rows[0].Length, (0, rows), wells ?? Wells, Travel, Depot, allowIdle ?? AllowIdle, EndDepot, economics)
        {
            StatesValue = StatesValue,
        };
    }

    // On the unit sphere a chord gives the great-circle angle with one arcsine, accurately at short range too.
    private Point ToPoint(Position? position)
    {
        var (x, y) = position.GetValueOrDefault();
        if (!onGlobe)
            return new Point(x, y, 0);

        var (longitude, latitude) = (double.DegreesToRadians(x), double.DegreesToRadians(y));
        return new Point(Math.Cos(latitude) * Math.Cos(longitude), Math.Cos(latitude) * Math.Sin(longitude), Math.Sin(latitude));
    }

    private readonly record struct Point(double X, double Y, double Z);
}
