using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using static PrpUmp.Exact.Simplex.Tableau;

namespace PrpUmp.Exact.Simplex;

/// <summary>Pivots that keep the prices feasible and lower the objective, until the values are within their limits too.</summary>
internal sealed class DualSimplex(Tableau tableau)
{
    /// <summary>A smaller excess does not show that there is no solution: the prices that it would give are all rounding error.</summary>
    private const double MostError = 1e-5;

    private readonly Basis basis = tableau.Basis;
    private readonly List<Variable> candidates = [];
    private readonly List<Variable> flipped = [];

    /// <summary>The line whose variable is furthest outside its limits, by the steepest edge; -1 if none is.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int Leaving()
    {
        var (best, most) = (-1, 0.0);
        for (var line = 0; line < basis.Basic.Count; line++)
        {
            var variable = basis.Basic[line];
            var excess = double.MaxNative(variable.Lower - variable.Value, variable.Value - variable.Upper) - variable.Forgiven;
            if (excess > 10 * PrimalTolerance && excess * excess / basis.Norm(line) is var score && score > most)
                (best, most) = (line, score);
        }

        return best;
    }

    /// <returns>False if no variable can make up for the one that leaves. The prices have then gone past the cutoff.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Pivot(int line, double cutoff)
    {
        var leaving = basis.Basic[line];
        var isAbove = leaving.Value > leaving.Upper;
        var sign = isAbove ? 1 : -1;
        tableau.FindRow(line, sign);
        var (excess, objective) = (isAbove ? leaving.Value - leaving.Upper : leaving.Lower - leaving.Value, tableau.Objective);
        var (entering, step) = Entering(excess, cutoff);
        if (entering is null && excess < MostError)
        {
            (leaving.Forgiven, tableau.Objective) = (MostError, objective);
            tableau.MovePrices(0);
            return true;
        }

        var alpha = entering?.Alpha ?? 0;
        tableau.MovePrices(step);
        leaving.Reduced = sign * step;
        if (entering is null)
            return false;

        var column = basis.ColumnOf(entering);
        if (tableau.HasDrifted(alpha, sign * column[line]))
            return true;
        tableau.Flip(CollectionsMarshal.AsSpan(flipped));
        tableau.Exchange(line, isAbove, entering, column);
        return true;
    }

    /// <summary>
    /// The ratio test. It passes a variable whose whole range does not make up for the excess, which then flips to its other limit, and
    /// of those that are nearly tied it takes the largest pivot. It lowers the objective by what the step gains.
    /// </summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (Variable? Entering, double Step) Entering(double excess, double cutoff)
    {
        candidates.Clear();
        flipped.Clear();
        foreach (var variable in tableau.Touched)
        {
            if (variable.Lower < variable.Upper && (variable.IsUp ? -variable.Alpha : variable.Alpha) > LeastPivot)
                candidates.Add(variable);
        }

        var step = 0.0;
        while (candidates.Count > 0)
        {
            var reach = double.PositiveInfinity;
            foreach (var variable in candidates)
                reach = double.MinNative(
                    reach,
                    double.MaxNative(0, -variable.Reduced / variable.Alpha) + (DualTolerance / Math.Abs(variable.Alpha))
                );

            var (best, range, rest, passed) = ((Variable?)null, 0.0, 0, flipped.Count);
            foreach (var variable in CollectionsMarshal.AsSpan(candidates))
            {
                if (-variable.Reduced / variable.Alpha > reach)
                {
                    candidates[rest++] = variable;
                    continue;
                }

                flipped.Add(variable);
                range += Math.Abs(variable.Alpha) * (variable.Upper - variable.Lower);
                if (best is null || Math.Abs(variable.Alpha) > Math.Abs(best.Alpha))
                    best = variable;
            }

            CollectionsMarshal.SetCount(candidates, rest);
            var next = Math.Max(step, -best!.Reduced / best.Alpha);
            tableau.Objective -= (next - step) * excess;
            step = next;
            if (range >= excess - (rest > 0 ? PrimalTolerance : MostError))
            {
                CollectionsMarshal.SetCount(flipped, passed);
                return (best, step);
            }

            excess -= range;
        }

        // The prices could go on for ever; twice as far as the cutoff is enough to show it.
        var further = 2 * (Math.Max(0, tableau.Objective - cutoff) + 1) / excess;
        tableau.Objective -= further * excess;
        return (null, step + further);
    }
}
