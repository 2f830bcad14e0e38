using System.CommandLine;
using PrpUmp.Cli.Commands;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning;
using PrpUmp.Planning.Calendar;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Options;

/// <summary>The options that place a plan in the calendar.</summary>
internal sealed class CalendarFlags
{
    private readonly Option<string?> startDate = Flags.Text(
        "--start-date",
        "YYYY-MM-DD",
        "The date of day 1, which weekdays and dates need."
    );
    private readonly Option<string?> startTime = Flags.Text("--start-time", "HH:MM", "When each shift begins, for the dispatch sheet.");
    private readonly Option<string?> workdays = Flags.Text(
        "--workdays",
        "DAYS",
        "The weekdays on which the fleet works, such as mon-fri. Default: all."
    );
    private readonly Option<string?> roster = Flags.Text(
        "--roster",
        "FILE",
        "A table of named vehicles with their hours by weekday or date, in place of --vehicles and --shift."
    );
    private readonly Option<string?> after = Flags.Text(
        "--after",
        "DIR",
        "Go on from the plan in an earlier --out folder. With a --start-date within that plan, its remaining days are planned anew."
    );
    private readonly Option<string?> dateOrder = Flags
        .Text("--date-order", "ORDER", "Say whether a date such as 03/04 is dmy (3 April) or mdy (4 March).")
        .AcceptOnlyFromAmong("dmy", "mdy");

    /// <param name="dispatches">Whether the command writes a dispatch sheet.</param>
    public CalendarFlags(ProductCommand command, bool dispatches) =>
        command.AddGroup(
            "The calendar",
            [startDate, .. dispatches ? [startTime] : Array.Empty<Option>(), workdays, roster, after, dateOrder]
        );

    public TableOptions AddTo(TableOptions options, ParseResult arguments) =>
        options with
        {
            StartDate = arguments.GetValue(startDate) is { } text
                ? WeekRecord.ParseDate(text)
                    ?? throw new InputException($"--start-date needs a date as year-month-day, such as 2027-03-01, not \"{text}\"")
                : null,
            Workdays = arguments.GetValue(workdays),
            Roster = arguments.GetValue(roster),
            After = arguments.GetValue(after),
            IsDayFirst = arguments.GetValue(dateOrder) is { } order ? order == "dmy" : null,
        };

    public TimeOnly? StartTime(ParseResult arguments) =>
        arguments.GetValue(startTime) is not { } text ? null
        : NumberReader.ClockMinutes(text) is < 24 * 60 and var minutes ? TimeOnly.FromTimeSpan(TimeSpan.FromMinutes(minutes))
        : throw new InputException($"--start-time needs a time of day such as 07:30, not \"{text}\"");

    /// <summary>The files that these options point to.</summary>
    public string?[] Files(ParseResult arguments) =>
        [arguments.GetValue(roster), arguments.GetValue(after) is { } folder ? Path.Combine(folder, FolderFiles.PlanName) : null];
}
