using PrpUmp.Planning;

namespace PrpUmp.Tests;

/// <summary>Workdays, rosters and dated columns. Day 1 is Monday 1 March 2027.</summary>
public class WeekTests
{
    private static readonly TableOptions Options = new() { Days = 7, StartDate = new(2027, 3, 1), Speed = 30, Log = _ => { } };

    private static Week Read(string roster = null, string more = "", string cells = "", Func<TableOptions, TableOptions> change = null)
    {
        using var scratch = new Scratch();
        var options = roster is null
            ? Options with
            {
                Vehicles = 1,
                Shift = 480,
            }
            : Options with
            {
                Roster = scratch.Write("roster.csv", roster),
            };
        return Week.Read(
            scratch.Write("w.csv", $"id,x,y,volume,service,refill{more}\ndepot,0,0\nA,1,1,10,30,4{cells}\n"),
            change?.Invoke(options) ?? options
        );
    }

    private static string Hours(Week week) =>
        string.Join(
            "; ",
            week.Dispatch.VehicleNames.Select(
                (name, k) => $"{name} {string.Join(' ', week.Instance.ShiftRows().Select(row => row[k] / 60))}"
            )
        );

    [TestCase("vehicle,mon,tue,wed,thu,fri,sat,sun,2027-03-03\nRed,8,8,8,8,8,4,off,\nBlue,6,6,6,6,6,,,workshop")]
    [TestCase("Escala de março\nVeículo;seg-sex;sábado;03/03/2027;obs\nRed;8:00;4h;;novo\nBlue;6,0;folga;oficina;")]
    [TestCase("day,Red,Blue,notes\nmon-fri,8,6,\nsat,4,-,half day\n3 March,,0,")]
    [TestCase("camión,día,minutos\nRed,lun-vie,480\nRed,sáb,240\nBlue,lunes a viernes,360\nblue,3 de marzo,taller")]
    [TestCase(
        "truck,date,until,start,end\nRed,mon-sat,,07:00,15:00\nRed,sat,,7am,11am\nBlue,mon-fri,,22:00,04:00\nBlue,2027-03-03,2027-03-03,off,"
    )]
    [TestCase("vehicle,hours,sat,sun,3 Mar\nRed,8,4,0,\nBlue,6,0,0,0\ntotal,14,4,0,8")]
    [TestCase("vehicle,mon-fri,sat,sun,3 Mar\nRed,8,4,Day off,\nBlue,6,vacation,licença médica,on sick leave")]
    [TestCase("truck,M,T,W,Th,F,S\nRed,8,8,8,8,8,4\nBlue,6,6,,6,6,")]
    [TestCase("Camión;Lun 1;Mar 2;Mié 3;Jue 4;Vie 5;Sáb 6\nRed;8 a 16 hs;8;8;8;8;4\nBlue;6;6;0;6;6;0")]
    [TestCase("vehicle,day,start,hours\nRed,mon-fri,6:00 AM,8\nRed,sat,,4\nBlue,mon-fri,,6\nBlue,3 Mar,,off\nall,3 Mar,,8")]
    public void EveryLayoutOfARosterGivesTheSameHours(string roster) =>
        Assert.That(Hours(Read(roster)), Is.EqualTo("Red 8 8 8 8 8 4 0; Blue 6 6 0 6 6 0 0"));

    [Test]
    public void AStartBesideTheHoursIsKeptAndWhatIsDoubtfulIsSaid()
    {
        var week = Read("truck,day,start,hours,lunch\nFalcon,mon-fri,6:00 AM,10,0:30\nFalcn,4 Mar,,off,");
        Assert.That(week.Dispatch.ShiftStarts[0], Is.EqualTo(360));
        Assert.That(week.Dispatch.Notes, Has.One.Contains("Did not read the roster's column \"lunch\"").And.One.Contains("is it \"Falcon\"?"));
    }

    [Test]
    public void ExceptionsGoBeforeTheUsualHoursAndTheWorkdays()
    {
        const string Roster = "vehicle,date,hours\nRed,1-3 March,4\nBlue,2027-03-07,2\nall,2027-03-02,holiday";
        Assert.That(
            Hours(Read(Roster, change: options => options with { Shift = 480, Workdays = "mon-fri" })),
            Is.EqualTo("Red 4 0 4 8 8 0 0; Blue 8 0 8 8 8 0 2")
        );
        Assert.That(Hours(Read(Roster, change: options => options with { Vehicles = 3 })), Does.EndWith("Vehicle 3 4 0 4 0 0 0 2"));
    }

