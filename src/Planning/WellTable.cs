using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning;

/// <summary>Reads a planner's table of wells, as every command does.</summary>
public static class WellTable
{
    /// <summary>What a warning starts with among the sentences on a reading.</summary>
    internal const string WarningMark = "Warning: ";

    /// <summary>
    /// Reads a table saved as CSV, TSV, xlsx or xls. An instance file is taken too; the days, vehicles, shift and idling
    /// of the options then override its own.
    /// </summary>
    /// <exception cref="InputException">The file cannot be used. The message lists its faults by row and column.</exception>
    public static Instance Read(string path, TableOptions options) => Read(path, options, out _);

    /// <inheritdoc cref="Read(string, TableOptions)"/>
    /// <param name="understood">
    /// A few sentences on what was made of the table, followed by its warnings, for <see cref="DispatchOptions.Notes"/>.
    /// There are none for an instance file.
    /// </param>
    public static Instance Read(string path, TableOptions options, out IReadOnlyList<string> understood)
    {
        var reader = new TableReader(options);
        (var instance, understood) = TextFile.ReadWithinLimits(path, ReadFrom);
        return instance;

        (Instance, List<string>) ReadFrom(byte[] bytes, bool isTrial)
        {
            if (InstanceFile.ReadUnlessTable(path, bytes) is not { } whole)
                return (reader.Read(path, bytes, isTrial ? _ => { } : Warn, out var sentences), sentences);
            return options.TableOnlyFlag is { } stray
                ? throw new InputException($"{path}: {stray} applies to a table of wells, and this is an instance file")
                : (InstanceFile.Naming(path, () => options.ApplyTo(whole)), []);
        }

        void Warn(string note) =>
            options.Log(
                $"warning: {(options.Matrix is { } matrix && note.StartsWith(matrix, StringComparison.Ordinal) ? "" : $"{path}: ")}{note}"
            );
    }

    /// <summary>Whether a file in a folder of instances is a table of wells, and not, say, one of best known volumes.</summary>
    internal static bool IsOne(string path, TableOptions options) => new TableReader(options).HoldsWells(path);
}
