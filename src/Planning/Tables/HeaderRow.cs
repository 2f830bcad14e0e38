using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>The row that heads a table of wells, the rows around it, and which columns could hold which property.</summary>
internal sealed class HeaderRow
{
    private const int MostColumns = 500;
    private static readonly string[] OfVolume = ["volum", "produ", "vaza", "caudal", "bbl", "barr", "bopd"];
    private readonly Choices choices;
    private readonly bool isGrouped;
    private readonly Dictionary<WellProperty, (Likeness Likeness, List<int> Columns)> matches = [];

    private HeaderRow(Sheet sheet, List<SheetRow> top, SheetRow row, Choices choices)
    {
        Sheet = sheet;
        var grouped = top.Find(each => each.Number == row.Number - 1) is { } above ? UnderGroups(above, row) : null;
        isGrouped = grouped is not null;
        Row = grouped ?? row;
        if (top.Find(each => each.Number == row.Number + 1) is { } below && IsOfUnits(below, Row))
            Row = below with { Cells = [.. Row.Cells.Select((cell, column) => WithUnit(cell, below[column]))] };
        this.choices = choices;
        Titles =
        [
            .. top.Where(each => each.Number < row.Number)
                .Select(each => string.Join(' ', each.Cells.Where(IsOwnText).Select(cell => cell.Text))),
            sheet.Name,
        ];
        Sample = [.. top.Where(each => each.Number > Row.Number)];
        Headers =
        [
            .. Row
                .Cells.Take(MostColumns)
                .Select(cell => IsOwnText(cell) && !NumberReader.LooksNumeric(cell) ? Header.Of(cell.Text) : new Header("", "")),
        ];
        var chosen = WellProperty.All.ToDictionary(
            property => property,
            property => choices.HeaderOf(property.Name) is { } text ? Named(text) : null
        );
        var spokenFor = chosen.Values.SelectMany(columns => columns ?? []).ToHashSet();
        foreach (var property in WellProperty.All)
        {
            var best = Columns
                .Where(column => chosen[property] is null && !spokenFor.Contains(column))
                .GroupBy(column => property.Rank(Headers[column]) is { } rank && MayHold(column, property) ? rank : (Likeness?)null)
                .Where(same => same.Key is not null)
                .MinBy(same => (same.Key != Likeness.Surface, same.Key));
            matches[property] = (best?.Key ?? Likeness.OwnName, chosen[property] ?? [.. best ?? Enumerable.Empty<int>()]);
        }
    }

    public Sheet Sheet { get; }

    public SheetRow Row { get; }

    public Header[] Headers { get; }

    /// <summary>The text of each row above, and then the sheet's name.</summary>
    public List<string> Titles { get; }

    /// <summary>The first rows below.</summary>
    public List<SheetRow> Sample { get; }

    /// <summary>The columns that have a header.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Headers.Length).Where(column => IsOwnText(Row[column]));

    /// <summary>Whether the row names enough properties to head a table of wells.</summary>
    public bool IsPlausible => Has(WellProperty.Id) && Recognised >= 2;

    private int Recognised => WellProperty.Basic.Count(Has);

    /// <summary>Takes the first of the top rows that name the most properties. If none names any, it takes the first of the widest.</summary>
    public static HeaderRow? Find(Sheet sheet, Choices choices)
    {
        var top = sheet.Rows.Take(Sheet.TitleRows).ToList();
        return top.Select(row => new HeaderRow(sheet, top, row, choices))
            .MaxBy(candidate => (candidate.Recognised, candidate.isGrouped, candidate.Recognised == 0 ? candidate.Columns.Count() : 0));
    }

    public bool Has(WellProperty property) => Matches(property).Count > 0;

    /// <summary>The columns that match the property best.</summary>
    public List<int> Matches(WellProperty property) => matches[property].Columns;

    public Likeness LikenessOf(WellProperty property) => matches[property].Likeness;

    /// <summary>The columns that a user means by a header, or by a letter as in <c>@D</c>.</summary>
    public List<int> Named(string text)
    {
        var folded = Header.Fold(text);
        Func<int, bool>[] tests =
        [
            column => Row[column].Shown.ReplaceLineEndings(" ") == text,
            column => text.Equals($"@{Sheet.Letter(column)}", StringComparison.OrdinalIgnoreCase),
            column => folded.Length > 0 && (Header.Fold(Row[column].Shown) == folded || Headers[column].Key == folded),
        ];
        return tests.Select(test => Columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0, []);
    }

