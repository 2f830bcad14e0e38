using System.Globalization;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

/// <summary>Positions, headers and rows as regulators write them.</summary>
public class RegisterTests
{
    private const string Register = """
        API,Well Name,Operator,Field,Status,BH Latitude,BH Longitude,Surface Latitude,Surface Longitude,Oil
        05701,RANCH,TOTAL,Grizzly Creek,Producing,41,-107,40.60,-106.41,10
        05702,RANCH,Acme,GRIZZLY CREEK,Plugged,41,-107,40.61,-106.42,12
        05703,MESA,Acme,Butler,Producing,41,-107,40.62,-106.43,14
        05704,YARD,Acme,,,41,-107,40.63,-106.44,

        """;

    [TestCase("dms")]
    [TestCase("anp-headers")]
    public void APositionIsInDegrees(string name)
    {
        var place = ReadCase($"tables/{name}.csv").Wells.Single().Position.Value;
        Assert.That(new[] { place.Y, place.X }, Is.EqualTo(new[] { -5.212, -37.141 }).Within(name == "dms" ? 1e-12 : 0.005));
    }

    [Test]
    public void EveryWayOfWritingAnAngleGivesItBack()
    {
        string[] forms =
        [
            "{0}{1}:{2:00}:{3:00.000}",
            "{0}{1} {2} {3}",
            "{1}°{2}'{3}\"{4}",
            "{1}º {2}’ {3}” {4}",
            "{4} {1}° {2}′ {3}″",
            "{1}d{2}m{3}s{4}",
            "{1}-{2}-{3} {4}",
            "{1}° {5}' {4}",
            "{6} {4}",
            "{4}{6}°",
        ];
        string[][] words = [["E", "L", "leste", "East"], ["W", "O", "Oeste", "w"], ["N", "Norte", "n", "North"], ["S", "Sul", "sur", "s"]];
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var (isLatitude, isNegative) = (random.Next(2) == 0, random.Next(2) == 0);
            var (degrees, minutes, seconds) = (random.Next(isLatitude ? 90 : 180), random.Next(60), random.Next(60_000) / 1000m);
            var size = degrees + (minutes / 60m) + (seconds / 3600);
            var word = words[(isLatitude ? 2 : 0) + (isNegative ? 1 : 0)][random.Next(4)];
            var text = string.Format(
                CultureInfo.InvariantCulture,
                forms[trial % forms.Length],
                isNegative ? "-" : "",
                degrees,
                minutes,
                seconds,
                word,
                minutes + (seconds / 60),
                size
            );
            text = random.Next(2) == 0 ? text : text.Replace('.', ',');
            Assert.That(Angle.TryRead(text, isLatitude, out var read), Is.Null, text);
            Assert.That(read, Is.EqualTo((double)(isNegative ? -size : size)).Within(1e-9), text);
        }
    }

    [TestCase("5°61'0\"S", "under 60")]
    [TestCase("37°8'27\"W", "swapped")]
    [TestCase("-5.2 N", "contradict")]
    public void AnImpossibleLatitudeIsRefused(string text, string cause) =>
        Assert.That(Angle.TryRead(text, isLatitude: true, out _), Does.Contain(cause));

    [TestCase("Latitude,Min,Sec,Longitude,Min,Sec", "-5,12,36,-37,7,30")]
    [TestCase("lat deg,lat min,lat sec,lat hem,lon deg,lon min,lon sec,lon hem", "5,12,36,S,37,7,30,W")]
    [TestCase("lat,N/S,lon,E/W", "5.21,S,37.125,W")]
    [TestCase("lat,Ativo,lon", "-5.21,N,-37.125")]
    [TestCase("Dir_N_S,NS,lat,lon,Dir_E_W", "N,N,-5.21,-37.125,E")]
    [TestCase("Lon/Lat", "\"[-37.125, -5.21]\"")]
    [TestCase("\"Lat, Long\"", "-5.21 -37.125")]
    [TestCase("Latitud Sur,Longitud Oeste", "5.21,37.125")]
    [TestCase("Latitude,Longitude,Surf_Lat,Surf_Long", "-5.3,-37.2,-5.21,-37.125")]
    public void HeadersSayWhereTheWellheadIs(string headers, string cells)
    {
        var place = Read($"id,volume,{headers}\nA,1,{cells}\n", Options with { Depot = "-5,-37" }).Wells[0].Position.Value;
        Assert.That(new[] { place.Y, place.X }, Is.EqualTo(new[] { -5.21, -37.125 }).Within(1e-12));
    }

    [Test]
    public void TheBottomOfTheHoleIsTakenOnlyAtTheUsersWord()
    {
        const string Text = "id,volume,BH Latitude,BH Longitude\ndepot,,-5,-37\nA,1,-5.1,-37.1\n";
        Assert.That(Refusal(Text, Options), Does.Contain("--column \"latitude=BH Latitude\" --column \"longitude=BH Longitude\""));
        Assert.That(Read(Text, Options with { Columns = ["latitude=BH Latitude", "longitude=BH Longitude"] }).Depot, Is.EqualTo(new Position(-37, -5)));
    }

    [Test]
    public void AUnitMayStandAnywhereInAHeader()
    {
        var options = new TableOptions { Columns = ["service=Service hrs per day", "refillDays=Semanas de recarga"] };
        var well = Read("id,x,y,volume,Service hrs per day,Semanas de recarga\ndepot,0,0\nA,1,1,1,2,2\n", options).Wells[0];
        Assert.That((well.Service, well.RefillDays), Is.EqualTo((120.0, 14)));
    }

    [Test]
    public void AnAngleIsNeverInThousands()
    {
        var text = File.ReadAllText(Repository.PathOf("examples", "wells.csv"));
        Assert.That(Read(text.Replace(',', '\t')).Wells, Is.EqualTo(Read(text).Wells));
    }

    [Test]
    public void SpanishHeadersAreKnown() => Assert.That(ReadCase("tables/spanish.csv").Wells.Single().Volume, Is.EqualTo(62));

    [Test]
    public void AnOperatorCalledTotalKeepsItsWells() =>
        Assert.That(ReadCase("tables/operator-total.csv").Wells.Select(well => well.Id), Is.EquivalentTo(new[] { "A-1", "T-1", "T-2" }));

    [Test]
    public void TheApiNumberTellsWellsApartAndTheTruckGoesToTheWellhead()
    {
        var instance = Read(Register, Options with { Depot = "05704" });
        Assert.That(instance.Wells.Select(well => well.Id), Is.EqualTo(new[] { "05701", "05702", "05703" }));
        Assert.That((instance.Depot, instance.Wells[0].Position), Is.EqualTo((new Position(-106.44, 40.63), new Position(-106.41, 40.6))));
    }

    [TestCase("field=grizzly creek", "10 12")]
    [TestCase("Field=Grizzly Creek|Status=Producing", "10")]
    [TestCase("Field=Butler|Field=Grizzly Creek", "10 12 14")]
    [TestCase("Status!=Plugged", "10 14")]
    public void ConditionsPickRowsAndKeepTheDepot(string conditions, string volumes) =>
        Assert.That(
            string.Join(
                ' ',
                Read(Register, Options with { Depot = "05704", Where = conditions.Split('|') }).Wells.Select(well => well.Volume)
            ),
            Is.EqualTo(volumes)
        );

    [Test]
    public void OneFieldIsPickedFromARegisterPastTheLimit()
    {
        var text =
            "id,field,x,y,volume\ndepot,,0,0,\n" + string.Concat(Enumerable.Range(0, 60_000).Select(i => $"W{i},F{i % 100},1,1,1\n"));
        Assert.That(Refusal(text, Options), Does.Contain("--where"));
        Assert.That(Read(text, Options with { Where = ["field=F7"] }).Wells, Has.Count.EqualTo(600));
    }
}
