using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Roads;

/// <summary>A square or triangular table with ids along its top (to) and, unless its rows are in the same order, down its side (from).</summary>
internal sealed class LabelledSquare : IRoadLayout
{
    private const int NoSide = -1;

    /// <summary>The labels down the side are in one of this many first columns.</summary>
    private const int MostColumnsBeforeLabels = 6;

    private readonly Sheet sheet;
    private readonly SiteLabels labels;
    private readonly SheetRow top;
    private readonly int side;

    // How many cells of the top row come before its labels.
    private readonly int margin;

    // R leaves out the corner cell, which puts every label one column to the left of its values.
    private readonly int shift;

    private LabelledSquare(Sheet sheet, List<SheetRow> first, SheetRow top, SiteLabels labels)
    {
        this.sheet = sheet;
        this.labels = labels;
        this.top = top;
        var below = first.FindAll(row => row.Number > top.Number);
        var firstKnown = Array.FindIndex(top.Cells, labels.Knows);
        bool HoldsLabels(int column) =>
            below.Count > 0 && (below.TrueForAll(row => labels.Knows(row[column])) || below.Exists(row => !RoadCells.IsValue(row[column])));

        shift =
            below.Count > 0
            && HoldsLabels(0)
            && !top[0].IsBlank
            && (firstKnown == 0 || below.TrueForAll(row => row.Cells.Length == top.Cells.Length + 1 && !row.Cells[^1].IsBlank))
                ? 1
                : 0;
        side = Enumerable
            .Range(0, Math.Min(firstKnown + shift, MostColumnsBeforeLabels))
            .Where(column => HoldsLabels(column) || top[column].IsBlank || below.Exists(row => row[column].Shown == top[firstKnown].Shown))
            .OrderByDescending(column => (below.Count(row => labels.Knows(row[column])), below.Count(row => !row[column].IsBlank)))
            .Where(column => below.Exists(row => !row[column].IsBlank))
            .FirstOrDefault(NoSide);
        margin = side + 1 - shift;
        var corner = string.Join(' ', top.Cells.Take(margin).Select(cell => cell.Text));

        // Sorting the columns by name may move the labels in among the values.
        bool HoldsIds(int column) => below.Exists(row => labels.Knows(row[column]) && !RoadCells.IsValue(row[column]));
        if (side == NoSide)
        {
            side = Enumerable.Range(0, top.Cells.Length + 1).FirstOrDefault(HoldsIds, NoSide);
            corner = top[side].Text;
        }

        var above = first.Find(row => row.Number == top.Number - 1)?.Cells.Skip(margin) ?? [];
        SeemsTransposed =
            above.Any(cell => RoadList.NamesOrigins(cell.Text))
            || RoadList.NamesDestinations(corner.Split('\\', '/')[0].Trim());
        Unit = RoadUnit.Around(corner, sheet, first.Where(row => row.Number < top.Number));
    }

    public string Place => sheet.Place;

    public string Description => "a table";

    public RoadUnit Unit { get; }

    public string? AssumedOrder => null;

    public bool SeemsTransposed { get; }

    /// <summary>
    /// The top row names the depot or most of the sites, and none twice. Ids that are numbers must name most, as values might
    /// match one.
    /// </summary>
    public static LabelledSquare? Find(Sheet sheet, List<SheetRow> first, SiteLabels labels)
    {
        bool IsTop(SheetRow row)
        {
            var known = row.Cells.Skip(1).Where(labels.Knows).ToList();
            var isOfWords = known.Exists(cell => !NumberReader.LooksNumeric(cell));
            var isValues = row
                .Cells.Where(cell => !cell.IsBlank)
                .Skip(1)
                .Any(cell => NumberReader.LooksNumeric(cell) && cell.Text.AsSpan().ContainsAny('.', ',') && !labels.Knows(cell));
            var restAreLabels =
                row.Cells.SkipWhile(cell => !labels.Knows(cell)).Skip(1).ToList() is var rest
                && (rest.Exists(labels.Knows) || !rest.Exists(NumberReader.LooksNumeric));
            return isOfWords
                ? restAreLabels
                : !isValues
                    && known.Count > 0
                    && 2 * known.Count >= labels.Count - 1
                    && known.DistinctBy(labels.SiteOf).Count() == known.Count
                    && !LooksLikeValues(row, first);
        }

        return first.Find(IsTop) is { } top ? new LabelledSquare(sheet, first, top, labels) : null;
    }

    public void Fill(RoadGrid grid, RoadCells cells, Faults faults)
    {
        var columns = Columns(grid);
        var rows = sheet.Rows.Where(row => row.Number > top.Number);
        var numbers = cells.ReaderOf(rows.SelectMany(_ => columns, (row, column) => row[column.Index]), sheet);
        var topLabels = top.Cells.Where(cell => !cell.IsBlank).ToList();
        foreach (var (ordinal, row) in rows.Index())
        {
            var label = side == NoSide ? topLabels.ElementAtOrDefault(ordinal) : row[side];
            if (labels.SiteOf(label) is not (>= 0 and var from))
                continue;
            if (grid.IsOrigin[from])
            {
                grid.Repeated.Add(from);
                continue;
            }

            grid.IsOrigin[from] = true;
            if (row.Cells.Skip(Math.Max(top.Cells.Length + shift, side + 1)).Any(cell => !cell.IsBlank))
                faults.Add($"row {row.Number}: has more cells than there are labels");
            if (sheet.Separator is not null && columns.Exists(column => column.Index >= row.Cells.Length && column.Site != from))
                grid.FaultsUnlessHalf.Add($"row {row.Number}: ends before the last label; write - where there is no road");

            foreach (var (index, to) in columns)
            {
                if (to != from && cells.TryRead(row[index], numbers, out grid.Minutes[from][to]) is { } fault)
                    faults.Add(row, index, top[index - shift].Shown, fault);
            }
        }
    }

    // The first row of a table without labels starts on its diagonal of zeros.
    private static bool LooksLikeValues(SheetRow row, List<SheetRow> first) =>
        first.FindAll(each => each.Number >= row.Number) is var rows
        && (first.Exists(each => each.Number < row.Number && each.Cells.All(RoadCells.IsValue))
            || rows.Index().All(each => each.Index >= row.Cells.Length || each.Item[each.Index].Text is "0" or "0.0"));

    private List<(int Index, int Site)> Columns(RoadGrid grid)
    {
        var columns = new List<(int Index, int Site)>();
        foreach (var (place, cell) in top.Cells.Index().Skip(margin).Where(each => each.Index + shift != side))
        {
            var site = labels.SiteOf(cell);
            if (site == SiteLabels.Foreign)
                grid.NoteForeign(cell.Shown);
            else if (grid.IsDestination[site])
                grid.Repeated.Add(site);
            else
                columns.Add((place + shift, site));
            if (site != SiteLabels.Foreign)
                grid.IsDestination[site] = true;
        }

        grid.ColumnOrder = [.. columns.Select(column => column.Site)];
        return columns;
    }
}
