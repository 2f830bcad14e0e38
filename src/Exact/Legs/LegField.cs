using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Legs;

/// <summary>Two nodes, the lower first.</summary>
internal readonly record struct Leg(int A, int B)
{
    public static Leg Between(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
}

/// <summary>
/// An instance with a single route, as a graph in which that route is a cycle through node 0, the depot. Where the ways out and
/// home differ, node 1 is the depot as the end of the route, and the cycle closes with a leg of no minutes between the two.
/// </summary>
internal sealed class LegField
{
    /// <summary>The linear program has a row for each node, and its inverse is dense.</summary>
    private const int MostSites = 1500;

    private readonly ExactRules rules;

    public LegField(ExactRules rules)
    {
        this.rules = rules;
        var (flat, squad) = (rules.Flat, rules.Squads.Single());
        Shift = DepotTrips.Widened(squad.Shift);
        int[] wells = [.. Enumerable.Range(1, flat.Sites - 1).Where(well => rules.MayReach(well) && rules.IsOpen(well, squad.Day))];
        Depots = Array.TrueForAll(wells, well => flat.Minutes(0, well) == flat.Minutes(well, 0)) ? 1 : 2;
        Site = [.. new int[Depots], .. wells];
        Volume = Array.ConvertAll(Site, site => flat.Volume[site]);
        Service = Array.ConvertAll(Site, site => flat.Service[site]);
    }

    public int Depots { get; }

    public int[] Site { get; }

    public int Nodes => Site.Length;

    public double[] Volume { get; }

    public double[] Service { get; }

    public double Shift { get; }

    /// <summary>Whether there is one route, among few enough wells, and every leg between them takes as long both ways.</summary>
    public static bool Suits(ExactRules rules) => rules.WorkingRoutes == 1 && rules.Flat.Sites <= MostSites && !rules.Flat.HasOneWayRoads;

    /// <summary>The depot, and a well that is due.</summary>
    public bool MustVisit(int node) => node < Depots || rules.Flat.DueDay[Site[node]] >= 0;

    public double Minutes(Leg leg) =>
        leg.B < Depots ? 0
        : leg.A == 1 && Depots == 2 ? rules.Flat.Minutes(Site[leg.B], 0)
        : rules.Flat.Minutes(Site[leg.A], Site[leg.B]);

    /// <summary>Every leg that some route that fits may drive.</summary>
    public IEnumerable<Leg> Legs()
    {
        var trips = rules.Trips;
        for (var b = 1; b < Nodes; b++)
        {
            for (var a = 0; a < b; a++)
            {
                var around = Math.Min(trips.Out[Site[a]] + trips.Home[Site[b]], trips.Out[Site[b]] + trips.Home[Site[a]]);
                if (b < Depots || Minutes(new Leg(a, b)) + Service[a] + Service[b] + (a < Depots ? 0 : around) <= Shift)
                    yield return new Leg(a, b);
            }
        }
    }
}
