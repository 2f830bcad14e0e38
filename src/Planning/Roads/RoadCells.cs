using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Roads;

/// <summary>Turns the values of a file of road times into minutes.</summary>
/// <param name="speed">In km/h, for distances.</param>
internal sealed class RoadCells(RoadUnit unit, double speed, char? decimalMark)
{
    private static readonly HashSet<string> NoRoad = new(
        ["-", "–", "—", "x", "inf", "infinity", "∞", "null", "none", "na", "n/a", "#n/a", "n/d", "#n/d", "nan"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The minutes that a plain value of 1 stands for.</summary>
    public double Scale { get; } = ScaleOf(unit, speed);

    public RoadUnit Unit => unit;

    public double Speed => speed;

    /// <summary>Whether some value had no unit of its own, and so rests on the file's.</summary>
    public bool HasPlainValues { get; private set; }

    /// <summary>Whether some value was a distance, which the speed turned into a time.</summary>
    public bool HasDistances { get; private set; }

    /// <summary>Whether a cell is of the kinds that stand between the labels.</summary>
    public static bool IsValue(SheetCell cell) =>
        cell.IsBlank
        || NumberReader.LooksNumeric(cell)
        || NoRoad.Contains(cell.Text)
        || NumberReader.OwnUnit(cell) is { } own && cell.Text[0] <= '9' && Units.IsKnown(own);

    public static double ScaleOf(RoadUnit unit, double speed) =>
        unit.IsDistance ? Units.Factor(unit.Name ?? "", Quantity.Kilometres)!.Value * 60 / speed : Units.Factor(unit.Name ?? "", Quantity.Minutes)!.Value;

    public NumberReader ReaderOf(IEnumerable<SheetCell> cells, Sheet sheet) => new(cells, [], sheet.Separator, decimalMark);

    public double MinutesOf(double value)
    {
        HasPlainValues |= value != 0;
        HasDistances |= unit.IsDistance;
        return value * Scale;
    }

    /// <returns>What is wrong with the cell, or null.</returns>
    public string? TryRead(SheetCell cell, NumberReader numbers, out double minutes)
    {
        minutes = cell.IsBlank ? double.NaN : double.PositiveInfinity;
        if (cell.IsBlank || (cell.Text[0] is not (>= '0' and <= '9') && NoRoad.Contains(cell.Text)))
            return null;
        if (cell.IsError)
            return $"holds {cell.Text}";

        cell = NumberReader.InUnit(cell, unit.Name);
        var own = NumberReader.OwnUnit(cell);
        var isDistance = own is not null && Units.QuantityOf(own) == Quantity.Kilometres && (unit.IsDistance || own != "m");
        var isPlain = cell.Minutes is null && !cell.Text.AsSpan().ContainsAny(":hH") && (own is null || !Units.IsKnown(own));
        var fault = numbers.TryRead(cell, isDistance ? Quantity.Kilometres : Quantity.Minutes, 1, out var value);
        HasDistances |= isDistance;
        minutes =
            isPlain ? MinutesOf(value)
            : isDistance ? value * 60 / speed
            : value;
        return fault is not null && cell.Text.Contains(':')
            ? $"{fault}, or add --unit matrix=mm:ss"
            : fault ?? (value < 0 ? $"{cell.Text} is negative; write - where there is no road" : null);
    }
}