    /// <summary>What to call a column in an option: its header, unless another has the same.</summary>
    public string NameOf(int column) =>
        Named(Row[column].Shown.ReplaceLineEndings(" ")).Count == 1 ? Row[column].Shown : $"@{Sheet.Letter(column)}";

    public string ColumnFlag(WellProperty property, int column) => Flag.Of("--column", $"{property.Name}={NameOf(column)}");

    public bool IsChosen(WellProperty property) => choices.HeaderOf(property.Name) is not null;

    public bool MayHold(int column, WellProperty property) =>
        !property.IsRuledOutBy(Row[column].Text) && (property != WellProperty.Volume || RateStatedFor(column) is null);

    /// <summary>What says that a column is of rates: its header, its cells' format or, if it has no unit, a title that speaks of volumes.</summary>
    public string? RateStatedFor(int column) =>
        Titles
            .SelectMany(title => title.Split([';', ',', '.']))
            .Where(clause => Headers[column].Unit.Length == 0 && Header.Words(clause).Exists(word => OfVolume.Any(word.StartsWith)))
            .Concat(Sample.Select(row => row[column]).Where(cell => cell is { IsFormatted: true, Number: not null }).Select(cell => cell.Shown).Take(1))
            .Prepend(Row[column].Text)
            .FirstOrDefault(Units.IsRate);

    public bool HoldsNumbers(int column) => Sample.Exists(row => NumberReader.LooksNumeric(row[column]));

    /// <summary>
    /// A workbook may head positions in two rows: Surface merged over Lat and Long, or Latitude over Deg, Min and Sec.
    /// </summary>
    /// <returns>The lower row with what the upper adds to it, or null if it adds nothing to a position.</returns>
    private static SheetRow? UnderGroups(SheetRow above, SheetRow row)
    {
        static bool IsPosition(string text) =>
            WellProperty.All.Any(property => property.IsCoordinate && property.Rank(Header.Of(text)) is not null);
        string? Joined(int column) =>
            !above[column].IsMergedFromLeft && !above[column + 1].IsMergedFromLeft ? null
            : !IsOwnText(row[column]) || row[column].Text.Any(char.IsAsciiDigit) ? null
            : IsPosition(above[column].Text) ? (above[column].IsMergedFromLeft ? null : above[column].Text)
            : $"{above[column].Text} {row[column].Text}" is var both && IsPosition(both) ? both
            : null;

        var width = Math.Min(Math.Max(above.Cells.Length, row.Cells.Length), MostColumns);
        var joined = Enumerable.Range(0, width).Select(Joined).ToList();
        return joined.TrueForAll(text => text is null)
            ? null
            : row with
            {
                Cells =
                [
                    .. joined.Select(
                        (text, column) =>
                            text is not null ? SheetCell.Of(text)
                            : row[column].IsBlank ? above[column]
                            : row[column]
                    ),
                ],
            };
    }

    /// <summary>A row with no numbers, and a unit under a header that is no id's.</summary>
    private static bool IsOfUnits(SheetRow row, SheetRow header)
    {
        bool HoldsUnit(int column) =>
            (Units.IsKnown(Header.Fold(row[column].Text)) || Units.IsRate(row[column].Text))
            && WellProperty.Basic.Any(property => property != WellProperty.Id && property.Rank(Header.Of(header[column].Text)) is not null);

        return !row.Cells.Any(NumberReader.LooksNumeric) && Enumerable.Range(0, Math.Min(row.Cells.Length, MostColumns)).Any(HoldsUnit);
    }

    private static SheetCell WithUnit(SheetCell header, SheetCell unit) =>
        IsOwnText(header) && Header.Fold(unit.Text).Length > 0 && unit.Text != header.Text
            ? SheetCell.Of($"{header.Text} ({unit.Text.Trim('(', ')', '[', ']')})")
            : header;

    private static bool IsOwnText(SheetCell cell) => cell is { IsBlank: false, IsMergedFromLeft: false };
}
