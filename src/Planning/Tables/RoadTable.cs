using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>Reads a square table of road times, labelled by well id along its top (to) and down its side (from).</summary>
internal static class RoadTable
{
    private static readonly string[] NoRoad = ["", "-", "x", "inf", "infinity", "∞", "null"];

    /// <returns>The minutes between the depot and the wells, in their order. Other labels in the table are passed over.</returns>
    public static double[][] Read(string path, IReadOnlyList<Well> wells, char? decimalMark, Action<string> note)
    {
        var sheet = Sheet.In(path)[0];
        var sites = wells.Index().ToDictionary(well => well.Item.Id, well => well.Index + 1);
        int SiteOf(SheetCell label) => WellRows.IsDepot(label.Text) ? 0 : sites.GetValueOrDefault(label.Text, -1);
        string NameOf(int site) => site == 0 ? "the depot (labelled depot or ETO)" : $"\"{wells[site - 1].Id}\"";

        var top = sheet.Rows.Take(Sheet.TitleRows).FirstOrDefault(row => row.Cells.Skip(1).Any(cell => SiteOf(cell) == 0))
            ?? throw new InputException(
                $"{path}: no row of labels names the depot; the top row lists depot or ETO and the well ids, after a corner cell"
            );
        if (top.Cells.Count(cell => !cell.IsBlank) > Limits.MatrixWells + 2)
            throw InputException.At(path, $"row {top.Number}", $"more than the limit of {Limits.MatrixWells} wells with a matrix");

        var corner = Units.IsKnown(Header.Fold(top[0].Text)) ? Header.Fold(top[0].Text) : Header.Of(top[0].Text).Unit;
        var factor = Units.Factor(corner, Quantity.Minutes)
            ?? throw InputException.At(
                path,
                $"row {top.Number}",
                $"\"{top[0].Text}\" states a unit that is not a time; use {Units.Examples(Quantity.Minutes)}"
            );

        var faults = new Faults(path);
        var columnOf = new int[wells.Count + 1];
        foreach (var (column, cell) in top.Cells.Index().Skip(1).Where(label => SiteOf(label.Item) >= 0))
        {
            if (columnOf[SiteOf(cell)] > 0)
                faults.Add(top, column, cell.Text, "this label is there twice");
            columnOf[SiteOf(cell)] = column;
        }

        foreach (var (site, _) in columnOf.Index().Where(each => each.Item == 0))
            faults.Add($"no column for {NameOf(site)}");
        faults.ThrowIfAny();

        var rows = sheet.Rows.Where(row => row.Number > top.Number && SiteOf(row[0]) >= 0);
        var numbers = new NumberReader(rows.SelectMany(row => columnOf.Select(column => row[column])), [], sheet.Separator, decimalMark);
        var minutes = new double[columnOf.Length][];
        var closed = 0L;
        foreach (var row in rows)
        {
            var from = SiteOf(row[0]);
            if (minutes[from] is not null)
                faults.Add(row, 0, row[0].Text, "this label is there twice");
            if (row.Cells.Skip(top.Cells.Length).Any(cell => !cell.IsBlank))
                faults.Add($"row {row.Number}: has more cells than there are labels");
            if (row.Cells.Length <= columnOf.Where((_, to) => to != from).Max())
                faults.Add($"row {row.Number}: ends before the last label; write - where there is no road");

            var times = minutes[from] = new double[columnOf.Length];
            for (var to = 0; to < times.Length; to++)
            {
                var cell = row[columnOf[to]];
                if (to == from)
                    continue;
                if (cell.Text is not [>= '0' and <= '9', ..] && NoRoad.Contains(cell.Text, StringComparer.OrdinalIgnoreCase))
                    (times[to], closed) = (double.PositiveInfinity, closed + 1);
                else if (
                    (
                        numbers.TryRead(cell, Quantity.Minutes, factor, out times[to])
                        ?? (times[to] < 0 ? $"{cell.Text} is negative" : null)
                    ) is
                    { } fault
                )
                    faults.Add(row, columnOf[to], top[columnOf[to]].Text, fault);
            }
        }

        foreach (var (site, _) in minutes.Index().Where(each => each.Item is null))
            faults.Add($"no row for {NameOf(site)}");
        faults.ThrowIfAny();
        if (closed > 0)
            note($"{path} has {closed} blank or crossed-out {(closed == 1 ? "cell" : "cells")}, taken as no road in that direction");
        return minutes;
    }
}
