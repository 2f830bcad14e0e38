using PrpUmp.Documents;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Finds positions that no oil field has, each time with the likely cause.</summary>
internal sealed class PositionChecks(WellColumns columns, WellRows rows, Position? depot, bool hasRoads, Reading reading)
{
    // A field in degrees is a few units across and lies many times as far from the origin.
    private const double WidestInDegrees = 15;
    private const double LeastOffsetInWidths = 3;

    // In km, no place on Earth has such a coordinate, and no field is this wide.
    private const double LargestKm = 20_000;
    private const double WidestKm = 1000;

    // A stray lies further from the centre than this many km, plus this many times as far as most sites do.
    private const double StrayKm = 50;
    private const double StrayFactor = 10;
    private const double MostSitesShare = 0.75;
    private const int MostStraysNamed = 5;
    private const int FewestToShareOnePlace = 3;

    private readonly Ground ground = new(columns.IsGeographic);

    /// <summary>The unit that coordinates read as km look to be in, if it is another: deg or m.</summary>
    public static string? LikelyUnit(IReadOnlyList<Position> places)
    {
        if (places.Count == 0)
            return null;

        var centre = new Ground(IsGlobe: false).Centre(places);
        var distances = places.Select(place => new Ground(IsGlobe: false).Km(centre, place)).ToList();
        var width = 2 * Ground.Quantile(distances, places.Count < 10 ? 1 : MostSitesShare);
        var (large, small) = (Math.Max(Math.Abs(centre.X), Math.Abs(centre.Y)), Math.Min(Math.Abs(centre.X), Math.Abs(centre.Y)));
        var hasFractions = places.Any(place => !double.IsInteger(place.X) || !double.IsInteger(place.Y));
        return large > LargestKm || 2 * Ground.Median(distances) > WidestKm ? "m"
            : hasFractions && large <= 180 && small <= 90 && width < WidestInDegrees && large > LeastOffsetInWidths * width ? "deg"
            : null;
    }

    public void Run()
    {
        List<Position> places = [.. rows.Wells.Select(well => well.Position).Append(depot).OfType<Position>()];
        if (columns[WellProperty.X] is { Unit: "" } x && LikelyUnit(places) is { } unit)
            DoubtUnit(x, unit, places);
        else if (
            rows.Wells.Count >= FewestToShareOnePlace
            && rows.Wells.DistinctBy(well => well.Position).ToList() is [{ Position: not null }]
        )
            Distrust(
                "every well has the same position; check that its columns hold all their decimals, and name others with --column"
            );
        else if (places.Count >= 2)
            FindStrays(places);
    }

    private void Distrust(string warning)
    {
        reading.DistrustsPositions = true;
        reading.Warn(warning);
    }

    // Beside road times, positions are only drawn.
    private void DoubtUnit(WellColumn x, string unit, List<Position> places)
    {
        reading.DistrustsPositions = true;
        if (hasRoads)
            return;

        var y = columns[WellProperty.Y]!;
        var swapped = $"{columns.Top.ColumnFlag(WellProperty.Latitude, x.Index)} {columns.Top.ColumnFlag(WellProperty.Longitude, y.Index)}";
        (string, string)[] others =
            unit == "m" ? [("--unit x=m", "they are metres"), ("--unit x=ft", "they are feet")]
            : places.TrueForAll(place => Math.Abs(place.Y) <= 90 && Math.Abs(place.X) <= 180) ? [("--unit x=deg", "they are longitude and latitude")]
            : places.TrueForAll(place => Math.Abs(place.X) <= 90 && Math.Abs(place.Y) <= 180) ? [(swapped, "they are latitude and longitude")]
            : [];
        reading.Doubt(
            columns.Top.Sheet.Place,
            $"\"{x.Header}\" and \"{y.Header}\" state no unit, and are hard to believe as km",
            [.. others, ("--unit x=km", "they are km")]
        );
    }

    private void FindStrays(List<Position> places)
    {
        var centre = ground.Centre(places);
        var reach = StrayKm + (StrayFactor * Ground.Quantile(places.Select(place => ground.Km(centre, place)), MostSitesShare));
        bool IsStray(Position? place) => place is { } at && ground.Km(centre, at) > reach;

        if (depot is { } home && IsStray(home))
        {
            var (cause, mended) = Cause(home, centre, reach);
            var (a, b) = ground.IsGlobe
                ? (mended.Y, mended.X)
                : (mended.X / columns[WellProperty.X]!.Factor, mended.Y / columns[WellProperty.Y]!.Factor);
            var place = mended == centre ? "--depot=A,B" : Invariant($"--depot={a:0.######},{b:0.######}");
            Distrust(Invariant($"the depot lies {ground.Km(centre, home):N0} km from the wells{cause}; give its place with {place}"));
        }

        var strays = rows.Wells.FindAll(well => IsStray(well.Position));
        foreach (var well in strays.Take(MostStraysNamed))
        {
            reading.Warn(
                Invariant(
                    $"row {rows.RowOf(well)}: well \"{well.Id}\" lies {ground.Km(centre, well.Position!.Value):N0} km from the others"
                ) + $"{Cause(well.Position!.Value, centre, reach).Text}; mend the row, or leave it out with {rows.FlagWithout(well)}"
            );
        }

        if (strays.Count > MostStraysNamed)
            reading.Warn($"{Figures.Count(strays.Count - MostStraysNamed, "more well")} lie as far from the others");
    }

    /// <summary>The slip whose mending would bring the place back among the others, and where that is; failing one, their centre.</summary>
    private (string Text, Position Mended) Cause(Position at, Position centre, double reach)
    {
        var (x, y) = (columns.Coordinates[0].Name, columns.Coordinates[1].Name);
        double[] slips = [10, 0.1, 100, 0.01, 1000, 0.001];
        (string Text, Position Mended)[] causes =
        [
            ($"its {x} may have lost its sign", at with { X = -at.X }),
            ($"its {y} may have lost its sign", at with { Y = -at.Y }),
            ("both coordinates may have lost their signs", new Position(-at.X, -at.Y)),
            ($"its {x} and {y} may be swapped", new Position(at.Y, at.X)),
            .. slips.Select(slip => ($"the decimal point of its {x} may have slipped", at with { X = at.X * slip })),
            .. slips.Select(slip => ($"the decimal point of its {y} may have slipped", at with { Y = at.Y * slip })),
        ];
        var best = causes
            .Where(cause => !ground.IsGlobe || (Math.Abs(cause.Mended.X) <= 180 && Math.Abs(cause.Mended.Y) <= 90))
            .MinBy(cause => ground.Km(centre, cause.Mended));
        return at == default ? (": 0, 0 often stands for an unknown position", centre)
            : ground.Km(centre, best.Mended) <= reach ? ($": {best.Text}", best.Mended)
            : ("", centre);
    }
}
