using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Cuts a large plan into patches, so that each route is in one, and hands them out a round at a time. Each sweep cuts it anew.</summary>
internal sealed class Sweep
{
    // A plan is cut into as many parts as keep a patch to about this many visits, and this many visited wells.
    private const double MostVisits = 6000;
    private const double MostWells = 2000;

    // A patch of only some days cannot give a well a new rhythm. So the horizon is cut only if a patch of the usual number of vehicles
    // would otherwise be more than this many times too large.
    private const int UsualVehicles = 3;
    private const double MostExcess = 2;

    private const int FewestVehicles = 2;

    /// <summary>The cuts between days move by up to this share of a patch's days.</summary>
    private const double Drift = 0.3;

    private readonly WorkingPlan plan;
    private readonly int threads;
    private readonly Rng rng;
    private readonly Queue<Part> parts = [];
    private readonly HashSet<Tour> taken = [];

    public Sweep(WorkingPlan plan, int threads, Rng rng)
    {
        this.plan = plan;
        this.threads = threads;
        this.rng = rng;
        var (days, vehicles) = (plan.Flat.Days, plan.Flat.Vehicles);
        var wanted = Math.Max(plan.Visits.Sum() / MostVisits, plan.Visits.Count(visits => visits > 0) / MostWells);
        wanted = wanted > 1 ? threads * Math.Ceiling(wanted / threads) : 1;
        var spans = (int)Math.Min(days, Math.Ceiling(wanted / Math.Max(1, vehicles / UsualVehicles) / MostExcess));
        var groups = (int)Math.Clamp(Math.Ceiling(wanted / spans), 1, Math.Max(1, vehicles / FewestVehicles));

        var drift = Drift * ((2 * rng.NextDouble()) - 1);
        int Cut(int span) => span == 0 ? 0 : span == spans ? days : (int)Math.Round(days * (span + drift) / spans);
        for (var span = 0; span < spans; span++)
        {
            for (var group = 0; group < groups; group++)
                parts.Enqueue(new Part(Cut(span), Cut(span + 1), (vehicles * (group + 1) / groups) - (vehicles * group / groups)));
        }
    }

    public int RoundsLeft => (parts.Count + threads - 1) / threads;

    /// <summary>Patches that can be improved at the same time: they share no route, and no well that may move.</summary>
    public List<Patch> NextRound()
    {
        var users = new int[plan.Flat.Sites];
        var patches = new List<Patch>();
        while (patches.Count < threads && parts.TryDequeue(out var part))
            patches.Add(new Patch(plan, TakeRoutes(part), part.Vehicles, users));
        foreach (var patch in patches)
            patch.TakeWells(users, rng);
        return patches;
    }

    /// <summary>On each day, the routes that lie nearest to a stop that is drawn at random.</summary>
    private List<Tour> TakeRoutes(Part part)
    {
        List<Tour> Waiting(int day) => [.. plan.On(day).ToArray().Where(tour => !taken.Contains(tour))];
        var first = Waiting(part.FirstDay + rng.Next(part.EndDay - part.FirstDay));
        var origin = first[rng.Next(first.Count)];
        var centre = origin[1 + rng.Next(origin.Count)];
        double Distance(Tour tour) => tour.IsOff() ? double.PositiveInfinity : plan.Flat.MeanMinutes(centre, tour);

        var tours = new List<Tour>();
        for (var day = part.FirstDay; day < part.EndDay; day++)
            tours.AddRange(Waiting(day).OrderBy(Distance).Take(part.Vehicles));
        taken.UnionWith(tours);
        return tours;
    }

    /// <param name="EndDay">The day after its last.</param>
    private readonly record struct Part(int FirstDay, int EndDay, int Vehicles);
}
