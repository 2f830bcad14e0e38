using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>Holds road times against the sites' positions and against each other, to find what no truck could do.</summary>
internal sealed class RoadChecks
{
    /// <summary>Sites nearer than this may share the same point on a road.</summary>
    public const double SamePlaceKm = 1;

    private const double MostSpeedOnALeg = 250;

    /// <summary>Two sites with no time between them differ by less than this in their times to any other.</summary>
    private const double SamePlaceMinutes = 5;

    /// <summary>A time stands for no road if it passes a day and is this many times that of a short leg.</summary>
    private const double PlaceholderFactor = 100;
    private const double MinutesPerDay = 24 * 60;

    /// <summary>In the right order, times and distances rise together far more often than this.</summary>
    private const double LeastAgreement = 0.65;
    private const int FewestLegsToJudgeOrder = 12;
    private const int MostLegsCompared = 300;
    private const int SitesCompared = 20;

    private readonly double[][] minutes;
    private readonly IReadOnlyList<Position?> positions;
    private readonly Ground ground;
    private readonly double longest;

    // Each well's legs from and to the depot and from the well before it, where they take a real time.
    private readonly List<(int From, int To, double Minutes)> sample;
    private readonly List<(int From, int To, double Minutes, double Km)> measured;

    /// <param name="positions">By site; empty if the positions themselves are in doubt.</param>
    public RoadChecks(double[][] minutes, IReadOnlyList<Position?> positions, Ground ground)
    {
        this.minutes = minutes;
        this.positions = positions;
        this.ground = ground;
        sample =
        [
            .. from well in Enumerable.Range(1, minutes.Length - 1)
               from leg in new (int From, int To)[] { (0, well), (well - 1, well), (well, 0) }.Distinct()
               where minutes[leg.From][leg.To] is > 0 and < double.PositiveInfinity
               select (leg.From, leg.To, minutes[leg.From][leg.To]),
        ];
        longest = Math.Max(MinutesPerDay, PlaceholderFactor * Ground.Quantile(sample.Select(leg => leg.Minutes), 0.25));
        sample.RemoveAll(leg => leg.Minutes > longest);
        measured = [.. sample.Select(leg => (leg.From, leg.To, leg.Minutes, Km: Km(leg.From, leg.To) ?? 0)).Where(leg => leg.Km > SamePlaceKm)];
    }

    /// <summary>In km/h over the straight line; NaN without positions.</summary>
    public double TypicalSpeed => Ground.Median(measured.Select(leg => leg.Km * 60 / leg.Minutes));

    /// <summary>At least half of the wells lie this far out.</summary>
    public double TypicalMinutesFromDepot => -Ground.Median(sample.Where(leg => leg.From == 0).Select(leg => -leg.Minutes));

    public bool HasFractions => sample.Exists(leg => !double.IsInteger(leg.Minutes));

    /// <summary>How much the speeds of the legs differ, as the standard deviation of their logarithms; NaN without positions.</summary>
    public double SpeedSpread
    {
        get
        {
            var logs = measured.ConvertAll(leg => Math.Log(leg.Km / leg.Minutes));
            var mean = logs.Sum() / logs.Count;
            return Math.Sqrt(logs.Sum(log => (log - mean) * (log - mean)) / logs.Count);
        }
    }

    public double? Km(int from, int to) =>
        positions.Count > 0 && positions[from] is { } a && positions[to] is { } b ? ground.Km(a, b) : null;

    /// <summary>The legs of no time that cannot be true, because their ends are not in one place.</summary>
    public IEnumerable<(int From, int To)> FalseZeros() =>
        Legs(time => time == 0).Where(leg => Km(leg.From, leg.To) is { } km ? km > SamePlaceKm : Differ(leg.From, leg.To));

    /// <summary>The legs with a huge time, which some programs write where there is no road.</summary>
    public IEnumerable<(int From, int To)> Placeholders() => Legs(time => time > longest && double.IsFinite(time));

    public IEnumerable<(int From, int To, double Speed)> TooFast() =>
        measured.Select(leg => (leg.From, leg.To, Speed: leg.Km * 60 / leg.Minutes)).Where(leg => leg.Speed > MostSpeedOnALeg);

    /// <summary>Whether longer legs fail to take longer, as when the file lists the sites in another order.</summary>
    public bool DoubtsOrder()
    {
        var legs = measured.Where(leg => leg.To != 0).Take(MostLegsCompared).ToList();
        var pairs = legs.SelectMany(_ => legs, (one, other) => (one.Km - other.Km) * (one.Minutes - other.Minutes))
            .Where(product => product != 0)
            .ToList();
        return legs.Count >= FewestLegsToJudgeOrder && pairs.Count(product => product > 0) < LeastAgreement * pairs.Count;
    }

    private IEnumerable<(int From, int To)> Legs(Func<double, bool> takes)
    {
        for (var from = 0; from < minutes.Length; from++)
        {
            for (var to = 0; to < minutes.Length; to++)
            {
                if (from != to && takes(minutes[from][to]))
                    yield return (from, to);
            }
        }
    }

    private bool Differ(int from, int to) =>
        Enumerable
            .Range(0, Math.Min(minutes.Length, SitesCompared))
            .Any(other => minutes[from][other] - minutes[to][other] is var gap && double.IsFinite(gap) && Math.Abs(gap) > SamePlaceMinutes);
}
