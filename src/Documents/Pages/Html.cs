using System.Text.Encodings.Web;
using System.Text.Unicode;
using PrpUmp.Documents.Tables;

namespace PrpUmp.Documents.Pages;

/// <summary>The parts of a self-contained page. All text goes through <see cref="Text"/>.</summary>
internal static class Html
{
    /// <summary>A column with longer text than this is prose, and wraps to suit the page.</summary>
    private const int LongestUnwrapped = 30;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public static string Text(string text) => Encoder.Encode(text).Replace("&#x2B;", "+", StringComparison.Ordinal);

    public static string Paragraph(string text, string kind = "") =>
        $"<p{(kind.Length > 0 ? $" class=\"{kind}\"" : "")}>{Text(text)}</p>\n";

    public static string Table(TextTable table) => string.Concat(TableLayout.Screen.Fit(table).Select(Part));

    /// <param name="style">Follows the common style sheet.</param>
    public static string Page(string title, string body, string style = "", string script = "")
    {
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>{Resource(typeof(Html), "page.css")}{style}</style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            {body}{(script.Length > 0 ? $"<script>{script}</script>" : "")}
            </body>
            </html>

            """;
    }

    private static string Part(TablePart part)
    {
        const int MostColumnsInLargeType = 8;
        var (table, widths) = part;
        bool Wraps(int column) =>
            table.Rows.Any(row => TableLayout.Screen.Measure(row[column].Text) > Math.Min(widths[column], LongestUnwrapped));
        string ClassOf(int column) =>
            table.IsFigureColumn(column) ? " class=\"n\""
            : Wraps(column) ? " class=\"prose\""
            : "";
        string[] classes = [.. widths.Select((_, column) => ClassOf(column))];
        string CellOf(string text, int column) =>
            TableLayout.Screen.Measure(text) <= widths[column]
                ? Text(text)
                : string.Join("<wbr>", TableLayout.Screen.Pieces(text, widths[column]).Select(Text))
                    .Replace(" <wbr>", " ", StringComparison.Ordinal);
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{classes[column]}>{CellOf(cell, column)}</{tag}>"))}</tr>\n";

        return $"<h3>{Text(table.Title)}</h3>\n<div class=\"scroll\"><table{(widths.Length > MostColumnsInLargeType ? " class=\"wide\"" : "")}>\n"
            + $"<thead>{Row("th", table.Headers)}</thead>\n<tbody>\n"
            + string.Concat(table.Rows.Select(row => Row("td", row.Select(cell => cell.Text))))
            + "</tbody></table></div>\n"
            + string.Concat(table.Notes.Select(note => Paragraph(note, "note")));
    }

    /// <summary>A text that is embedded in the assembly of <paramref name="owner"/>.</summary>
    public static string Resource(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
