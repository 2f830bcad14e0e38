using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>What a reader has to tell of one table besides the instance.</summary>
internal sealed class Reading(Action<string> warn)
{
    private const int MostColumnsNamed = 20;
    private const int LongestHeader = 40;
    private readonly List<string> doubts = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Rows that the user asked to leave out, each kind as in "3 hidden rows".</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>Whether the positions are too odd to hold anything else against.</summary>
    public bool DistrustsPositions { get; set; }

    /// <summary>A sentence that names the columns which hold something and were not read; null if there are none.</summary>
    public static string? Unread(string whose, SheetRow header, IEnumerable<SheetRow> body, IEnumerable<int> read)
    {
        var rows = body.Prepend(header).ToList();
        var names = Enumerable
            .Range(0, rows.Max(row => row.Cells.Length))
            .Except(read)
            .Where(column => rows.Exists(row => row[column] is { IsBlank: false, IsMergedFromLeft: false }))
            .Select(column => header[column].IsBlank ? Sheet.Letter(column) : Quoted(header[column]))
            .ToList();
        return names.Count == 0 ? null : $"Did not read {whose} column{(names.Count == 1 ? "" : "s")} {Figures.List(names, MostColumnsNamed)}.";
    }

    public static string Quoted(SheetCell header) => $"\"{string.Concat(header.Shown.ReplaceLineEndings(" ").Take(LongestHeader))}\"";

    /// <summary>For what leaves the plan right, or what no option could mend.</summary>
    public void Warn(string message)
    {
        Warnings.Add(message);
        warn(message);
    }

    /// <summary>For a reading that may be wrong and would change the plan. No plan is made until an option settles it.</summary>
    /// <param name="place">The file.</param>
    /// <param name="readings">Each as the option that chooses it, and what that means.</param>
    public void Doubt(string place, string doubt, params IEnumerable<(string Flag, string Meaning)> readings) =>
        doubts.Add(
            $"{place}: {doubt}. {(readings.Count() > 1 ? "Add the option that is right" : "Mend that, or else add")}:"
                + string.Concat(readings.Select(each => $"\n  {each.Flag}  ({each.Meaning})"))
        );

    /// <param name="names">What the hidden rows hold, such as their wells.</param>
    public void DoubtHidden(string place, TableOptions options, IReadOnlyList<string> names)
    {
        if (names.Count > 0 && !options.KeepHidden)
            Doubt(
                place,
                $"the workbook hides or filters out {Figures.Count(names.Count, "row")} ({Figures.List(names, 5)})",
                ("--skip-hidden", "leave such rows out"),
                ("--keep-hidden", "plan with them too")
            );
    }

    public void StopIfInDoubt()
    {
        if (doubts.Count > 0)
            throw new InputException(string.Join('\n', doubts));
    }
}
