using System.Text.Json;
using ClosedXML.Excel;

namespace PrpUmp.Tests;

public class DispatchTests
{
    private const string Script = "</script><b id=hacked>";

    // At 60 km/h the first well is 5 minutes out. With its hour of service it leaves no time for the second.
    private static Outcome Solve(Scratch scratch, params string[] more) =>
        Prpump.Run([
            "solve",
            scratch.Write(
                "w.csv",
                $"id,x,y,volume,service (min),refillDays,firstDay\ndepot,0,0\n=1+1,3,4,10,60,0,\n{Script},0,1,2,60,0,\nfar,900,0,5,1,0,\nlate,1,0,5,1,0,9\n"
            ),
            "--days",
            "2",
            "--vehicles",
            "1",
            "--shift",
            "1:20",
            "--speed",
            "60",
            "--solver",
            "exact",
            "--out",
            scratch["out"],
            .. more,
        ]);

    [Test]
    public void TheSheetHasDatesAndClockTimesAndKeepsTextAsText()
    {
        using var scratch = new Scratch();
        var outcome = Solve(scratch, "--start-date", "2027-02-28", "--start-time", "23:00");
        Assert.That(outcome.Error, Does.Contain("1 well cannot be reached and served within a shift: far"));
        Assert.That(
            File.ReadAllLines(scratch["out/dispatch.csv"]),
            Is.EqualTo(
                new[]
                {
                    "day,date,vehicle,order,well,arrival,departure,volume",
                    "1,2027-02-28,1,1,'=1+1,23:05,00:05 +1d,10",
                    "2,2027-03-01,1,1,'=1+1,23:05,00:05 +1d,10",
                }
            )
        );

        using var book = new XLWorkbook(scratch["out/dispatch.xlsx"]);
        var row = book.Worksheet(1).Row(3);
        Assert.That(
            (row.Cell(2).GetDateTime(), row.Cell(5).HasFormula, row.Cell(5).GetText(), row.Cell(8).GetDouble()),
            Is.EqualTo((new DateTime(2027, 3, 1), false, "=1+1", 10.0))
        );
        Assert.That(row.Cell(6).Value.GetUnifiedNumber() * 24 * 60, Is.EqualTo((23 * 60) + 5).Within(1e-3));
        Assert.That(Prpump.Run("check", scratch["out/instance.json"], scratch["out/plan.json"]).Out, Does.StartWith("valid: volume 20"));
    }

    [Test]
    public void ThePageShowsEachDayAndWhyWellsAreLeftOut([Values(380, 1200)] int width)
    {
        using var scratch = new Scratch();
        Solve(scratch);
        Assert.That(
            Browser.Evaluate(
                scratch["out/plan.html"],
                width,
                """
                const text = selector => [...document.querySelectorAll(selector)].map(node => node.textContent).join('|'), page = document.documentElement;
                const routes = () => document.querySelectorAll('#map .route').length, one = routes();
                document.getElementById('previous').click();
                return [one, routes(), text('#calendar td'), text('#shifts td:last-child'), text('#left-out td'), text('#hacked'), page.scrollWidth <= page.clientWidth, /proved/.test(text('.lead'))];
                """
            ),
            Is.EqualTo($"1,2,=1+1|10|1|1,88 %|88 %,far|5|unreachable|late|5|not ready|{Script}|2|no time for it,,true,true")
        );
    }

    [Test]
    public void AGeographicFieldGetsGeoJsonWhichALaterPlanRemoves()
    {
        using var scratch = new Scratch();
        Prpump.Run(
            "solve",
            Repository.PathOf("examples", "wells.csv"),
            "--days",
            "2",
            "--vehicles",
            "1",
            "--shift",
            "480",
            "--solver",
            "exact",
            "--out",
            scratch["out"]
        );
        using (var json = JsonDocument.Parse(File.ReadAllText(scratch["out/plan.geojson"])))
        {
            var shapes = json
                .RootElement.GetProperty("features")
                .EnumerateArray()
                .Select(feature => feature.GetProperty("geometry"))
                .ToList();
            Assert.That(
                shapes.CountBy(shape => shape.GetProperty("type").GetString()).ToDictionary(),
                Is.EqualTo(new Dictionary<string, int> { ["Point"] = 16, ["LineString"] = 2 })
            );
            Assert.That(shapes[^1].GetProperty("coordinates")[0].GetRawText(), Is.EqualTo("[-37.1,-5.3]"), "longitude comes first");
        }

        Solve(scratch);
        Assert.That(scratch["out/plan.geojson"], Does.Not.Exist);
    }

    [Test]
    public void ANightShiftOverTheDateLineShowsAsItIs()
    {
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", "well,latitude,longitude,volume,service\ndepot,-17,179.99,,\nPoço-1,-17.02,-179.99,10,200\n");
        Planner.Solve(table, "--start-time", "22:00", "--out", scratch["out"]);

        using var json = JsonDocument.Parse(File.ReadAllText(scratch["out/plan.geojson"]));
        var route = json.RootElement.GetProperty("features").EnumerateArray().Last().GetProperty("geometry");
        Assert.That(route.GetProperty("type").GetString(), Is.EqualTo("MultiLineString"));
        double[][][] parts =
        [
            [[179.99, -17], [180, -17.01]],
            [[-180, -17.01], [-179.99, -17.02], [-180, -17.01]],
            [[180, -17.01], [179.99, -17]],
        ];
        Assert.That(route.GetProperty("coordinates").Deserialize<double[][][]>(), Is.EqualTo(parts).Within(1e-9));

        using var book = new XLWorkbook(scratch["out/dispatch.xlsx"]);
        Assert.That(book.Worksheet(1).Row(2).Cells().Select(cell => cell.GetFormattedString()), Has.One.Match(@"^01:2\d \+1d$"));
        Assert.That(File.ReadAllBytes(scratch["out/dispatch.csv"])[..6], Is.EqualTo("\uFEFFday"u8.ToArray()));
        Solve(scratch);
        Assert.That(File.ReadAllBytes(scratch["out/dispatch.csv"])[..3], Is.EqualTo("day"u8.ToArray()));
    }

    [Test]
    public void AnEarlierResultIsKeptWholeIfAFileCannotBeReplaced()
    {
        using var scratch = new Scratch();
        Solve(scratch);
        File.Delete(scratch["out/plan.html"]);
        Directory.CreateDirectory(scratch["out/plan.html"]);
        var before = Directory.GetFiles(scratch["out"]).ToDictionary(file => file, File.ReadAllBytes);

        Assert.That(Solve(scratch, "--start-time", "7:00").Code, Is.EqualTo(2));
        Assert.That(Directory.GetFiles(scratch["out"]).ToDictionary(file => file, File.ReadAllBytes), Is.EqualTo(before));
    }

    [Test]
    public void FlagsOverrideAnInstanceFileButNeverOverwriteIt()
    {
        // Both wells, 150 together, can be visited every other day: three times in five days.
        using var scratch = new Scratch();
        var path = scratch.Write("instance.json", File.ReadAllText(Repository.PathOf("tests", "Edge", "idle-forbidden.json")));
        Assert.That(Prpump.Run("solve", path, "--days", "5", "--allow-idle").Out, Does.Contain("volume 450"));
        Assert.That(Prpump.Run("solve", path, "--days", "5", "--out", scratch.Folder).Error, Does.Contain("would overwrite"));
        Assert.That(Prpump.Run("solve", path, "--speed", "5").Error, Does.Contain("--speed applies to a table"));
    }
}
