using System.Runtime.CompilerServices;

namespace PrpUmp.Problem;

/// <summary>
/// A field, a fleet and a horizon. Immutable and safe to share between threads.
/// Sites are numbered: 0 is the depot, and site <c>i</c> is <c>Wells[i - 1]</c>.
/// </summary>
public sealed class Instance
{
    /// <summary>Minutes by which a route may pass the shift, to absorb floating-point error.</summary>
    public const double ShiftTolerance = 1e-6;

    private readonly double[][]? matrix;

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
    {
        Name = name;
        Days = days;
        Vehicles = vehicles;
        Shift = shift;
        Travel = travel;
        Depot = depot;
        EndDepot = endDepot;
        AllowIdle = allowIdle;
        Wells = Array.AsReadOnly(wells.ToArray());
        InstanceRules.Enforce(this);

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

    /// <summary>The longest a route may take, in minutes.</summary>
    public double Shift { get; }

    /// <summary>When false, every vehicle visits at least one well every day.</summary>
    public bool AllowIdle { get; }

    public IReadOnlyList<Well> Wells { get; }

    public Travel Travel { get; }

    public Position? Depot { get; }

    public Position? EndDepot { get; }

    /// <summary>Whether positions are latitudes and longitudes.</summary>
    internal bool IsOnGlobe => Travel is GeographicTravel or MatrixTravel { OnGlobe: true };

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
