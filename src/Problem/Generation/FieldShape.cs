namespace PrpUmp.Problem.Generation;

/// <summary>A kind of field unlike the paper's, with its usual size. All have clustered wells of low yield, and allow idling.</summary>
/// <param name="Service">Minutes, drawn in steps of five.</param>
/// <param name="MostOnPad">The most wells that stand in one place.</param>
internal sealed record FieldShape(
    string Name,
    (int Wells, int Days, int Vehicles) Size,
    double SideKm,
    (int Least, int Most) Service,
    (int Least, int Most) RefillDays,
    int MostOnPad = 1
)
{
    private const double MinutesPerKm = 2;
    private const int WellsPerCluster = 40;
    private const double ClusterSpreadShare = 1.0 / 12;
    private const int ServiceStep = 5;

    // Volumes are log-normal.
    private const double MedianVolume = 12;
    private const double VolumeSigma = 0.9;
    private const double LeastVolume = 0.5;
    private const double MostVolume = 150;

    public static IReadOnlyList<FieldShape> All { get; } =
    [
        new("pads", (240, 14, 3), 25, (30, 60), (2, 6), MostOnPad: 6),
        new("month", (300, 30, 2), 30, (25, 60), (6, 20)),
        new("quarter", (120, 90, 1), 30, (30, 70), (4, 14)),
        new("quick-stops", (400, 7, 2), 20, (5, 10), (1, 4)),
        new("remote", (150, 14, 3), 110, (20, 45), (1, 6), MostOnPad: 3),
        new("scarce", (40, 14, 3), 30, (20, 45), (2, 6)),
        new("big-fleet", (1200, 14, 12), 50, (25, 60), (2, 9), MostOnPad: 2),
        new("basin", (4000, 14, 8), 70, (20, 50), (2, 9), MostOnPad: 2),
    ];

    public static FieldShape Named(string name) => All.Single(shape => shape.Name == name);

    /// <summary>A field of this shape and its usual size.</summary>
    public FieldRecipe Recipe(long seed) =>
        new($"{Name}-s{seed}", Size.Wells, Size.Days, Size.Vehicles, FieldLayout.Clustered, seed) { Shape = this, AllowIdle = true };

    public Instance Generate(FieldRecipe recipe, Rng rng)
    {
        var centres = new Position[Math.Max(1, recipe.Wells / WellsPerCluster)];
        for (var i = 0; i < centres.Length; i++)
            centres[i] = new Position(SideKm * rng.NextDouble(), SideKm * rng.NextDouble());

        // Rounding to 10 m also hides the last-bit differences between platforms' logarithms.
        double Around(double centre) => Math.Round(centre + (ClusterSpreadShare * SideKm * rng.NextNormal()), 2);
        var wells = new List<Well>();
        while (wells.Count < recipe.Wells)
        {
            var centre = centres[rng.Next(centres.Length)];
            var pad = new Position(Around(centre.X), Around(centre.Y));
            for (var left = 1 + rng.Next(MostOnPad); left > 0 && wells.Count < recipe.Wells; left--)
            {
                var volume = Math.Round(Math.Clamp(MedianVolume * Math.Exp(VolumeSigma * rng.NextNormal()), LeastVolume, MostVolume), 1);
                var service = Service.Least + (ServiceStep * rng.Next(1 + ((Service.Most - Service.Least) / ServiceStep)));
                var refill = RefillDays.Least + rng.Next(1 + RefillDays.Most - RefillDays.Least);
                wells.Add(new Well($"W{wells.Count + 1}", volume, service, refill) { Position = pad });
            }
        }

        var depot = new Position(SideKm / 2, SideKm / 2);
        return recipe.With(wells, new EuclideanTravel(MinutesPerKm), depot);
    }
}
