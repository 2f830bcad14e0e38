namespace PrpUmp.Problem.Solving;

internal static class BoundRounding
{
    private const double RelativeError = 1e-9;

    /// <summary>
    /// Widens a computed bound past its rounding error, then lowers it to the last volume that a plan can have
    /// when volumes are multiples of <paramref name="step"/>.
    /// </summary>
    public static double Settle(double bound, double step)
    {
        var widened = Math.Max(0, bound) * (1 + RelativeError);
        return step == 0 ? widened
            : step >= 1 ? Math.Floor((widened / step) + 1e-6) * step
            : Math.Floor((widened / step) + 1e-6) / (1 / step);
    }
}
