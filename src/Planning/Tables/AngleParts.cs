using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>Finds the columns of an angle's minutes, seconds and hemisphere, by their headers or by their place after its degrees.</summary>
internal static class AngleParts
{
    /// <returns>The columns that could hold the property itself, and those of its parts in order.</returns>
    public static (List<int> Found, int[] Parts) Of(HeaderRow top, WellProperty property)
    {
        var found = top.Matches(property);
        if (property.Quantity != Quantity.Degrees || found.Count == 0)
            return (found, []);

        var isLatitude = property == WellProperty.Latitude;
        bool IsOfAngle(int column) => top.Headers[column].Key.StartsWith(isLatitude ? "lat" : "lon", StringComparison.Ordinal);
        double? SizeOf(int column) => IsOfAngle(column) ? Sixtieth(top.Headers[column].Unit) : null;
        int[] sixtieths = [.. top.Columns.Where(column => SizeOf(column) <= 1 && top.HoldsNumbers(column)).OrderByDescending(SizeOf)];
        if (sixtieths is not ([_] or [_, _]) || SizeOf(sixtieths[0]) != 1 || found.TrueForAll(sixtieths.Contains))
            sixtieths = Following(top, found[0]);

        bool HoldsHemispheres(int column) =>
            top.Sample.Exists(row => !row[column].IsBlank)
            && top.Sample.TrueForAll(row => row[column].IsBlank || Angle.SignOf(Header.Fold(row[column].Text), isLatitude) is 1 or -1);

        // Survey columns hold N and S too, so the header must name the angle, or name a hemisphere and stand right after it.
        var whole = found.Except(sixtieths).Where(column => !HoldsHemispheres(column)).ToList();
        var next = whole.Concat(sixtieths).DefaultIfEmpty(-1).Max() + 1;
        bool NamesHemisphere(int column) =>
            IsOfAngle(column)
            || (column == next && Header.Fold(top.Row[column].Text) is "ns" or "sn" or "ew" or "we" or "eo" or "lo" or "h" or ['h', 'e', 'm', ..]);
        return (whole, [.. sixtieths, .. top.Columns.Where(column => NamesHemisphere(column) && HoldsHemispheres(column)).Take(1)]);
    }

    private static double? Sixtieth(string unit) =>
        unit == "m" ? 1
        : Units.QuantityOf(unit) == Quantity.Minutes ? Units.Factor(unit, Quantity.Minutes)
        : null;

    /// <summary>Columns headed just Min and Sec, right after one of whole degrees.</summary>
    private static int[] Following(HeaderRow top, int degrees)
    {
        double? SizeOf(int column) => top.HoldsNumbers(column) ? Sixtieth(Header.Fold(top.Row[column].Text)) : null;

        return SizeOf(degrees + 1) != 1 || top.Sample.Exists(row => row[degrees].Text.AsSpan().ContainsAny('.', ',')) ? []
            : SizeOf(degrees + 2) < 1 ? [degrees + 1, degrees + 2]
            : [degrees + 1];
    }
}
