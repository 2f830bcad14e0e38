namespace PrpUmp.Documents.Tables;

/// <summary>A cell's text. Only the product's own figures are marked as such; all other text is escaped as if a user wrote it.</summary>
internal readonly record struct Cell(string Text, bool IsFigure)
{
    public static Cell Blank { get; } = new("", IsFigure: true);

    public static implicit operator Cell(string text) => new(text, IsFigure: false);

    public static Cell Figure(FormattableString figure) => new(Invariant(figure), IsFigure: true);

    public static Cell Short(double? number) => number is { } value ? Figure($"{Figures.Short(value)}") : Blank;

    public static Cell Volume(double? volume) => volume is { } value ? Figure($"{Figures.Volume(value)}") : Blank;

    /// <summary>In per cent, for a column whose header says so.</summary>
    public static Cell Percent(double? fraction) =>
        fraction is > 1e-11 and < 0.000005 ? Figure($"<0.001") : Figure($"{(fraction is > -0.000005 and < 0 ? 0 : 100 * fraction):0.000}");

    /// <summary>A number with every digit, for files that programs read.</summary>
    public static Cell Exact(double? number) => Figure($"{number}");
}

/// <summary>A table ready to be written in any format.</summary>
internal sealed record TextTable(string Title, IReadOnlyList<string> Headers, IReadOnlyList<Cell[]> Rows)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many columns at the left say what a row is about. They are repeated if the table is split.</summary>
    public int KeyColumns { get; init; } = 1;

    public string ContinuedTitle => $"{Title} (continued)";

    public TextTable WithoutBlankColumns() =>
        WithColumns([
            .. Enumerable.Range(0, Headers.Count).Where(column => column < KeyColumns || Rows.Any(row => row[column].Text.Length > 0)),
        ]);

    public TextTable WithColumns(IReadOnlyList<int> kept) =>
        this with
        {
            Headers = [.. kept.Select(column => Headers[column])],
            Rows = [.. Rows.Select(row => kept.Select(column => row[column]).ToArray())],
        };

    public bool IsFigureColumn(int column) => Rows.Count(row => row[column].IsFigure) * 2 > Rows.Count;
}
