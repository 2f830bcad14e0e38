using System.Runtime.CompilerServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Pricing;

/// <summary>The wells that a best route may use, renumbered as nodes with the depot as 0, and the legs between them.</summary>
internal sealed class PricingGraph
{
    // [from * Nodes + to], and the same with every leg turned round. A leg takes half of the service at each end.
    private readonly double[] forward;
    private readonly double[] backward;
    private readonly double[] fromDepot;
    private readonly double[] toDepot;

    /// <param name="seeksAll">Whether every route above the floor is wanted, and not only the best.</param>
    public PricingGraph(ExactRules rules, PricingProblem problem, bool seeksAll = false)
    {
        var flat = rules.Flat;
        Shift = DepotTrips.Widened(problem.Shift);

        // A well with no prize can be skipped only if that never lengthens or empties a route worth having.
        var keepsAll = seeksAll || flat.HasRoads || problem.ClosedLegs is not null || problem.Floor < 0;
        Site =
        [
            0,
            .. Enumerable
                .Range(1, flat.Sites - 1)
                .Where(well =>
                    rules.Trips.Alone(well) <= Shift && (keepsAll ? double.IsFinite(problem.Prize[well]) : problem.Prize[well] > 0)
                ),
        ];
        Nodes = Site.Length;
        IsSymmetric = !flat.HasRoads && flat.Instance.EndDepot is null && problem.ClosedLegs is null;
        Prize = Array.ConvertAll(Site, site => problem.Prize[site]);

        // A label has one word for its tolls. Letting routes off the cheapest can only raise the bound.
        var tolls = problem.Tolls.Take(TollBits.PerWord).ToList();
        var bits = new TollBits(tolls, flat.Sites);
        TollPrice = [.. tolls.Select(toll => toll.Price)];
        Tolls = Array.ConvertAll(Site, site => bits.FirstWord(site).Counts);
        KeptTolls = Array.ConvertAll(Site, site => bits.FirstWord(site).Keeps);

        HalfService = Array.ConvertAll(Site, site => flat.Service[site] / 2);
        fromDepot = Array.ConvertAll(Site, site => rules.Trips.Out[site] + (flat.Service[site] / 2));
        toDepot = Array.ConvertAll(Site, site => rules.Trips.Home[site] + (flat.Service[site] / 2));

        (forward, backward) = (new double[Nodes * Nodes], new double[Nodes * Nodes]);
        for (var from = 0; from < Nodes; from++)
        {
            for (var to = 0; to < Nodes; to++)
            {
                var (a, b) = (Site[from], Site[to]);
                var closed = from == to || problem.ClosedLegs?.Contains((a * flat.Sites) + b) == true;
                forward[(from * Nodes) + to] = backward[(to * Nodes) + from] = closed
                    ? double.PositiveInfinity
                    : flat.Minutes(a, b) + ((flat.Service[a] + flat.Service[b]) / 2);
            }
        }
    }

    public int Nodes { get; }

    /// <summary>Whether every route takes as long backwards.</summary>
    public bool IsSymmetric { get; }

    public int[] Site { get; }

    public double[] Prize { get; }

    /// <summary>By node, a bit for each toll that it counts towards.</summary>
    public ulong[] Tolls { get; }

    /// <summary>The same for the tolls that it keeps in mind.</summary>
    public ulong[] KeptTolls { get; }

    public double[] TollPrice { get; }

    public double[] HalfService { get; }

    public double Shift { get; }

    public int[] Sites(int[] nodes) => Array.ConvertAll(nodes, node => Site[node]);

    /// <summary>The sum of the tolls with these bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOf(ulong tolls)
    {
        var total = 0.0;
        for (; tolls != 0; tolls &= tolls - 1)
            total += TollPrice[ulong.TrailingZeroCount(tolls)];
        return total;
    }

    /// <summary>The minutes of the legs out of a node, for routes built forwards or backwards.</summary>
    public ReadOnlySpan<double> Legs(int from, bool forwards) => (forwards ? forward : backward).AsSpan(from * Nodes, Nodes);

    /// <summary>The least minutes from each node to the end of such a route.</summary>
    public double[] LeastToEnd(bool forwards) => forwards ? toDepot : fromDepot;
}
