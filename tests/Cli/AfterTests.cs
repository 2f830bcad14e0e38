using PrpUmp.Planning.Calendar;

namespace PrpUmp.Tests;

/// <summary>Plans that go on from one another, and what the planner is shown of them.</summary>
public class AfterTests
{
    private static readonly string Wells = Repository.PathOf("examples", "wells-due.csv");
    private static readonly string[] Roster = ["--roster", Repository.PathOf("examples", "roster.csv")];
    private static readonly string[] Truck = ["--vehicles", "1", "--shift", "480"];
    private static readonly string[] FirstWeek = ["--days", "7", "--start-date", "2027-03-01"];

    private static Instance Solve(Scratch scratch, string source, string folder, params string[] flags)
    {
        var outcome = Prpump.Run(["solve", source, "--iterations", "300", "--threads", "1", "--out", scratch[folder], .. flags]);
        Assert.That(outcome.Code, Is.Zero, outcome.Error);
        return InstanceFile.Read(scratch[$"{folder}/instance.json"]);
    }

    // A well that is due on day 1 is visited on a known day, and with 20 days to refill is next ready on 22 March.
    private static string Table(Scratch scratch, string rows = "Slow,1,0,9,10,20,2027-03-01,") =>
        scratch.Write("w.csv", $"id,x,y,volume,service,refill,due,last visit\ndepot,0,0\nOther,2,0,1,10,0\n{rows}\n");

    [Test]
    public void FourWeeksMakeOneValidMonthAndWithoutAfterTheyDoNot()
    {
        using var scratch = new Scratch();
        Solve(scratch, Wells, "1", [.. Roster, .. FirstWeek]);
        for (var week = 2; week <= 4; week++)
            Solve(scratch, Wells, $"{week}", [.. Roster, "--after", scratch[$"{week - 1}"]]);
        Solve(scratch, Wells, "fresh", [.. Roster, "--days", "7", "--start-date", "2027-03-08"]);

        Outcome Check(params string[] weeks) =>
            Prpump.Run([
                "check",
                Wells,
                .. weeks.Select(week => scratch[$"{week}/plan.json"]),
                .. Roster,
                "--days",
                $"{7 * weeks.Length}",
                "--start-date",
                "2027-03-01",
            ]);
        Assert.That(Check("1", "2", "3", "4").Out, Does.StartWith("valid"));
        Assert.That(Check("1", "fresh").Out, Does.Contain("is not ready before"));
        Assert.That(File.ReadLines(scratch["4/dispatch.csv"]).ElementAt(1), Does.Match(@"^\d,2027-03-2\d,\d,(Falcon|Heron),1,"));
        Assert.That(File.ReadAllText(scratch["1/plan.html"]), Does.Contain("later periods will yield less"));
        Assert.That(File.ReadAllText(scratch["4/plan.html"]), Does.Not.Contain("later periods will yield less"));
    }

    [Test]
    public void AWellIsRememberedThroughGapsAndWhileItIsAway()
    {
        using var scratch = new Scratch();
        Solve(scratch, Table(scratch), "1", [.. Truck, .. FirstWeek]);
        Solve(scratch, Table(scratch, "New,3,0,1,10,5"), "2", [.. Truck, "--after", scratch["1"]]);
        var third = Solve(scratch, Table(scratch), "3", [.. Truck, "--after", scratch["2"], "--start-date", "2027-03-18"]);
        Assert.That((third.Days, third.Wells[1].FirstDay, third.Wells[1].DueDay), Is.EqualTo((7, 5, (int?)null)));
    }

    [TestCase("", 19, null)]
    [TestCase("2027-03-02", 20, null)]
    [TestCase("2027-01-01", 1, 1)]
    public void MidWeekTheDaysLeftArePlannedAndWhatHappenedWins(string lastVisit, int firstDay, int? due)
    {
        using var scratch = new Scratch();
        Solve(scratch, Table(scratch), "1", [.. Truck, .. FirstWeek]);
        var rest = Solve(
            scratch,
            Table(scratch, $"Slow,1,0,9,10,20,2027-03-01,{lastVisit}"),
            "2",
            [.. Truck, "--after", scratch["1"], "--start-date", "2027-03-04"]
        );
        Assert.That((rest.Days, rest.Wells[1].FirstDay, rest.Wells[1].DueDay), Is.EqualTo((4, firstDay, due)));
    }

