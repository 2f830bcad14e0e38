using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>Tells rows of totals from wells, though a well or its operator may be called Total too.</summary>
internal sealed class TotalsRows
{
    private const double SumTolerance = 0.005;
    private static readonly HashSet<string> Labels =
    [
        .. "total totals totais totales subtotal grandtotal totalgeral totalgeneral sum soma suma average avg mean media promedio".Split(
            ' '
        ),
    ];

    private readonly WellColumns columns;
    private readonly WellCells cells;
    private readonly List<SheetRow> rows;

    // A table may close with several rows of totals.
    private readonly int? firstOfLast;

    public TotalsRows(WellColumns columns, WellCells cells, List<SheetRow> rows)
    {
        this.columns = columns;
        this.cells = cells;
        this.rows = rows;
        firstOfLast = rows.AsEnumerable()
            .Reverse()
            .Take(Sheet.TitleRows)
            .TakeWhile(row => IsTotals(row, isLast: true))
            .LastOrDefault()
            ?.Number;
    }

    public bool Contains(SheetRow row) => IsTotals(row, isLast: row.Number >= firstOfLast);

    private static bool IsLabel(SheetCell cell) =>
        cell.Text.Length is > 2 and < 20 && char.IsLetter(cell.Text[0]) && Labels.Contains(Header.Fold(cell.Text));

    // A well has a position, and only the last rows may sum the positions too.
    private bool IsTotals(SheetRow row, bool isLast)
    {
        var id = columns.CellOf(row, WellProperty.Id);
        var isPlaced = columns.Coordinates.Any(property => columns.CellOf(row, property) is { IsBlank: false, IsMergedFromLeft: false });
        if (IsLabel(id) || (id.IsBlank && row.Cells.Any(IsLabel)))
            return isLast || !isPlaced;
        if (id.IsBlank)
            return isLast && !isPlaced;

        // With a label beside it, the id's cell may be a count of the wells.
        return IsLabel(row[0])
            && char.IsAsciiDigit(id.Text[0])
            && ((columns.Coordinates.Length > 0 && !isPlaced) || (isLast && SumsTheRest(row)));
    }

    private bool SumsTheRest(SheetRow row)
    {
        var others = rows.Where(other => other.Number < row.Number && !IsLabel(other[0])).Select(cells.VolumeOf).OfType<double>().ToList();
        var total = Header.Fold(row[0].Text) is "average" or "avg" or "mean" or "media" or "promedio"
            ? others.DefaultIfEmpty().Average()
            : others.Sum();
        return others.Count > 1 && Math.Abs((cells.VolumeOf(row) ?? -1) - total) <= SumTolerance * total;
    }
}
