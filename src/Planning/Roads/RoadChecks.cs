using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>Holds road times against the sites' positions and against each other, and warns of what no truck could do.</summary>
/// <param name="positions">By site; empty if the positions themselves are in doubt.</param>
internal sealed class RoadChecks(double[][] minutes, IReadOnlyList<Position?> positions, Ground ground, SiteLabels labels)
{
    // Speeds over the straight line, in km/h. Roads wind, so a believable one may be low.
    private const double LeastSpeed = 3;
    private const double MostSpeed = 130;
    private const double MostSpeedOnALeg = 250;
    private const double UsualSpeed = 35;

    /// <summary>Sites nearer than this may share a pad, or the same point on a road.</summary>
    private const double SamePlaceKm = 1;

    /// <summary>Two sites with no time between them differ by less than this in their times to any other.</summary>
    private const double SamePlaceMinutes = 5;

    /// <summary>In the right order, times and distances rise together far more often than this.</summary>
    private const double LeastAgreement = 0.65;
    private const int FewestLegsToJudgeOrder = 12;
    private const int MostLegsCompared = 300;
    private const int SitesCompared = 20;

    private static readonly string[] TimeUnits = ["ms", "s", "min", "h"];
    private static readonly string[] DistanceUnits = ["m", "km", "mi"];

    /// <summary>The legs of no time that cannot be true, because their ends are not in one place.</summary>
    public IEnumerable<(int From, int To)> FalseZeros()
    {
        for (var from = 0; from < minutes.Length; from++)
        {
            for (var to = 0; to < minutes.Length; to++)
            {
                if (minutes[from][to] == 0 && from != to && (Km(from, to) is { } km ? km > SamePlaceKm : Differ(from, to)))
                    yield return (from, to);
            }
        }
    }

    /// <returns>A doubt of the unit, with the option that settles it.</returns>
    public string? DoubtUnit(RoadUnit unit, bool areClockTimes)
    {
        var speed = Ground.Median(Legs().Select(leg => leg.Speed));
        if (!(speed is < LeastSpeed or > MostSpeed))
            return null;

        var implied = $"its values imply driving at {Figures.Short(speed)} km/h; ";
        if (areClockTimes)
            return implied
                + (speed < LeastSpeed ? "if 7:30 means minutes and seconds, add --unit matrix=mm:ss" : "check them and the positions");

        var quantity = unit.IsDistance ? Quantity.Kilometres : Quantity.Minutes;
        double SpeedIn(string other) => speed * Units.Factor(unit.Name ?? "", quantity)!.Value / Units.Factor(other, quantity)!.Value;
        var likely = (unit.IsDistance ? DistanceUnits : TimeUnits)
            .Select(other => (Unit: other, Speed: SpeedIn(other)))
            .MinBy(each => Math.Abs(Math.Log(each.Speed / UsualSpeed)));
        return implied
            + (
                likely.Speed is >= LeastSpeed and <= MostSpeed
                    ? $"if they are {Units.NameOf(likely.Unit)}, add --unit matrix={likely.Unit}"
                    : "if they are distances in metres, add --unit matrix=m; otherwise check the positions"
            );
    }

    public string? DoubtLeg() =>
        Legs().Where(leg => leg.Speed > MostSpeedOnALeg).FirstOrDefault() is { Speed: > 0 } fast
            ? Invariant(
                $"from {labels.NameOf(fast.From)} to {labels.NameOf(fast.To)} takes {minutes[fast.From][fast.To]:0.##} minutes, which is {fast.Speed:N0} km/h; check that time and those two positions"
            )
            : null;

    /// <summary>Whether longer legs fail to take longer, as when the file lists the sites in another order.</summary>
    public bool DoubtsOrder()
    {
        var legs = Legs()
            .Take(MostLegsCompared)
            .Select(leg => (Km: Km(leg.From, leg.To)!.Value, Minutes: minutes[leg.From][leg.To]))
            .ToList();
        var pairs = legs.SelectMany(_ => legs, (one, other) => (one.Km - other.Km) * (one.Minutes - other.Minutes))
            .Where(product => product != 0)
            .ToList();
        return legs.Count >= FewestLegsToJudgeOrder && pairs.Count(product => product > 0) < LeastAgreement * pairs.Count;
    }

    private double? Km(int from, int to) =>
        positions.Count > 0 && positions[from] is { } a && positions[to] is { } b ? ground.Km(a, b) : null;

    private bool Differ(int from, int to) =>
        Enumerable
            .Range(0, Math.Min(minutes.Length, SitesCompared))
            .Any(other => minutes[from][other] - minutes[to][other] is var gap && double.IsFinite(gap) && Math.Abs(gap) > SamePlaceMinutes);

    /// <summary>Each well's leg from the depot and from the well before it, where a speed can be told.</summary>
    private IEnumerable<(int From, int To, double Speed)> Legs() =>
        from to in Enumerable.Range(1, minutes.Length - 1)
        from start in new[] { 0, to - 1 }.Distinct()
        let km = Km(start, to)
        where km > SamePlaceKm && minutes[start][to] is > 0 and < double.PositiveInfinity
        select (start, to, km.Value * 60 / minutes[start][to]);
}
