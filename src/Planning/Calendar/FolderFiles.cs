using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Calendar;

/// <summary>Keeps a plan's folder one whole: its files are replaced together, and a mixture of two plans is never read.</summary>
internal static class FolderFiles
{
    public const string InstanceName = "instance.json";
    public const string PlanName = "plan.json";
    public const string WeekName = "week.json";

    /// <summary>Lies in the folder from before the first file is replaced until after the last.</summary>
    private const string MarkName = "UNFINISHED.txt";
    private const string Mixed = "a command was stopped while it replaced the files of this folder, so they may be of two plans; plan it again";

    /// <param name="files">By name. One with no content is removed.</param>
    public static void Replace(string folder, IEnumerable<(string Name, Action<Stream>? Write)> files)
    {
        (string Name, Action<Stream>? Write)[] all = [(MarkName, AtomicFile.AsText(writer => writer.WriteLine(Mixed))), .. files, (MarkName, null)];
        AtomicFile.WriteAll([.. all.Select(file => (Path.Combine(folder, file.Name), file.Write))]);
    }

    /// <summary>The record that belongs to the instance file or the plan file of a plan's folder; null for any other file.</summary>
    /// <exception cref="InputException">The folder was left unfinished.</exception>
    public static WeekRecord? RecordBeside(string path)
    {
        if (Path.GetFileName(path) is not (InstanceName or PlanName))
            return null;

        string Beside(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        return File.Exists(Beside(MarkName)) ? throw new InputException($"{path}: {Mixed}")
            : File.Exists(Beside(WeekName)) ? WeekRecord.Read(Beside(WeekName))
            : null;
    }

    /// <summary>Reads any plan file. One in a plan's folder must belong to the files beside it.</summary>
    public static Plan ReadPlan(string path)
    {
        var (record, plan) = (RecordBeside(path), PlanFile.Read(path));
        return record is not null && plan.DateOfDayOne is { } date && date != record.StartText
            ? throw new InputException(
                $"{path}: this plan begins on {date}, but the {WeekName} beside it is of a plan "
                    + $"{(record.StartText is { } other ? $"that begins on {other}" : "with no dates")}; plan that folder again"
            )
            : plan;
    }
}
