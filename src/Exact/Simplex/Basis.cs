using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Simplex;

/// <summary>Which variables are basic, and the linear algebra that follows from that.</summary>
internal sealed class Basis
{
    private const double LeastPivot = 1e-7;

    private readonly Inverse inverse = new();
    private readonly List<(int Slot, double Value)> tightEntries = [];
    private double[] column = [];

    /// <summary>By line.</summary>
    public List<Variable> Basic { get; } = [];

    /// <summary>The rows whose slacks are not basic, by slot.</summary>
    public List<Variable> Tight { get; } = [];

    public Inverse Inverse => inverse;

    /// <summary>The squared length of a line of the inverse.</summary>
    public double Norm(int line) => inverse.Norms[line] + (Basic[line].IsRow ? 1 : 0);

    /// <summary>Takes in a new row, with its slack basic.</summary>
    public void Add(Variable row)
    {
        row.Line = Basic.Count;
        Basic.Add(row);
        inverse.AddLine();
        foreach (var (other, value) in row.Entries)
        {
            if (other.IsBasic)
                inverse.AddMultiple(row.Line, inverse[other.Line], value);
        }
    }

    /// <summary>Lets go of a row whose slack is basic.</summary>
    public void Remove(Variable row)
    {
        inverse.RemoveLine(row.Line);
        (Basic[row.Line] = Basic[^1]).Line = row.Line;
        Basic.RemoveAt(Basic.Count - 1);
    }

    /// <summary>By line, how much its variable falls for each unit by which this one rises. Valid until the next call.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public double[] ColumnOf(Variable variable)
    {
        if (column.Length < Basic.Count)
            column = new double[2 * Basic.Count];
        tightEntries.Clear();
        if (variable.IsRow)
            tightEntries.Add((variable.Slot, -1));
        var entries = variable.IsRow ? [] : CollectionsMarshal.AsSpan(variable.Entries);
        foreach (var (row, value) in entries)
        {
            if (!row.IsBasic)
                tightEntries.Add((row.Slot, value));
        }

        var tight = CollectionsMarshal.AsSpan(tightEntries);
        for (var line = 0; line < Basic.Count; line++)
        {
            var (own, sum) = (inverse[line], 0.0);
            foreach (var (slot, value) in tight)
                sum += own[slot] * value;
            column[line] = sum;
        }

        foreach (var (row, value) in entries)
        {
            if (row.IsBasic)
                column[row.Line] -= value;
        }

        return column;
    }

    /// <summary>Exchanges the variable on a line for the one whose column was last asked for.</summary>
    public void Exchange(int line, Variable entering)
    {
        var leaving = Basic[line];
        if (leaving.IsRow)
        {
            leaving.Slot = inverse.AddSlot(line);
            Tight.Add(leaving);
        }

        inverse.Pivot(line, column);
        (leaving.Line, entering.Line, Basic[line]) = (-1, line, entering);
        if (!entering.IsRow)
            return;

        inverse.RemoveSlot(entering.Slot);
        inverse.Norms[line] = Math.Max(0, inverse.Norms[line] - 1);
        (Tight[entering.Slot] = Tight[^1]).Slot = entering.Slot;
        Tight.RemoveAt(Tight.Count - 1);
        entering.Slot = -1;
    }

    /// <summary>Makes every slack basic, and no column.</summary>
    public void Clear(List<Variable> rows)
    {
        Basic.ForEach(variable => variable.Line = -1);
        Tight.Clear();
        inverse.Clear();
        for (var line = 0; line < rows.Count; line++)
            (Basic[line], rows[line].Line, rows[line].Slot) = (rows[line], line, -1);
    }

    /// <summary>Inverts afresh, which sheds the rounding error of many exchanges. A column that has become dependent leaves.</summary>
    public void Renew(List<Variable> rows)
    {
        var columns = Basic.Where(variable => !variable.IsRow).OrderBy(variable => variable.Entries.Count).ToList();
        var wasTight = Tight.ToHashSet();
        Clear(rows);

        var open = rows.Where(wasTight.Contains).Select(row => row.Line).ToList();
        foreach (var variable in columns)
        {
            var own = ColumnOf(variable);
            var best = 0;
            for (var i = 1; i < open.Count; i++)
                best = Math.Abs(own[open[i]]) > Math.Abs(own[open[best]]) ? i : best;
            if (!(Math.Abs(own[open[best]]) > LeastPivot))
                continue;
            Exchange(open[best], variable);
            open.RemoveAt(best);
        }
    }

    /// <summary>Makes this the same basis as another over the same variables, and tells the variables if it is the one in use.</summary>
    public void CopyFrom(Basis other, bool isInUse)
    {
        foreach (var variable in isInUse ? Basic.Concat(Tight) : [])
            (variable.Line, variable.Slot) = (-1, -1);
        inverse.CopyFrom(other.inverse);
        Basic.Clear();
        Basic.AddRange(other.Basic);
        Tight.Clear();
        Tight.AddRange(other.Tight);
        for (var line = 0; isInUse && line < Basic.Count; line++)
            Basic[line].Line = line;
        for (var slot = 0; isInUse && slot < Tight.Count; slot++)
            Tight[slot].Slot = slot;
    }
}
