using PrpUmp.Planning;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

/// <summary>Made-up files in the manner of registers, spreadsheets and routers, each of which invites a misreading.</summary>
[Parallelizable(ParallelScope.All)]
public class FieldFileTests
{
    private static readonly TableOptions Monday = new() { Days = 3, Vehicles = 1, Shift = 480, StartDate = new(2027, 3, 1), Log = _ => { } };

    // Each folder has its command in cmd.txt.
    [TestCase("footage-as-hemisphere", "", 0, "volume 102")]
    [TestCase("footage-as-hemisphere-refused", "", 0, "volume 55")]
    [TestCase("rate-as-volume", "", 2, "\"Oil (bbl/day)\" is a rate")]
    [TestCase("rate-as-volume", "--volume 1", 0, "Did not read the columns \"Oil (bbl/day)\" and \"Status\"")]
    [TestCase("rule-column-ignored", "", 0, "Did not read the columns \"open days\" and \"time window\"")]
    [TestCase("capacity-ignored", "", 0, "Did not read the roster's column \"capacity (bbl)\"")]
    [TestCase("router-snapped-far", "", 0, "no road to \"B\" (8.9 km short)")]
    [TestCase("bare-matrix-depot-not-first", "", 2, "--matrix-order table")]
    [TestCase("bare-matrix-depot-not-first", "--matrix-order table", 0, "volume 10 ")]
    [TestCase("bottom-hole-taken", "", 0, "latitude from \"Latitude Base Definitiva\"")]
    [TestCase("api-with-point-zero", "", 0, "volume 60")]
    [TestCase("hint-names-wrong-volume", "", 2, "name it with --column volume=HEADER")]
    [TestCase("sentinel-blamed-on-unit", "", 0, "gives 3579140 from the depot to \"B\"")]
    [TestCase("no-volume-column", "--volume 1", 0, "volume 2,")]
    [TestCase("matrix-repeated-label", "", 0, "volume 30")]
    [TestCase("position-in-one-cell", "", 0, "volume 12")]
    [TestCase("other-separator", "", 2, "--separator \"^\"")]
    [TestCase("other-separator", "--separator ^", 0, "volume 13")]
    [TestCase("roster-word-for-off", "", 0, "volume 100")]
    [TestCase("units-row", "", 0, "volume 10 ")]
    public void ATableGetsItsRightResult(string name, string more, int code, string said)
    {
        var words = $"{File.ReadAllText(Case($"commands/{name}/cmd.txt")).Trim()} {more}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var outcome = Prpump.Run([.. words.Skip(1).Select(word => File.Exists(Case($"commands/{name}/{word}")) ? Case($"commands/{name}/{word}") : word)]);
        Assert.That(outcome.Code, Is.EqualTo(code), outcome.Error);
        Assert.That(outcome.Out + outcome.Error, Does.Contain(said).And.Not.Contain("--unit matrix=s"));
    }

    [Test]
    public void TheStretchOffTheRoadIsDrivenBothWays()
    {
        // 1,100 s on the road, and 8.86 km at 20 km/h.
        var options = Options with { Matrix = Case("commands/router-snapped-far/times.json"), Speed = 20 };
        var instance = ReadCase("commands/router-snapped-far/wells.csv", options);
        Assert.That(new[] { instance.Minutes(0, 2), instance.Minutes(2, 0) }, Has.All.EqualTo((1100 / 60.0) + (8.86 * 3)).Within(1e-9));
    }

    [Test]
    public void AWorkbookIsReadAsItIsShown()
    {
        static IReadOnlyList<Well> Wells(string name) => WellTable.Read(Case($"workbooks/{name}"), Monday).Wells;
        var place = Wells("dms-hemisphere.xlsx")[0].Position.Value;
        Assert.That(new[] { place.Y, place.X }, Is.EqualTo(new[] { -5.212, -37.141 }).Within(1e-9));
        Assert.That(Wells("merged-closed-button.xlsx").Where(well => well.ClosedDays.Count == 0).Select(well => well.Id), Is.EqualTo(new[] { "D" }));
        Assert.That(Wells("id-underscore-X.xlsx")[0].Id, Is.EqualTo("PAD_X1200_Y34"));
        Assert.That(Wells("due-quoted-slash.xlsx")[0].DueDay, Is.EqualTo(2));
    }

    [Test]
    public void AFormulaThatWasNeverCalculatedIsAFaultByItsCell(
        [Values("str-formula-zero.xlsx", "xlsxwriter-manual.xlsx", "xlsxwriter-array.xlsx", "xlwt-formula-firstday.xls")] string name
    ) =>
        Assert.That(
            () => WellTable.Read(Case($"workbooks/{name}"), Monday),
            Throws.TypeOf<InputException>().With.Message.Match(@"row \d+, column [A-Z] .*a formula with no saved value")
        );

    [TestCase("rate-above.xlsx", "a rate according to \"Daily production (bbl/day)\"")]
    [TestCase("rate-format.xlsx", "a rate according to \"1.0 bbl/d\"")]
    [TestCase("no-height.xlsx", "--skip-hidden")]
    public void WhatOnlyTheLayoutSaysStopsThePlan(string name, string cause) =>
        Assert.That(Solve(Case($"workbooks/{name}")), Has.Property("Code").EqualTo(2).And.Property("Error").Contains(cause));

    [Test]
    public void EachSheetOfOneWorkbookHasItsRole()
    {
        var path = Case("workbooks/wells-and-roster.xlsx");
        var options = Monday with { Roster = path, Vehicles = null };
        Assert.That(() => Week.Read(path, options), Throws.TypeOf<InputException>().With.Message.Contains("is a rate"));
        Assert.That(Week.Read(path, options with { Volume = 1 }).Dispatch.VehicleNames, Is.EqualTo(new[] { "Falcon", "Heron" }));
    }

    [TestCase("osrm-reordered-far-snap.json")]
    [TestCase("osrm-negative-distance.json")]
    [TestCase("valhalla-targets-differ.json")]
    public void ARoutersReplyGivesEachWellItsOwnTimes(string name)
    {
        // The last well is off the road in one reply, and Valhalla drops parts of a second.
        static IEnumerable<double> Legs(Instance instance) => Enumerable.Range(0, 15 * 15).Select(i => instance.Minutes(i / 15, i % 15));
        Assert.That(Legs(Routed(name)), Is.EqualTo(Legs(Routed("osrm-both.json"))).Within(0.02));
    }

    [Test]
    public void ALengthChoosesTheDistancesAndAPadTakesNoTime()
    {
        Assert.That(Routed("osrm-both.json", "m").Minutes(2, 0), Is.EqualTo(14.2431 * 2).Within(1e-9));
        Assert.That(Routed("valhalla-targets-differ.json", "m").Minutes(2, 0), Is.EqualTo(14.243 * 2).Within(1e-9));
        Assert.That(Routed("qneat-40.csv", "s").Minutes(2, 3), Is.Zero);
    }

    [TestCase("osrm-swapped.json", null, "latitude and longitude were probably swapped")]
    [TestCase("qneat-default-speed.csv", "s", "a walking pace")]
    public void WhatNoTruckCouldDriveIsRefusedWithItsCause(string name, string unit, string cause) =>
        Assert.That(() => Routed(name, unit), Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Not.Contains("--zero"));

    private static Instance Routed(string name, string unit = null) =>
        WellTable.Read(Case("routers/wells.csv"), Monday with { Matrix = Case($"routers/{name}"), Units = unit is null ? [] : [$"matrix={unit}"] });
}
