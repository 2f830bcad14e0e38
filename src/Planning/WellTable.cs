using PrpUmp.Problem;

namespace PrpUmp.Planning;

/// <summary>Reads a planner's table of wells, as every command does.</summary>
public static class WellTable
{
    /// <summary>What a warning starts with among the sentences on a reading.</summary>
    internal const string WarningMark = "Warning: ";

    /// <summary>
    /// Reads a table saved as CSV, TSV, xlsx or xls. An instance file is taken too; the fleet, the horizon and the
    /// calendar of the options then override its own.
    /// </summary>
    /// <exception cref="InputException">The file cannot be used. The message lists its faults by row and column.</exception>
    public static Instance Read(string path, TableOptions options) => Read(path, options, out _);

    /// <inheritdoc cref="Read(string, TableOptions)"/>
    /// <param name="understood">
    /// A few sentences on what was made of the table, followed by its warnings, for <see cref="DispatchOptions.Notes"/>.
    /// For an instance file they speak only of the calendar.
    /// </param>
    public static Instance Read(string path, TableOptions options, out IReadOnlyList<string> understood)
    {
        var week = Week.Read(path, options);
        understood = week.Dispatch.Notes;
        return week.Instance;
    }

    /// <summary>Whether a file in a folder of instances is a table of wells, and not, say, one of best known volumes.</summary>
    internal static bool IsOne(string path, TableOptions options) => new TableReader(options).HoldsWells(path);
}
