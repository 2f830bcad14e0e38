using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>A square or triangular table with no ids along its top. It may have them down its side, or be numbered.</summary>
internal sealed class BareSquare : IRoadLayout
{
    private readonly Sheet sheet;
    private readonly SiteLabels labels;
    private readonly int firstRow;
    private readonly int firstColumn;
    private readonly bool hasSideLabels;

    private BareSquare(Sheet sheet, List<SheetRow> first, SheetRow start, SiteLabels labels)
    {
        this.sheet = sheet;
        this.labels = labels;
        var rows = first.FindAll(row => row.Number >= start.Number);
        var margin = rows.Min(row => Array.FindIndex(row.Cells, cell => !cell.IsBlank));
        var isNumbered = Counts(start.Cells.Skip(margin + (start[margin].IsBlank ? 1 : 0)).Where(cell => !cell.IsBlank))
            && rows.Count > 2
            && (start[margin].IsBlank ? Counts(rows.Skip(1).Select(row => row[margin])) : IsZero(rows[1][margin]));
        rows = rows[(isNumbered ? 1 : 0)..];
        hasSideLabels = rows.Exists(row => !RoadCells.IsValue(row[margin]));
        var hasSideNumbers =
            rows.Count > 1
            && Counts(rows.Select(row => row[margin]))
            && rows.Index().All(each => IsZero(each.Item[margin + 1 + each.Index]) || each.Item[margin + 1 + each.Index].IsBlank)
            && (isNumbered || IsZero(rows[0][margin + 1]));
        firstRow = rows[0].Number;

        // A text file's first column is the table's, blank or not; a workbook's table may start anywhere.
        firstColumn = hasSideLabels || hasSideNumbers ? margin + 1 : sheet.Separator is null ? margin : 0;
        Unit = RoadUnit.Around("", sheet, first.Where(row => row.Number < start.Number));
    }

    public string Place => sheet.Place;

    public string Description => hasSideLabels ? "a table" : "a table without labels";

    public RoadUnit Unit { get; }

    public string? AssumedOrder { get; private set; }

    /// <summary>The table starts at the first row of values. If those have a label before them, one of the labels must be an id.</summary>
    public static BareSquare? Find(Sheet sheet, List<SheetRow> first, SiteLabels labels)
    {
        static IEnumerable<SheetCell> Filled(SheetRow row) => row.Cells.Where(cell => !cell.IsBlank);
        bool IsOfValues(SheetRow row) =>
            Filled(row).Skip(1).All(RoadCells.IsValue)
            && (RoadCells.IsValue(Filled(row).First()) || Filled(row).Count() > 1 || labels.Knows(Filled(row).First()));

        if (first.Find(IsOfValues) is not { } start)
            return null;
        var words = first
            .Where(row => row.Number >= start.Number)
            .Select(row => Filled(row).First())
            .Where(cell => !RoadCells.IsValue(cell))
            .ToList();
        var hasWordsAbove = first.Exists(row =>
            row.Number < start.Number
            && Filled(row).Count() > 1
            && !Filled(row).Skip(1).All(cell => cell.Text is ['V' or 'X', >= '0' and <= '9', ..])
        );
        return words.Count == 0 || (words.Exists(labels.Knows) && !hasWordsAbove) ? new BareSquare(sheet, first, start, labels) : null;
    }

    public void Fill(RoadGrid grid, RoadCells cells, Faults faults)
    {
        var rows = sheet.Rows.Where(row => row.Number >= firstRow);
        var outline = rows.Select(row =>
                (
                    Label: row[firstColumn - 1],
                    Width: Array.FindLastIndex(row.Cells, cell => !cell.IsBlank) + 1 - firstColumn,
                    Start: row[firstColumn]
                )
            )
            .ToList();

        // Without its diagonal, a triangle has one row less than there are sites. An upper one may also be pushed to the left.
        var isPushedLeft =
            outline.Count > 1
            && outline[^1].Width <= 1
            && outline.Zip(outline.Skip(1)).All(pair => pair.First.Width == pair.Second.Width + 1);
        var lacksDiagonal = !outline[0].Start.IsBlank && !IsZero(outline[0].Start) && NumberReader.LooksNumeric(outline[0].Start);
        var rowsSkipped = lacksDiagonal && !isPushedLeft && !hasSideLabels && outline[0].Width == 1 ? 1 : 0;
        var places = Math.Max(outline.Count + rowsSkipped, outline.Max(row => row.Width) + (isPushedLeft && lacksDiagonal ? 1 : 0));
        if (outline.Count < places - 1)
            throw new InputException(
                $"{Place}: it has {outline.Count} rows of values but {places} columns; a table of road times is square"
            );

        var sites = hasSideLabels ? [.. outline.Select(row => labels.SiteOf(row.Label))] : Order(places);
        foreach (var row in outline.Where(row => hasSideLabels && !labels.Knows(row.Label)))
            grid.NoteForeign(row.Label.Shown);
        grid.ColumnOrder = [.. sites.Where(site => site >= 0).Distinct()];
        foreach (var site in grid.ColumnOrder)
            grid.IsOrigin[site] = grid.IsDestination[site] = true;
        for (var (place, seen) = (0, new HashSet<int>()); place < sites.Length; place++)
        {
            if (sites[place] < 0 || seen.Add(sites[place]))
                continue;
            grid.Repeated.Add(sites[place]);
            sites[place] = SiteLabels.Foreign;
        }

        var numbers = cells.ReaderOf(rows.SelectMany(row => row.Cells.Skip(firstColumn)), sheet);
        foreach (var (ordinal, row) in rows.Index().Where(each => sites[each.Index + rowsSkipped] >= 0))
        {
            var from = sites[ordinal + rowsSkipped];
            var offset = isPushedLeft ? ordinal + (lacksDiagonal ? 1 : 0) : 0;
            if (sheet.Separator is not null && row.Cells.Length - firstColumn < sites.Length && sites[^1] != from)
                grid.FaultsUnlessHalf.Add($"row {row.Number}: is shorter than the table is wide; write - where there is no road");
            for (var place = offset; place < sites.Length; place++)
            {
                var column = firstColumn + place - offset;
                if (
                    sites[place] is >= 0 and var to
                    && to != from
                    && cells.TryRead(row[column], numbers, out grid.Minutes[from][to]) is { } fault
                )
                    faults.Add(row, column, "", fault);
            }
        }
    }

    private static bool IsZero(SheetCell cell) => !cell.IsBlank && cell.Text.All(c => c is '0' or '.' or ',' or ':' or 'e' or '+');

    /// <summary>Whether the cells count up from 0 or 1.</summary>
    private static bool Counts(IEnumerable<SheetCell> cells) =>
        cells.Select((cell, i) => int.TryParse(cell.Text, out var number) ? number - i : -1).Distinct().ToList() is [0 or 1];

    private int[] Order(int places)
    {
        (var sites, AssumedOrder) = labels.InOrder(places) ?? throw labels.WrongSize(Place, places);
        return sites;
    }
}