    [Test]
    public void AnUnchangedCellIsNoNewsAndAReplannedChainKeepsItsLengthAndCanBeChecked()
    {
        using var scratch = new Scratch();
        var table = Table(scratch, "Slow,1,0,9,10,20,2027-03-01,2027-01-01");
        Solve(scratch, table, "1", [.. Truck, .. FirstWeek]);
        Solve(scratch, table, "2", [.. Truck, "--after", scratch["1"], "--start-date", "2027-03-04"]);
        var next = Solve(scratch, table, "3", [.. Truck, "--after", scratch["2"], "--start-date", "2027-03-10"]);
        Assert.That((next.Days, next.Wells[1].FirstDay, next.Wells[1].DueDay), Is.EqualTo((7, 13, (int?)null)));

        // Slow yields 9 once, and Other 1 on each of the 14 days that are planned.
        string[] plans = [scratch["1/plan.json"], scratch["2/plan.json"], scratch["3/plan.json"]];
        Assert.That(
            Prpump.Run(["check", table, .. plans, .. Truck, "--days", "16", "--start-date", "2027-03-01"]).Out,
            Does.StartWith("valid: volume 23")
        );
    }

    [Test]
    public void AFoldersOwnInstanceMovesAlongAndAnOlderFolderGivesItsDatesByItsSheet()
    {
        using var scratch = new Scratch();
        Solve(scratch, Table(scratch), "1", [.. Truck, .. FirstWeek, "--workdays", "mon-fri"]);
        File.Delete(scratch["1/week.json"]);
        var next = Solve(scratch, scratch["1/instance.json"], "2", "--after", scratch["1"], "--start-date", "2027-03-05", "--days", "5");
        Assert.That(next.ShiftRows().Select(row => row[0]), Is.EqualTo(new[] { 480, 0, 0, 480, 480 }));
        Assert.That((next.Wells[1].FirstDay, next.Wells[1].DueDay), Is.EqualTo((18, (int?)null)));
    }

    [Test]
    public void TheEarlierPlanIsNeverOverwrittenOrPreceded()
    {
        using var scratch = new Scratch();
        Solve(scratch, Table(scratch), "1", [.. Truck, .. FirstWeek]);
        string Refusal(params string[] flags) =>
            Prpump.Run(["solve", Table(scratch), .. Truck, .. flags]) is { Code: 2 } outcome ? outcome.Error : "";
        Assert.That(Refusal("--after", scratch["1"], "--out", scratch["1"]), Does.Contain("would overwrite"));
        Assert.That(Refusal("--after", scratch["1"], "--start-date", "2027-02-28"), Does.Contain("lies before the plan"));
        Assert.That(Refusal("--after", scratch.Folder), Does.Contain("has no instance.json"));
    }

    [Test]
    public void APlanKeepsItsDatesWithoutItsRecordAndIsNoPartOfALongerSheet()
    {
        using var scratch = new Scratch();
        var table = Table(scratch, "");
        Solve(scratch, table, "1", [.. Truck, "--days", "1", "--start-date", "2027-03-22"]);
        File.Delete(scratch["1/week.json"]);
        Prpump.Run("render", scratch["1/instance.json"], scratch["1/plan.json"], "--out", scratch["2"]);
        Assert.That(File.ReadAllText(scratch["2/dispatch.csv"]), Does.Contain("2027-03-22"));

        File.AppendAllLines(scratch["2/dispatch.csv"], ["7,2027-03-28"]);
        Assert.That(Prpump.Run(["solve", table, .. Truck, "--after", scratch["2"]]).Error, Does.Contain("holds two plans"));
    }

    [Test]
    public void NoCommandTakesAMixtureOfTwoPlansForOne([Values] bool isCutShort)
    {
        using var scratch = new Scratch();
        var table = Table(scratch, "");
        Solve(scratch, table, "1", [.. Truck, .. FirstWeek]);
        Solve(scratch, table, "4", [.. Truck, "--days", "7", "--start-date", "2027-03-22"]);
        if (isCutShort)
        {
            // A file cannot take its place once it is drafted, since a folder has appeared there.
            (string, Action<Stream>)[] files = [("a", _ => { }), ("b", _ => Directory.CreateDirectory(scratch["1/a"]))];
            Assert.That(() => FolderFiles.Replace(scratch["1"], files), Throws.TypeOf<InputException>());
        }
        else
        {
            File.Copy(scratch["4/plan.json"], scratch["1/plan.json"], overwrite: true);
        }

        string[] files1 = [scratch["1/instance.json"], scratch["1/plan.json"]];
        string[][] lines = [["solve", table, .. Truck, "--after", scratch["1"]], ["check", .. files1], ["verify", .. files1], ["render", .. files1, "--out", scratch["1"]]];
        foreach (var line in lines)
            Assert.That(Prpump.Run(line), Has.Property("Code").EqualTo(2).And.Property("Error").Contains(" again"), line[0]);
        Solve(scratch, table, "1", [.. Truck, .. FirstWeek]);
        Assert.That(Prpump.Run(lines[0]).Code, Is.Zero);
    }

