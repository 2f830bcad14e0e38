using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Rough distances in km, for judging whether a reading is believable. No plan rests on them.</summary>
internal readonly record struct Ground(bool IsGlobe)
{
    /// <summary>Sites no further apart than this share a pad.</summary>
    public const double SameSpotKm = 0.1;

    private const double KmPerDegree = 111.195;
    private const int PlacesCompared = 50;

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[(int)(share * (sorted.Count - 1))] : double.NaN;

    /// <summary>How far east and north one place lies of another, also across the date line.</summary>
    public (double East, double North) Offset(Position from, Position to) =>
        IsGlobe
            ? (
                Math.IEEERemainder(to.X - from.X, 360) * Math.Cos(double.DegreesToRadians((from.Y + to.Y) / 2)) * KmPerDegree,
                (to.Y - from.Y) * KmPerDegree
            )
            : (to.X - from.X, to.Y - from.Y);

    public double Km(Position from, Position to)
    {
        var (east, north) = Offset(from, to);
        return double.Hypot(east, north);
    }

    /// <summary>A place among the many, which a few strays do not move.</summary>
    public Position Centre(IReadOnlyList<Position> places)
    {
        var ground = this;
        var some = places.Where((_, i) => i % (1 + (places.Count / PlacesCompared)) == 0).ToList();
        return some.MinBy(place => some.Sum(other => ground.Km(place, other)));
    }
}
