using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using PrpUmp.Planning;
using PrpUmp.Problem.Files;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

public class WellTableTests
{
    internal const string Clean = "id,x,y,volume,service,refillDays\ndepot,0,0,,,\nSão 1,3,4.5,1234.5,45,2\nB,-6,8,20,90,0\n";
    private static readonly Well[] Wells =
    [
        new("São 1", 1234.5, 45, 2) { Position = new(3, 4.5) },
        new("B", 20, 90, 0) { Position = new(-6, 8) },
    ];

    internal static IEnumerable<byte[]> Savings() =>
        [
            Encoding.UTF8.GetBytes(Clean),
            Encoding.UTF8.GetBytes("\uFEFF" + Clean.ReplaceLineEndings("\r\n")),
            Encoding.Unicode.GetBytes("\uFEFF" + Clean.Replace(',', '\t')),
            Encoding.Latin1.GetBytes(
                "sep=;\nPoço;X (km);Y [km];VAZÃO (bbl);Permanência;Reenchimento (dias)\nETO;0;0\nSão 1;3;4,5;1.234,5;0:45;2\nB;-6;8;20;1:30:00;0\n"
            ),
            Encoding.UTF8.GetBytes(
                "Wells, March\n\nnotes,Refill (h), Service (h) ,Volume,y_m,x_m,Well\n,,,,0,0,Depot\n\"a,\nb\",48,0.75,\"1,234.5\",4500,3000,São 1\n,,,,,,\n,0,90 min,20,8000,\u22126000,B\n,,,1254.5,,,Total\n"
            ),
            "id,x,y,volume,service,refill\n-,(m),(m),bbl,h,days\ndepot,0,0\nSão 1,3000,4500,1234.5,0.75,2\nB,-6000,8000,20,1.5,0\n"u8.ToArray(),
            Workbook(),
        ];

