using System.Runtime.Intrinsics;

namespace PrpUmp.Exact.Duals;

/// <summary>A smooth convex function's value at a point.</summary>
/// <param name="gradient">Receives its gradient.</param>
/// <param name="scale">Receives a guess at the inverse of its curvature along each axis.</param>
internal delegate double SmoothFunction(double[] point, double[] gradient, double[] scale);

/// <summary>Minimises by the limited-memory BFGS method, with no coordinate moving further than a set reach in one step.</summary>
internal static class Lbfgs
{
    private const int Memory = 10;
    private const int MostRetreats = 4;
    private const double Retreat = 0.3;
    private const double FirstStep = 0.2;

    /// <summary>Moves the point to the lowest found.</summary>
    public static void Minimise(SmoothFunction function, double[] point, double reach, int evaluations, Func<bool> shouldStop)
    {
        var size = point.Length;
        var (gradient, scale) = (new double[size], new double[size]);
        var (trial, trialGradient, trialScale) = (new double[size], new double[size], new double[size]);
        var direction = new double[size];
        var history = new List<(double[] Step, double[] Change, double Curvature)>();
        var value = function(point, gradient, scale);
        var (length, retreats) = (1.0, 0);
        while (--evaluations > 0 && !shouldStop())
        {
            if (retreats == 0)
                Direction(gradient, scale, history, direction);
            for (var i = 0; i < size; i++)
                trial[i] = point[i] - (length * Math.Clamp(direction[i], -reach, reach));

            var trialValue = function(trial, trialGradient, trialScale);
            if (!(trialValue < value))
            {
                length *= Retreat;
                if (++retreats < MostRetreats)
                    continue;
                if (history.Count == 0)
                    break;
                history.Clear();
                (length, retreats) = (1, 0);
                continue;
            }

            Remember(history, point, trial, gradient, trialGradient);
            trial.CopyTo(point, 0);
            (gradient, trialGradient) = (trialGradient, gradient);
            (scale, trialScale) = (trialScale, scale);
            (value, length, retreats) = (trialValue, 1, 0);
        }
    }

    private static void Remember(
        List<(double[] Step, double[] Change, double Curvature)> history,
        double[] from,
        double[] to,
        double[] before,
        double[] after
    )
    {
        var (step, change, _) = history.Count == Memory ? history[0] : (new double[from.Length], new double[from.Length], 0);
        if (history.Count == Memory)
            history.RemoveAt(0);
        for (var i = 0; i < from.Length; i++)
            (step[i], change[i]) = (to[i] - from[i], after[i] - before[i]);
        if (Dot(step, change) is > 0 and var curvature)
            history.Add((step, change, curvature));
    }

    // The two-loop recursion, from the guessed scales.
    private static void Direction(
        double[] gradient,
        double[] scale,
        List<(double[] Step, double[] Change, double Curvature)> history,
        double[] direction
    )
    {
        gradient.CopyTo(direction, 0);
        Span<double> weights = stackalloc double[Memory];
        for (var k = history.Count - 1; k >= 0; k--)
            AddMultiple(direction, history[k].Change, -(weights[k] = Dot(history[k].Step, direction) / history[k].Curvature));

        var factor = FirstStep;
        if (history is [.., var (_, change, curvature)])
        {
            var norm = 0.0;
            for (var i = 0; i < change.Length; i++)
                norm += change[i] * change[i] * scale[i];
            factor = curvature / norm;
        }

        for (var i = 0; i < direction.Length; i++)
            direction[i] *= factor * scale[i];
        for (var k = 0; k < history.Count; k++)
            AddMultiple(direction, history[k].Step, weights[k] - (Dot(history[k].Change, direction) / history[k].Curvature));
    }

    // Four lanes on every processor, so that the order of summation is the same.
    private static double Dot(double[] one, double[] other)
    {
        var sums = Vector256<double>.Zero;
        var i = 0;
        for (; i + 4 <= one.Length; i += 4)
            sums += Vector256.LoadUnsafe(ref one[i]) * Vector256.LoadUnsafe(ref other[i]);
        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < one.Length; i++)
            sum += one[i] * other[i];
        return sum;
    }

    private static void AddMultiple(double[] target, double[] source, double factor)
    {
        var i = 0;
        for (; i + 4 <= target.Length; i += 4)
            (Vector256.LoadUnsafe(ref target[i]) + (factor * Vector256.LoadUnsafe(ref source[i]))).StoreUnsafe(ref target[i]);
        for (; i < target.Length; i++)
            target[i] += factor * source[i];
    }
}
