using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using static PrpUmp.Exact.Simplex.Tableau;

namespace PrpUmp.Exact.Simplex;

/// <summary>Pivots that keep the values within their limits and raise the objective, until the prices are feasible too.</summary>
internal sealed class PrimalSimplex(Tableau tableau)
{
    private readonly Basis basis = tableau.Basis;

    /// <summary>The variable that gains most for the estimated length of its edge (Harris's devex rule); null if none gains.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public Variable? Entering()
    {
        var (best, most) = ((Variable?)null, 0.0);
        foreach (var list in (ReadOnlySpan<List<Variable>>)[tableau.Columns, basis.Tight])
        {
            foreach (var variable in CollectionsMarshal.AsSpan(list))
            {
                var gain = variable.IsUp ? -variable.Reduced : variable.Reduced;
                if (gain > DualTolerance && variable.Lower < variable.Upper && gain * gain / variable.Weight is var score && score > most)
                    (best, most) = (variable, score);
            }
        }

        return best;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Pivot(Variable entering)
    {
        var direction = entering.IsUp ? -1 : 1;
        var column = basis.ColumnOf(entering);
        if (Leaving(column, direction, entering.Upper - entering.Lower) is not (>= 0 and var line))
        {
            tableau.Flip([entering]);
            return;
        }

        tableau.FindRow(line, 1);
        var (alpha, leaving, weight) = (entering.Alpha, basis.Basic[line], entering.Weight / (column[line] * column[line]));
        foreach (var variable in CollectionsMarshal.AsSpan(tableau.Touched))
            variable.Weight = double.MaxNative(variable.Weight, variable.Alpha * variable.Alpha * weight);
        var step = -entering.Reduced / column[line];
        tableau.MovePrices(step);
        if (tableau.HasDrifted(alpha, column[line]))
            return;
        (leaving.Reduced, leaving.Weight) = (step, Math.Max(1, weight));
        tableau.Exchange(line, leavesUp: direction * column[line] < 0, entering, column);
    }

    /// <summary>Of the lines that block the move nearly first, the one with the largest pivot; -1 if the range ends sooner.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Leaving(double[] column, int direction, double range)
    {
        double Room(int line) =>
            direction * column[line] > 0
                ? basis.Basic[line].Value - basis.Basic[line].Lower
                : basis.Basic[line].Upper - basis.Basic[line].Value;

        var reach = range;
        for (var line = 0; line < basis.Basic.Count; line++)
        {
            if (Math.Abs(column[line]) > LeastPivot)
                reach = double.MinNative(reach, (double.MaxNative(0, Room(line)) + PrimalTolerance) / Math.Abs(column[line]));
        }

        var (best, largest) = (-1, LeastPivot);
        for (var line = 0; reach < range && line < basis.Basic.Count; line++)
        {
            if (Math.Abs(column[line]) > largest && Room(line) <= reach * Math.Abs(column[line]))
                (best, largest) = (line, Math.Abs(column[line]));
        }

        return best;
    }
}
