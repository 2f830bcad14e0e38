using PrpUmp.Documents.Sheets;

namespace PrpUmp.Tests;

public class DateTests
{
    // A Monday, so that a day of the plan is also a day of March.
    private static readonly DateOnly Start = new(2027, 3, 1);

    private static string Days(string text, bool? isDayFirst = null, params string[] others) =>
        new DayListReader(new DateReader([text, .. others], isDayFirst, Start), takesNumbers: true).TryRead(text, out var days)
        ?? string.Join(' ', Enumerable.Range(1, 14).Where(day => days.Covers(day, Start)));

    [Test]
    public void ReadsOneDateHoweverItIsWritten(
        [Values(
            "2027-03-13",
            "2027/3/13",
            "20270313",
            "2027-03-13T07:30:00Z",
            "13/03/2027",
            "3/13/2027 7:30 AM",
            "13.03.27",
            "13-3-2027",
            "13/3",
            "46459",
            "13 Mar 2027",
            "13-mar-27",
            "March 13, 2027",
            "Mar 13th",
            "Sat 13 March",
            "Saturday, March 13, 2027",
            "13 de março de 2027",
            "sábado, 13 de marzo",
            "13/03/2027 (sáb)"
        )]
            string text
    ) => Assert.That(Days(text), Is.EqualTo("13"));

    [TestCase("2027-03-03; 2027-03-08..2027-03-10", "3 8 9 10")]
    [TestCase("2027-03-03 - 2027-03-05", "3 4 5")]
    [TestCase("3-5 March", "3 4 5")]
    [TestCase("March 3-5", "3 4 5")]
    [TestCase("3 Mar-10 Mar", "3 4 5 6 7 8 9 10")]
    [TestCase("3, 4 e 9 de março", "3 4 9")]
    [TestCase("del 3 al 5 de marzo", "3 4 5")]
    [TestCase("12/3-14/3", "12 13 14")]
    [TestCase("27 Feb to 2 Mar", "1 2")]
    [TestCase("até 02/03/2027, 13/03", "1 2 13")]
    [TestCase("from 13 March", "13 14")]
    [TestCase("sat, sun", "6 7 13 14")]
    [TestCase("weekends; 2 Mar", "2 6 7 13 14")]
    [TestCase("segunda-feira a quarta-feira", "1 2 3 8 9 10")]
    [TestCase("lun-mar", "1 2 8 9")]
    [TestCase("sat-mon", "1 6 7 8 13 14")]
    [TestCase("Wed 10", "10")]
    [TestCase("lun 8, mar 9", "8 9")]
    [TestCase("Wed 3 - Fri 5 March", "3 4 5")]
    [TestCase("2ª a 4ª", "1 2 3 8 9 10")]
    [TestCase("M-F", "1 2 3 4 5 8 9 10 11 12")]
    [TestCase("antes de 3 de março; after 12 March", "1 2 13 14")]
    [TestCase("until Oct 15", "1 2 3 4 5 6 7 8 9 10 11 12 13 14")]
    [TestCase("since 8/15", "needs a year")]
    [TestCase("Mar", DayListReader.NoDays)]
    [TestCase("2, 4-5", "2 4 5")]
    [TestCase("31/02/2027", "is no day of the calendar")]
    [TestCase("5 Mar - 3 Mar", "ends before it begins")]
    [TestCase("Fri 13 March", "names another weekday than Saturday 2027-03-13")]
    [TestCase("soon", DayListReader.NoDays)]
    public void ReadsAList(string text, string days) => Assert.That(Days(text), Is.EqualTo(days));

    [Test]
    public void AnAmbiguousDateFollowsTheFlagOrTheTableAndIsOtherwiseRefused()
    {
        Assert.That(Days("03/04/2027"), Does.Contain("--date-order dmy"));
        Assert.That(Days("03/04/2027", null, "13/01/2027", "01/13/2027"), Does.Contain("--date-order dmy"));
        Assert.That(Days("03/04/2027", false), Is.EqualTo("4"));
        Assert.That(Days("04/03/2027", null, "25/12/2026"), Is.EqualTo("4"));
        Assert.That(Days("03/04/2027", null, "due (mm/dd/yyyy)"), Is.EqualTo("4"));
        Assert.That(Days("03/03/2027"), Is.EqualTo("3"));
        Assert.That(Days("13/03/2027", false), Is.EqualTo("does not fit --date-order mdy"));
    }
}
