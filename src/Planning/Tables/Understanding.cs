using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>What was made of a table, in a few sentences by which its owner can tell a misreading.</summary>
internal static class Understanding
{
    /// <param name="travel">A sentence on where the travel times come from.</param>
    public static List<string> Of(Instance instance, WellColumns columns, TableOptions options, Reading reading, string travel)
    {
        var leftOut = reading.LeftOut.Count > 0 ? $", leaving out {Figures.List(reading.LeftOut)}" : "";
        var sources = WellProperty.Basic.Select(property => SourceOf(property, columns[property], options)).OfType<string>();
        return
        [
            $"Read {Figures.Count(instance.Wells.Count, "well")} from {columns.Top.Sheet.Description}{leftOut}.",
            $"Took {string.Join("; ", sources)}.",
            travel,
            Scale(instance),
        ];
    }

    private static string? SourceOf(WellProperty property, WellColumn? column, TableOptions options)
    {
        if (column is null)
        {
            return property == WellProperty.Volume ? Invariant($"a volume of {options.Volume} from --volume")
                : property == WellProperty.Service ? Invariant($"a service of {options.Service} minutes from --service")
                : property == WellProperty.RefillDays ? $"{Figures.Count(options.RefillDays!.Value, "refill day")} from --refill-days"
                : null;
        }

        var unit =
            property.Quantity == Quantity.Amount || property == WellProperty.FirstDay ? ""
            : column.Unit.Length > 0
                ? $" in {Units.NameOf(column.Unit)}{(column.CountsBackwards ? property == WellProperty.Latitude ? " south" : " west" : "")} {column.UnitSource}".TrimEnd()
            : $" in {property.Quantity switch { Quantity.Minutes => "minutes", Quantity.Days => "days", _ => "km" }} (assumed)";
        var part = column.PlaceInPair is { } place ? $"the {(place == 0 ? "first" : "second")} number in " : "";
        return $"{property.Name} from {part}\"{column.Header.ReplaceLineEndings(" ")}\"{unit}";
    }

    private static string Scale(Instance instance)
    {
        var minutes = Ground.Median(
            Enumerable.Range(1, instance.Wells.Count).Select(well => instance.Minutes(0, well)).Where(double.IsFinite)
        );
        var time = double.IsNaN(minutes)
            ? "no well has a road from the depot"
            : $"a typical well is {Rough(minutes)} minutes from the depot";
        List<Position> places = [.. instance.Wells.Select(well => well.Position).Append(instance.Depot).OfType<Position>()];
        if (places.Count < 2)
            return $"There are no positions, and {time}.";

        var ground = new Ground(instance.IsOnGlobe);
        var centre = ground.Centre(places);
        var offsets = places.ConvertAll(place => ground.Offset(centre, place));
        return $"The field spans {Rough(offsets.Max(at => at.East) - offsets.Min(at => at.East))} km from west to east and "
            + $"{Rough(offsets.Max(at => at.North) - offsets.Min(at => at.North))} km from south to north, and {time}.";
    }

    private static string Rough(double value) => value >= 10 ? Invariant($"{value:N0}") : Invariant($"{value:0.##}");
}
