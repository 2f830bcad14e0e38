using PrpUmp.Documents;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Planning.Tables;

/// <summary>Holds the times of a table against the shift. Where they make little sense, a unit that nobody stated is in doubt.</summary>
internal static class ReachCheck
{
    private const double LongestShiftInHours = 24;

    /// <summary>Service times under this, with no unit, are likelier to be hours than minutes.</summary>
    private const double LongestServiceInHours = 5;

    public static void Run(Instance instance, WellColumns columns, Choices choices, Reading reading)
    {
        var place = columns.Top.Sheet.Place;
        var trips = new DepotTrips(instance);
        var beyond = instance.Wells.Where((_, i) => !trips.MayReach(i + 1)).ToList();
        var isFar = 2 * beyond.Count >= instance.Wells.Count;
        var reach = $"{beyond.Count} of {instance.Wells.Count} wells are out of reach of a shift";
        var service = Ground.Median(instance.Wells.Select(well => well.Service));
        var drive = Ground.Quantile(instance.Wells.Select((_, i) => instance.Minutes(0, i + 1)), 0.25);

        void DoubtService(string unit, string name) =>
            reading.Doubt(
                place,
                $"\"{columns[WellProperty.Service]!.Header}\" states no unit, and a typical {Figures.Short(service)} is hard to believe as minutes",
                ($"--unit service={unit}", $"they are {name}"),
                ("--unit service=min", "they are minutes")
            );

        var isServiceUnstated = columns[WellProperty.Service] is { Unit: "" };
        if (isServiceUnstated && service is > 0 and < LongestServiceInHours)
            DoubtService("h", "hours");

        if (!isFar)
            return;
        if (instance.Shift <= LongestShiftInHours && choices.UnitOf(Choices.ShiftName) is null)
            reading.Doubt(
                place,
                Invariant($"{reach} of {instance.Shift} minutes"),
                ("--unit shift=h", "the shift was given in hours"),
                ("--unit shift=min", "it was given in minutes")
            );
        else if (isServiceUnstated && Ground.Quantile(instance.Wells.Select(well => well.Service), 0.25) > instance.Shift && service / 60 < instance.Shift)
            DoubtService("s", "seconds");
        else if (reading.DistrustsPositions)
            return;
        else if (instance.Travel is EuclideanTravel && columns[WellProperty.X] is { Unit: "" } && 2 * drive > instance.Shift && instance.Shift > LongestShiftInHours)
            reading.Doubt(place, $"x and y state no unit, and if they are km, {reach}", ("--unit x=m", "they are metres"), ("--unit x=km", "they are km"));
        else
            reading.Warn($"{reach}; check the depot's place, the travel and service times, and the shift");
    }
}
