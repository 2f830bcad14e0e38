namespace PrpUmp.Tests;

public class OplibTests
{
    private const string Points = "NODE_COORD_SECTION\n1 0 0\n2 3 4.4\n3 10 30\n";

    private static string Text(string kind, string distances = Points, string depot = "1") =>
        $"NAME : three\nTYPE : OP\nDIMENSION : 3\nCOST_LIMIT : 40\nEDGE_WEIGHT_TYPE : {kind}\n{distances}"
        + $"NODE_SCORE_SECTION\n1 5\n2 7\n3 11\nDEPOT_SECTION\n{depot}\n-1\nEOF\n";

    private static Instance Read(string text)
    {
        using var scratch = new Scratch();
        return InstanceFile.Read(scratch.Write("three.oplib", text));
    }

    private static double[] Legs(Instance instance) => [instance.Minutes(0, 1), instance.Minutes(0, 2), instance.Minutes(2, 1)];

    // The true lengths are 5.33, 31.62 and 26.54, and ATT divides them by the root of 10.
    [TestCase("EUC_2D", 5, 32, 27)]
    [TestCase("CEIL_2D", 6, 32, 27)]
    [TestCase("ATT", 2, 10, 9)]
    public void RoundsDistancesAsTsplibDoes(string kind, double first, double second, double between) =>
        Assert.That(Legs(Read(Text(kind))), Is.EqualTo(new[] { first, second, between }));

    // A degree along the equator or a meridian is 111.32 km, 0.30 is half of one, and TSPLIB adds 1 to the whole part.
    [Test]
    public void ReadsGeographicCoordinatesAsDegreesAndMinutes() =>
        Assert.That(Legs(Read(Text("GEO", "NODE_COORD_SECTION\n1 0 0\n2 0 0.30\n3 0 -2.00\n"))), Is.EqualTo(new[] { 56, 223, 279 }));

    [TestCase("FULL_MATRIX", "0 4 9\n4 0 6\n9 6 0")]
    [TestCase("UPPER_ROW", "4 9\n6")]
    [TestCase("LOWER_ROW", "4\n9 6")]
    [TestCase("UPPER_DIAG_ROW", "0 4 9 0\n6 0")]
    [TestCase("LOWER_DIAG_ROW", "0 4 0 9 6 0")]
    public void ReadsEachLayoutOfListedDistances(string layout, string numbers) =>
        Assert.That(
            Legs(Read(Text("EXPLICIT", $"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\n"))),
            Is.EqualTo(new[] { 4, 9, 6 })
        );

    [Test]
    public void IsOneRouteWhoseDepotScoresNothing()
    {
        var instance = Read(Text("EUC_2D", depot: "2").ReplaceLineEndings("\r\n"));
        Assert.That((instance.Days, instance.Vehicles, instance.Shift, instance.AllowIdle), Is.EqualTo((1, 1, 40, true)));
        Assert.That(
            instance.Wells.Select(well => (well.Id, well.Volume, well.Service)),
            Is.EqualTo(new[] { ("1", 5.0, 0.0), ("3", 11, 0) })
        );
        Assert.That(Legs(instance), Is.EqualTo(new[] { 5, 27, 32 }));
        Solving.AssertProves(Solving.Solve("exact", instance), 5);
    }

    [TestCase("COST_LIMIT : 40\n", "", "COST_LIMIT is missing")]
    [TestCase("TYPE : OP", "TYPE : TOP", "line 2: TYPE must be OP")]
    [TestCase("NAME", "# by a tool\nNAME", "line 1: \"# by a tool\" is neither a keyword")]
    [TestCase("1\nDEPOT_SECTION\n1\n-1\nEOF\n", "", "line 13: the file seems to be cut short")]
    [TestCase("EUC_2D", "MAN_3D", "line 5: EDGE_WEIGHT_TYPE must be one of")]
    [TestCase("2 3 4.4", "2 3 4,4", "line 8: \"4,4\" is not a number")]
    [TestCase("3 10 30", "2 10 30", "line 9: node 2 is already in NODE_COORD_SECTION")]
    [TestCase("3 11\n", "", "NODE_SCORE_SECTION lacks node 3")]
    [TestCase("3 11\n", "4 11\n", "line 13: 4 is no node from 1 to 3")]
    [TestCase("DIMENSION : 3", "DIMENSION : 9999999", "line 3: DIMENSION must be a whole number")]
    public void NamesTheFileTheLineAndTheCauseOfAFault(string right, string wrong, string message) =>
        Assert.That(
            () => Read(Text("EUC_2D").Replace(right, wrong, StringComparison.Ordinal)),
            Throws.TypeOf<InputException>().With.Message.Contains("three.oplib").And.Message.Contains(message)
        );
}
