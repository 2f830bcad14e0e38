using PrpUmp.Documents.Tables;

namespace PrpUmp.Cli.Screen;

/// <summary>A table on standard output, printed row by row. Columns that do not fit beside the first ones follow at the end.</summary>
internal sealed class GrowingTable
{
    private readonly Terminal terminal;
    private readonly TableLayout layout;
    private readonly PlainTable plain;
    private readonly int columnsShown;
    private int rowsShown;

    public GrowingTable(Terminal terminal, TableLayout layout, TextTable sample)
    {
        this.terminal = terminal;
        this.layout = layout;
        var first = layout.Fit(sample)[0];
        plain = new PlainTable(layout, first);
        columnsShown = first.Widths.Length;
        terminal.SayParagraph(first.Table.Title);
        Say(["", .. plain.Head]);
    }

    public void Add(Cell[] row)
    {
        rowsShown++;
        Say(plain.Lines(row));
    }

    /// <summary>Prints whatever of the whole table is not shown yet.</summary>
    public void Finish(TextTable table)
    {
        Say([.. table.Rows.Skip(rowsShown).SelectMany(row => plain.Lines(row)), ""]);
        if (columnsShown < table.Headers.Count)
        {
            var rest = table.WithColumns([
                .. Enumerable.Range(0, table.Headers.Count).Where(column => column < table.KeyColumns || column >= columnsShown),
            ]);
            new GrowingTable(terminal, layout, rest with { Title = table.ContinuedTitle }).Finish(rest);
            return;
        }

        foreach (var note in table.Notes)
            terminal.SayParagraph(note);
        Say(table.Notes.Count > 0 ? [""] : []);
    }

    private void Say(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            terminal.Say(line);
    }
}
