namespace PrpUmp.Problem;

/// <summary>How travel times follow from the sites.</summary>
public abstract class Travel
{
    private protected Travel() { }
}

/// <summary>Straight-line distance times a factor, not rounded.</summary>
public sealed class EuclideanTravel(double minutesPerUnit) : Travel
{
    public double MinutesPerUnit { get; } = minutesPerUnit;
}

/// <summary>Great-circle distance, lengthened by a detour factor and driven at a constant speed.</summary>
public sealed class GeographicTravel(double speedKmh, double detour) : Travel
{
    private const double EarthRadiusKm = 6371.0088;

    public double SpeedKmh { get; } = speedKmh;

    public double Detour { get; } = detour;

    internal double MinutesPerRadian => EarthRadiusKm * Detour / SpeedKmh * 60;
}

/// <summary>A road time for every ordered pair of sites; site 0 is the depot.</summary>
public sealed class MatrixTravel : Travel
{
    /// <summary>Copies a square table in which infinity means no road.</summary>
    public MatrixTravel(double[,] minutes)
        : this(RowsOf(minutes)) { }

    /// <summary>Takes over the rows, which at the limit hold 200 MB.</summary>
    internal MatrixTravel(double[][] rows) => Rows = rows;

    internal double[][] Rows { get; }

    /// <summary>Whether the positions, which are only drawn, are latitudes and longitudes.</summary>
    internal bool OnGlobe { get; init; }

    internal static double[][] RowsOf(double[,] table) =>
        [
            .. Enumerable
                .Range(0, table.GetLength(0))
                .Select(row => Enumerable.Range(0, table.GetLength(1)).Select(column => table[row, column]).ToArray()),
        ];
}
