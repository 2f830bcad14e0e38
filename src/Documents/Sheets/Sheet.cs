using PrpUmp.Problem.Files;

namespace PrpUmp.Documents.Sheets;

/// <summary>A cell's trimmed text and, from a workbook, the number or the duration that it stores.</summary>
internal readonly record struct SheetCell(string Text, double? Number = null, double? Minutes = null)
{
    private static readonly char[] Blanks = [' ', '\t', '\r', '\n', '\u00A0', '\u202F', '\u200B', '\u2009', '\u3000', '\uFEFF', '\u001A'];

    public bool IsBlank => Text.Length == 0;

    public static SheetCell Of(string text) => new(text.Trim(Blanks));
}

/// <param name="Number">As the user's spreadsheet counts it, from 1.</param>
internal sealed record SheetRow(int Number, SheetCell[] Cells)
{
    public SheetCell this[int column] => column < Cells.Length ? Cells[column] : new SheetCell("");
}

/// <summary>The rows of a CSV, TSV or worksheet that are not blank. They are read afresh, and lazily, on each enumeration.</summary>
/// <param name="Name">A worksheet's name; empty for a text file.</param>
/// <param name="Separator">Null for a worksheet.</param>
internal sealed record Sheet(string Path, string Name, char? Separator, IEnumerable<SheetRow> Rows)
{
    /// <summary>A header is looked for in this many rows, below any titles.</summary>
    public const int TitleRows = 50;

    /// <summary>The file's one table, or a workbook's visible sheets. The kind is told from the content.</summary>
    public static List<Sheet> In(string path) => In(path, TextFile.ReadBytes(path));

    public static List<Sheet> In(string path, byte[] bytes) =>
        Workbook.Is(path, bytes) ? Workbook.Sheets(path, bytes) : [DelimitedText.Sheet(path, TextFile.Decode(path, bytes))];

    /// <summary>A spreadsheet's name for a column: A, B, …, AA.</summary>
    public static string Letter(int column) => (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));
}
