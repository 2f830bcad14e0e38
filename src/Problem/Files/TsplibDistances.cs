namespace PrpUmp.Problem.Files;

/// <summary>The whole-number distances that TSPLIB defines (Reinelt, 1995), by the names that its files give them.</summary>
internal static class TsplibDistances
{
    // The published optima rest on these very constants.
    private const double Pi = 3.141592;
    private const double EarthRadiusKm = 6378.388;

    public static IReadOnlyDictionary<string, Func<Position, Position, double>> FromCoordinates { get; } =
        new Dictionary<string, Func<Position, Position, double>>
        {
            ["EUC_2D"] = (a, b) => Math.Floor(Math.Sqrt(Square(a, b)) + 0.5),
            ["CEIL_2D"] = (a, b) => Math.Ceiling(Math.Sqrt(Square(a, b))),
            ["ATT"] = (a, b) => Math.Ceiling(Math.Sqrt(Square(a, b) / 10)),
            ["GEO"] = Geographic,
        };

    /// <summary>For each layout of an explicit table, the columns that a row lists, given the row and the number of nodes.</summary>
    public static IReadOnlyDictionary<string, Func<int, int, (int First, int End)>> Layouts { get; } =
        new Dictionary<string, Func<int, int, (int, int)>>
        {
            ["FULL_MATRIX"] = (_, nodes) => (0, nodes),
            ["UPPER_ROW"] = (row, nodes) => (row + 1, nodes),
            ["LOWER_COL"] = (row, nodes) => (row + 1, nodes),
            ["UPPER_DIAG_ROW"] = (row, nodes) => (row, nodes),
            ["LOWER_DIAG_COL"] = (row, nodes) => (row, nodes),
            ["LOWER_ROW"] = (row, _) => (0, row),
            ["UPPER_COL"] = (row, _) => (0, row),
            ["LOWER_DIAG_ROW"] = (row, _) => (0, row + 1),
            ["UPPER_DIAG_COL"] = (row, _) => (0, row + 1),
        };

    /// <summary>A coordinate of the kind GEO is whole degrees, with minutes as its two decimals.</summary>
    public static double Degrees(double written) => Math.Truncate(written) + (5 * (written - Math.Truncate(written)) / 3);

    private static double Square(Position a, Position b) => ((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y));

    // The first coordinate is the latitude.
    private static double Geographic(Position a, Position b)
    {
        static double Radians(double written) => Pi * Degrees(written) / 180;

        var across = Math.Cos(Radians(a.Y) - Radians(b.Y));
        var (along, together) = (Math.Cos(Radians(a.X) - Radians(b.X)), Math.Cos(Radians(a.X) + Radians(b.X)));
        return Math.Floor((EarthRadiusKm * Math.Acos(Math.Clamp((((1 + across) * along) - ((1 - across) * together)) / 2, -1, 1))) + 1);
    }
}
