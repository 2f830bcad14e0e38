using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Simplex;

internal enum LpEnd
{
    Optimal,

    /// <summary>The objective has fallen to the cutoff, or would fall without end.</summary>
    CutOff,

    /// <summary>Out of pivots or of time.</summary>
    Stopped,
}

/// <summary>
/// A linear program that is maximised again and again, from the basis that it had, as rows, columns and limits change. Every
/// variable has two finite limits, so any basis has feasible prices once each stands at the right one. It only proposes prices;
/// no bound rests on its arithmetic.
/// </summary>
internal sealed class LinearProgram
{
    /// <summary>The most by which the dual method shifts a gain, so that ties do not stall it.</summary>
    private const double MostShift = 2e-7;

    private const int PivotsBetweenRefreshes = 200;
    private const int PivotsBetweenClockReads = 32;

    private readonly Tableau tableau = new();
    private readonly DualSimplex dual;
    private readonly PrimalSimplex primal;
    private readonly Rng rng = new(0);
    private readonly Basis keptBasis = new();
    private (double Value, double Reduced, bool IsUp)[] kept = [];

    public LinearProgram() => (dual, primal) = (new DualSimplex(tableau), new PrimalSimplex(tableau));

    public List<Variable> Rows => tableau.Rows;

    public List<Variable> Columns => tableau.Columns;

    /// <summary>No solution is worth more, as far as rounding lets that be told, unless the last solve was stopped.</summary>
    public double Objective => tableau.Objective;

    /// <summary>The pivots so far: a measure of time that repeats.</summary>
    public long Pivots => tableau.Pivots;

    /// <param name="entries">Its coefficients in rows.</param>
    public Variable AddColumn(double gain, double lower, double upper, IEnumerable<Entry> entries) =>
        Link(new Variable(isRow: false, gain, lower, upper), entries, Columns);

    /// <param name="entries">Its coefficients in columns.</param>
    public Variable AddRow(double lower, double upper, IEnumerable<Entry> entries)
    {
        var row = Link(new Variable(isRow: true, 0, lower, upper), entries, Rows);
        tableau.Basis.Add(row);
        return row;
    }

    /// <summary>Removes those marked as removed. A column must not be basic, and a row must be.</summary>
    public void Sweep()
    {
        foreach (var row in Rows.Where(row => row.IsRemoved))
            tableau.Basis.Remove(row);
        var (lostRows, lostColumns) = (Rows.RemoveAll(row => row.IsRemoved), Columns.RemoveAll(column => column.IsRemoved));
        foreach (var variable in (lostRows > 0 ? Columns : []).Concat(lostColumns > 0 ? Rows : []))
            variable.Entries.RemoveAll(entry => entry.Other.IsRemoved);
    }

    /// <summary>Forgets the basis, and with it all rounding error.</summary>
    public void Restart()
    {
        tableau.Basis.Clear(Rows);
        Columns.ForEach(column => column.IsUp = false);
    }

    /// <summary>Afterwards the rows' <see cref="Variable.Reduced"/> are prices that show the objective.</summary>
    public LpEnd Solve(double cutoff, long mostPivots, Func<bool> shouldStop)
    {
        foreach (var variable in Columns.Concat(Rows))
            variable.Forgiven = 0;
        var steps = 0;
        bool MustStop() => ++steps > mostPivots || (steps % PivotsBetweenClockReads == 0 && shouldStop());
        for (tableau.Refresh(flips: false); ; tableau.Refresh(flips: false))
        {
            if (dual.Leaving() >= 0)
            {
                if (Lower(cutoff, MustStop) is { } end)
                    return end;
                continue;
            }

            if (primal.Entering() is null)
                return LpEnd.Optimal;
            foreach (var variable in Columns.Concat(Rows))
                variable.Weight = 1;
            for (var done = 0; done < PivotsBetweenRefreshes && primal.Entering() is { } entering; done++)
            {
                if (MustStop())
                    return LpEnd.Stopped;
                primal.Pivot(entering);
            }
        }
    }

    /// <summary>Notes the present solution, so that trials can return to it.</summary>
    public void Keep()
    {
        tableau.Refresh(flips: false);
        keptBasis.CopyFrom(tableau.Basis, isInUse: false);
        kept = [.. Columns.Concat(Rows).Select(variable => (variable.Value, variable.Reduced, variable.IsUp))];
    }

    /// <summary>The objective after a few pivots with other limits for a variable. It leaves everything as it was kept.</summary>
    public double Try(Variable variable, double lower, double upper, double cutoff, int pivots)
    {
        var (limits, before) = ((variable.Lower, variable.Upper), Objective);
        (variable.Lower, variable.Upper) = (lower, upper);
        for (var done = 0; done < pivots && Objective > cutoff && dual.Leaving() is >= 0 and var line && dual.Pivot(line, cutoff); done++)
        { }

        var after = Objective;
        ((variable.Lower, variable.Upper), tableau.Objective) = (limits, before);
        tableau.Basis.CopyFrom(keptBasis, isInUse: true);
        for (var i = 0; i < kept.Length; i++)
        {
            var each = i < Columns.Count ? Columns[i] : Rows[i - Columns.Count];
            (each.Value, each.Reduced, each.IsUp) = kept[i];
        }

        return after;
    }

    private static Variable Link(Variable variable, IEnumerable<Entry> entries, List<Variable> list)
    {
        variable.Entries.AddRange(entries);
        foreach (var (other, value) in variable.Entries)
            other.Entries.Add(new Entry(variable, value));
        list.Add(variable);
        return variable;
    }

    /// <summary>The dual method, on gains that are shifted a little away from ties.</summary>
    /// <returns>Null once the values are within their limits.</returns>
    private LpEnd? Lower(double cutoff, Func<bool> mustStop)
    {
        tableau.Refresh(flips: true);
        foreach (var column in Columns.Where(column => !column.IsBasic))
            column.Reduced += column.Shift = (column.IsUp ? MostShift : -MostShift) * (1 + rng.NextDouble()) / 2;

        LpEnd? end = null;
        for (var done = 1; end is null && dual.Leaving() is >= 0 and var line; done++)
        {
            if (mustStop())
                end = LpEnd.Stopped;
            else if (done % PivotsBetweenRefreshes == 0)
                tableau.Refresh(flips: true);
            else if (!dual.Pivot(line, cutoff) || Objective <= cutoff)
                end = LpEnd.CutOff;
        }

        Columns.ForEach(column => column.Shift = 0);
        return end;
    }
}
