using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Sequencing;

/// <summary>A route that any day may use, for those of its wells that are then ready.</summary>
/// <param name="Sites">A bit for each of its wells.</param>
internal sealed record StockRoute(ulong Sites, int[] Wells, double Minutes);

/// <summary>The routes that a search has driven lately.</summary>
internal sealed class RouteStock(FlatInstance flat)
{
    /// <summary>A set of sites is held in one word.</summary>
    public const int MostSites = 64;

    private const int MostRoutes = 4096;

    /// <summary>This share of the further routes that are drawn varies one of the plan's own.</summary>
    private const double OwnShare = 0.3;

    private readonly List<StockRoute> driven = [];
    private readonly HashSet<ulong> known = [];

    public void Add(Tour[] tours)
    {
        foreach (var tour in tours)
        {
            if (tour.Count > 0 && known.Add(SitesOf(tour)))
                driven.Add(Of(tour));
        }

        if (driven.Count <= MostRoutes)
            return;
        known.ExceptWith(driven.Take(MostRoutes / 2).Select(route => route.Sites));
        driven.RemoveRange(0, MostRoutes / 2);
    }

    /// <summary>
    /// A plan's routes and a number of others, some with a string taken out. Each is filled up with wells whether they were ready or not.
    /// </summary>
    public StockRoute[] Draw(Snapshot guide, int count, Rng rng)
    {
        int[] wells = [.. Enumerable.Range(1, flat.Sites - 1).Where(well => flat.Volume[well] > 0)];
        var working = Array.FindAll(guide.Tours, tour => !tour.IsOff());
        var drawn = new List<(StockRoute Route, double Shift)>();
        for (var i = 0; i < working.Length + count; i++)
        {
            var tour = flat.NewTour(working[i % working.Length].Index);
            var isOwn = i < working.Length || driven.Count == 0 || rng.NextDouble() < OwnShare;
            tour.Splice(1, 0, isOwn ? guide.Tours[tour.Index].Wells : driven[rng.Next(driven.Count)].Wells);
            if (i >= working.Length && tour.Count > 0 && (isOwn || rng.Next(2) == 0) && 1 + rng.Next(tour.Count) is var length)
                tour.Splice(1 + rng.Next(tour.Count - length + 1), length, []);
            rng.Shuffle(wells);
            FillUp(tour, wells);
            var route = Of(tour);
            if (!tour.Fits() || drawn.Exists(other => Covers(other.Route, route) && other.Route.Minutes <= tour.Shift))
                continue;
            drawn.RemoveAll(other => Covers(route, other.Route) && route.Minutes <= other.Shift);
            drawn.Add((route, tour.Shift));
        }

        return [.. drawn.Select(each => each.Route)];
    }

    private static bool Covers(StockRoute route, StockRoute other) => (other.Sites & ~route.Sites) == 0;

    private static StockRoute Of(Tour tour) => new(SitesOf(tour), tour.Wells.ToArray(), tour.Minutes);

    private static ulong SitesOf(Tour tour)
    {
        var sites = 0UL;
        foreach (var well in tour.Wells)
            sites |= 1UL << well;
        return sites;
    }

    private void FillUp(Tour tour, int[] wells)
    {
        flat.Measure(tour);
        var sites = SitesOf(tour);
        foreach (var well in wells)
        {
            if ((sites >> well & 1) == 0 && flat.CheapestPlace(tour, well) is var (position, minutes) && tour.HasRoomFor(minutes))
            {
                tour.Splice(position, 0, [well]);
                tour.Minutes += minutes;
            }
        }
    }
}
