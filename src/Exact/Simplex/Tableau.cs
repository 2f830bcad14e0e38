using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Simplex;

/// <summary>The values and the reduced gains that go with a basis, and the steps that both simplex methods take on them.</summary>
internal sealed class Tableau
{
    public const double PrimalTolerance = 1e-9;
    public const double DualTolerance = 1e-9;
    public const double LeastPivot = 1e-6;

    /// <summary>The row and the column of a pivot may disagree by this share before the inverse is renewed.</summary>
    private const double MostDrift = 1e-8;

    /// <summary>Likewise if prices from the inverse are off by this much.</summary>
    private const double MostResidual = 2e-9;

    private double[] bySlot = [];

    public Basis Basis { get; } = new();

    public List<Variable> Rows { get; } = [];

    public List<Variable> Columns { get; } = [];

    /// <summary>The nonbasic variables that have an entry in the row last found.</summary>
    public List<Variable> Touched { get; } = [];

    public double Objective { get; set; }

    public long Pivots { get; private set; }

    /// <summary>Computes the reduced gains and the values afresh. Every nonbasic variable stands at one of its limits.</summary>
    /// <param name="flips">Whether each goes to the limit that its reduced gain favours, which makes the prices feasible.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Refresh(bool flips)
    {
        if (FindPrices() > MostResidual)
        {
            Basis.Renew(Rows);
            FindPrices();
        }

        foreach (var variable in Basis.Basic)
            (variable.Value, variable.Reduced) = (0, 0);
        var pushes = CleanSlots();
        foreach (var variable in Columns.Concat(Basis.Tight))
        {
            if (variable.IsBasic)
                continue;
            if (flips && Math.Abs(variable.Reduced) > DualTolerance)
                variable.IsUp = variable.Reduced > 0;
            variable.Value = variable.IsUp ? variable.Upper : variable.Lower;
            Push(variable, variable.Value, pushes);
        }

        MoveBasics(pushes);
        Objective = 0;
        foreach (var column in Columns)
            Objective += column.Gain * column.Value;
    }

    /// <summary>Sends nonbasic variables to their other limits.</summary>
    public void Flip(ReadOnlySpan<Variable> variables)
    {
        if (variables.IsEmpty)
            return;

        var pushes = CleanSlots();
        foreach (var variable in variables)
        {
            variable.IsUp = !variable.IsUp;
            var other = variable.IsUp ? variable.Upper : variable.Lower;
            Push(variable, other - variable.Value, pushes);
            variable.Value = other;
        }

        MoveBasics(pushes);
    }

    /// <summary>Gives each nonbasic variable its alpha: by how much a unit more of it lowers the line's variable, times the sign.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void FindRow(int line, int sign)
    {
        Touched.Clear();
        var own = Basis.Inverse[line];
        for (var slot = 0; slot <= Basis.Tight.Count; slot++)
        {
            var (row, weight) = slot < Basis.Tight.Count ? (Basis.Tight[slot], sign * own[slot]) : (Basis.Basic[line], -sign);
            if (Math.Abs(weight) < 1e-12 || !row.IsRow)
                continue;
            if (!row.IsBasic)
            {
                row.Alpha = -weight;
                Touched.Add(row);
            }

            foreach (var (column, value) in CollectionsMarshal.AsSpan(row.Entries))
                column.Alpha += weight * value;
        }

        foreach (var column in Columns)
        {
            if (column.IsBasic)
                column.Alpha = 0;
            else if (column.Alpha != 0)
                Touched.Add(column);
        }
    }

    /// <summary>Moves the prices along the row last found, and clears it.</summary>
    public void MovePrices(double step)
    {
        foreach (var variable in CollectionsMarshal.AsSpan(Touched))
            (variable.Reduced, variable.Alpha) = (variable.Reduced + (step * variable.Alpha), 0);
    }

    /// <summary>Renews the inverse if a pivot's two computations disagree.</summary>
    public bool HasDrifted(double fromRow, double fromColumn)
    {
        if (Math.Abs(fromRow - fromColumn) <= MostDrift * (1 + Math.Abs(fromRow)))
            return false;
        Basis.Renew(Rows);
        Refresh(flips: true);
        return true;
    }

    /// <summary>Moves the entering variable until the line's reaches a limit, and exchanges the two.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Exchange(int line, bool leavesUp, Variable entering, double[] column)
    {
        var leaving = Basis.Basic[line];
        var limit = leavesUp ? leaving.Upper : leaving.Lower;
        var change = (leaving.Value - limit) / column[line];
        for (var other = 0; other < Basis.Basic.Count; other++)
            Basis.Basic[other].Value -= change * column[other];
        (leaving.Value, leaving.IsUp) = (limit, leavesUp);
        (entering.Value, entering.Reduced) = (entering.Value + change, 0);
        Basis.Exchange(line, entering);
        Pivots++;
    }

    /// <returns>What a basic variable still gained after a first pass. That is the inverse's error, and a second takes most of it off.</returns>
    private double FindPrices()
    {
        Rows.ForEach(row => row.Reduced = 0);
        Columns.ForEach(column => column.Reduced = column.Gain + column.Shift);
        CancelBasicGains();
        return CancelBasicGains();
    }

    /// <summary>Moves the prices so that no basic variable gains anything.</summary>
    /// <returns>The most that one did.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private double CancelBasicGains()
    {
        var prices = CleanSlots();
        var most = 0.0;
        foreach (var variable in Basis.Basic)
        {
            var (line, gain) = (Basis.Inverse[variable.Line], variable.Reduced);
            most = Math.Max(most, Math.Abs(gain));
            for (var slot = 0; gain != 0 && slot < prices.Length; slot++)
                prices[slot] += gain * line[slot];
        }

        foreach (var row in Basis.Tight)
        {
            var price = prices[row.Slot];
            row.Reduced += price;
            foreach (var (column, value) in price == 0 ? [] : CollectionsMarshal.AsSpan(row.Entries))
                column.Reduced -= price * value;
        }

        return most;
    }

    /// <summary>Notes what a change of a nonbasic variable does to the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push(Variable variable, double change, Span<double> pushes)
    {
        if (variable.IsRow)
            pushes[variable.Slot] -= change;
        foreach (var (row, value) in variable.IsRow || change == 0 ? [] : CollectionsMarshal.AsSpan(variable.Entries))
        {
            if (row.IsBasic)
                row.Value += change * value;
            else
                pushes[row.Slot] += change * value;
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void MoveBasics(Span<double> pushes)
    {
        Span<int> slots = stackalloc int[pushes.Length];
        var count = 0;
        for (var slot = 0; slot < pushes.Length; slot++)
        {
            if (pushes[slot] != 0)
                slots[count++] = slot;
        }

        foreach (var variable in Basis.Basic)
        {
            var (line, sum) = (Basis.Inverse[variable.Line], 0.0);
            foreach (var slot in slots[..count])
                sum += line[slot] * pushes[slot];
            variable.Value -= sum;
        }
    }

    private Span<double> CleanSlots()
    {
        if (bySlot.Length < Basis.Tight.Count)
            bySlot = new double[2 * Basis.Tight.Count];
        Array.Clear(bySlot);
        return bySlot.AsSpan(0, Basis.Tight.Count);
    }
}
