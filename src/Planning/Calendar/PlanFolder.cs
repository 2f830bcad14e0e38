using System.Globalization;
using System.Text;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using static PrpUmp.Planning.Calendar.FolderFiles;

namespace PrpUmp.Planning.Calendar;

/// <summary>An earlier plan, as its output folder holds it.</summary>
internal sealed class PlanFolder
{
    private const string SheetName = "dispatch.csv";

    private readonly Plan plan;
    private readonly WeekRecord? record;

    /// <exception cref="InputException">The folder holds no plan.</exception>
    public PlanFolder(string path)
    {
        Folder = path;
        if (!Directory.Exists(path))
            throw new InputException(
                $"--after {path}: {(File.Exists(path) ? "this is a file" : "there is no such folder")}; give the --out folder of an earlier plan"
            );
        record = RecordBeside(this[PlanName]);
        if (new[] { InstanceName, PlanName }.FirstOrDefault(name => !File.Exists(this[name])) is { } missing)
            throw new InputException($"--after {path}: the folder has no {missing}; give the --out folder of an earlier solve");

        Instance = InstanceFile.Read(this[InstanceName]);
        plan = ReadPlan(this[PlanName]);
        if (plan.Days.Count == 0)
            throw new InputException($"--after {path}: that run found no plan; go on from the plan before it");
        var ids = Instance.Wells.Select(well => well.Id).ToHashSet();
        if (Visits.FirstOrDefault(visit => !ids.Contains(visit.Id) || visit.Day < 1 || visit.Day > Instance.Days) is ({ } id, var day))
            throw new InputException($"{this[PlanName]}: day {day} visits \"{id}\", which the {InstanceName} beside it does not allow for");
        var sheet = File.Exists(this[SheetName]) ? SheetFile.Read(this[SheetName], TextFile.ReadBytes(this[SheetName]), Encoding.UTF8)[0].Rows.ToList() : null;
        RequireOnSheet(sheet);
        Start = record is null ? StartOn(sheet) : record.Start;
    }

    public string Folder { get; }

    public Instance Instance { get; }

    /// <summary>The date of its day 1, if it had one.</summary>
    public DateOnly? Start { get; }

    /// <summary>Its days, or those of the whole plan of which it is the rest.</summary>
    public int UsualDays => record?.UsualDays ?? Instance.Days;

    private IEnumerable<(string Id, int Day)> Visits =>
        plan.Days.SelectMany(day => day.Routes.SelectMany(route => route.Wells), (day, id) => (id, day.Day));

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>What is known of the wells once some of its days have passed, in the days of a plan that begins then.</summary>
    public Dictionary<string, WellPast> PastAfter(int days)
    {
        var past = (record?.Wells ?? new Dictionary<string, WellPast>()).ToDictionary(
            well => well.Key,
            well => new WellPast(well.Value.LastVisit - days, well.Value.DueMet - days, well.Value.Reported - days)
        );
        var done = Visits.Where(visit => visit.Day <= days).ToLookup(visit => visit.Id, visit => visit.Day);
        foreach (var well in Instance.Wells.Where(well => done.Contains(well.Id)))
        {
            var dueMet = done[well.Id].Min() <= well.DueDay ? well.DueDay - days : past.GetValueOrDefault(well.Id).DueMet;
            past[well.Id] = past.GetValueOrDefault(well.Id) with { LastVisit = done[well.Id].Max() - days, DueMet = dueMet };
        }

        return past;
    }

    /// <summary>By well, the first days that no known visit explains and that are still to come after some of its days.</summary>
    public Dictionary<string, int> FirstDaysAfter(int days) =>
        Instance
            .Wells.Where(well =>
                well.ReadyDay - days > 1 && !(record?.Wells.GetValueOrDefault(well.Id).LastVisit + 1L + well.RefillDays >= well.ReadyDay)
            )
            .ToDictionary(well => well.Id, well => (int)Math.Min(well.ReadyDay - days, int.MaxValue));

    /// <summary>A visit that was missed may be struck from the plan file, but one that the crews were never given cannot have been made.</summary>
    private void RequireOnSheet(List<SheetRow>? sheet)
    {
        if (sheet is not [var top, .. var rows] || Array.FindIndex(top.Cells, cell => cell.Text == "well") is not (>= 0 and var well))
            return;

        if (rows.Exists(row => int.TryParse(row[0].Text, CultureInfo.InvariantCulture, out var day) && day > Instance.Days))
            throw new InputException($"{this[SheetName]}: it runs past the last day of the {InstanceName} beside it, so the folder holds two plans; plan it again");

        // A spreadsheet may have saved the sheet again, without the punctuation or the leading zeros of an id.
        static string Plain(string id) => Header.Fold(id).TrimStart('0');
        var listed = rows.Select(row => (row[0].Text, Plain(row[well].Text))).ToHashSet();
        if (Visits.FirstOrDefault(visit => !listed.Contains(($"{visit.Day}", Plain(visit.Id)))) is ({ } id, var day))
            throw new InputException(
                $"{this[PlanName]}: day {day} visits \"{id}\", which the {SheetName} beside it does not have. If you edited the plan, "
                    + "write its folder again with prpump render; otherwise the folder holds two plans, so plan it again"
            );
    }

    // A folder from before week.json has its dates on the dispatch sheet alone.
    private static DateOnly? StartOn(List<SheetRow>? sheet) =>
        sheet is [var top, var first, ..]
        && top[1].Text == "date"
        && int.TryParse(first[0].Text, CultureInfo.InvariantCulture, out var day)
        && day is >= 1 and <= Limits.Days
            ? WeekRecord.ParseDate(first[1].Text)?.AddDays(1 - day)
            : null;
}
