using System.Text.RegularExpressions;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>The column that holds a property.</summary>
/// <param name="Unit">Folded; empty if none is stated.</param>
/// <param name="Factor">What one of that unit is in the property's own.</param>
internal sealed partial record WellColumn(int Index, string Header, string Unit, double Factor)
{
    /// <summary>Where the unit is stated, as in "according to --unit"; empty if that is in the header.</summary>
    public string UnitSource { get; init; } = "";

    /// <summary>For an angle that is spread over columns: those of its minutes, seconds and hemisphere.</summary>
    public int[] Parts { get; init; } = [];

    /// <summary>Whether the header says that its numbers count south or west.</summary>
    public bool CountsBackwards { get; init; }

    /// <summary>For a coordinate that shares its cell with the other: 0 if it is written first, and 1 if second.</summary>
    public int? PlaceInPair { get; init; }

    /// <summary>The two parts of a position such as "(18.80, 98.96)"; null if the text is no pair.</summary>
    public static string[]? PairIn(string text)
    {
        var inner = Wrapping().Replace(text, "");
        string[] marks = [";", ", ", " ", ","];
        return marks
            .Select(mark => inner.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(parts => parts.Length == 2 && parts.All(part => part.Any(char.IsAsciiDigit)));
    }

    public SheetCell CellOf(SheetRow row) =>
        row[Index].IsBlank ? row[Index]
        : PlaceInPair is { } place && !WellCells.IsMissing(row[Index]) ? HalfOf(row[Index].Text, place)
        : Parts.Length == 0 ? row[Index]
        : SheetCell.Of(string.Join(' ', Parts.Prepend(Index).Select(column => row[column].Text)));

    // A lone number must not pass for both coordinates.
    private static SheetCell HalfOf(string text, int place) => SheetCell.Of(PairIn(text)?[place] ?? $"{text}, ?");

    [GeneratedRegex(@"^(POINT)?\s*[(\[]|[)\]]$", RegexOptions.IgnoreCase)]
    private static partial Regex Wrapping();
}
