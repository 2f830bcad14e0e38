using System.Text.RegularExpressions;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

/// <summary>A doubt or a refusal offers an option, and pasting that option gives the right plan.</summary>
public class AdviceTests
{
    private const string Field =
        "well,lat,lon,volume\ndepot,-5.3,-37.1,\nA,-5.31,-37.12,1\nB,-5.28,-37.13,2\nC,-5.27,-37.08,4\nD,-5.33,-37.09,8\n";

    [TestCase("tables/xy-degrees.csv", "", "--unit x=deg", 10)]
    [TestCase("tables/xy-metres.csv", "", "--unit x=m", 110)]
    [TestCase("tables/one-bad-cell.csv", "", "--skip-faulty", 10)]
    [TestCase("tables/filtered.xlsx", "", "--skip-hidden", 10)]
    [TestCase("tables/filtered.xlsx", "", "--keep-hidden", 100)]
    [TestCase("roads/wells.csv", "seconds.csv", "--unit matrix=min", 10)]
    [TestCase("roads/zero-wells.csv", "zero.csv", "--trust-matrix", 100)]
    [TestCase("roads/wells.csv", "seconds.csv", "--unit matrix=s", 30)]
    [TestCase("roads/wells.csv", "corner-distance.csv", "--unit matrix=km", 0)]
    [TestCase("roads/yard-wells.csv", "yard.csv", "--depot Yard", 10)]
    [TestCase("roads/zero-wells.csv", "zero.csv", "--zero-is-no-road", 10)]
    public void TheOfferedOptionSettlesACase(string table, string roads, string option, double volume) =>
        AssertSettled(Case(table), option, volume, roads.Length == 0 ? [] : ["--matrix", Case($"roads/{roads}")]);

    [TestCase("volume", "Prod. óleo 2023", "--column \"volume=Prod. óleo 2023\"", 15)]
    [TestCase("lat,lon", "Lat_Pt,Lon_Pt", "--column latitude=Lat_Pt --column longitude=Lon_Pt", 15)]
    [TestCase("depot,-5.3,-37.1,", "Pátio 1,-5.3,-37.1,0", "--depot \"Pátio 1\"", 15)]
    [TestCase("depot,-5.3,", "depot,5.3,", "--depot=-5.3,-37.1", 15)]
    [TestCase("D,-5.33,-37.09", "D,-5.33,37.09", "--where 'well!=D'", 7)]
    public void TheOfferedOptionHasTheFilesOwnWords(string good, string bad, string option, double volume)
    {
        using var scratch = new Scratch();
        AssertSettled(scratch.Write("w.csv", Field.Replace(good, bad, StringComparison.Ordinal)), option, volume, []);
    }

    [Test]
    public void AHistoryOfEachWellIsCutToOnePeriod()
    {
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", "well,month,x,y,oil\nA,1,1,1,1\nA,2,1,1,2\nB,1,2,1,4\nB,2,2,1,8\n");
        AssertSettled(table, "--where month=2", 10, ["--depot=0,0"]);
    }

    [TestCase("-5.33,37.09", "its longitude may have lost its sign")]
    [TestCase("-53.3,-37.09", "the decimal point of its latitude may have slipped")]
    [TestCase("-37.09,-5.33", "may be swapped")]
    [TestCase("0,0", "unknown position")]
    public void AStrayWellIsNamedWithItsLikelyCause(string place, string cause)
    {
        var notes = new List<string>();
        Read(Field.Replace("-5.33,-37.09", place, StringComparison.Ordinal), Options with { Speed = 30 }, notes);
        Assert.That(notes.Single(), Does.StartWith("row 6: well \"D\" lies").And.Contain(cause));
    }

    [Test]
    public void AnImpossibleSpeedSuggestsTheUnitThatFits()
    {
        // The wells are 10 and 20 km out, so these are seconds at 36 km/h.
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", "id,x (km),y (km),volume\ndepot,0,0,\nA,10,0,1\nB,20,0,2\n");
        var roads = scratch.Write("m.csv", "minutes,depot,A,B\ndepot,0,1000,2000\nA,1000,0,1000\nB,2000,1000,0\n");
        Assert.That(Solve(table, "--matrix", roads).Error, Does.Contain("0.6"));
        AssertSettled(table, "--unit matrix=s", 3, ["--matrix", roads]);
    }