    [Test]
    public void APlanEditedByHandCarriesOnWithItsDatesOnceItIsRendered([Values("1", "copy")] string folder)
    {
        using var scratch = new Scratch();
        var table = Table(scratch, "Slow,1,0,9,10,20,2027-03-07,");
        Solve(scratch, table, "1", [.. Truck, .. FirstWeek]);
        var day = PlanFile.Read(scratch["1/plan.json"]).Days.Single(day => day.Routes[0].Wells.Contains("Slow")).Day == 5 ? 6 : 5;
        PlanFile.Write(new Plan([.. Enumerable.Range(1, 7).Select(d => new PlanDay(d, [new Route(1, d == day ? ["Slow"] : [])]))]), scratch["1/plan.json"]);
        Assert.That(Prpump.Run(["solve", table, .. Truck, "--after", scratch["1"]]).Error, Does.Contain("prpump render"));

        Assert.That(Prpump.Run("render", scratch["1/instance.json"], scratch["1/plan.json"], "--out", scratch[folder]).Code, Is.Zero);
        Assert.That(File.ReadLines(scratch[$"{folder}/dispatch.csv"]).Last(), Does.StartWith($"{day},2027-03-0{day},"));
        Assert.That(Solve(scratch, table, "2", [.. Truck, "--after", scratch[folder]]).Wells[1].FirstDay, Is.EqualTo(day + 21 - 7));
    }

    [Test]
    public void LeastDrivingPutsNoLastVisitOffInAPlanWithDates([Range(1, 4)] int seed)
    {
        using var scratch = new Scratch();
        Prpump.Run("generate", "--shape", "scarce", "--days", "7", "--seed", $"{seed}", "--out", scratch["f.json"]);
        Dictionary<string, int> LastVisits(params string[] flags)
        {
            Solve(scratch, scratch["f.json"], "out", ["--start-date", "2027-03-01", .. flags]);
            var visits = PlanFile.Read(scratch["out/plan.json"]).Days.SelectMany(day => day.Routes.SelectMany(route => route.Wells), (day, id) => (id, day.Day));
            return visits.GroupBy(visit => visit.id).ToDictionary(well => well.Key, well => well.Max(visit => visit.Day));
        }

        // A target turns the stage off.
        var (before, after) = (LastVisits("--target", "1e9"), LastVisits());
        Assert.That(after.Where(well => well.Value > before[well.Key]), Is.Empty);
    }

    [Test]
    public void ThePageShowsTheCalendarAndASheetForEachCrewAndDay()
    {
        using var scratch = new Scratch();
        Solve(scratch, Wells, "1", [.. Roster, .. FirstWeek]);
        var trips = PlanFile.Read(scratch["1/plan.json"]).Days.Sum(day => day.Routes.Count(route => route.Wells.Count > 0));

        // One day off for all; NT-04 is closed on two days and SU-01 on one; LE-03 is due within the week.
        const string Script = """
            const count = selector => document.querySelectorAll(selector).length;
            document.getElementById('view').click();
            const fits = document.documentElement.scrollWidth <= window.innerWidth;
            return [count('#calendar th.off'), count('#calendar .closed'), count('#calendar .due'), count('.sheet'), fits, document.querySelector('.sheet').offsetHeight > 0].join();
            """;
        Assert.That(Browser.Evaluate(scratch["1/plan.html"], 360, Script), Is.EqualTo($"1,3,1,{trips},true,true"));
    }

    [Test]
    public void FleetShowsWhatEachVehicleAdds()
    {
        // Each well takes a route of its own: 100 minutes of driving and 80 of service.
        using var scratch = new Scratch();
        var table = scratch.Write("w.csv", "id,x,y,volume,service,refill\ndepot,0,0\nA,25,0,70,80,0\nB,-25,0,30,80,0\n");
        Assert.That(Prpump.Run("fleet", table, "--days", "2", "--shift", "240", "--up-to", "3", "--out", scratch["f"]).Code, Is.Zero);
        Assert.That(
            File.ReadLines(scratch["f/fleet.csv"]).Skip(1),
            Is.EqualTo(new[] { "1,,140,140,6.0,8.0,75,feasible", "2,,200,60,12.0,16.0,75,optimal", "3,,200,0,12.0,24.0,50,optimal" })
        );
        Assert.That(File.ReadAllText(scratch["f/fleet.html"]), Does.Contain("<svg"));
    }
}
