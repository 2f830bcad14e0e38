using PrpUmp.Documents;
using PrpUmp.Planning.Calendar;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using static PrpUmp.Planning.Calendar.FolderFiles;

namespace PrpUmp.Planning;

/// <summary>An instance in its place in the calendar, with what a later plan needs in order to go on from it. It may span any number of days.</summary>
public sealed class Week
{
    private readonly WeekRecord record;

    private Week(Instance instance, WeekRecord record, DispatchOptions dispatch)
    {
        Instance = instance;
        this.record = record;
        var knowsPast = record.Wells.Count > 0 || instance.Wells.Any(well => well.LastVisit is not null);
        Dispatch = dispatch with { VehicleNames = record.Vehicles, ShiftStarts = record.ShiftStarts, KnowsPast = knowsPast };
    }

    public Instance Instance { get; }

    /// <summary>The date of day 1, the names of the vehicles, and the notes on what was read.</summary>
    public DispatchOptions Dispatch { get; }

    internal static IReadOnlyList<string> FileNames { get; } = [PlanName, InstanceName, WeekName, .. DispatchFiles.Names];

    /// <inheritdoc cref="WellTable.Read(string, TableOptions)"/>
    public static Week Read(string path, TableOptions options) => Read(path, options, null);

    /// <param name="ofPlan">The dates and the past that a plan for this instance brings with it.</param>
    internal static Week Read(string path, TableOptions options, WeekRecord? ofPlan)
    {
        var inherited = RecordBeside(path) ?? ofPlan;
        var period = new Period(options with { Shift = new Choices(options).Shift }, inherited);
        var reader = new TableReader(period.TableOptions);
        var (read, sentences) = TextFile.ReadWithinLimits(path, ReadFrom);
        return sentences is null ? From(read, period, path) : Complete(new Source(path, read, null, reader.Dates, sentences), period);

        (Instance, List<string>?) ReadFrom(byte[] bytes, bool isTrial)
        {
            if (InstanceFile.ReadUnlessTable(path, bytes) is not { } whole)
                return (reader.Read(path, bytes, isTrial ? _ => { } : Warn, out var understood), understood);
            return options.TableOnlyFlag is { } stray
                ? throw new InputException($"{path}: {stray} applies to a table of wells, and this is an instance file")
                : (whole, null);
        }

        void Warn(string note) =>
            options.Log(
                $"warning: {(options.Matrix is { } matrix && note.StartsWith(matrix, StringComparison.Ordinal) ? "" : $"{path}: ")}{note}"
            );
    }

    /// <summary>Writes instance.json and week.json. With the plan beside them as plan.json, the folder serves as <see cref="TableOptions.After"/>.</summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public void Write(string folder) => Replace(folder, OwnFiles());

    /// <summary>Replaces a plan's whole folder. Sheets that the new plan lacks are removed, so that no crew follows an earlier one.</summary>
    /// <param name="sheets">Null to write none.</param>
    /// <param name="keepsPlanFile">Whether the plan was read from this folder, and may hold more than was read.</param>
    /// <returns>The names of the files written.</returns>
    internal List<string> Write(string folder, Plan plan, DispatchOptions? sheets, bool keepsPlanFile = false)
    {
        List<(string Name, Action<Stream>? Write)> files =
        [
            (PlanName, AtomicFile.AsText(writer => writer.Write(PlanFile.ToJson(Dated(plan))))),
            .. OwnFiles(),
            .. sheets is null ? DispatchFiles.Names.Select(name => (name, (Action<Stream>?)null)) : DispatchFiles.Of(Instance, plan, sheets),
        ];
        if (keepsPlanFile && (plan.DateOfDayOne ?? record.StartText) == record.StartText)
            files.RemoveAt(0);
        Replace(folder, files);
        return [.. files.Where(file => file.Write is not null).Select(file => file.Name)];
    }

    internal Plan Dated(Plan plan) => plan with { DateOfDayOne = record.StartText };

    /// <summary>Applies the options to an instance that comes from no file.</summary>
    internal static Instance Apply(Instance instance, TableOptions options) =>
        From(instance, new Period(options, null), instance.Name).Instance;

    private (string Name, Action<Stream>? Write)[] OwnFiles() =>
        [(InstanceName, AtomicFile.AsText(writer => InstanceJsonWriter.Write(Instance, writer))), (WeekName, AtomicFile.AsText(record.Write))];

    // The day numbers of an instance file may count from an earlier day 1 than this plan's.
    private static Week From(Instance read, Period period, string path)
    {
        var moved = period.DaysSinceStartOf(path);
        if (moved == 0)
            return Complete(new Source(path, read, read.Shift, [], []), period);

        var dates = read
            .Wells.Where(well => well.DueDay is not null)
            .ToDictionary(well => well.Id, well => new WellDates(null, well.DueDay - moved));
        var wells = read.Wells.Select(well =>
            well with
            {
                FirstDay = Math.Max(1, well.FirstDay - moved),
                ClosedDays = [.. well.ClosedDays.Select(day => day - moved).Where(day => day >= 1)],
                DueDay = null,
                LastVisit = WellStates.Earlier(well.LastVisit, moved),
                Pins = [.. well.Pins.Select(pin => pin with { Day = pin.Day - moved }).Where(pin => pin.Day >= 1)],
            }
        );
        var lastPlanned = moved - period.DaysPassed + period.Earlier!.Instance.Days;
        if (read.Wells.Where(well => well.Pins.Any(pin => pin.Day > lastPlanned && pin.Day <= moved)).ToList() is [_, ..] missed)
            period.Warn($"a pin of {Figures.List(missed.Select(well => well.Id))} falls between the two plans, and is dropped", path);
        List<string> understood = [$"Day 1 of this plan is day {moved + 1} of {Path.GetFileName(path)}."];
        return Complete(new Source(path, read.With(wells: wells), read.Shift, dates, understood, moved), period);
    }

    private static Week Complete(Source source, Period period)
    {
        var (path, read, shift, dates, understood, moved) = source;
        var reading = new Reading(note => period.Options.Log($"warning: {path}: {note}"));
        var fleet = new Fleet(read, period, moved, period.Options.Shift ?? shift, reading);
        var states = new WellStates(period, dates, moved, reading);
        var instance = period.Options.OverridesInstance || dates.Count > 0
            ? InstanceFile.Naming(path, () => states.Apply(read.With(fleet.Shifts, allowIdle: period.Options.AllowIdle)))
            : read;

        bool IsWarning(string note) => note.StartsWith(WellTable.WarningMark, StringComparison.Ordinal);
        string[] notes =
        [
            .. understood.Where(note => !IsWarning(note)),
            .. period.Roster?.Sentences ?? [],
            .. new[] { fleet.Sentence, states.Sentence }.OfType<string>(),
            .. understood.Where(IsWarning),
            .. period.Warnings.Concat(reading.Warnings).Select(warning => $"{WellTable.WarningMark}{warning}."),
        ];
        var record = new WeekRecord(period.Start, fleet.Names, fleet.Starts, states.Past) { UsualDays = period.UsualDays };
        instance.IsInCalendar = period.Start is not null || period.Earlier is not null;
        return new Week(instance, record, new DispatchOptions { StartDate = period.Start, Notes = notes });
    }

    /// <summary>A table or an instance file as it was read, before the calendar is applied.</summary>
    /// <param name="Shift">The file's own; a table has none.</param>
    /// <param name="Moved">How many days its day 1 lies before the plan's.</param>
    private sealed record Source(
        string Path,
        Instance Read,
        double? Shift,
        Dictionary<string, WellDates> Dates,
        List<string> Understood,
        int Moved = 0
    );
}
