using System.CommandLine;
using System.Globalization;
using PrpUmp.Cli.Commands;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning;
using PrpUmp.Problem;

namespace PrpUmp.Cli.Options;

/// <summary>The options that put dates and clock times on the dispatch sheet.</summary>
internal sealed class CalendarFlags
{
    private readonly Option<string?> startDate = Flags.Text("--start-date", "YYYY-MM-DD", "The date of day 1.");
    private readonly Option<string?> startTime = Flags.Text("--start-time", "HH:MM", "When each shift begins.");

    public CalendarFlags(ProductCommand command) => command.AddGroup("Dates and times on the dispatch sheet", startDate, startTime);

    public DispatchOptions Read(ParseResult arguments) =>
        new() { StartDate = ReadDate(arguments.GetValue(startDate)), StartTime = ReadTime(arguments.GetValue(startTime)) };

    private static DateOnly? ReadDate(string? text) =>
        text is null ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1901 and < 9000
            ? date
        : throw new InputException($"--start-date needs a date as year-month-day, such as 2027-03-01, not \"{text}\"");

    private static TimeOnly? ReadTime(string? text) =>
        text is null ? null
        : NumberReader.ClockMinutes(text) is < 24 * 60 and var minutes ? TimeOnly.FromTimeSpan(TimeSpan.FromMinutes(minutes))
        : throw new InputException($"--start-time needs a time of day such as 07:30, not \"{text}\"");
}
