using System.Text;

namespace PrpUmp.Documents.Tables;

/// <summary>
/// A table for <c>\input</c>; it needs only the booktabs package. One that is too wide or too long for a page of the
/// article class is continued in further floats.
/// </summary>
internal static class LatexTable
{
    /// <summary>The digits of footnote size that fit the narrowest text of the article class, which is that at 11 points.</summary>
    private const int PageWidth = 77;
    private const int PageLines = 38;

    /// <summary>LaTeX can hold only so many floats that it has not placed yet.</summary>
    private const int MostFloatsWaiting = 10;

    private static readonly TableLayout Layout = new(PageWidth, WidthOf);

    /// <param name="name">The label is <c>tab:name</c>, and those of continuations end in -2, -3 and so on.</param>
    public static string Render(TextTable table, string name)
    {
        var floats = Layout.Fit(table).SelectMany(Pages).ToList();
        return string.Concat(
            floats.Select(
                (part, i) =>
                    (i > 0 && i % MostFloatsWaiting == 0 ? "\\clearpage\n" : "")
                    + Float(
                        part with
                        {
                            Table = part.Table with
                            {
                                Title = i == 0 ? table.Title : table.ContinuedTitle,
                                Notes = i == floats.Count - 1 ? table.Notes : [],
                            },
                        },
                        i == 0 ? name : $"{name}-{i + 1}"
                    )
            )
        );
    }

    // A digit is half an em. The rest are rounded up from Computer Modern's widths.
    private static double WidthOf(char c) =>
        c switch
        {
            'W' or 'M' or '…' => 2.1,
            'm' or '%' or '#' => 1.7,
            'w' or '+' or '±' or '<' or '>' or '=' or '&' or '@' or (>= 'A' and <= 'Z') => 1.6,
            ' ' or '.' or ',' or ':' or '-' or 'i' or 'l' or 'j' => 0.7,
            't' or 'f' or 'r' or 's' or '(' or ')' => 0.8,
            >= '0' and <= '9' or 'a' or 'c' or 'e' or 'g' or 'o' or 'z' => 1,
            _ => TableLayout.IsDoubleWidth(c) ? 2 : 1.15,
        };

    private static IEnumerable<TablePart> Pages(TablePart part)
    {
        int Height(IEnumerable<string> cells) => cells.Zip(part.Widths, (text, width) => Layout.Wrap(text, width).Count).Max();

        var room = PageLines - Height(part.Table.Headers) - part.Table.Notes.Sum(note => Layout.Wrap(note, PageWidth).Count);
        var rows = new List<Cell[]>();
        var used = 0;
        foreach (var row in part.Table.Rows)
        {
            var height = Height(row.Select(cell => cell.Text));
            if (rows.Count > 0 && used + height > room)
            {
                yield return part with { Table = part.Table with { Rows = rows } };
                rows = [];
                used = 0;
            }

            rows.Add(row);
            used += height;
        }

        yield return part with { Table = part.Table with { Rows = rows } };
    }

    private static string Float(TablePart part, string label)
    {
        var (table, widths) = part;
        char[] sides = [.. widths.Select((_, column) => table.IsFigureColumn(column) ? 'r' : 'l')];

        // The braces keep a cell's leading [ or * from being read as an option of the line break before it.
        string CellOf(string text, int column, char anchor) =>
            Layout.Measure(text) <= widths[column]
                ? $"{{{Escape(text)}}}"
                : Invariant($"\\parbox[{anchor}]{{{widths[column] / 2.0}em}}{{\\ragged{(sides[column] == 'r' ? "left" : "right")}\\strut ")
                    + $"{Breakable(text, widths[column])}\\strut}}";
        string Line(IEnumerable<string> cells, char anchor) =>
            $"{string.Join(" & ", cells.Select((text, column) => CellOf(text, column, anchor)))} \\\\\n";

        return $"\\begin{{table}}[htbp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{0.5em}}\n\\caption{{{Escape(Unnumbered(table.Title))}}}\n"
            + $"\\label{{tab:{label}}}\n\\begin{{tabular}}{{@{{}}{string.Concat(sides)}@{{}}}}\n\\toprule\n"
            + Line(table.Headers, 'b')
            + "\\midrule\n"
            + string.Concat(table.Rows.Select(row => Line(row.Select(cell => cell.Text), 't')))
            + "\\bottomrule\n\\end{tabular}\n"
            + string.Concat(table.Notes.Select(note => $"\\par\\smallskip{{\\raggedright {Breakable(note, PageWidth)}\\par}}\n"))
            + "\\end{table}\n";
    }

    // LaTeX numbers a table itself.
    private static string Unnumbered(string title) =>
        title.StartsWith("Table ", StringComparison.Ordinal) && title.Split(": ", 2) is [_, [var first, .. var rest]]
            ? $"{char.ToUpperInvariant(first)}{rest}"
            : title;

    private static string Breakable(string text, int width) =>
        string.Join("\\allowbreak{}", Layout.Pieces(text, width).Select(Escape)).Replace(" \\allowbreak{}", " ", StringComparison.Ordinal);

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (var c in text)
        {
            escaped.Append(
                c switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                    '\\' => "\\textbackslash{}",
                    '~' => "\\textasciitilde{}",
                    '^' => "\\textasciicircum{}",
                    '<' => "\\textless{}",
                    '>' => "\\textgreater{}",
                    '|' => "\\textbar{}",
                    '"' => "\\texttt{\"}",
                    '`' => "\\textasciigrave{}",
                    '-' when escaped.Length > 0 && escaped[^1] == '-' => "{}-",
                    '–' => "--",
                    '±' => "$\\pm$",
                    '×' => "$\\times$",
                    'µ' => "$\\mu$",
                    'α' => "$\\alpha$",
                    '…' => "\\dots{}",
                    'χ' => "$\\chi$",
                    _ when char.IsControl(c) => " ",
                    _ => $"{c}",
                }
            );
        }

        return escaped.ToString();
    }
}
