using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Planning.Tables;

/// <summary>Warns where the times of a table make little sense beside the shift, with the likely cause.</summary>
internal static class ReachCheck
{
    private const double LongestShiftInHours = 24;

    /// <summary>Service times under this, with fractions and no unit, are likelier to be hours than minutes.</summary>
    private const double LongestServiceInHours = 5;

    /// <param name="roadAdvice">What would settle it if the road times are to blame; null if there are none.</param>
    public static void Run(Instance instance, WellColumns columns, string? roadAdvice, Reading reading)
    {
        var service = Ground.Median(instance.Wells.Select(well => well.Service));
        if (
            columns[WellProperty.Service] is { Unit: "" } column
            && service is > 0 and < LongestServiceInHours
            && instance.Wells.Any(well => !double.IsInteger(well.Service))
        )
            reading.Warn(
                $"\"{column.Header}\" states no unit and is read as minutes, but its times look like hours; add --unit service=h, "
                    + "or --unit service=min"
            );

        var trips = new DepotTrips(instance);
        var beyond = instance.Wells.Where((_, i) => !trips.MayReach(i + 1)).ToList();
        if (2 * beyond.Count < instance.Wells.Count || reading.HasDoubtedScale)
            return;

        service = Ground.Median(beyond.Select(well => well.Service));
        var cause =
            instance.Shift <= LongestShiftInHours
                ? Invariant(
                    $"the shift is {instance.Shift} minutes; for hours, write --shift {Math.Floor(instance.Shift)}:{instance.Shift * 60 % 60:00}"
                )
            : service > instance.Shift
                ? Invariant(
                    $"their typical service of {service:0.#} minutes alone passes the shift; if the table gives seconds, add --unit service=s"
                )
            : roadAdvice is not null ? roadAdvice
            : columns[WellProperty.X] is { Unit: "" } ? "x and y are read as km; if they are metres, add --unit x=m"
            : $"check the depot's place (--depot) and the speed (--speed), or pick the nearby wells with {Flag.Of("--where", "HEADER=VALUE")}";
        reading.Warn($"{beyond.Count} of {instance.Wells.Count} wells are out of reach of a shift: {cause}");
    }
}
