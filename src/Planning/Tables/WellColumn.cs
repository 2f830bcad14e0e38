using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>The column that holds a property.</summary>
/// <param name="Unit">Folded; empty if none is stated.</param>
/// <param name="Factor">What one of that unit is in the property's own.</param>
internal sealed record WellColumn(int Index, string Header, string Unit, double Factor)
{
    /// <summary>Where the unit is stated, as in "according to --unit"; empty if that is in the header.</summary>
    public string UnitSource { get; init; } = "";

    /// <summary>For an angle that is spread over columns: those of its minutes, seconds and hemisphere.</summary>
    public int[] Parts { get; init; } = [];

    /// <summary>Whether the header says that its numbers count south or west.</summary>
    public bool CountsBackwards { get; init; }

    public SheetCell CellOf(SheetRow row) =>
        Parts.Length == 0 || row[Index].IsBlank
            ? row[Index]
            : SheetCell.Of(string.Join(' ', Parts.Prepend(Index).Select(column => row[column].Text)));
}
