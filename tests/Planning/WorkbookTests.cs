using ClosedXML.Excel;
using PrpUmp.Planning;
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

    [Test]
    public void AColumnNeedsNoWidth() =>
        Assert.That(
            ReadCase("tables/column-without-width.xlsx").Wells.Select(well => (well.Id, well.Volume)),
            Is.EqualTo(new[] { ("A", 10.0), ("B", 20.0) })
        );

    [Test]
    public void AFormThatTheLibraryLacksIsRefusedWithTheWayOut() =>
        Assert.That(
            () => ReadCase("tables/strict.xlsx"),
            Throws.TypeOf<InputException>().With.Message.Contains("Strict Open XML").And.Message.Contains("save it as a plain xlsx")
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
        );

    // Written by Python's xlwt. Its first sheet has enough text to spill the shared strings over several records.
    [Test]
    public void AnOldWorkbookIsReadLikeANewOne()
    {
        var notes = new List<string>();
        Assert.That(
            ReadCase("tables/old.xls", new() { SkipFaulty = true, KeepHidden = true, Units = ["service=min"] }, notes).Wells,
            Is.EqualTo(
                new Well[]
                {
                    new("05-057-06609", 10.25, 1470, 2) { Position = new(3, 4) },
                    new("北1 São", 1.0 / 3, 1470, 2) { Position = new(-6, 8) },
                    new("hidden", 7, 45, 2) { Position = new(1, 0) },
                }
            )
        );
        Assert.That(notes, Has.One.Contains("row 7, column G (first day): holds the error #N/A"));
        Assert.That(ReadCase("tables/old.xls", new() { SkipFaulty = true, SkipHidden = true, Units = ["service=min"] }).Wells, Has.Count.EqualTo(2));
    }

    [Test]
    public void AHiddenRowOfARosterIsAskedAbout()
    {
        using var scratch = new Scratch();
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet();
        sheet.Cell(1, 1).InsertData(new object[][] { ["truck", "mon-sun"], ["Red", 8], ["Blue", 8] });
        sheet.Row(3).Hide();
        book.SaveAs(scratch["r.xlsx"]);
        var options = Options with { Days = 1, StartDate = new(2027, 3, 1), Roster = scratch["r.xlsx"], Log = _ => { } };
        var table = scratch.Write("w.csv", "id,x,y,volume\ndepot,0,0\nA,1,1,1\n");
        Assert.That(() => WellTable.Read(table, options), Throws.TypeOf<InputException>().With.Message.Contains("--keep-hidden"));
        Assert.That(WellTable.Read(table, options with { SkipHidden = true }).Vehicles, Is.EqualTo(1));
        Assert.That(WellTable.Read(table, options with { KeepHidden = true }).Vehicles, Is.EqualTo(2));
    }
}
