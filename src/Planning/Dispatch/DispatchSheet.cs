using System.Text;
using PrpUmp.Documents.Tables;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Cell = PrpUmp.Documents.Tables.Cell;

namespace PrpUmp.Planning.Dispatch;

/// <summary>What the crews are handed: a row for each visit.</summary>
internal static class DispatchSheet
{
    private const int MostWorkbookRows = 1_048_575;
    private const int MostDaysMarked = 100;

    public static bool FitsWorkbook(Timetable timetable) => timetable.Trips.Sum(trip => trip.Stops.Count) <= MostWorkbookRows;

    /// <summary>
    /// Excel takes a CSV file for UTF-8 only if it starts with a byte-order mark. One of plain ASCII needs none, and gets none.
    /// </summary>
    public static string ToCsv(Timetable timetable) => Rows(timetable) is var text && Ascii.IsValid(text) ? text : $"\uFEFF{text}";

    private static string Rows(Timetable timetable) =>
        CsvTable.Render(
            new TextTable(
                "Dispatch",
                Headers(timetable),
                [
                    .. Visits(timetable)
                        .Select(visit =>
                            (Cell[])
                                [
                                    Cell.Exact(visit.Trip.Day),
                                    .. timetable.DateOf(visit.Trip.Day) is { } date
                                        ? [Cell.Figure($"{date:yyyy-MM-dd}")]
                                        : Array.Empty<Cell>(),
                                    Cell.Exact(visit.Trip.Vehicle),
                                    .. timetable.HasNames ? [timetable.NameOf(visit.Trip.Vehicle)] : Array.Empty<Cell>(),
                                    Cell.Exact(visit.Order),
                                    visit.Stop.Well.Id,
                                    Cell.Figure($"{timetable.TimeText(visit.Trip, visit.Stop.Arrival)}"),
                                    Cell.Figure($"{timetable.TimeText(visit.Trip, visit.Stop.Departure)}"),
                                    Cell.Exact(visit.Stop.Volume),
                                ]
                        ),
                ]
            )
        );

    public static async Task WriteWorkbookAsync(Timetable timetable, Stream stream)
    {
        await using var book = await Spreadsheet.CreateNewAsync(stream);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        var dates = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd") });
        var timeStyles = new Dictionary<int, StyleId>();
        StyledCell Time(Trip trip, double minutes)
        {
            // A time on a later day is marked as in the CSV file.
            var day = Math.Min(timetable.Clock(trip, minutes)?.Days ?? 0, MostDaysMarked);
            var format = !timetable.HasClock ? "0.0" : day == 0 ? "hh:mm" : day < MostDaysMarked ? $"hh:mm\" +{day}d\"" : "[h]:mm";
            if (!timeStyles.TryGetValue(day, out var style))
                timeStyles[day] = style = book.AddStyle(new Style { Format = NumberFormat.Custom(format) });
            return new StyledCell(timetable.Clock(trip, minutes)?.TotalDays ?? Math.Round(minutes, 2), style);
        }

        var headers = Headers(timetable);
        var layout = new WorksheetOptions { FrozenRows = 1 };
        var longestId = timetable.Instance.Wells.Select(well => well.Id.Length).DefaultIfEmpty().Max();
        var longestName = timetable.Options.VehicleNames.Select(name => name.Length).DefaultIfEmpty().Max();
        foreach (var (column, header) in headers.Index())
            layout.Column(column + 1).Width = Math.Clamp(3 + (header == "well" ? longestId : header == "name" ? longestName : 0), 11, 50);
        await book.StartWorksheetAsync("Dispatch", layout);
        await book.AddHeaderRowAsync(headers, bold);
        foreach (var (trip, order, stop) in Visits(timetable))
        {
            StyledCell[] date = timetable.DateOf(trip.Day) is { } day ? [new(day.ToDateTime(TimeOnly.MinValue), dates)] : [];
            StyledCell[] row =
            [
                new(trip.Day, null),
                .. date,
                new(trip.Vehicle, null),
                .. timetable.HasNames ? [new(timetable.NameOf(trip.Vehicle), null)] : Array.Empty<StyledCell>(),
                new(order, null),
                new(stop.Well.Id, null),
                Time(trip, stop.Arrival),
                Time(trip, stop.Departure),
                new(stop.Volume, null),
            ];
            await book.AddRowAsync(row);
        }

        await book.FinishAsync();
    }

    private static string[] Headers(Timetable timetable) =>
        [
            "day",
            .. timetable.Options.StartDate is null ? Array.Empty<string>() : ["date"],
            "vehicle",
            .. timetable.HasNames ? ["name"] : Array.Empty<string>(),
            "order",
            "well",
            "arrival",
            "departure",
            "volume",
        ];

    private static IEnumerable<(Trip Trip, int Order, Stop Stop)> Visits(Timetable timetable) =>
        timetable.Trips.SelectMany(trip => trip.Stops.Select((stop, i) => (trip, i + 1, stop)));
}
