using System.Text;
using PrpUmp.Documents.Pages;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem.Files;
using PrpUmp.Reports.Charts;

namespace PrpUmp.Reports.Sections;

/// <summary>A report being put together. Each table and figure also becomes a file of its own.</summary>
internal sealed class Document
{
    private readonly StringBuilder body = new();
    private readonly Dictionary<string, string> files = [];
    private readonly List<string> outdated = [];

    public void Heading(string text) => body.Append("<h2>").Append(Html.Text(text)).Append("</h2>\n");

    public void Lead(string text) => body.Append(Html.Paragraph(text, "lead"));

    public void Paragraph(string text) => body.Append(Html.Paragraph(text));

    /// <summary>A table with no rows is left out, and the files that an earlier report wrote for it are removed.</summary>
    public void Table(string name, TextTable table)
    {
        if (table.Rows.Count == 0)
        {
            outdated.AddRange([$"tables/{name}.csv", $"tables/{name}.md", $"tables/{name}.tex"]);
            return;
        }

        body.Append(Html.Table(table));
        files[$"tables/{name}.csv"] = CsvTable.Render(table);
        files[$"tables/{name}.md"] = MarkdownTable.Render(table);
        files[$"tables/{name}.tex"] = LatexTable.Render(table, name);
    }

    public void Figure(string name, Chart chart, string caption)
    {
        var svg = files[$"figures/{name}.svg"] = chart.ToSvg(name);
        body.Append("<figure><h3>")
            .Append(Html.Text(chart.Title))
            .Append("</h3>\n<div class=\"scroll chart\">")
            .Append(svg)
            .Append("</div>\n<figcaption>")
            .Append(Html.Text(caption))
            .Append("</figcaption></figure>\n");
    }

    /// <summary>Removes the file of a figure that an earlier report had and this one has not.</summary>
    public void NoFigure(string name) => outdated.Add($"figures/{name}.svg");

    /// <summary>A file that goes with the report without being shown in it.</summary>
    public void Attach(string path, string text) => files[path] = text;

    public void Write(string folder, string title)
    {
        foreach (var (path, text) in files)
            AtomicFile.WriteText(Path.Combine(folder, path), text);
        AtomicFile.WriteAll([
            .. outdated.Select(path => Path.Combine(folder, path)).Where(File.Exists).Select(path => (path, (Action<Stream>?)null)),
        ]);
        AtomicFile.WriteText(Path.Combine(folder, "report.html"), Html.Page(title, body.ToString()));
    }
}
