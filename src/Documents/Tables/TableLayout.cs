using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Tables;

/// <summary>A table, or some of its columns, with a width for each. Text that is wider wraps; figures never do.</summary>
internal sealed record TablePart(TextTable Table, int[] Widths);

/// <summary>Fits tables to a width by wrapping their text and, if that is not enough, by splitting them between columns.</summary>
/// <param name="widthOf">The room that a character takes, in widths of a digit.</param>
internal sealed partial class TableLayout(int width, Func<char, double> widthOf)
{
    public const int ScreenWidth = 120;

    /// <summary>Between two columns.</summary>
    public const int Gap = 2;

    /// <summary>Prose in a narrower column is hard to read, and a longer word is broken.</summary>
    private const int LeastProseWidth = 18;

    public static TableLayout Screen { get; } = OfScreen(ScreenWidth);

    /// <summary>Markdown keeps its headers on one line.</summary>
    public static TableLayout Markdown { get; } = new(ScreenWidth, _ => 1) { WrapsHeaders = false };

    private bool WrapsHeaders { get; init; } = true;

    public static TableLayout OfScreen(int width) => new(width, c => IsDoubleWidth(c) ? 2 : 1);

    /// <summary>Chinese, Japanese and Korean script.</summary>
    public static bool IsDoubleWidth(char c) =>
        c is (>= '\u2E80' and <= '\uD7A3') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF01' and <= '\uFF60');

    /// <summary>
    /// The pieces between which a line may break: after a blank that is not before a unit, and after the marks in a solver's
    /// name or a path.
    /// </summary>
    public static string[] Words(string text) => Break().Split(text);

    public int Measure(string text) => (int)Math.Ceiling(text.Sum(widthOf) - 1e-9);

    /// <summary>Later parts are titled as continued, and the last has the notes.</summary>
    public List<TablePart> Fit(TextTable table)
    {
        int[] least = [.. table.Headers.Select((_, column) => LeastWidth(table, column))];
        var groups = Split(table, least, mostInPart: int.MaxValue);
        var others = table.Headers.Count - table.KeyColumns;
        if (groups.Count > 1 && Split(table, least, (others + groups.Count - 1) / groups.Count) is var even && even.Count == groups.Count)
            groups = even;

        return
        [
            .. groups.Select((columns, i) =>
            {
                var part = table.WithColumns(columns) with
                {
                    Title = i == 0 ? table.Title : table.ContinuedTitle,
                    Notes = i == groups.Count - 1 ? table.Notes : [],
                };
                return new TablePart(part, Widen(part, [.. columns.Select(column => least[column])]));
            }),
        ];
    }

    /// <summary>The words, with any that is wider than the room cut into short lengths.</summary>
    public IEnumerable<string> Pieces(string text, int room) =>
        Words(text)
            .SelectMany(word =>
                Measure(word.TrimEnd()) > room
                    ? word.EnumerateRunes().Chunk(Math.Max(1, room / 4)).Select(runes => string.Concat(runes))
                    : [word]
            );

    public List<string> Wrap(string text, int room)
    {
        var lines = new List<string>();
        var line = "";
        foreach (var word in Pieces(text, room))
        {
            if (line.Length > 0 && Measure((line + word).TrimEnd()) > room)
            {
                lines.Add(line.TrimEnd());
                line = "";
            }

            line += word;
        }

        return [.. lines, line.TrimEnd()];
    }

    private int LeastWidth(TextTable table, int column)
    {
        var whole = Measure(table.Headers[column]);
        var longestWord = Words(table.Headers[column]).Max(word => Measure(word.TrimEnd()));
        var header = WrapsHeaders ? Math.Min(Math.Max(longestWord, (whole / 2) + 1), Math.Min(whole, LeastProseWidth)) : whole;
        var cells = table.Rows.Select(row =>
            row[column].IsFigure ? Measure(row[column].Text) : Math.Min(LeastProseWidth, Measure(row[column].Text))
        );
        return cells.Append(Math.Max(header, 1)).Max();
    }

    private List<List<int>> Split(TextTable table, int[] least, int mostInPart)
    {
        var keys = Enumerable.Range(0, table.KeyColumns).ToList();
        List<List<int>> groups = [[.. keys]];
        for (var column = keys.Count; column < least.Length; column++)
        {
            var held = groups[^1].Count - keys.Count;
            if (held == mostInPart || (held > 0 && groups[^1].Sum(each => least[each] + Gap) + least[column] > width))
                groups.Add([.. keys]);
            groups[^1].Add(column);
        }

        return groups;
    }

    // Spare room goes to the cells that wrap most, and then to the headers that are nearest to one line.
    private int[] Widen(TextTable table, int[] widths)
    {
        var columns = Enumerable.Range(0, widths.Length).ToList();
        var cells = columns.ConvertAll(column => table.Rows.Select(row => Measure(row[column].Text)).DefaultIfEmpty().Max());
        var spare = width - widths.Sum() - (Gap * (widths.Length - 1));
        for (
            ;
            spare > 0 && columns.MaxBy(each => (double)cells[each] / widths[each]) is var column && cells[column] > widths[column];
            spare--
        )
            widths[column]++;

        int Lack(int column) => Measure(table.Headers[column]) - widths[column];
        foreach (var column in columns.Where(column => Lack(column) > 0).OrderBy(Lack).ToList())
        {
            var more = Math.Clamp(spare, 0, Lack(column));
            widths[column] += more;
            spare -= more;
        }

        return widths;
    }

    [GeneratedRegex(@"(?<= )(?! )(?!(?<=\d )(%|m?s\b))|(?<=[:/_])(?=\p{L})")]
    private static partial Regex Break();
}
