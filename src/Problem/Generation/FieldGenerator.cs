namespace PrpUmp.Problem.Generation;

internal enum FieldLayout
{
    /// <summary>Scattered wells with long services and short refills: 3 to 7 wells a route.</summary>
    Uniform,

    /// <summary>Mostly clustered wells with short services and long refills: 8 to 13 wells a route.</summary>
    Clustered,
}

/// <summary>Everything that decides a synthetic field.</summary>
internal sealed record FieldRecipe(string Name, int Wells, int Days, int Vehicles, FieldLayout Layout, long Seed)
{
    public double Shift { get; init; } = 480;

    public bool AllowIdle { get; init; }

    /// <summary>Give travel as an asymmetric, non-metric and incomplete matrix.</summary>
    public bool Roads { get; init; }

    /// <summary>Replaces the layout.</summary>
    public FieldShape? Shape { get; init; }

    /// <summary>Null for wells that are full once they are ready.</summary>
    public FillCurve? Fill { get; init; }

    public Economics Economics { get; init; } = new();

    public Instance With(IEnumerable<Well> wells, Travel travel, Position? depot) =>
        new(Name, Days, Vehicles, Shift, wells, travel, depot, AllowIdle);
}

/// <summary>Makes synthetic fields: a 40 km square driven at 30 km/h, with the depot near the centre.</summary>
internal static class FieldGenerator
{
    private const double SideKm = 40;
    private const double MinutesPerKm = 2;
    private const double ClusteredShare = 0.7;
    private const double ClusterSpreadKm = 3;

    public static Instance Generate(FieldRecipe recipe)
    {
        var most = recipe.Roads ? Limits.MatrixWells : Limits.Wells;
        if (recipe.Wells > most)
            throw new InputException($"wells: {recipe.Wells} is past the limit of {most}");

        var rng = new Rng(recipe.Seed);
        var field = recipe.Shape?.Generate(recipe, rng) ?? LaidOut(recipe, rng);
        if (recipe.Roads)
            field = recipe.With(field.Wells, Roads(field, rng), field.Depot);

        // Drawn last, so that a seed gives the same places and roads with and without fill curves.
        var wells = recipe.Fill is { } curve ? field.Wells.Select(well => FillingWells.From(well, curve, recipe.Economics.Price, rng)) : null;
        return field.With(wells: wells, economics: recipe.Economics);
    }

    private static Instance LaidOut(FieldRecipe recipe, Rng rng)
    {
        var depot = Place(18 + (4 * rng.NextDouble()), 18 + (4 * rng.NextDouble()));
        var clustered = recipe.Layout == FieldLayout.Clustered;
        var centres = new Position[clustered ? Math.Max(3, (int)Math.Sqrt(recipe.Wells) / 3) : 0];
        for (var i = 0; i < centres.Length; i++)
            centres[i] = Place(4 + (32 * rng.NextDouble()), 4 + (32 * rng.NextDouble()));

        var wells = new Well[recipe.Wells];
        for (var i = 0; i < wells.Length; i++)
        {
            var position =
                clustered && rng.NextDouble() < ClusteredShare
                    ? Near(centres[rng.Next(centres.Length)], rng)
                    : Place(SideKm * rng.NextDouble(), SideKm * rng.NextDouble());
            var volume = Math.Round(Math.Clamp(40 * Math.Exp(0.6 * rng.NextNormal()), 5, 200));
            var service = clustered ? Math.Round(10 + (15 * rng.NextDouble()) + (0.2 * volume)) : 30 + rng.Next(41);
            wells[i] = new Well($"W{i + 1}", volume, service, clustered ? 1 + rng.Next(6) : rng.Next(3)) { Position = position };
        }

        return recipe.With(wells, new EuclideanTravel(MinutesPerKm), depot);
    }

    // Each direction gets its own detour, and one link in twenty between wells is closed.
    private static MatrixTravel Roads(Instance field, Rng rng)
    {
        var rows = new double[field.Wells.Count + 1][];
        for (var from = 0; from < rows.Length; from++)
        {
            rows[from] = new double[rows.Length];
            for (var to = 0; to < rows.Length; to++)
            {
                var closed = from != 0 && to != 0 && from != to && rng.Next(20) == 0;
                rows[from][to] = closed ? double.PositiveInfinity : Math.Round(field.Minutes(from, to) * (1 + (0.6 * rng.NextDouble())), 1);
            }
        }

        return new MatrixTravel(rows);
    }

    private static Position Near(Position centre, Rng rng) =>
        Place(centre.X + (ClusterSpreadKm * rng.NextNormal()), centre.Y + (ClusterSpreadKm * rng.NextNormal()));

    // Rounding to 10 m also hides the last-bit differences between platforms' logarithms.
    private static Position Place(double x, double y) =>
        new(Math.Round(Math.Clamp(x, 0, SideKm), 2), Math.Round(Math.Clamp(y, 0, SideKm), 2));
}
