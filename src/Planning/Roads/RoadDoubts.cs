using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;

namespace PrpUmp.Planning.Roads;

/// <summary>Turns what is hard to believe of road times into doubts, each with the readings under which it could be believed.</summary>
internal sealed class RoadDoubts(string place, RoadChecks checks, RoadCells cells, SiteLabels labels, Choices choices, Reading reading)
{
    // Speeds over the straight line, in km/h. Roads wind, so a believable one may be low, but routers walk at 5.
    private const double LeastWalkingSpeed = 2;
    private const double LeastSpeed = 5.2;
    private const double MostSpeed = 130;

    /// <summary>Without positions, a typical well is taken to lie at least this far from the depot.</summary>
    private const double LeastMinutes = 2;

    private static readonly string[] TimeUnits = ["ms", "s", "min", "h"];
    private static readonly string[] DistanceUnits = ["m", "km", "mi"];
    private static readonly (string, string) Trust = ("--trust-matrix", "the file is right as it stands");

    private bool IsTrusted => choices.Options.TrustMatrix;

    private bool AreClockTimes => !cells.HasPlainValues && !cells.HasDistances;

    /// <returns>Whether the unit is in doubt, which leaves nothing else to judge by.</returns>
    public bool DoubtUnit()
    {
        var (speed, minutes, shift) = (checks.TypicalSpeed, checks.TypicalMinutesFromDepot, choices.Options.Shift);
        var isUnstated = cells.Unit.Name is null && cells.HasPlainValues;
        var hasSpeed = !double.IsNaN(speed);

        // The argument is how many times as long the legs take under another unit.
        bool Believes(double factor) =>
            hasSpeed ? speed / factor is >= LeastSpeed and <= MostSpeed : factor * minutes >= LeastMinutes && 2 * factor * minutes <= shift;
        var isOdd = hasSpeed ? !Believes(1) : isUnstated && ((2 * minutes > shift && shift > 24) || (minutes < LeastMinutes && checks.HasFractions));
        if (!isOdd || IsTrusted)
            return false;

        var isWalk = speed is >= LeastWalkingSpeed and < LeastSpeed;
        var finding = hasSpeed
            ? $"its values imply driving at {Figures.Short(speed)} km/h{(isWalk ? ", a walking pace; ask the router for a truck's speed" : "")}"
            : $"it states no unit, and as minutes a typical well lies {Figures.Short(minutes)} from the depot";
        var isGiven = choices.UnitOf(Choices.MatrixName) is not null;
        if (isGiven && !isWalk)
        {
            reading.Warn($"{place}: {finding}");
            return false;
        }

        // No road is shorter than the straight line.
        IEnumerable<(string, string)> others =
            isGiven ? []
            : AreClockTimes ? Believes(1 / 60.0) ? [("--unit matrix=mm:ss", "7:30 is minutes and seconds")] : []
            : from name in isUnstated ? [.. TimeUnits, .. DistanceUnits] : cells.Unit.IsDistance ? DistanceUnits : TimeUnits
              let unit = RoadUnit.Of(name, "")
              let factor = RoadCells.ScaleOf(unit, cells.Speed) / cells.Scale
              where Believes(factor) && !(unit.IsDistance && speed / factor > 1.1 * cells.Speed)
              select ($"--unit matrix={name}", $"they are {Units.NameOf(name)}");
        reading.Doubt(place, finding, [.. isUnstated ? others.DefaultIfEmpty(("--unit matrix=UNIT", "they are in another unit")) : others, isUnstated && !isWalk ? ("--unit matrix=min", "they are minutes") : Trust]);
        return true;
    }

    public void DoubtOrder()
    {
        if (IsTrusted || checks.TypicalSpeed > MostSpeed)
            return;
        if (checks.DoubtsOrder())
            reading.Doubt(place, "it does not fit the positions, as its longer legs take no longer; give it the wells' own ids or order", Trust);
        else if (checks.TooFast().FirstOrDefault() is { Speed: > 0 } fast)
            reading.Doubt(place, Invariant($"its time {Name((fast.From, fast.To))} implies {fast.Speed:N0} km/h; mend that time or those positions"), Trust);
    }

    public void DoubtDirection() =>
        reading.Doubt(
            place,
            "its headers seem to put the origins along the top",
            ("--transpose-matrix", "a column is where a vehicle leaves"),
            ("--trust-matrix", "a row is")
        );

    /// <param name="minutes">Loses the legs of no time that the user says are no roads.</param>
    public void DoubtLegs(double[][] minutes)
    {
        if (checks.Placeholders().ToList() is [var huge, ..] all)
            reading.Warn(
                Invariant($"{place} gives {minutes[huge.From][huge.To] / cells.Scale:0} {Name(huge)}, which is in effect no road")
                    + (all.Count > 1 ? $", and as huge a value for {Figures.Count(all.Count - 1, "more leg")}" : "")
            );
        if (checks.FalseZeros().ToList() is not [var first, ..] zeros)
            return;

        var finding = $"{Figures.Count(zeros.Count, "leg")} of no time between different places, as {Name(first)}";
        if (choices.Options.ZeroIsNoRoad)
        {
            reading.Warn($"{place} has {finding}, taken as no road");
            zeros.ForEach(leg => minutes[leg.From][leg.To] = double.PositiveInfinity);
        }
        else if (!IsTrusted)
        {
            reading.Doubt(place, $"it has {finding}", ("--zero-is-no-road", "0 stands for no road"), Trust);
        }
    }

    private string Name((int From, int To) leg) => $"from {labels.NameOf(leg.From)} to {labels.NameOf(leg.To)}";
}
