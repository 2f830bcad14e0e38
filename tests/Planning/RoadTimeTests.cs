using PrpUmp.Planning;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

public class RoadTimeTests
{
    private const double NoRoad = double.PositiveInfinity;

    private static IEnumerable<object[]> Cases() =>
        [
            ["title-hours.csv", new double[] { 240, 300, 240, 120, 300, 120 }],
            ["title-km.csv", new double[] { 240, 300, 240, 120, 300, 120 }],
            ["long.csv", new double[] { 12, 20, 12, 9, 20, 9 }],
            ["osrm.json", new double[] { 12, 20, 12, 9, 20, 9 }],
            ["triangle.csv", new double[] { 12, 20, 12, 9, 20, 9 }],
            ["na.csv", new double[] { 12, NoRoad, 12, 9, 20, 9 }],
        ];

    private static IEnumerable<double> Legs(IReadOnlyList<IReadOnlyList<double>> rows) =>
        rows.SelectMany((row, from) => row.Where((_, to) => to != from));

    private static IEnumerable<double> Legs(Instance instance) => Legs(((MatrixTravel)instance.Travel).Rows);

    [TestCaseSource(nameof(Cases))]
    public void AFileGivesItsMinutes(string name, double[] legs) =>
        Assert.That(Legs(ReadCase("roads/wells.csv", Options with { Matrix = Case($"roads/{name}") })), Is.EqualTo(legs));

    [TestCase("wells.csv", "two-sheets.xlsx", 10)]
    [TestCase("one-workbook.xlsx", "one-workbook.xlsx", 30)]
    public void TheSheetOfTimesIsFound(string table, string roads, double volume) =>
        Assert.That(Solve(Case($"roads/{table}"), "--matrix", Case($"roads/{roads}")).Out, Does.Contain($"volume {volume},"));

    [Test]
    public void EveryLayoutGivesTheSameMinutes([Values] RoadLayout layout)
    {
        using var scratch = new Scratch();
        for (var seed = 0; seed < 60; seed++)
        {
            var made = new RoadFile(layout, new Random(seed));
            var options = Options with { Matrix = scratch.Write("roads", made.Bytes), Units = made.Units };
            Instance instance = null;
            Assert.That(() => instance = Read(made.Wells, options), Throws.Nothing, $"seed {seed}\n{made.Text}");
            Assert.That(Legs(instance), Is.EqualTo(Legs(made.Minutes)).Within(1e-9), $"seed {seed}\n{made.Text}");
        }
    }

    [TestCase("from,to,time,distance\ndepot,A,12,5\nA,depot,14,5\n", null)]
    [TestCase("from,to,distance (km),duration\ndepot,A,5,720\nA,depot,5,840\n", "s")]
    [TestCase("from,to,time,distance\ndepot,A,1,6\nA,depot,1,7\n", "km")]
    [TestCase("from,to,distance,duration\ndepot,A,5 km,12 mins\nA,depot,5 km,14 mins\n", null)]
    [TestCase("from,to,hours,time_ms\ndepot,A,0.2,720000\nA,depot,0.23,840000\n", null)]
    [TestCase("Name,OriginID,DestinationID,Total_Minutes\ndepot - A,1,2,12\nA - depot,2,1,14\n", null)]
    [TestCase("from,to,departure time,value\ndepot,A,0:30,12\nA,depot,0:30,14\n", null)]
    [TestCase("A,depot,minutes\n12,0,depot\n0,14,A\n", null)]
    [TestCase("A,from,depot\n12,depot,0\n0,A,14\n", null)]
    [TestCase(",Var1,Var2,value\n1,depot,A,12\n2,A,depot,14\n", null)]
    [TestCase("time (mm:ss),depot,A\ndepot,0:00,12:00\nA,14:00,0:00\n", null)]
    [TestCase("\"depot\" \"A\"\n\"depot\" 0 12\n\"A\" 14 0\n", null)]
    [TestCase("  0.0e+00   1.2e+01\n  1.4e+01   0.0e+00\n", null)]
    [TestCase("""{"distances": [[0, 6], [7, 0]], "metadata": {"query": {"sources": ["all"], "units": "km"}}}""", null)]
    public void AToolsOutputIsReadAsItIs(string text, string unit)
    {
        using var scratch = new Scratch();
        var options = Options with { Matrix = scratch.Write("roads", text), Units = unit is null ? [] : [$"matrix={unit}"] };
        Assert.That(Legs(Read("id,volume\nA,1\n", options)), Is.EqualTo(new[] { 12, 14 }).Within(1e-9));
    }

    [Test]
    public void NamesCountBeforeRowNumbersThatLookLikeIds()
    {
        using var scratch = new Scratch();
        var roads = scratch.Write("roads", "Name,OriginID,DestinationID,Total_Minutes\n2 - 1,1,2,12\n1 - 2,2,1,14\n");
        Assert.That(Legs(Read("id,volume\n2,0\n1,1\n", Options with { Matrix = roads, Depot = "2" })), Is.EqualTo(new[] { 12, 14 }));
    }

