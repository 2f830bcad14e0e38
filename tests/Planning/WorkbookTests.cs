using System.IO.Compression;
using ClosedXML.Excel;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

/// <summary>A workbook is read as a spreadsheet shows it.</summary>
public class WorkbookTests
{
    [TestCase("merged", "B", 120, 3, 1)]
    [TestCase("merged-first-day", "B", null, null, 3)]
    [TestCase("id-format", "05-057-06609", 40, 3, 1)]
    [TestCase("time-format-not-applied", "A", 45, null, 1)]
    [TestCase("time-format-not-applied", "B", 45, null, 1)]
    [TestCase("time-past-a-day", "B", 1470, null, 1)]
    [TestCase("time-past-a-day", "C", 1440, null, 1)]
    [TestCase("refill-as-hours", "A", null, 2, 1)]
    public void ACellHasTheValueThatItShows(string name, string id, double? service, int? refillDays, int firstDay)
    {
        var well = ReadCase($"tables/{name}.xlsx").Wells.Single(well => well.Id == id);
        Assert.That(
            (service is null ? null : (double?)well.Service, refillDays is null ? null : (int?)well.RefillDays, well.FirstDay),
            Is.EqualTo((service, refillDays, firstDay))
        );
    }

    [TestCase("strict")]
    [TestCase("column-without-width")]
    public void AValidWorkbookOpens(string name) =>
        Assert.That(
            ReadCase($"tables/{name}.xlsx").Wells.Select(well => (well.Id, well.Volume)),
            Is.EqualTo(new[] { ("A", 10.0), ("B", 20.0) })
        );

    [TestCase("Latitud,,,Longitud,,", "G,M,S,G,M,S", new[] { -5, 12, 36, -37, 7, 30.0 }, "0")]
    [TestCase("Bottom hole,,Surface,", "Latitude,Longitude,Lat,Long", new[] { -5.3, -37.2, -5.21, -37.125 }, "0")]
    [TestCase("Wells,", "Lat,Long", new[] { 5.21, 37.125 }, "0.0\"°S\"|0.0\"°W\"")]
    public void MergedHeadersAndFormatsPlaceAWell(string groups, string headers, double[] cells, string formats)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet();
        sheet.Cell(2, 1).InsertData(new object[][] { ["id", "volume", .. headers.Split(',')], ["A", 1, .. cells.Cast<object>()] });
        var names = groups.Split(',');
        foreach (var (column, name) in names.Index().Where(each => each.Item.Length > 0))
            sheet
                .Range(1, 3 + column, 1, 3 + column + names.Skip(column + 1).TakeWhile(next => next.Length == 0).Count())
                .Merge()
                .FirstCell()
                .Value = name;
        foreach (var (column, format) in formats.Split('|').Index())
            sheet.Cell(3, 3 + column).Style.NumberFormat.Format = format;
        using var stream = new MemoryStream();
        book.SaveAs(stream);

        var place = Read(stream.ToArray(), Options with { Depot = "-5,-37" }).Wells.Single().Position.Value;
        Assert.That(new[] { place.Y, place.X }, Is.EqualTo(new[] { -5.21, -37.125 }).Within(1e-12));
    }

    [Test]
    public void AFailedFormulaIsNoBlank() =>
        Assert.That(
            () => ReadCase("tables/error-in-first-day.xlsx"),
            Throws.TypeOf<InputException>()
                .With.Message.Contains("row 3, column G (first day): holds the error #N/A")
                .And.Message.Contains("row 4, column G (first day): holds a formula with no saved value")
        );

    // Written by Python's xlwt. Its first sheet has enough text to spill the shared strings over several records.
    [Test]
    public void AnOldWorkbookIsReadLikeANewOne()
    {
        var notes = new List<string>();
        Assert.That(
            ReadCase("tables/old.xls", new() { SkipFaulty = true }, notes).Wells,
            Is.EqualTo(
                new Well[]
                {
                    new("05-057-06609", 10.25, 1470, 2) { Position = new(3, 4) },
                    new("北1 São", 1.0 / 3, 1470, 2) { Position = new(-6, 8) },
                    new("hidden", 7, 45, 2) { Position = new(1, 0) },
                }
            )
        );
        Assert.That(notes, Has.One.Contains("row 7, column G (first day): holds the error #N/A").And.One.Contains("--skip-hidden"));
    }

    [Test]
    public void OfManyLongSheetsTheFirstIsRefusedUnread()
    {
        using var book = new XLWorkbook();
        foreach (var name in new[] { "One", "Two" })
            book.AddWorksheet(name).Cell(1, 1).InsertData(new object[][] { ["id", "x", "y", "volume"], ["depot", 0, 0] });
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            var entry = archive.GetEntry("xl/worksheets/sheet1.xml");
            using var part = entry.Open();
            var xml = new StreamReader(part).ReadToEnd();
            var rows = string.Concat(Enumerable.Range(3, 51_000).Select(row => $"<x:row r=\"{row}\"><x:c><x:v>{row}</x:v></x:c></x:row>"));
            part.SetLength(0);
            part.Write(
                System.Text.Encoding.UTF8.GetBytes(xml.Replace("</x:sheetData>", $"{rows}</x:sheetData>", StringComparison.Ordinal))
            );
        }

        Assert.That(
            () => Read(stream.ToArray(), Options),
            Throws
                .TypeOf<InputException>()
                .With.Message.Contains("sheet \"One\": more rows than the limit of 50000 wells")
                .And.Message.Contains("--sheet")
        );
    }
}
