using System.Text.RegularExpressions;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>
/// Chooses the column of values in a list of pairs. Times go before distances unless the user's unit is a length, and a
/// total before its parts.
/// </summary>
internal static partial class ListValues
{
    private const int MostOffered = 5;

    /// <summary>Two columns give the same in different units if they differ by less than this many minutes or km.</summary>
    private const double Rounding = 1;

    private enum Kind
    {
        Wanted,
        Cost,
        Unwanted,
        Unknown,
    }

    /// <param name="ends">The columns of from and to.</param>
    public static int Column(Sheet sheet, SheetRow header, List<SheetRow> sample, List<int> ends, Choices choices)
    {
        var wantsDistances = choices.UnitOf(Choices.MatrixName) is { } given && Units.QuantityOf(given) == Quantity.Kilometres;
        var others = Enumerable.Range(0, header.Cells.Length).Where(column => !header[column].IsBlank && !ends.Contains(column)).ToList();
        var candidates = choices.HeaderOf(Choices.MatrixName) is { } chosen
            ? others.FindAll(column => NameOf(column) == Header.Fold(chosen))
            : others.FindAll(HoldsValues);
        var best = candidates
            .GroupBy(column => (KindOf(column), IsPart: !NameOf(column).Contains("total", StringComparison.Ordinal)))
            .MinBy(same => same.Key)
            ?.OrderBy(column => FactorOf(column) ?? double.MaxValue)
            .ToList();
        if (best is [var finest, .. var rest] && rest.TrueForAll(other => Agree(finest, other)))
            return finest;

        var offered = (best ?? others.FindAll(HoldsValues)).Take(MostOffered).Select(column => Flag.Of("--column", $"matrix={header[column].Text}"));
        throw InputException.At(
            sheet.Place,
            $"row {header.Number}",
            !offered.Any()
                ? "the list has no column of times"
                : $"say which one column holds the whole time, with {string.Join(" or ", offered)}"
        );

        bool HoldsValues(int column) =>
            2 * sample.Count(row => RoadCells.IsValue(row[column])) >= sample.Count && !NotValues().IsMatch(NameOf(column));
        string NameOf(int column) => Header.Fold(header[column].Text);
        RoadUnit UnitOf(int column) => RoadUnit.In((header[column].Text, "its header"));
        Kind KindOf(int column) =>
            UnitOf(column) != RoadUnit.Unstated ? (UnitOf(column).IsDistance == wantsDistances ? Kind.Wanted : Kind.Unwanted)
            : Costs().IsMatch(NameOf(column)) ? Kind.Cost
            : Kind.Unknown;
        double? FactorOf(int column) => UnitOf(column).Name is { } unit ? Units.Factor(unit, Units.QuantityOf(unit)!.Value) : null;
        double? ValueIn(SheetRow row, int column) =>
            new NumberReader([], [], sheet.Separator, null).TryRead(row[column], out var value) is null ? value * FactorOf(column) : null;
        bool Agree(int one, int other) =>
            FactorOf(one) is not null && !sample.Exists(row => Math.Abs((ValueIn(row, one) - ValueIn(row, other)) ?? 0) > Rounding);
    }

    [GeneratedRegex("cost|custo")]
    private static partial Regex Costs();

    [GeneratedRegex("^(o|f|object)?id$|rank|shape|^seq|depart|arriv|speed|veloc|^(from|to|origin|dest|destination)?(lat|lon|x$|y$)")]
    private static partial Regex NotValues();
}
