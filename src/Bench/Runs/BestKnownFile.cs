using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Runs;

/// <summary>What is known of an instance from outside a campaign: the value of some plan, and a proved bound.</summary>
internal sealed record KnownValues(double? Volume, double? Bound);

/// <summary>A table of best known values and upper bounds by instance name.</summary>
internal static class BestKnownFile
{
    private static readonly string[] VolumeHeaders = ["bestknown", "optimum", "reference", "best", "value", "volume"];
    private static readonly string[] BoundHeaders = ["upperbound", "bound"];

    public static Dictionary<string, KnownValues> Read(string path) => Read(SheetFile.Read(path)[0]);

    public static Dictionary<string, KnownValues> Read(Sheet sheet)
    {
        var path = sheet.Path;
        var header = sheet.Rows.Take(Sheet.TitleRows).FirstOrDefault(row => row.Cells.Any(cell => Header.Of(cell.Text).Key == "instance"))
            ?? throw new InputException($"{path}: no row has the header \"instance\"");
        var keys = header.Cells.Select(cell => Header.Of(cell.Text).Key).ToList();
        int ColumnOf(params string[] names) => names.Select(name => keys.IndexOf(name)).FirstOrDefault(column => column >= 0, -1);
        var nameColumn = ColumnOf("instance");
        var volumeColumn = ColumnOf(VolumeHeaders);
        var boundColumn = ColumnOf(BoundHeaders);
        if (volumeColumn < 0 && boundColumn < 0)
            throw InputException.At(path, $"row {header.Number}", "no column is headed best_known, optimum, reference or upper_bound");

        var rows = sheet.Rows.Where(row => row.Number > header.Number).ToList();
        var cells = rows.SelectMany(row => new[] { Filled(row, volumeColumn), Filled(row, boundColumn) }).OfType<SheetCell>().ToList();
        var numbers = new NumberReader(cells, [], sheet.Separator, chosenMark: null);
        var known = new Dictionary<string, KnownValues>();
        foreach (var row in rows)
        {
            InputException Fault(string cause) => InputException.At(path, $"row {row.Number}", cause);
            double? NumberIn(int column) =>
                Filled(row, column) is not { } cell ? null
                : numbers.TryRead(cell, out var value) is { } fault ? throw Fault(fault)
                : value;

            var values = new KnownValues(NumberIn(volumeColumn), NumberIn(boundColumn));
            if (values is { Volume: { } volume, Bound: { } bound } && Volumes.Exceeds(volume, bound))
                throw Fault(Invariant($"the value {volume} is above the upper bound {bound}"));

            // Our own tables put an apostrophe before a name that a spreadsheet would take for a formula.
            var name = row[nameColumn].Shown is ['\'', '=' or '+' or '-' or '@', ..] guarded ? guarded[1..] : row[nameColumn].Shown;
            if (values is not (null, null) && !known.TryAdd(name, values))
                throw Fault($"\"{name}\" is listed twice");
        }

        return known;
    }

    private static SheetCell? Filled(SheetRow row, int column) =>
        column < 0 || row[column].Text.ToLowerInvariant() is "" or "infeasible" or "na" or "n/a" or "-" or "inf" ? null : row[column];
}
