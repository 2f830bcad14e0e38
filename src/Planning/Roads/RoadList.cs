using System.Text.RegularExpressions;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;

namespace PrpUmp.Planning.Roads;

/// <summary>A row for each pair of sites: from, to, and a time or a distance. It is read in one pass, whatever its length.</summary>
internal sealed partial class RoadList : IRoadLayout
{
    /// <summary>ArcGIS names a pair as in "A - B".</summary>
    private const string PairMark = " - ";
    private const int MostColumns = 100;

    private readonly Sheet sheet;
    private readonly SiteLabels labels;
    private readonly SheetRow? header;
    private readonly (int From, int To) ends;
    private readonly int value;

    // Whether the ends are places in the order of the sites, and no ids.
    private readonly bool isNumbered;
    private int conflicts;

    private RoadList(Sheet sheet, List<SheetRow> first, SheetRow? header, (int From, int To) ends, int value, SiteLabels labels)
    {
        this.sheet = sheet;
        this.labels = labels;
        this.header = header;
        this.ends = ends;
        this.value = value;
        var sample = first.Where(IsPair).SelectMany(row => new[] { row[ends.From], row[ends.To] }).ToList();
        isNumbered = sample.Count > 0 && sample.TrueForAll(cell => ushort.TryParse(cell.Text, out _)) && !labels.HasNumericIds;
        Unit = RoadUnit.Around(header?[value].Text ?? "", sheet, first.Where(row => row.Number < (header?.Number ?? 0)));
    }

    public string Place => sheet.Place;

    public string Description => header is null ? "a list of pairs" : $"the column \"{header[value].Text}\" of a list of pairs";

    public RoadUnit Unit { get; }

    public string? AssumedOrder { get; private set; }

    public string? Oddity => conflicts > 0 ? $"lists {Figures.Count(conflicts, "pair")} again with another value; the lowest is used" : null;

    public static RoadList? Find(Sheet sheet, List<SheetRow> first, SiteLabels labels, Choices choices)
    {
        foreach (var row in first)
        {
            var sample = first.FindAll(each => each.Number > row.Number);
            List<int> Headed(Regex names) =>
                [
                    .. row
                        .Cells.Index()
                        .Where(cell => names.IsMatch(Header.Fold(cell.Item.Text)) && !labels.Knows(cell.Item))
                        .Select(cell => cell.Index),
                ];
            int Known(int column) => sample.Count(each => labels.Knows(each[column]));
            if (row.Cells.Length > MostColumns || Headed(FromNames()) is not [_, ..] froms || Headed(ToNames()) is not [_, ..] tos)
                continue;

            var ends = (From: froms.MaxBy(Known), To: tos.MaxBy(Known));
            var joined = Enumerable
                .Range(0, row.Cells.Length)
                .Where(column => sample.Exists(each => each[column].Text.Split(PairMark) is [var a, _] && labels.SiteOf(a) >= 0));
            var value = ListValues.Column(sheet, row, sample, [.. froms, .. tos], choices);

            // Beside such names, ends that are numbers count the rows of a layer, even where the wells' ids are numbers too.
            var areNumbers = sample.TrueForAll(each => NumberReader.LooksNumeric(each[ends.From]));
            return new RoadList(
                sheet,
                first,
                row,
                areNumbers || Known(ends.From) + Known(ends.To) == 0
                    ? joined.Select(column => (column, column)).FirstOrDefault(ends)
                    : ends,
                value,
                labels
            );
        }

        // Without telling headers, three columns of which the first two hold labels can only be a list.
        bool IsOfLabels(SheetRow row) =>
            row.Cells.Length == 3
            && RoadCells.IsValue(row[2])
            && row.Cells[..2].All(cell => !RoadCells.IsValue(cell) || (labels.Count > 3 && labels.Knows(cell)));
        var headed = IsOfLabels(first[0]) ? null : first[0];
        return first.Count > 1 && first.Skip(1).All(IsOfLabels) && first.Skip(1).Any(row => labels.Knows(row[1]))
            ? new RoadList(sheet, first, headed, (0, 1), 2, labels)
            : null;
    }

    public static bool NamesOrigins(string text) => text.Length > 1 && FromNames().IsMatch(Header.Fold(text));

    public static bool NamesDestinations(string text) => text.Length > 1 && ToNames().IsMatch(Header.Fold(text));

    public void Fill(RoadGrid grid, RoadCells cells, Faults faults)
    {
        var rows = sheet.Rows.Where(IsPair);
        var numbers = cells.ReaderOf(rows.Select(row => row[value]), sheet);
        var siteOf = isNumbered ? ByNumber(rows) : labels.SiteOf;
        foreach (var row in rows)
        {
            var (start, end) = EndsOf(row);
            var (from, to) = (siteOf(start), siteOf(end));
            Note(grid, grid.IsOrigin, from, start);
            Note(grid, grid.IsDestination, to, end);
            if (from < 0 || to < 0 || from == to)
                continue;

            ref var kept = ref grid.Minutes[from][to];
            if (sheet.Separator is not null && row.Cells.Length > (header?.Cells.Length ?? 3) && !row.Cells[^1].IsBlank)
            {
                faults.Add(
                    $"row {row.Number}: has more cells than there are headers; a decimal comma in a comma-separated file needs quotes"
                );
            }
            else if (cells.TryRead(row[value], numbers, out var minutes) is { } fault)
            {
                faults.Add(row, value, header?[value].Text ?? "", fault);
            }
            else
            {
                conflicts += double.IsFinite(kept + minutes) && kept != minutes ? 1 : 0;
                kept = double.MinNumber(kept, minutes);
            }
        }
    }

    private static void Note(RoadGrid grid, bool[] isListed, int site, SheetCell label)
    {
        if (site >= 0)
            isListed[site] = true;
        else
            grid.NoteForeign(label.Shown);
    }

    private bool IsPair(SheetRow row) => row.Number > (header?.Number ?? 0);

    private (SheetCell Start, SheetCell End) EndsOf(SheetRow row) =>
        ends.From != ends.To ? (row[ends.From], row[ends.To])
        : row[ends.From].Text.Split(PairMark) is [var start, var end] ? (SheetCell.Of(start), SheetCell.Of(end))
        : default;

    private Func<SheetCell, int> ByNumber(IEnumerable<SheetRow> rows)
    {
        static int NumberOf(SheetCell cell) => ushort.TryParse(cell.Text, out var number) ? number : -1;

        var (least, most) = rows.SelectMany(row => new[] { NumberOf(row[ends.From]), NumberOf(row[ends.To]) })
            .Where(number => number >= 0)
            .Aggregate((Least: 1, Most: 0), (range, number) => (Math.Min(range.Least, number), Math.Max(range.Most, number)));
        (var sites, AssumedOrder) = labels.InOrder(most - least + 1) ?? throw labels.WrongSize(Place, most - least + 1);
        return cell => NumberOf(cell) is >= 0 and var number ? sites[number - least] : SiteLabels.Foreign;
    }

    [GeneratedRegex(
        "^(id|nome|name)?(from|origin|origem|origen|orig|source|src|start|input|desde|de|depart|departure|var1)(id|oid|vid|name|nome|node|site|well|poco|pozo|point|label|index|idx)?$"
    )]
    private static partial Regex FromNames();

    [GeneratedRegex(
        "^(id|nome|name)?(to|destination|destino|dest|dst|target|end|hasta|hacia|para|ate|a|arrival|var2)(id|oid|vid|name|nome|node|site|well|poco|pozo|point|label|index|idx)?$"
    )]
    private static partial Regex ToNames();
}
