using static PrpUmp.Problem.Files.JsonText;

namespace PrpUmp.Problem.Files;

internal static class InstanceJsonWriter
{
    public static void Write(Instance instance, TextWriter writer)
    {
        string Coordinates(Position at) =>
            instance.IsOnGlobe ? $"\"latitude\": {Of(at.Y)}, \"longitude\": {Of(at.X)}" : $"\"x\": {Of(at.X)}, \"y\": {Of(at.Y)}";

        var format =
            instance.HasValueRules ? InstanceFile.Format
            : NeedsSecondFormat(instance) ? InstanceFile.SecondFormat
            : InstanceFile.FirstFormat;
        writer.Write($"{{\n  \"format\": {Of(format)},\n  \"name\": {Of(instance.Name)},\n");
        writer.Write($"  \"days\": {instance.Days},\n  \"vehicles\": {instance.Vehicles},\n  \"shift\": ");
        if (instance.HasOneShift)
            writer.Write(Of(instance.Shift));
        else
            WriteLines(writer, instance.ShiftRows(), "  ", row => ListOf(row));
        writer.Write($",\n  \"allowIdle\": {(instance.AllowIdle ? "true" : "false")},\n");
        if (instance.Depot is { } depot)
            writer.Write($"  \"depot\": {{{Coordinates(depot)}}},\n");
        if (instance.EndDepot is { } end)
            writer.Write($"  \"endDepot\": {{{Coordinates(end)}}},\n");
        if (instance.Economics is var (price, perMinute, perRoute) && instance.Economics != new Economics())
            writer.Write($"  \"economics\": {{\"price\": {Of(price)}, \"perMinute\": {Of(perMinute)}, \"perRoute\": {Of(perRoute)}}},\n");

        writer.Write("  \"travel\": {");
        WriteTravel(instance.Travel, writer);
        writer.Write("},\n  \"wells\": ");
        WriteLines(writer, instance.Wells, "  ", well =>
            $"{{\"id\": {Of(well.Id)}, {(well.Position is { } at ? Coordinates(at) + ", " : "")}"
            + (well.Fill.Count > 0 ? $"\"fill\": {ListOf(well.Fill)}" : $"\"volume\": {Of(well.Volume)}")
            + $", \"service\": {Of(well.Service)}, \"refillDays\": {well.RefillDays}"
            + (well.FirstDay > 1 ? $", \"firstDay\": {well.FirstDay}" : "")
            + (well.ClosedDays.Count > 0 ? $", \"closedDays\": [{string.Join(", ", well.ClosedDays)}]" : "")
            + (well.DueDay is { } due ? $", \"dueDay\": {due}" : "")
            + (well.LastVisit is { } last ? $", \"lastVisit\": {OfWhole(last)}" : "")
            + (well.EndValue.Count > 0 ? $", \"endValue\": {ListOf(well.EndValue)}" : "")
            + (well.LongestGap is { } gap ? $", \"longestGap\": {gap}" : "")
            + (well.Pins.Count > 0 ? $", \"pins\": [{string.Join(", ", well.Pins.Select(PinText))}]" : "")
            + "}"
        );
        writer.Write("\n}\n");
    }

    private static string ListOf(IEnumerable<double> figures) => $"[{string.Join(", ", figures.Select(figure => Of(figure)))}]";

    private static string PinText(Pin pin) => $"{{\"day\": {pin.Day}{(pin.Vehicle is { } vehicle ? $", \"vehicle\": {vehicle}" : "")}}}";

    private static bool NeedsSecondFormat(Instance instance) =>
        !instance.HasOneShift || instance.Wells.Any(well => well.ClosedDays.Count > 0 || well.DueDay is not null);

    private static void WriteTravel(Travel travel, TextWriter writer)
    {
        switch (travel)
        {
            case EuclideanTravel plane:
                writer.Write($"\"kind\": \"euclidean\", \"minutesPerUnit\": {Of(plane.MinutesPerUnit)}");
                break;
            case GeographicTravel globe:
                writer.Write($"\"kind\": \"geographic\", \"speedKmh\": {Of(globe.SpeedKmh)}, \"detour\": {Of(globe.Detour)}");
                break;
            case MatrixTravel matrix:
                writer.Write("\"kind\": \"matrix\", \"minutes\": ");
                WriteLines(writer, matrix.Rows, "  ", row => $"[{string.Join(',', row.Select(minutes => Of(minutes)))}]");
                break;
        }
    }
}
