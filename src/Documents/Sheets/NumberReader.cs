using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

/// <summary>
/// Reads one column's numbers as people write them. Only a number like 1.234 can be read in two ways; it follows the
/// user's choice, else what the column's other cells show, else what the table's do.
/// </summary>
internal sealed partial class NumberReader(IEnumerable<SheetCell> column, IEnumerable<SheetCell> table, char? separator, char? chosenMark)
{
    private const char Both = '?';
    private const int MinutesPerDay = 24 * 60;
    private const int LongestPlainNumber = 24;

    private readonly Lazy<char?> mark = new(() => chosenMark ?? MarkShownBy(column) ?? MarkShownBy(table));

    /// <summary>Reads a quantity whose header stated a unit of this size. The cell may state a unit itself, or be a time like 0:45.</summary>
    /// <returns>What is wrong with the cell, or null.</returns>
    public string? TryRead(SheetCell cell, Quantity quantity, double factor, out double value)
    {
        if (
            quantity is Quantity.Minutes or Quantity.Days
            && (cell.Minutes ?? ClockMinutes(cell.Text) ?? SpokenMinutes(cell.Text)) is { } minutes
        )
        {
            // A workbook knows what its cell holds, but in a text 45:00 may be minutes and seconds.
            value = quantity == Quantity.Days ? minutes / MinutesPerDay : minutes;
            return quantity == Quantity.Minutes && cell.Minutes is null && minutes >= MinutesPerDay
                ? $"\"{cell.Text}\" reads as hours:minutes and passes a day; write plain minutes"
                : null;
        }

        if (quantity != Quantity.Amount && OwnUnit(cell) is { } unit && Units.Factor(unit, quantity) is { } own)
        {
            cell = cell.Number is null ? SheetCell.Of(WithUnit().Match(cell.Text).Groups[1].Value) : cell;
            factor = own;
        }

        var fault = TryRead(cell, out value);
        value *= factor;
        return fault;
    }

    /// <summary>The unit that follows the cell's number, in its text or by its format.</summary>
    public static string? OwnUnit(SheetCell cell) =>
        (cell.Number is null || cell.IsFormatted)
        && cell.Shown is [.., not (>= '0' and <= '9')] shown
        && WithUnit().Match(shown) is { Success: true } split
        && Header.Fold(split.Groups[2].Value) is [_, ..] unit
            ? unit
            : null;

    public string? TryRead(SheetCell cell, out double value)
    {
        value = cell.Number ?? 0;
        if (cell.Number is not null)
            return double.IsFinite(value) ? null : NotANumber(cell);

        // Most cells of a large table are plain.
        if (
            IsPlain(cell.Text)
            && double.TryParse(cell.Text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value)
        )
            return null;

        var text = Tidy(cell.Text);
        var own = MarkOf(text);

        // With nothing else to go by, a point in a comma-separated file is a decimal point.
        if (own == Both && (own = mark.Value ?? (separator == ',' && text.Contains('.') ? '.' : Both)) == Both)
            return $"\"{cell.Text}\" may have decimals or thousands; say which mark is decimal with --decimal point or --decimal comma";
        if (own is not null && chosenMark is not null && own != chosenMark)
            return $"\"{cell.Text}\" does not fit --decimal {(chosenMark == '.' ? "point" : "comma")}";

        var grouping = own == ',' ? '.' : ',';
        if (text.AsSpan().ContainsAny(grouping, ' '))
        {
            if (!Grouped().IsMatch(text.Replace(grouping, ' ')))
                return NotANumber(cell);
            text = text.Replace(grouping, ' ').Replace(" ", "", StringComparison.Ordinal);
        }

        return
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value)
            ? null
            : NotANumber(cell);
    }

    /// <summary>Rewrites a time such as 7:30 as h:mm:ss, if the unit says that it is minutes and seconds.</summary>
    public static SheetCell InUnit(SheetCell cell, string? unit) =>
        unit == Units.MinutesAndSeconds
        && cell.Minutes is null
        && cell.Text.AsSpan().Count(':') == 1
        && ClockMinutes(cell.Text) is { } seconds
            ? SheetCell.OfDuration(seconds / 60 / MinutesPerDay)
            : cell;

    /// <summary>The minutes of a time written as h:mm or h:mm:ss.</summary>
    public static double? ClockMinutes(string text) =>
        text.Contains(':') && Clock().Match(text) is { Success: true } time
            ? time
                .Groups.Values.Skip(1)
                .Select((part, i) => part.Success ? double.Parse(part.Value, CultureInfo.InvariantCulture) * 60 / Math.Pow(60, i) : 0)
                .Sum()
            : null;

    /// <summary>Whether the text could be read as a number with one mark or the other.</summary>
    public static bool LooksNumeric(SheetCell cell) =>
        cell.Number is not null
        || cell.Minutes is not null
        || (
            cell.Text is [<= '9' or '\u2212', ..]
            && (
                Numeric().IsMatch(Tidy(cell.Text))
                || ClockMinutes(cell.Text) is not null
                || double.TryParse(cell.Text, CultureInfo.InvariantCulture, out _)
            )
        );

    // As in 1h30 or 1 hour 5 mins.
    private static double? SpokenMinutes(string text) =>
        text.AsSpan().ContainsAny('h', 'H') && Spoken().Match(text) is { Success: true } time
            ? (60 * int.Parse(time.Groups[1].Value, CultureInfo.InvariantCulture))
                + int.Parse(time.Groups[2].Value, CultureInfo.InvariantCulture)
            : null;

    private static string NotANumber(SheetCell cell) => $"\"{cell.Text[..Math.Min(cell.Text.Length, 40)]}\" is not a number";

    private static string Tidy(string text) =>
        text.Replace('\u2212', '-')
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace('\u2009', ' ')
            .Replace('\'', ' ')
            .Replace('\u2019', ' ')
            .TrimStart();

    /// <returns>The text's decimal mark; <see cref="Both"/> if it could be either; null if it has no mark at all.</returns>
    private static char? MarkOf(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
            return null;
        if (text.IndexOf(text[last]) < last)
            return text[last] == '.' ? ',' : '.';
        return Ambiguous().IsMatch(text) ? Both : text[last];
    }

    // Cells that disagree settle nothing.
    private static char? MarkShownBy(IEnumerable<SheetCell> cells) =>
        cells
            .Where(cell => cell.Number is null)
            .Select(cell => Tidy(cell.Text))
            .Where(text => Numeric().IsMatch(text))
            .Select(MarkOf)
            .Where(found => found is '.' or ',')
            .Take(10_000)
            .Distinct()
            .ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => Both,
        };

    private bool IsPlain(string text) =>
        text.Length < LongestPlainNumber
        && (
            text.IndexOf('.') is var point
            && (point < 0 || (chosenMark != ',' && (point != text.Length - 4 || point > 3 || text[0] == '0')))
        );

    [GeneratedRegex(
        @"^([0-9]{1,3}) ?(?:h|hr|hrs|hours?|horas?) ?([0-5]?[0-9]) ?(?:m|min|mins|minutes?|minutos?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Spoken();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("^[-+]?[0-9][0-9 .,]*$")]
    private static partial Regex Numeric();

    [GeneratedRegex("^([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:\\.[0-9]{1,9})?))?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(.{0,40}[0-9])\s*([\p{L}°]{1,20})$")]
    private static partial Regex WithUnit();
}
