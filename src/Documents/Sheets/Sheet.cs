namespace PrpUmp.Documents.Sheets;

/// <param name="Number">As the user's spreadsheet counts it, from 1.</param>
internal sealed record SheetRow(int Number, SheetCell[] Cells)
{
    /// <summary>Whether the workbook hides the row, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public SheetCell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : default;
}

/// <summary>The rows of a CSV, TSV or worksheet that are not blank. They are read afresh, and lazily, on each enumeration.</summary>
/// <param name="Name">A worksheet's name; empty for a text file.</param>
/// <param name="Separator">Null for a worksheet.</param>
internal sealed record Sheet(string Path, string Name, char? Separator, IEnumerable<SheetRow> Rows)
{
    /// <summary>A header is looked for in this many rows, below any titles.</summary>
    public const int TitleRows = 50;

    public bool IsHidden { get; init; }

    /// <summary>Whether the text is no Unicode, and was taken as Windows-1252 for want of a word from the user.</summary>
    public bool IsEncodingAssumed { get; init; }

    /// <summary>The rows that hold a value, where that can be told much sooner than by reading them; otherwise 0.</summary>
    public Func<int> CountQuickly { get; init; } = () => 0;

    /// <summary>The file's name, with the worksheet's if it has one.</summary>
    public string Place => Name.Length == 0 ? Path : $"{Path}, sheet \"{Name}\"";

    /// <summary>A spreadsheet's name for a column: A, B, …, AA.</summary>
    public static string Letter(int column) => (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));
}
