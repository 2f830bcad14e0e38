namespace PrpUmp.Documents.Sheets;

/// <param name="Number">As the user's spreadsheet counts it, from 1.</param>
internal sealed record SheetRow(int Number, SheetCell[] Cells)
{
    /// <summary>Whether the workbook hides the row, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public SheetCell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : default;
}

/// <summary>The rows of a CSV, TSV or worksheet that are not blank. Text is parsed afresh, and lazily, on each enumeration.</summary>
/// <param name="Name">A worksheet's name; empty for a text file.</param>
/// <param name="Separator">Null for a worksheet.</param>
internal sealed record Sheet(string Path, string Name, char? Separator, IEnumerable<SheetRow> Rows)
{
    /// <summary>A header is looked for in this many rows, below any titles.</summary>
    public const int TitleRows = 50;

    public bool IsHidden { get; init; }

    /// <summary>The name of a text file's encoding, unless the user gave it or the text is plain ASCII.</summary>
    public string? InferredEncoding { get; init; }

    /// <summary>For a page that is handed around, so without the file's folder.</summary>
    public string Description =>
        (this with { Path = System.IO.Path.GetFileName(Path) }).Place + (InferredEncoding is null ? "" : $" (taken as {InferredEncoding} text)");

    /// <summary>The file's name, with the worksheet's if it has one.</summary>
    public string Place => Name.Length == 0 ? Path : $"{Path}, sheet \"{Name}\"";

    /// <summary>A spreadsheet's name for a column: A, B, …, AA.</summary>
    public static string Letter(int column) => (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));
}
