using System.Globalization;
using System.Text.RegularExpressions;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Calendar;

/// <summary>A vehicle's time on one day, as a roster's cell gives it.</summary>
/// <param name="Minutes">0 if it is off.</param>
/// <param name="Start">The minute of the day at which it begins, if the cell says so.</param>
internal readonly partial record struct Hours(double Minutes, double? Start = null)
{
    private const int MinutesPerDay = 24 * 60;

    private static readonly HashSet<string> Off =
    [
        .. (
            "off dayoff none no closed holiday holidays vacation vacations pto leave rest sick ill absent away unavailable training "
            + "workshop shop garage maintenance repair repairs broken breakdown down "
            + "folga feriado ferias parado oficina manutencao descanso nao licenca atestado doente afastado falta quebrado treinamento "
            + "libre festivo taller mantenimiento franco vacaciones enfermo enfermedad licencia baja permiso ausente averia reparacion"
        ).Split(' '),
    ];

    // Words that may stand beside those, as in "on sick leave". Any other, such as "half", leaves the hours unclear.
    private static readonly HashSet<string> Fillers = [.. "on in the at day annual public bank paid na em en el de dia medica medico".Split(' ')];

    /// <param name="factor">The minutes that a bare number counts for.</param>
    /// <returns>What is wrong with the cell, or null.</returns>
    public static string? TryRead(SheetCell cell, NumberReader numbers, double factor, out Hours hours)
    {
        hours = default;
        var words = Header.Words(cell.Text).FindAll(word => !Fillers.Contains(word));
        if (cell.Text is "-" or "–" or "—" || (words.Count > 0 && words.TrueForAll(Off.Contains)))
            return null;
        if (FromTo().Match(Header.Unaccented(cell.Text)) is { Success: true } span)
        {
            var (from, to) = (Minute(span, 0), Minute(span, 1));
            hours = new Hours(to > from ? to - from : to + MinutesPerDay - from, from);

            // Without leading zeros or am and pm, 8-4 is a day's work and not a night's.
            return from >= MinutesPerDay || to > MinutesPerDay || (to <= from && from <= MinutesPerDay / 2)
                ? $"\"{cell.Text}\" is not clear as two times of day; write them as in 07:00-15:00"
                : null;
        }

        if (numbers.TryRead(cell, Quantity.Minutes, factor, out var minutes) is not null || minutes < 0)
            return $"\"{cell.Text}\" is not understood as hours; write 8, 7:30, 07:00-15:00 or off";
        hours = new Hours(minutes);
        return minutes > MinutesPerDay ? $"\"{cell.Text}\" is more than 24 hours; for minutes, write \"{cell.Text} min\"" : null;
    }

    /// <summary>The minute of the day in a text such as 07:30 or 6 AM; null if it is none.</summary>
    public static double? TimeOfDay(string text) =>
        FromTo().Match($"{Header.Unaccented(text)}-0") is { Success: true } span && Minute(span, 0) is < MinutesPerDay and var minute
            ? minute
            : null;

    private static double Minute(Match span, int end)
    {
        static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

        var (hour, minute) = (Whole(span.Groups["hour"].Captures[end].Value), Whole(span.Groups["minute"].Captures[end].Value));
        var half = span.Groups["half"].Captures[end].Value;
        return minute >= 60 ? double.PositiveInfinity : (60 * (half.Length == 0 ? hour : (hour % 12) + (half == "pm" ? 12 : 0))) + minute;
    }

    [GeneratedRegex(
        "^(?:(?<hour>[0-9]{1,2})(?:[:h.](?<minute>[0-9]{2})(?::00)?h?|h?(?<minute>)) ?(?<half>am|pm|)(?:hs|hrs|horas)?(?: ?(?:[-–—]|to|as?|ate) ?(?=[0-9])|$)){2}$"
    )]
    private static partial Regex FromTo();
}
