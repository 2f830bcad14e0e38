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

    public static bool FitsWorkbook(Timetable timetable) => timetable.Trips.Sum(trip => trip.Stops.Count) <= MostWorkbookRows;

    public static string ToCsv(Timetable timetable) =>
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
                                    Cell.Exact(visit.Order),
                                    visit.Stop.Well.Id,
                                    Cell.Figure($"{timetable.TimeText(visit.Stop.Arrival)}"),
                                    Cell.Figure($"{timetable.TimeText(visit.Stop.Departure)}"),
                                    Cell.Exact(visit.Stop.Well.Volume),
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
        var times = book.AddStyle(new Style { Format = NumberFormat.Custom(timetable.StartTime is null ? "0.0" : "hh:mm") });
        StyledCell Time(double minutes) => new(timetable.Clock(minutes)?.TotalDays ?? Math.Round(minutes, 2), times);

        var headers = Headers(timetable);
        var layout = new WorksheetOptions { FrozenRows = 1 };
        var longestId = timetable.Instance.Wells.Select(well => well.Id.Length).DefaultIfEmpty().Max();
        foreach (var (column, header) in headers.Index())
            layout.Column(column + 1).Width = header == "well" ? Math.Clamp(longestId + 3, 11, 50) : 11;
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
                new(order, null),
                new(stop.Well.Id, null),
                Time(stop.Arrival),
                Time(stop.Departure),
                new(stop.Well.Volume, null),
            ];
            await book.AddRowAsync(row);
        }

        await book.FinishAsync();
    }

    private static string[] Headers(Timetable timetable) =>
        [
            "day",
            .. timetable.StartDate is null ? Array.Empty<string>() : ["date"],
            "vehicle",
            "order",
            "well",
            "arrival",
            "departure",
            "volume",
        ];

    private static IEnumerable<(Trip Trip, int Order, Stop Stop)> Visits(Timetable timetable) =>
        timetable.Trips.SelectMany(trip => trip.Stops.Select((stop, i) => (trip, i + 1, stop)));
}
