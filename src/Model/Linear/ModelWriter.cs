namespace PrpUmp.Model.Linear;

/// <summary>Writes a model as LP or free MPS with every digit; OR-Tools' own export keeps six, which can change the optimum.</summary>
internal static class ModelWriter
{
    private const int TermsPerLine = 6;

    public static void WriteLp(LinearModel model, TextWriter writer, bool minimise = false)
    {
        void WriteSum(string name, IEnumerable<Term> terms)
        {
            writer.Write($" {name}:");

            // The format has no way to write an empty sum.
            foreach (var (i, term) in terms.DefaultIfEmpty(new Term(0, 0)).Index())
            {
                if (i > 0 && i % TermsPerLine == 0)
                    writer.Write("\n  ");
                writer.Write(
                    Invariant($" {(term.Coefficient < 0 ? '-' : '+')} {Math.Abs(term.Coefficient)} {model.Columns[term.Column].Name}")
                );
            }
        }

        writer.Write(minimise ? "Minimize\n" : "Maximize\n");
        WriteSum(
            ObjectiveName(minimise),
            model.Columns.Select((column, i) => new Term(i, Objective(column, minimise))).Where(term => term.Coefficient != 0)
        );
        writer.Write("\nSubject To\n");
        foreach (var row in model.Rows)
        {
            WriteSum(row.Name, row.Terms);
            writer.Write(Invariant($" {row.Sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" }} {row.Bound}\n"));
        }

        writer.Write("Bounds\n");
        foreach (var column in model.Columns)
            writer.Write(Invariant($" 0 <= {column.Name} <= {column.Upper}\n"));
        writer.Write("Generals\n");
        foreach (var column in model.Columns.Where(column => column.IsInteger))
            writer.Write($" {column.Name}\n");
        writer.Write("End\n");
    }

    public static void WriteMps(LinearModel model, TextWriter writer, bool minimise = false)
    {
        // FREE tells CBC the layout, which it would otherwise guess line by line.
        writer.Write(minimise ? "NAME prpump FREE\n" : "NAME prpump\nOBJSENSE\n    MAX\n");
        writer.Write($"ROWS\n N {ObjectiveName(minimise)}\n");
        foreach (var row in model.Rows)
            writer.Write($" {row.Sense switch { Sense.AtMost => 'L', Sense.AtLeast => 'G', _ => 'E' }} {row.Name}\n");

        writer.Write("COLUMNS\n");
        var entries = model.Rows.SelectMany(row => row.Terms, (row, term) => (row.Name, Term: term)).ToLookup(entry => entry.Term.Column);
        foreach (var kind in model.Columns.Index().GroupBy(column => column.Item.IsInteger))
        {
            if (kind.Key)
                writer.Write("    MARKER 'MARKER' 'INTORG'\n");
            foreach (var (i, column) in kind)
            {
                writer.Write(Invariant($"    {column.Name} {ObjectiveName(minimise)} {Objective(column, minimise)}\n"));
                foreach (var (row, term) in entries[i])
                    writer.Write(Invariant($"    {column.Name} {row} {term.Coefficient}\n"));
            }

            if (kind.Key)
                writer.Write("    MARKER 'MARKER' 'INTEND'\n");
        }

        writer.Write("RHS\n");
        foreach (var row in model.Rows.Where(row => row.Bound != 0))
            writer.Write(Invariant($"    RHS {row.Name} {row.Bound}\n"));
        writer.Write("BOUNDS\n");
        foreach (var column in model.Columns)
            writer.Write(Invariant($" UP BOUND {column.Name} {column.Upper}\n"));
        writer.Write("ENDATA\n");
    }

    private static string ObjectiveName(bool minimise) => minimise ? "minus_volume" : "volume";

    // Subtracting from 0 keeps a zero from being written as -0.
    private static double Objective(Column column, bool minimise) => minimise ? 0 - column.Objective : column.Objective;
}