    [Test]
    public void TimesThatMayBeInAnotherOrderAreDoubted()
    {
        // The wells lie on a line, a km apart, and the labels run the other way.
        using var scratch = new Scratch();
        var sites = Enumerable.Range(0, 21).ToList();
        string Id(int site) => site == 0 ? "depot" : $"W{site}";
        int Place(int site) => site == 0 ? 0 : 21 - site;
        var pairs = sites.SelectMany(_ => sites, (from, to) => $"{Id(from)},{Id(to)},{2 * Math.Abs(Place(from) - Place(to))}\n");
        var options = Options with { Matrix = scratch.Write("roads", $"from,to,min\n{string.Concat(pairs)}") };
        var wells = $"id,x,y,volume\n{string.Concat(sites.Select(site => $"{Id(site)},{site},0,1\n"))}";
        Assert.That(Refusal(wells, options), Does.Contain("does not fit the positions").And.Contain("--trust-matrix"));
        Assert.That(Read(wells, options with { TrustMatrix = true }).Minutes(0, 1), Is.EqualTo(40));
    }

    [Test]
    public void OriginsAlongTheTopAreDoubtedWhereDirectionsDiffer([Values("to \\ from", "destino/origem")] string corner)
    {
        const string Wells = "id,volume\nA,1\n";
        using var scratch = new Scratch();
        TableOptions With(int back) => Options with { Matrix = scratch.Write("roads", $"{corner},depot,A\ndepot,0,10\nA,{back},0\n") };
        Assert.That(Refusal(Wells, With(20)), Does.Contain("--transpose-matrix").And.Contain("--trust-matrix"));
        Assert.That(Legs(Read(Wells, With(20) with { TransposeMatrix = true })), Is.EqualTo(new[] { 20, 10 }));
        Assert.That(Legs(Read(Wells, With(20) with { TrustMatrix = true })), Is.EqualTo(new[] { 10, 20 }));
        Assert.That(Legs(Read(Wells, With(10))), Is.EqualTo(new[] { 10, 10 }));
    }

    [Test]
    public void PositionsSettleWhereTheDepotIsInATableWithNoIds([Values] bool isDepotFirst)
    {
        // The sites lie on a line, and are driven at 2 minutes to the km.
        using var scratch = new Scratch();
        int[] km = isDepotFirst ? [0, 30, 4, 12] : [30, 4, 0, 12];
        var roads = string.Join('\n', km.Select(from => string.Join(',', km.Select(to => 2 * Math.Abs(from - to)))));
        var instance = Read("id,x,y,volume\nA,30,0,1\nB,4,0,1\ndepot,0,0,\nC,12,0,1\n", Options with { Matrix = scratch.Write("roads", roads) });
        Assert.That(Legs(instance).Take(3), Is.EqualTo(new[] { 60, 8, 24 }));
    }

    [Test]
    public void AReplyInAnotherOrderIsMatchedByPosition()
    {
        using var scratch = new Scratch();
        var reply = """
            {"sources": [{"location": [-37.2, -5.2]}, {"location": [-37.1001, -5.3]}, {"location": [-37.1, -5.2]}],
             "durations": [[0, 1800, 900], [1860, 0, 1200], [960, 1260, 0]]}
            """;
        var instance = Read(
            "id,lat,lon,volume\ndepot,-5.3,-37.1,\nA,-5.2,-37.1,1\nB,-5.2,-37.2,1\n",
            Options with
            {
                Matrix = scratch.Write("r.json", reply),
            }
        );
        Assert.That(Legs(instance), Is.EqualTo(new double[] { 20, 31, 21, 16, 30, 15 }).Within(1e-9));
    }

    [TestCase("0,1\n1,0\n", "it has 2 sites and no labels that are ids, but the depot and the wells make 3")]
    [TestCase("from,to,min\ndepot,A,5\nA,depot,5\n", "--skip-faulty")]
    [TestCase("from,to,min\ndepot,A,about 5\nA,depot,5\n", "row 2, column C (min): \"about 5\" is not a number")]
    [TestCase("from,to,min\ndepot,A,-5\n", "row 2, column C (min): -5 is negative")]
    [TestCase("""{"code": "TooBig", "message": "Too many table coordinates"}""", "the router said: Too many table coordinates")]
    [TestCase("from,to,hours,minutes\ndepot,A,1,5\n", "--column matrix=minutes or --column matrix=hours")]
    [TestCase("""{"durations": [[0]], "sources": [{"lat": 1, "lon": 1}], "destinations": [{"lat": 2, "lon": 1}]}""", "differ")]
    [TestCase("""{"durations": [[0, 5, 6]]}""", "is not square")]
    public void WhatCannotBeReadSafelyIsRefused(string text, string message)
    {
        using var scratch = new Scratch();
        Assert.That(Refusal("id,volume\nA,1\nB,1\n", Options with { Matrix = scratch.Write("roads", text) }), Does.Contain(message));
    }
}
