namespace PrpUmp.Documents.Sheets;

/// <summary>The names of weekdays and months in English, Portuguese and Spanish, without accents. Any clear beginning will do.</summary>
internal static class DayNames
{
    // From Sunday, as in DayOfWeek.
    private static readonly string[] Weekdays =
    [
        "sundays domingos",
        "mondays segundas lunes",
        "tuesdays tercas martes",
        "wednesdays weds quartas miercoles",
        "thursdays quintas jueves",
        "fridays sextas viernes",
        "saturdays sabados",
    ];

    private static readonly string[] Months =
    [
        "january janeiro enero",
        "february fevereiro febrero",
        "march marco marzo",
        "april abril",
        "may maio mayo",
        "june junho junio",
        "july julho julio",
        "august agosto",
        "september setembro septiembre setiembre",
        "october outubro octubre",
        "november novembro noviembre",
        "december dezembro diciembre",
    ];

    /// <summary>A regular expression for any month's name, or three letters or more of it.</summary>
    public static string MonthPattern { get; } =
        string.Join(
            '|',
            Months
                .SelectMany(names => names.Split(' '))
                .SelectMany(name => Enumerable.Range(3, name.Length - 2), (name, length) => name[..length])
                .Distinct()
        );

    /// <returns>From 0 for Sunday; null if the word is no weekday, or could be two.</returns>
    public static int? Weekday(string word) => word.Length >= 2 ? Find(Weekdays, word) : null;

    /// <summary>An English name of a weekday, counted from 0 for Sunday.</summary>
    public static string Of(int weekday) => Weekdays[weekday][..3];

    /// <summary>Spells out a run of initials such as M T W T F, which only their order makes clear.</summary>
    public static IEnumerable<string> WithInitialsSpelt(IReadOnlyList<string> texts)
    {
        const int Workdays = 5;
        string[] weeks = ["mtwtfss", "stqqssd", "lmmjvsd", "lmxjvsd"];
        var initials = string.Concat(texts.Select(text => Header.Fold(text) is { Length: 1 or 2 } brief ? brief[0] : ' '));
        var week = Array.Find(weeks, each => initials.Contains(each[..Workdays], StringComparison.Ordinal));
        if (week is null)
            return texts;

        var monday = initials.IndexOf(week[..Workdays], StringComparison.Ordinal);
        return texts.Select(
            (text, i) => i - monday is >= -1 and < 7 and var day && initials[i] == week[(day + 7) % 7] ? Of((day + 1) % 7) : text
        );
    }

    public static int? Month(string word) => Find(Months, word) + 1;

    private static int? Find(string[] names, string word) =>
        names.Index().Where(each => each.Item.Split(' ').Any(name => name.StartsWith(word, StringComparison.Ordinal))).ToList()
            is [var only]
            ? only.Index
            : null;
}
