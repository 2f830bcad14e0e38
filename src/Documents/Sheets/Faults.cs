using PrpUmp.Problem;

namespace PrpUmp.Documents.Sheets;

/// <summary>Gathers a table's faults, so that the user can mend them all in one go.</summary>
internal sealed class Faults(string path)
{
    private const int MostListed = 25;
    private readonly List<string> listed = [];

    public int Count { get; private set; }

    public void Add(string fault)
    {
        if (Count++ < MostListed)
            listed.Add(fault);
    }

    public static string At(SheetRow row, int column, string header, string cause) =>
        $"row {row.Number}, column {Sheet.Letter(column)}{(header.Length > 0 ? $" ({header.ReplaceLineEndings(" ")})" : "")}: {cause}";

    public void Add(SheetRow row, int column, string header, string cause) => Add(At(row, column, header, cause));

    /// <param name="advice">Closing lines, if any.</param>
    public void ThrowIfAny(params IEnumerable<string?> advice)
    {
        if (Count == 0)
            return;

        var lines = listed.Append(Count > MostListed ? $"and {Count - MostListed} more" : null).Concat(advice).OfType<string>();
        throw new InputException($"{path}: {(Count == 1 ? "" : $"{Count} faults\n  ")}{string.Join("\n  ", lines)}");
    }
}