    [Test]
    public void AnEncodingThatWasInferredIsNamedAndMayBeOverruled()
    {
        var western = System.Text.Encoding.Latin1.GetBytes(Field.Replace("A,", "São João,", StringComparison.Ordinal));
        Assert.That(Understood(western), Does.Contain("taken as windows-1252 text"));
        Assert.That(Understood(western, Options with { Encoding = "cp1252" }), Does.Not.Contain("taken as"));
        Assert.That(() => Read(western, Options with { Encoding = "utf8" }), Throws.TypeOf<InputException>().With.Message.Contains("not utf-8"));
        Assert.That(ReadCase("tables/gbk.csv", Options with { Encoding = "gbk" }).Wells[0].Id, Is.EqualTo("北1-丁2"));
    }

    [Test]
    public void UnmarkedTextKeepsItsLetters([Values("Peña", "Peña 🚚", "Ж", "5°12'", "a\u00A0b", "1–3 “€”", "Ação")] string id, [Values("utf-8", "cp1252")] string name)
    {
        var encoding = PrpUmp.Documents.SheetFile.EncodingNamed(id.Any(letter => letter is 'Ж' or >= '\uD800') ? "utf-8" : name);
        Assert.That(Read(encoding.GetBytes(Field.Replace("A,", $"{id},", StringComparison.Ordinal)), Options).Wells[0].Id, Is.EqualTo(id));
    }

    [Test]
    public void ATitleThatSpeaksOfVolumesMaySayThatTheyAreRates()
    {
        Assert.That(Refusal($"Oil volumes in bbl/day\n{Field}", Options), Does.Contain("\"volume\" is a rate according to"));
        Assert.That(Read($"Weekly plan of the oil wells\n{Field}", Options).Wells.Sum(well => well.Volume), Is.EqualTo(15));
        Assert.That(Refusal("well,x,y,refill (days)\ndepot,0,0,\nA,1,1,2", Options), Does.Contain("no column for volume").And.Not.Contain("rate"));
    }

    [TestCase("id,x (km),y (km),volume,service\ndepot,0,0\nA,1,0,1,1\nB,0,1,2,2\nC,1,1,4,9", "--unit service=h", 3, "--unit service=min", 7)]
    [TestCase("id,x (km),y (km),volume,service\ndepot,0,0\nA,1,0,1,0.5\nB,0,1,2,0.75\nC,1,1,4,9", "--unit service=h", 3, "--unit service=min", 7)]
    [TestCase("id,x (km),y (km),volume,service\ndepot,0,0\nA,1,0,1,1800\nB,0,1,2,2700", "--unit service=s", 3, "--unit service=min", 0)]
    [TestCase("id,x,y,volume,service (min)\ndepot,0,0\nA,1,0,1,0:45\nB,0,1,2,12:30", "--unit service=mm:ss", 3, "--unit service=min", 1)]
    [TestCase("id,x,y,volume\ndepot,0,0\nA,300,0,1\nB,0,400,2", "--unit x=m", 3, "--unit x=km", 0)]
    [TestCase("id,x,y,volume,closed\ndepot,0,0\nA,1,0,1,\nB,0,1,2,1-3 Mar 2027", "--column closed=none", 3, "--start-date", 1)]
    public void ADoubtStopsThePlanAndEachReadingSettlesIt(string text, string one, double volume, string other, double otherVolume)
    {
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", text);
        Assert.That((Solve(table, "--out", scratch["out"]).Code, Directory.Exists(scratch["out"])), Is.EqualTo((2, false)));
        AssertSettled(table, one, volume, []);
        AssertSettled(table, other, otherVolume, [], other == "--start-date" ? ["2027-03-01"] : []);
    }

    [Test]
    public void AShiftThatMayBeInHoursIsDoubted()
    {
        using var scratch = new Scratch();
        string[] line = ["solve", scratch.Write("w.csv", Field), .. Flags[..^1], "8", "--solver", "exact"];
        Assert.That(Prpump.Run(line), Has.Property("Code").EqualTo(2).And.Property("Error").Contains("--unit shift=h"));
        Assert.That(Prpump.Run([.. line, "--unit", "shift=h"]).Out, Does.Contain("volume 15,"));
        Assert.That(Prpump.Run([.. line, "--unit", "shift=min"]).Out, Does.Contain("volume 0,"));
    }

