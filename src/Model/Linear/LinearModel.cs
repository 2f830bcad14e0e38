namespace PrpUmp.Model.Linear;

internal enum Sense
{
    AtMost,
    Equal,
    AtLeast,
}

/// <summary>A variable from 0 to <paramref name="Upper"/>.</summary>
internal readonly record struct Column(string Name, double Upper, bool IsInteger, double Objective);

internal readonly record struct Term(int Column, double Coefficient);

internal readonly record struct Row(string Name, Term[] Terms, Sense Sense, double Bound);

/// <summary>A maximising mixed-integer program, written once for every engine and for export.</summary>
internal sealed class LinearModel
{
    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public int AddBinary(string name, double objective = 0) => Add(new Column(name, 1, IsInteger: true, objective));

    public int AddContinuous(string name, double upper) => Add(new Column(name, upper, IsInteger: false, 0));

    public void Require(string name, IEnumerable<Term> terms, Sense sense, double bound) =>
        Rows.Add(new Row(name, [.. terms.Where(term => term.Coefficient != 0)], sense, bound));

    private int Add(Column column)
    {
        Columns.Add(column);
        return Columns.Count - 1;
    }
}