    [TestCase("vehicle,mon\nRed,480", "row 2, column B (mon): \"480\" is more than 24 hours")]
    [TestCase("vehicle,mon\nRed,8-4", "is not clear as two times of day")]
    [TestCase("vehicle,mon\nRed,maybe", "is not understood as hours")]
    [TestCase("vehicle,mon\nRed,half day off", "is not understood as hours")]
    [TestCase("vehicle,mon,03/04\nRed,8,0", "--date-order")]
    [TestCase(
        "vehicle,day,hours\nRed,mon,8\nRed,monday,6",
        "row 2, column C and row 3, column C give \"Red\" different hours on Mon 2027-03-01"
    )]
    [TestCase("vehicle,2027-04-01\nRed,8", "no vehicle works")]
    [TestCase("a,b\n1,2", "this is no roster")]
    public void AFaultyRosterIsRefusedByPlace(string roster, string message) =>
        Assert.That(() => Read(roster), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void WorkdaysNeedADateAndLeaveAPlainInstancePlain()
    {
        Assert.That(
            Read(change: options => options with { Workdays = "sun-thu" }).Instance.ShiftRows().Select(row => row[0]),
            Is.EqualTo(new[] { 480, 480, 480, 480, 0, 0, 480 })
        );
        Assert.That(Read(change: options => options with { Workdays = "mon-fri", Days = 5 }).Instance.HasOneShift);
        Assert.That(
            () => Read(change: options => options with { Workdays = "mon-fri", StartDate = null }),
            Throws.TypeOf<InputException>().With.Message.Contains("--start-date")
        );
    }

    // Drained on 27 February with four days to refill, the well is ready on 4 March.
    [TestCase(",last visit,due date,closed dates", ",2027-02-27,5 Mar 2027,6-7 March")]
    [TestCase(",Última visita,Prazo,Fechado", ",27/02/2027,05/03/2027,fim de semana")]
    [TestCase(",Fecha de última visita,Fecha límite,Cerrado desde,Cerrado hasta", ",02/27/27,03/05/27,03/06/27,")]
    [TestCase(",last visit,due,closed", ",27\u00A0Feb\u00A02027,5\u202FMar,6-7\u00A0March")]
    [TestCase(",first day,due day,closed days", ",4,5,6-7")]
    public void DatedColumnsGiveTheFirstDueAndClosedDays(string headers, string cells)
    {
        var well = Read(more: headers, cells: cells).Instance.Wells[0];
        Assert.That((well.FirstDay, well.DueDay, string.Join(' ', well.ClosedDays)), Is.EqualTo((4, 5, "6 7")));
    }

    [TestCase("2027-02-10,2027-02-25", 2)]
    [TestCase(",2027-02-25", 2)]
    [TestCase("2027-02-23,2027-02-25", null)]
    public void APastDueDateIsMadeUpForAtOnceUnlessItWasMet(string cells, int? due) =>
        Assert.That(Read(more: ",last visit,due,closed", cells: $",{cells},mon").Instance.Wells[0].DueDay, Is.EqualTo(due));

    [Test]
    public void AColumnOfDatesThatCannotBeUsedStopsThePlanUnlessItIsLeftUnread()
    {
        Assert.That(
            () => Read(more: ",due,closed", cells: ",2027-03-02,yes", change: options => options with { StartDate = null }),
            Throws.TypeOf<InputException>().With.Message.Contains("--start-date").And.Message.Contains("--column closed=none")
        );
        Assert.That(
            Read(more: ",due", cells: ",2027-03-02", change: options => options with { Columns = ["due=none"] }).Instance.HasDueWells,
            Is.False
        );
        Assert.That(
            () => Read(more: ",when", cells: ",soon", change: options => options with { Columns = ["due=when"] }),
            Throws.TypeOf<InputException>().With.Message.Contains("row 3, column G (when): \"soon\" is not understood as a date")
        );
    }
}
