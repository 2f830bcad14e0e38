using PrpUmp.Documents.Sheets;

namespace PrpUmp.Documents.Workbooks;

/// <summary>Merged cells. Rows count from 1 and columns from 0.</summary>
internal readonly record struct MergedRange(int Top, int Bottom, int Left, int Right);

/// <summary>What must be known of a worksheet before its rows are read, though the file has it after them.</summary>
internal sealed class SheetOutline
{
    /// <summary>A title may be merged across the whole sheet; its value is not repeated further than this.</summary>
    private const int MostColumnsFilled = 500;

    public int RowsWithValues { get; set; }

    public List<MergedRange> Merges { get; } = [];

    /// <summary>Gives every cell of a merged range the value that the range shows.</summary>
    public static IEnumerable<SheetRow> Unmerge(IEnumerable<SheetRow> rows, Lazy<SheetOutline> outline)
    {
        var startingIn = outline.Value.Merges.ToLookup(range => range.Top);
        var open = new List<(MergedRange Range, SheetCell Value)>();
        foreach (var row in rows)
        {
            open.RemoveAll(merge => merge.Range.Bottom < row.Number);
            open.AddRange(startingIn[row.Number].Select(range => (range, row[range.Left])).Where(merge => !merge.Item2.IsBlank));
            yield return open.Count == 0 ? row : Filled(row, open);
        }
    }

    private static SheetRow Filled(SheetRow row, List<(MergedRange Range, SheetCell Value)> open)
    {
        static int LastOf(MergedRange range) => Math.Min(range.Right, range.Left + MostColumnsFilled);

        var cells = row.Cells;
        Array.Resize(ref cells, Math.Max(cells.Length, open.Max(merge => LastOf(merge.Range)) + 1));
        foreach (var (range, value) in open)
        {
            for (var column = range.Left; column <= LastOf(range); column++)
                cells[column] = value with { IsMergedFromLeft = column > range.Left };
        }

        return row with { Cells = cells };
    }
}

/// <summary>Gathers one row's cells, which a workbook lists with gaps.</summary>
internal sealed class RowBuilder
{
    private const int MostColumns = 16_384;
    private readonly List<SheetCell> cells = [];

    public void Put(int column, SheetCell cell)
    {
        if (cell.IsBlank)
            return;
        if (column >= MostColumns)
            throw new InvalidDataException("A cell lies past the last column.");
        while (cells.Count <= column)
            cells.Add(default);
        cells[column] = cell;
    }

    /// <returns>Null if the row is blank.</returns>
    public SheetRow? Take(int number, bool isHidden)
    {
        var row = cells.Count == 0 ? null : new SheetRow(number, [.. cells]) { IsHidden = isHidden };
        cells.Clear();
        return row;
    }
}
