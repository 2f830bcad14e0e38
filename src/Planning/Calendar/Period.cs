using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Calendar;

/// <summary>Where a plan lies in the calendar, and what its options point to: the roster and the earlier plan.</summary>
internal sealed class Period
{
    /// <param name="inherited">The record beside the instance file, if that comes from a plan's folder.</param>
    /// <exception cref="InputException">An option or its file cannot be used.</exception>
    public Period(TableOptions options, WeekRecord? inherited)
    {
        Options = options;
        Inherited = inherited;
        Start = options.StartDate ?? inherited?.Start;
        if (options.After is { } folder)
        {
            Earlier = new PlanFolder(folder);
            Start = options.StartDate ?? Earlier.Start?.AddDays(Earlier.Instance.Days);
            DaysPassed = Start?.DayNumber - Earlier.Start?.DayNumber ?? Earlier.Instance.Days;
            if (DaysPassed < 0)
                throw new InputException(
                    Invariant(
                        $"--start-date {Start:yyyy-MM-dd} lies before the plan in {folder}, which begins on {Earlier.Start:yyyy-MM-dd}"
                    )
                );
            if (Start is not null && Earlier.Start is null)
                Warn("the earlier plan has no dates, so it is taken to end on the day before this one begins");
        }

        Workdays = options.Workdays is { } text ? ReadWorkdays(text) : DayPattern.EveryDay;
        Roster = options.Roster is { } path ? RosterReader.Read(path, options with { StartDate = Start }, note => Warn(note, path)) : null;
    }

    public TableOptions Options { get; }

    public WeekRecord? Inherited { get; }

    /// <summary>The date of day 1, if anything says it.</summary>
    public DateOnly? Start { get; }

    public PlanFolder? Earlier { get; }

    /// <summary>The days from the earlier plan's day 1 to this one's.</summary>
    public int DaysPassed { get; }

    /// <summary>The days of the earlier plan that are planned anew, if this one begins within it.</summary>
    public int? DaysLeft => Earlier?.Instance.Days - DaysPassed is > 0 and var left ? left : null;

    /// <summary>The length of the plans to come, if this one is only the rest of another.</summary>
    public int? UsualDays =>
        Earlier is null ? Inherited?.UsualDays
        : DaysLeft is not null && (Options.Days ?? DaysLeft) == DaysLeft ? Earlier.UsualDays
        : null;

    public DayPattern Workdays { get; }

    public Roster? Roster { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The options with what a table needs filled in from the roster and the earlier plan.</summary>
    public TableOptions TableOptions =>
        Options with
        {
            StartDate = Start,
            Days = Options.Days ?? DaysLeft ?? Earlier?.UsualDays,
            Vehicles = Options.Vehicles ?? Roster?.Names.Count,
            Shift = Options.Shift ?? Roster?.LongestShift,
        };

    /// <summary>How many days an instance file's day 1 lies before this plan's.</summary>
    public int DaysSinceStartOf(string instancePath) =>
        Earlier is null ? 0
        : RealPath.AreSame(instancePath, Earlier[FolderFiles.InstanceName]) ? DaysPassed
        : Start?.DayNumber - Inherited?.Start?.DayNumber is { } days ? Math.Max(0, days)
        : DaysLeft is null ? 0
        : DaysPassed;

    /// <summary>A day of the plan in a sentence.</summary>
    public string NameOf(int day) =>
        Start is { } start && Math.Abs(day) < Limits.Days * Limits.Days
            ? Invariant($"{start.AddDays(day - 1):ddd yyyy-MM-dd}")
            : $"day {day}";

    // The page is handed around, so its notes name files without their folders.
    public void Warn(string note, string? path = null)
    {
        Warnings.Add(path is null ? note : $"{Path.GetFileName(path)}: {note}");
        Options.Log($"warning: {(path is null ? "" : $"{path}: ")}{note}");
    }

    private DayPattern ReadWorkdays(string text) =>
        new DayListReader(new DateReader([text], null, Start ?? DateOnly.MinValue), takesNumbers: false).TryRead(text, out var days)
            is not null
        || days.Spans.Count > 0
            ? throw new InputException($"--workdays needs weekdays, such as mon-fri, mon,wed,fri or seg-sab, not \"{text}\"")
        : Start is null && days.Weekdays != DayPattern.WholeWeek ? throw new InputException($"--workdays {DateReader.NeedsStart}")
        : days;
}