    [TestCase("Oil (bbl/day)")]
    [TestCase("BOPD")]
    [TestCase("Óleo (m³/d)")]
    [TestCase("Volume [m3/día]")]
    [TestCase("oil_bbl_per_day")]
    [TestCase("Oil rate")]
    [TestCase("Oil (bbls per producing day)")]
    [TestCase("Oil (bbl/24h)")]
    [TestCase("Producción (BND)")]
    [TestCase("Annual oil (bbl)")]
    [TestCase("oil/day")]
    [TestCase("Produção diária")]
    [TestCase("Production (bpd)")]
    [TestCase("Volume (water)")]
    [TestCase("Cum oil")]
    [TestCase("Depth")]
    public void WhatIsNotOneVisitsOilIsNeitherTakenNorOfferedUnlessTheUserInsists(string header)
    {
        var text = Field.Replace("volume", header, StringComparison.Ordinal);
        Assert.That(Refusal(text, Options), Does.Contain("no column for volume").And.Not.Contain("perhaps"));
        Assert.That(Read(text, Options with { Columns = [$"volume={header}"] }).Wells.Sum(well => well.Volume), Is.EqualTo(15));
    }

    [Test]
    public void NoPlaceOrRowIsOfferedAsTheDepotWithoutASign() =>
        Assert.That(
            () => ReadCase("tables/api-id.csv"),
            Throws.TypeOf<InputException>().With.Message.Contains("--depot ID").And.Message.Contains("--depot=LATITUDE,LONGITUDE")
        );

    [TestCase("25mph", 40.2336)]
    [TestCase("25 MPH", 40.2336)]
    [TestCase("40 km/h", 40)]
    public void ASpeedMayHaveItsUnit(string speed, double kmh)
    {
        using var scratch = new Scratch();
        Solve(scratch.Write("w.csv", Field), "--speed", speed, "--out", scratch["out"]);
        Assert.That(((GeographicTravel)InstanceFile.Read(scratch["out/instance.json"]).Travel).SpeedKmh, Is.EqualTo(kmh).Within(1e-9));
    }

    [Test]
    public void AnOrdinaryFieldRaisesNoDoubt()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var (notes, isGlobe) = (new List<string>(), trial % 2 == 0);
            var (x, y, width) = isGlobe ? (random.Next(-170, 170), random.Next(-60, 60), 0.5) : (0, 0, 5.0 + random.Next(60));
            string Place() =>
                FormattableString.Invariant($"{x + (width * random.NextDouble()):0.0000},{y + (width * random.NextDouble()):0.0000}");
            var wells = Enumerable.Range(1, random.Next(1, 30)).Select(i => $"W{i},{Place()},5\n");
            Read(
                $"id,{(isGlobe ? "lon,lat" : "x,y")},volume\ndepot,{Place()},\n{string.Concat(wells)}",
                Options with
                {
                    Speed = 40,
                },
                notes
            );
            Assert.That(notes, Is.Empty, $"trial {trial}");
        }
    }

    [Test]
    public void SolveAndThePageSayWhatWasUnderstood()
    {
        // The wells are 5, 10 and 13 km from the depot, at 2 minutes to the km.
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", "<b>Name,X (m),Y (m),Oil\ndepot,0,0,\nA,3000,4000,1\nB,-6000,8000,2\nC,5000,12000,2\n");
        var outcome = Solve(table, "--column", "id=<b>Name", "--out", scratch["out"]);
        foreach (
            var fact in new[]
            {
                "Read 3 wells from w.csv",
                "in metres",
                "11 km from west to east and 12 km",
                "is 20 minutes from the depot",
            }
        )
            Assert.That(new[] { outcome.Prose + outcome.Error, File.ReadAllText(scratch["out/plan.html"]) }, Has.All.Contains(fact));
        Assert.That(File.ReadAllText(scratch["out/plan.html"]), Does.Contain("&lt;b&gt;Name").And.Not.Contain("<b>Name"));
        Assert.That(Solve(table, "--column", "id=<b>Name", "--json").Out, Does.StartWith("{"));
    }

    private static void AssertSettled(string table, string option, double volume, string[] more, params string[] value)
    {
        Assert.That(Solve(table, more).Error, Does.Contain(option));
        var words = Regex.Matches(option, "\"[^\"]*\"|'[^']*'|[^ ]+").Select(word => word.Value.Trim('"', '\''));
        var settled = Solve(table, [.. more, .. words, .. value]);
        Assert.That(settled.Out, Does.Contain($"optimal, volume {volume},"), settled.Error);
        Assert.That(settled.Error, Does.Not.Contain(option));
    }
}
