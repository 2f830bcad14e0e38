using System.Globalization;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using static PrpUmp.Problem.Files.JsonText;

namespace PrpUmp.Planning.Calendar;

/// <summary>What is known of a well before a plan begins, in days of that plan: 0 is the day before its first.</summary>
/// <param name="DueMet">A due day that an earlier plan has already met.</param>
/// <param name="Reported">The last visit as a table last gave it.</param>
internal readonly record struct WellPast(int? LastVisit, int? DueMet, int? Reported);

/// <summary>The file week.json: what the instance and the plan beside it cannot say.</summary>
/// <param name="Vehicles">Their names; empty if they have none.</param>
/// <param name="ShiftStarts">By day, then vehicle: the minute of the day at which the shift begins; empty if a roster gives none.</param>
/// <param name="Wells">By id. Wells that have left the field stay here, in case they return.</param>
internal sealed record WeekRecord(
    DateOnly? Start,
    IReadOnlyList<string> Vehicles,
    IReadOnlyList<double?> ShiftStarts,
    IReadOnlyDictionary<string, WellPast> Wells
)
{
    public const string Format = "prpump-week/1";

    private const int FarthestDay = 10_000_000;
    private static readonly string[] RootKeys = ["format", "startDate", "usualDays", "vehicles", "shiftStarts", "wells"];
    private static readonly string[] WellKeys = ["id", "lastVisit", "dueMet", "reported"];

    /// <summary>The days of a whole plan, if this one is only the rest of one.</summary>
    public int? UsualDays { get; init; }

    public string? StartText => Start?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>What a plan file knows by itself; null if it has no dates.</summary>
    public static WeekRecord? Within(Plan plan) =>
        ParseDate(plan.DateOfDayOne ?? "") is { } start ? new WeekRecord(start, [], [], new Dictionary<string, WellPast>()) : null;

    public static WeekRecord Read(string path)
    {
        var json = new JsonCursor(path, TextFile.ReadUtf8(path).Span);
        var isTagged = false;
        DateOnly? start = null;
        int? usualDays = null;
        var vehicles = new List<string>();
        var starts = new List<double?>();
        var wells = new Dictionary<string, WellPast>();
        json.EnterObject();
        while (json.NextKey(RootKeys) is { } key)
        {
            switch (key)
            {
                case "format":
                    json.Format(Format);
                    isTagged = true;
                    break;
                case "startDate":
                    start = json.IsNull ? null : ParseDate(json.Text()) ?? throw json.Fault("expected a date as year-month-day");
                    break;
                case "usualDays":
                    usualDays =
                        json.IsNull ? null
                        : json.Whole() is >= 1 and <= Limits.Days and var days ? days
                        : throw json.Fault($"expected 1 to {Limits.Days} days");
                    break;
                case "vehicles":
                    for (json.EnterArray(); json.NextItem();)
                        vehicles.Add(json.Text());
                    break;
                case "shiftStarts":
                    for (json.EnterArray(); json.NextItem();)
                        starts.Add(
                            json.IsNull ? null
                            : json.Number() is >= 0 and < 24 * 60 and var minute ? minute
                            : throw json.Fault("expected a minute of the day")
                        );
                    break;
                case "wells":
                    for (json.EnterArray(); json.NextItem();)
                        ReadWell(ref json, wells);
                    break;
            }
        }

        return isTagged
            ? new WeekRecord(start, vehicles, starts, wells) { UsualDays = usualDays }
            : throw new InputException($"{path}: the key \"format\" is missing; it must be \"{Format}\"");
    }

    /// <returns>Null unless the text is year-month-day, in a year that leaves room for any plan.</returns>
    public static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1901 and < 9000
            ? date
            : null;

    public void Write(TextWriter writer)
    {
        static string Day(string key, int? day) => day is null ? "" : $", \"{key}\": {OfWhole(day)}";

        writer.Write($"{{\n  \"format\": {Of(Format)},\n  \"startDate\": {Of(StartText)},\n");
        writer.Write(
            $"  \"usualDays\": {OfWhole(UsualDays)},\n  \"vehicles\": [{string.Join(", ", Vehicles.Select(name => Of(name)))}],\n"
        );
        writer.Write($"  \"shiftStarts\": [{string.Join(", ", ShiftStarts.Select(minute => Of(minute)))}],\n  \"wells\": ");
        WriteLines(writer, Wells.OrderBy(well => well.Key, StringComparer.Ordinal), "  ", well =>
            $"{{\"id\": {Of(well.Key)}{Day("lastVisit", well.Value.LastVisit)}{Day("dueMet", well.Value.DueMet)}"
            + $"{Day("reported", well.Value.Reported)}}}"
        );
        writer.Write("\n}\n");
    }

    private static void ReadWell(ref JsonCursor json, Dictionary<string, WellPast> wells)
    {
        string? id = null;
        var past = default(WellPast);
        json.EnterObject();
        while (json.NextKey(WellKeys) is { } key)
        {
            if (key == "id")
                id = json.Id();
            else if (json.Whole() is var day && Math.Abs(day) > FarthestDay)
                throw json.Fault($"{day} is past the limit of {FarthestDay} days");
            else
                past =
                    key == "lastVisit" ? past with { LastVisit = day }
                    : key == "dueMet" ? past with { DueMet = day }
                    : past with { Reported = day };
        }

        wells[id ?? throw json.Missing("id")] = past;
    }
}