    private static byte[] Workbook(params string[] sheets)
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes").Cell(1, 1).Value = "The wells are on the next sheet";
        foreach (var name in sheets.DefaultIfEmpty("Wells"))
        {
            var sheet = book.AddWorksheet(name);
            sheet.Cell(1, 1).Value = "A title";
            sheet
                .Cell(3, 2)
                .InsertData(
                    new object[][]
                    {
                        ["poço", "x", "y", "vazão", "permanência", "reenchimento"],
                        ["ETO", 0, 0],
                        ["São 1", 3, 4.5, 1234.5, TimeSpan.FromMinutes(45), 2],
                        ["B", -6, "8", 20, 1.5 / 24, 0],
                    }
                );
            sheet.Cell(6, 6).Style.NumberFormat.Format = "h:mm";
        }

        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }

    [TestCaseSource(nameof(Savings))]
    public void EveryWayOfSavingGivesTheSameInstance(byte[] bytes)
    {
        // B is 10 km from the depot: 20 minutes at the default 30 km/h.
        var instance = Read(bytes);
        Assert.That(instance.Wells, Is.EqualTo(Wells));
        Assert.That(instance.Minutes(0, 2), Is.EqualTo(20));
    }

    [TestCase("1.234", "7", null, null)]
    [TestCase("1.234", "7,5", null, 1234)]
    [TestCase("1.234", "7.5", null, 1.234)]
    [TestCase("1.234", "7", ',', 1234)]
    [TestCase("1,234", "0,125", null, 1.234)]
    [TestCase("1.234.567", "7", null, 1234567)]
    [TestCase("1 234,5", "7", null, 1234.5)]
    [TestCase("12,34,5", "7", null, null)]
    [TestCase("1,5", "7", '.', null)]
    public void ANumberIsReadOnlyWhereItsMeaningIsClear(string volume, string other, char? mark, double? expected)
    {
        var (text, options) = (
            $"id;x;y;volume;service (min);refill\ndepot;0;0\nA;1;1;{volume};1;1\nB;1;1;{other};1;1\n",
            new TableOptions { DecimalMark = mark }
        );
        if (expected is null)
            Assert.That(Refusal(text, options), Does.StartWith($"w.csv: row 3, column D (volume): \"{volume}\""));
        else
            Assert.That(Read(text, options).Wells[0].Volume, Is.EqualTo(expected));
    }

    [Test]
    public void FaultsAreListedTogether() =>
        Assert.That(
            Refusal("well,lat,lon,volume,service,refillDays\nETO,0,0\nA,91,0,-1,5,1\n\nA,0,0,,x,1.5\n").Split("\n  "),
            Is.EqualTo(
                new[]
                {
                    "w.csv: 6 faults",
                    "row 3, column B (lat): 91 is no latitude, which lies between -90 and 90",
                    "row 3, column D (volume): -1 is negative",
                    "row 5, column A (well): \"A\" is already in row 3",
                    "row 5, column D (volume): is blank",
                    "row 5, column E (service): \"x\" is not a number",
                    "row 5, column F (refillDays): 1.5 is not a whole number of days",
                }
            )
        );

    [TestCase("service", "service (fortnights)", "this unit is not known for service")]
    [TestCase("id,x,y", "id,a,b", "no coordinates")]
    [TestCase("refillDays", "refillDays,Volume", "could both be volume: choose with --column")]
    [TestCase("depot,0,0,,,\n", "", "no depot")]
    [TestCase("4.5", "4,5", "row 3: has more cells than there are headers")]
    [TestCase("São 1", "\"São 1", "row 3: a quotation mark")]
    [TestCase("depot,", ",km,km,bbl/day,min,days\ndepot,", "is a rate")]
    [TestCase(",45,", ",45:00,", "write plain minutes")]
    public void WhatCannotBeReadSafelyIsRefused(string good, string bad, string message) =>
        Assert.That(Refusal(Clean.Replace(good, bad, StringComparison.Ordinal)), Does.Contain(message));

    [Test]
    public void FlagsStandInForWhatTheTableLacks()
    {
        var notes = new List<string>();
        var instance = Read(
            "name,latitude,longitude,oil 2023,volume\nA,0.25,0,5,9\nB,2,0,,9\n",
            new TableOptions
            {
                Columns = ["volume=Oil 2023"],
                Service = 40,
                RefillDays = 3,
                Depot = "0,0",
                Speed = 60,
                Detour = 2,
                SkipIncomplete = true,
            },
            notes
        );
        Assert.That(instance.Wells, Is.EqualTo(new[] { new Well("A", 5, 40, 3) { Position = new(0, 0.25) } }));
        Assert.That(instance.Minutes(0, 1), Is.EqualTo(2 * 0.25 * 6371.0088 * Math.PI / 180).Within(1e-9));
        Assert.That(notes, Is.EqualTo(new[] { "left out 1 row with blank cells and kept 1" }));
    }

    [Test]
    public void EveryColumnThatWasNotReadIsNamed()
    {
        const string Headers = "id,x,y,Volume (water),Oil volume,service (min),refill,First available day\ndepot,0,0\n";
        Assert.That(
            Understood(Encoding.UTF8.GetBytes(Headers + "A,1,1,9,2,90,0,2\nTotal,1,1,9,2\n")),
            Does.Contain("Did not read the columns \"Volume (water)\" and \"First available day\".").And.Contain("row 4 is taken as a row of totals")
        );
        Assert.That(Refusal(Headers + "A,1,1,40,5,2,30,0,\n"), Does.Contain("row 3: has more cells"));

        var many = $"id,x,y,volume,field,{string.Join(',', Enumerable.Range(1, 60).Select(i => $"c{i}"))}\ndepot,0,0\nA,1,1,1,F\n";
        Assert.That(
            Understood(Encoding.UTF8.GetBytes(many), Options with { Where = ["field=F"] }),
            Does.Contain("the columns \"c1\", ").And.Contain("\"c19\" and 41 more.")
        );
    }

    [Test]
    public void AMatrixIsReadByItsLabels()
    {
        using var scratch = new Scratch();
        var options = new TableOptions
        {
            Matrix = scratch.Write("m.csv", "time (h);B;other;ETO;São 1\nSão 1;0,5;9;0:20;\nETO;-;9;0;1\nB;0;9;2;0,25\n"),
        };
        var instance = Read(Clean, options);
        Assert.That(
            ((MatrixTravel)instance.Travel).Rows,
            Is.EqualTo(new double[][] { [0, 60, double.PositiveInfinity], [20, 0, 30], [120, 15, 0] })
        );
        Assert.That(Refusal(Clean + "C,1,1,1,1,1\n", options), Does.Contain("m.csv: no column for \"C\""));
    }

    [Test]
    public void OfTwoSheetsOfWellsTheUserMustChoose()
    {
        Assert.That(() => Read(Workbook("North", "South")), Throws.TypeOf<InputException>().With.Message.Contains("--sheet"));
        Assert.That(Read(Workbook("North", "South"), new TableOptions { Sheet = "south" }).Wells, Is.EqualTo(Wells));
    }

    [Test]
    public void TheLimitsHold()
    {
        string Table(int wells) =>
            "id,x,y,volume,service (min),refillDays\ndepot,0,0\n" + string.Concat(Enumerable.Range(0, wells).Select(i => $"{i},1,1,1,1,1\n"));
        Assert.That(Read(Table(50_000)).Wells, Has.Count.EqualTo(50_000));
        Assert.That(Refusal(Table(50_001)), Does.Contain("limit of 50000 wells"));
        Assert.That(Refusal(Table(5_001), new TableOptions { Matrix = "unread.csv" }), Does.Contain("limit of 5000 wells with a matrix"));

        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        using (var entry = archive.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (var i = 0; i <= 48; i++)
                entry.Write(megabyte);
        }

        Assert.That(() => Read(packed.ToArray()), Throws.TypeOf<InputException>().With.Message.Contains("unpacked"));
    }

    [Test]
    public void ALargeFileIsTriedOnItsStartButOnlyALimitCountsThere()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("large", new byte[33 << 20]);
        Assert.That(
            TextFile.ReadWithinLimits(path, (bytes, isTrial) => isTrial ? throw new InputException("cut short") : bytes.Length),
            Is.EqualTo(33 << 20)
        );
        Assert.That(
            () => TextFile.ReadWithinLimits(path, (_, isTrial) => isTrial ? throw new InputException("more than the limit of 1") : 0),
            Throws.TypeOf<InputException>()
        );
    }
}
