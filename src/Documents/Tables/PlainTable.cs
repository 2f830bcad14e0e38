namespace PrpUmp.Documents.Tables;

/// <summary>A table as lines for a terminal or a log.</summary>
internal sealed class PlainTable(TableLayout layout, TablePart part)
{
    private readonly bool[] isFigure = [.. part.Widths.Select((_, column) => part.Table.IsFigureColumn(column))];

    public IEnumerable<string> Head =>
        [
            .. Lines([.. part.Table.Headers.Select(header => (Cell)header)], isHead: true),
            new string('─', part.Widths.Sum() + (TableLayout.Gap * (part.Widths.Length - 1))),
        ];

    /// <summary>The row may have more cells than this part has columns.</summary>
    public IEnumerable<string> Lines(Cell[] row, bool isHead = false)
    {
        var cells = row.Zip(part.Widths, (cell, width) => cell.IsFigure ? [cell.Text] : layout.Wrap(cell.Text, width)).ToList();
        var height = cells.Max(lines => lines.Count);
        return Enumerable
            .Range(0, height)
            .Select(line =>
                string.Join(
                        new string(' ', TableLayout.Gap),
                        cells.Select(
                            (lines, column) => Pad(lines.ElementAtOrDefault(isHead ? line - height + lines.Count : line) ?? "", column)
                        )
                    )
                    .TrimEnd()
            );
    }

    private string Pad(string text, int column)
    {
        var blanks = new string(' ', Math.Max(0, part.Widths[column] - layout.Measure(text)));
        return isFigure[column] ? blanks + text : text + blanks;
    }
}
