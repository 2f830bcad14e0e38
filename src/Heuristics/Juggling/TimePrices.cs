using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Juggling;

/// <summary>
/// What routes pay for their time, in volume. Each route's price rises quickly while it is too long and falls while it fits, so that it
/// swings about its shift. All time is charged at a share of the lowest price, and overtime also at the rest of the route's own.
/// On a tiny field, wells that overrun a shift by a hair may only pass from route to route together; the packing then parts them.
/// </summary>
/// <param name="overtime">See <see cref="LinkedRoutes.Overtime"/>.</param>
internal sealed class TimePrices(double[] overtime)
{
    /// <summary>In longest shifts: what single precision may add to a route.</summary>
    private const double Rounding = 1e-7;

    private const float CommonShare = 0.35f;

    // The factors of one iteration. A price is steady if its route fits about two thirds of the time.
    private const float Rise = 1.0153f;
    private const float Fall = 0.9918f;

    // The range of a price, in what a mean minute yields.
    private const float Cheapest = 0.01f;
    private const float Dearest = 10_000;

    private readonly float[] surcharges = new float[overtime.Length];
    private float usualSurcharge;
    private float common;

    /// <param name="usual">What time yields on average.</param>
    public void Reset(float usual)
    {
        (common, usualSurcharge) = (CommonShare * usual, (1 - CommonShare) * usual);
        Array.Fill(surcharges, usualSurcharge);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Adapt()
    {
        var lowest = float.PositiveInfinity;
        for (var route = 0; route < surcharges.Length; route++)
        {
            var adapted = surcharges[route] * (overtime[route] <= Rounding ? Fall : Rise);
            surcharges[route] = Math.Clamp(adapted, Cheapest * usualSurcharge, Dearest * usualSurcharge);
            lowest = Math.Min(lowest, surcharges[route]);
        }

        common = lowest * CommonShare / (1 - CommonShare);
    }

    /// <summary>Whether no route has overtime, as far as single precision can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SeemAllToFit()
    {
        foreach (var past in overtime)
        {
            if (past > Rounding)
                return false;
        }

        return true;
    }

    /// <summary>What all routes pay, but for a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Total()
    {
        var total = 0.0;
        for (var route = 0; route < overtime.Length; route++)
            total += Bill(route, overtime[route]);
        return total;
    }

    /// <summary>What a route pays for more time.</summary>
    /// <param name="markup">The share of the surcharge that time within the shift bears too.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Charge(int route, float added, float markup)
    {
        var past = float.MaxNative(0, added + float.MinNative(0, (float)overtime[route]));
        return (common * added) + (surcharges[route] * (past + (markup * (added - past))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Refund(int route, float saved) => Bill(route, overtime[route]) - Bill(route, overtime[route] - saved);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bill(int route, double past) => (common * past) + (surcharges[route] * double.MaxNative(0, past));
}
