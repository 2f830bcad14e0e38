using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning;

/// <summary>Reads a planner's table of wells, as every command does.</summary>
public static class WellTable
{
    /// <summary>Reads a table saved as CSV, TSV or xlsx. An instance file is taken too; the days, vehicles, shift and idling of the options then override its own.</summary>
    /// <exception cref="InputException">The file cannot be used. The message lists its faults by row and column.</exception>
    public static Instance Read(string path, TableOptions options)
    {
        var reader = new TableReader(options);
        return TextFile.ReadWithinLimits(path, (bytes, isTrial) => InstanceFile.ReadUnlessTable(path, bytes) is not { } instance
                ? reader.Read(Sheet.In(path, bytes), isTrial ? _ => { }
        : Warn)
            : options.TableOnlyFlag is { } stray
                ? throw new InputException($"{path}: {stray} applies to a table of wells, and this is an instance file")
            : InstanceFile.Naming(path, () => options.ApplyTo(instance)));

        void Warn(string note) => options.Log($"warning: {path}: {note}");
    }

    /// <summary>Whether a file in a folder of instances is a table of wells, and not, say, one of best known volumes.</summary>
    internal static bool IsOne(string path, TableOptions options) => new TableReader(options).HoldsWells(Sheet.In(path));
}
