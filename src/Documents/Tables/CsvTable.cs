using CsvHelper;

namespace PrpUmp.Documents.Tables;

internal static class CsvTable
{
    public static string Render(TextTable table)
    {
        using var text = new StringWriter();
        using var csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = "\n" });
        foreach (var row in table.Rows.Prepend([.. table.Headers.Select(header => (Cell)header)]))
        {
            foreach (var cell in row)
                csv.WriteField(cell.IsFigure ? cell.Text : AsText(cell.Text));
            csv.EndRecord();
        }

        csv.Flush();
        return text.ToString();
    }

    // A spreadsheet runs a cell that starts like a formula; a leading apostrophe keeps it text.
    private static string AsText(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;
}
