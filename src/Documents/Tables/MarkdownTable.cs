using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Tables;

internal static partial class MarkdownTable
{
    public static string Render(TextTable table) =>
        string.Join('\n', TableLayout.Markdown.Fit(table).Select(part => RenderPart(part.Table)));

    private static string RenderPart(TextTable table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

        return $"### {Escape(table.Title)}\n\n"
            + Line(table.Headers.Select(Escape))
            + Line(table.Headers.Select((_, column) => table.IsFigureColumn(column) ? "---:" : "---"))
            + string.Concat(table.Rows.Select(row => Line(row.Select(cell => cell.IsFigure ? cell.Text : Escape(cell.Text)))))
            + string.Concat(table.Notes.Select(note => $"\n{Escape(note)}\n"));
    }

    private static string Escape(string text) =>
        Markup()
            .Replace(text.ReplaceLineEndings(" "), "\\$0")
            .Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal);

    [GeneratedRegex(@"[\\`*_|\[\]~$]")]
    private static partial Regex Markup();
}
