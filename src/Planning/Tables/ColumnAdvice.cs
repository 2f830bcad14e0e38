using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Tables;

/// <summary>What to tell of a column that is missing. A column is offered only if both its header and its cells fit.</summary>
internal sealed class ColumnAdvice(HeaderRow top)
{
    private const int MostHeadersListed = 80;
    private const int MostOffered = 3;

    /// <summary>The headers as they were read, and the options that would read them otherwise.</summary>
    public IEnumerable<string> OnHeaders()
    {
        var headers = top.Columns.Select(column => Reading.Quoted(top.Row[column]));
        yield return $"The headers found in row {top.Row.Number} are {Figures.List(headers, MostHeadersListed)}.";
        if (top.Sheet.InferredEncoding is { } encoding)
            yield return $"The file was taken as {encoding} text; if its letters look wrong, name another with --encoding NAME.";
    }

    /// <returns>Null unless some other mark would part the headers into known ones.</returns>
    public string? OnSeparator()
    {
        var line = string.Join(top.Sheet.Separator ?? ' ', top.Row.Cells.Select(cell => cell.Text));
        bool Parts(char mark) =>
            line.Split(mark).Count(text => WellProperty.Basic.Any(property => property.Rank(Header.Of(text)) is not null)) >= 3;
        return line.Distinct()
            .Where(mark => top.Sheet.Separator is { } own && mark != own && !top.IsPlausible && DelimitedText.MaySeparate(mark) && Parts(mark))
            .Select(mark => $"its columns seem to be parted by {mark}; add {Flag.Of("--separator", $"{mark}")}")
            .FirstOrDefault();
    }

    public string OnMissing(WellProperty property)
    {
        var rates =
            from column in top.Columns.Except(WellProperty.All.SelectMany(top.Matches))
            where property == WellProperty.Volume && top.HoldsNumbers(column)
            let stated = top.RateStatedFor(column)
            where stated is not null
            let source = stated == top.Row[column].Text ? "" : $" according to {Reading.Quoted(SheetCell.Of(stated))}"
            select $"; {Reading.Quoted(top.Row[column])} is a rate{source}, and not what one visit collects";
        var flags = Fitting(property).Select(column => top.ColumnFlag(property, column)).ToList();
        return string.Concat(rates.Take(MostOffered))
            + (flags.Count > 0 ? $"; perhaps {string.Join(" or ", flags)}" : $"; name it with --column {property.Name}=HEADER");
    }

    public string OnCoordinates()
    {
        IEnumerable<string> Pairs(WellProperty one, WellProperty other) =>
            Fitting(one).Zip(Fitting(other), (a, b) => $"{top.ColumnFlag(one, a)} {top.ColumnFlag(other, b)}");

        var flags = Pairs(WellProperty.Latitude, WellProperty.Longitude).Concat(Pairs(WellProperty.X, WellProperty.Y)).ToList();
        return flags.Count > 0
            ? $"; if these give the wellhead, add {string.Join(" or ", flags)}"
            : "; name them with --column latitude=HEADER --column longitude=HEADER, or give road times with --matrix FILE";
    }

    private static bool Fits(WellProperty property, SheetCell cell) =>
        property.Quantity == Quantity.Degrees
            ? Angle.TryRead(cell.Text, property == WellProperty.Latitude, out var degrees) is null
                && Math.Abs(degrees) <= (property == WellProperty.Latitude ? 90 : 180)
            : property == WellProperty.Id || property.Quantity == Quantity.Dates || NumberReader.LooksNumeric(cell);

    private IEnumerable<int> Fitting(WellProperty property)
    {
        bool HoldsIt(int column) =>
            top.Sample.Select(row => row[column]).Where(cell => !WellCells.IsMissing(cell)).ToList() is [_, ..] cells
            && cells.TrueForAll(cell => Fits(property, cell));

        return top.Has(property)
            ? top.Matches(property).Take(1)
            : top
                .Columns.Except(WellProperty.All.SelectMany(top.Matches))
                .Where(column => property.Resembles(top.Headers[column]) && top.MayHold(column, property) && HoldsIt(column))
                .Take(MostOffered);
    }
}
