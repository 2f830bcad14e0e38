using System.Diagnostics;
using PrpUmp.Documents.Tables;
using PrpUmp.Planning;
using PrpUmp.Problem;
using SpreadCheetah;
using Cell = PrpUmp.Documents.Tables.Cell;

namespace PrpUmp.Benchmarks;

/// <summary>The time and memory that the largest tables take. The memory is the process's peak so far, so the cases grow in size.</summary>
internal static class Readers
{
    private const int MatrixWells = 5000;
    private const int Sheets = 20;
    private const int RowsPerSheet = 60_000;

    private static readonly TableOptions Options = new()
    {
        Days = 1,
        Vehicles = 1,
        Shift = 480,
        Service = 40,
        RefillDays = 3,
        Log = _ => { },
    };

    public static async Task<TextTable> RunAsync()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var workbook = Path.Combine(folder.FullName, "register.xlsx");
            await WriteWorkbookAsync(workbook);
            List<Cell[]> rows = [Measure($"a workbook of {Sheets} sheets of {RowsPerSheet} wells", workbook, Options)];

            var wells = Path.Combine(folder.FullName, "wells.csv");
            var roads = Path.Combine(folder.FullName, "roads.csv");
            foreach (var count in new[] { MatrixWells / 2, MatrixWells })
            {
                await File.WriteAllLinesAsync(wells, Enumerable.Range(1, count).Select(well => $"{IdOf(well)},1").Prepend("id,volume"));
                await File.WriteAllLinesAsync(roads, Pairs(count).Prepend("from,to,minutes"));
                rows.Add(Measure($"a list of each pair of {count} wells, once", wells, Options with { Matrix = roads }));
            }

            return new TextTable("Reading the largest tables", ["file", "MB", "outcome", "seconds", "peak MB"], rows);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string IdOf(int site) => site == 0 ? "depot" : $"W{site}";

    private static IEnumerable<string> Pairs(int wells) =>
        from start in Enumerable.Range(0, wells)
        from end in Enumerable.Range(start + 1, wells - start)
        select $"{IdOf(start)},{IdOf(end)},{10 + ((start + end) % 90)}";

    private static async Task WriteWorkbookAsync(string path)
    {
        await using var file = File.Create(path);
        await using var book = await Spreadsheet.CreateNewAsync(file);
        for (var sheet = 1; sheet <= Sheets; sheet++)
        {
            await book.StartWorksheetAsync($"Sheet {sheet}");
            await book.AddHeaderRowAsync(["id", "x", "y", "volume"]);
            for (var site = 0; site <= RowsPerSheet; site++)
                await book.AddRowAsync(new DataCell[] { new(IdOf(site)), new(site % 50), new(site % 47), new(1) });
        }

        await book.FinishAsync();
    }

    private static Cell[] Measure(string name, string path, TableOptions options)
    {
        var clock = Stopwatch.StartNew();
        var outcome = "read";
        try
        {
            WellTable.Read(path, options);
        }
        catch (InputException fault) when (fault.Message.Contains("limit", StringComparison.Ordinal))
        {
            outcome = "refused";
        }

        using var process = Process.GetCurrentProcess();
        return
        [
            name,
            Cell.Figure($"{new FileInfo(options.Matrix ?? path).Length / 1e6:0}"),
            outcome,
            Cell.Figure($"{clock.Elapsed.TotalSeconds:0.0}"),
            Cell.Figure($"{process.PeakWorkingSet64 / 1e6:0}"),
        ];
    }
}
