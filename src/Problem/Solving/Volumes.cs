using System.Globalization;

namespace PrpUmp.Problem.Solving;

/// <summary>Compares total volumes, which differ in their last bits with the order of summation.</summary>
internal static class Volumes
{
    private const double RelativeNoise = 1e-11;
    private const string DigitsOfSum = "G13";

    public static bool Exceeds(double volume, double other) => volume > other + (RelativeNoise * Math.Abs(other));

    public static bool Reaches(double volume, double other) => !Exceeds(other, volume);

    /// <summary>Drops the last digits of a sum, which are noise, as in 13247.700000000003.</summary>
    public static double Tidy(double volume) =>
        double.IsInteger(volume)
            ? volume
            : double.Parse(volume.ToString(DigitsOfSum, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static double? Tidy(double? volume) => volume is { } value ? Tidy(value) : null;

    /// <summary>Subtracting two large sums leaves noise in early digits, so it is done in decimal.</summary>
    public static double Difference(double volume, double other) =>
        Math.Abs(volume) + Math.Abs(other) < (double)decimal.MaxValue && (decimal)volume - (decimal)other is not 0 and var difference
            ? (double)difference
            : volume - other;

    /// <summary>The largest step of which every well's volume is a whole multiple, or 0 if no decimal one is.</summary>
    public static double Step(Instance instance)
    {
        for (double scale = 1; scale <= 1e9; scale *= 10)
        {
            long divisor = 0;
            var whole = true;
            for (var i = 0; whole && i < instance.Wells.Count; i++)
            {
                var scaled = instance.Wells[i].Volume * scale;
                whole = scaled < 1e12 && Math.Abs(scaled - Math.Round(scaled)) <= 1e-15 * scaled;
                for (var rest = whole ? (long)Math.Round(scaled) : 0; rest != 0;)
                    (divisor, rest) = (rest, divisor % rest);
            }

            if (whole)
                return Math.Max(1, divisor) / scale;
        }

        return 0;
    }
}
