using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// A piece of a large plan as a small field of its own: a few neighbouring routes on each of some consecutive days,
/// their wells, and promising wells nearby. The rest of the plan stays fixed and limits when those wells are ready.
/// </summary>
internal sealed class Patch
{
    // A plan is cut into as many parts as keep a patch to about this many visits, and this many visited wells.
    private const double MostVisits = 6000;
    private const double MostWells = 2000;

    private const int FewestRoutes = 2;
    private const int VehiclesPerDay = 3;
    private const int TriesPerPatch = 8;

    // The wells that a patch may add, at the least and for each of its own; they are chosen near some of its stops.
    private const int FreeWells = 300;
    private const double FreeShare = 0.8;
    private const int Landmarks = 100;
    private const double AppealNoise = 0.3;

    private readonly WorkingPlan plan;
    private readonly FlatInstance whole;
    private readonly int vehicles;

    // By day, then vehicle; and the whole field's site for each of the patch's.
    private readonly List<Tour> tours = [];
    private readonly List<int> sites = [0];
    private Piece? piece;

    private Patch(WorkingPlan plan, int vehicles) => (this.plan, whole, this.vehicles) = (plan, plan.Flat, vehicles);

    public int Routes => tours.Count;

    public int Visits => tours.Sum(tour => tour.Count);

    /// <summary>Draws patches that can be improved at the same time: they share no route, and no well that may move.</summary>
    public static List<Patch> Draw(WorkingPlan plan, int count, Rng rng)
    {
        var flat = plan.Flat;
        var parts = Math.Ceiling(
            Math.Max(1, Math.Max(plan.Visits.Sum() / MostVisits, plan.Visits.Count(visits => visits > 0) / MostWells))
        );
        var routes = Math.Max(FewestRoutes, (int)(flat.Routes / parts));
        var vehicles = Math.Min(flat.Vehicles, Math.Max(Math.Min(VehiclesPerDay, routes), routes / flat.Days));
        var days = Math.Clamp(routes / vehicles, 1, flat.Days);

        var taken = new HashSet<Tour>();
        var users = new int[flat.Sites];
        var patches = new List<Patch>();
        for (var tries = 0; tries < TriesPerPatch * count && patches.Count < count; tries++)
        {
            var patch = new Patch(plan, vehicles);
            var firstDay = Math.Clamp(rng.Next(flat.Days + (days / 2)) - (3 * days / 4), 0, flat.Days - days);
            if (patch.TakeRoutes(firstDay, days, taken, users, rng))
                patches.Add(patch);
        }

        foreach (var patch in patches)
            patch.TakeWells(users, rng);
        return patches;
    }

    /// <summary>Anneals the patch. Reads nothing of the plan but its own routes.</summary>
    /// <returns>Null if it ends worse than it began.</returns>
    public Snapshot? Improve(Func<FlatInstance, Annealing> annealerFor, SearchBudget budget, Action<Annealing> anneal)
    {
        var annealer = annealerFor(new FlatInstance(whole.Instance, piece!));
        var local = sites.Index().ToDictionary(site => site.Item, site => site.Index);
        foreach (var tour in annealer.Plan.Tours)
            annealer.Plan.Assign(tour, [.. tours[tour.Index].Wells.ToArray().Select(well => local[well])]);

        var volume = annealer.Plan.IsValid() ? annealer.Plan.Volume() : 0;
        annealer.Annealer.Begin(budget);
        anneal(annealer);
        return annealer.Best.Volume >= volume ? annealer.Best : null;
    }

    public void WriteBack(Snapshot better)
    {
        foreach (var tour in tours)
            plan.Clear(tour);
        foreach (var (tour, wells) in tours.Zip(better.ToRoutes()))
            plan.Assign(tour, [.. wells.Select(well => sites[well])]);
    }

    private bool TakeRoutes(int firstDay, int days, HashSet<Tour> taken, int[] users, Rng rng)
    {
        var centre = RandomStop(plan.On(firstDay + rng.Next(days))[rng.Next(whole.Vehicles)], rng);
        for (var day = firstDay; day < firstDay + days; day++)
        {
            var nearest = plan.On(day)
                .ToArray()
                .Where(tour => !taken.Contains(tour))
                .OrderBy(tour =>
                    tour.IsOff() ? double.PositiveInfinity
                    : tour.Count == 0 ? 0
                    : whole.Minutes(centre, RandomStop(tour, rng))
                )
                .Take(vehicles)
                .ToList();
            if (nearest.Count < vehicles)
                return false;
            tours.AddRange(nearest);
        }

        taken.UnionWith(tours);
        sites.AddRange(tours.SelectMany(tour => tour.Wells.ToArray()).Distinct());
        foreach (var site in sites)
            users[site]++;
        return true;
    }

    private void TakeWells(int[] users, Rng rng)
    {
        var firstDay = tours[0].Day;
        var days = tours.Count / vehicles;
        int[] landmarks = [.. Enumerable.Range(0, Landmarks).Select(_ => RandomStop(tours[rng.Next(tours.Count)], rng))];
        var free = Math.Max(FreeWells, Math.Min((int)(FreeShare * sites.Count), RankedField.MostSites - sites.Count));
        var promising = new Shortlist(free);
        promising.Reset(free, bar: -1);
        for (var well = 1; well < whole.Sites; well++)
        {
            var day = firstDay;
            while (day < firstDay + days && !plan.IsReady(well, day))
                day++;
            if (users[well] > 0 || day == firstDay + days)
                continue;

            var minutes = whole.LongestShift;
            foreach (var landmark in landmarks)
                minutes = double.MinNative(minutes, whole.Minutes(landmark, well));
            var appeal = whole.Volume[well] / whole.LargestVolume * whole.LongestShift / (minutes + whole.Service[well] + whole.Negligible);
            promising.Consider(well, (float)(appeal * (1 + (AppealNoise * rng.NextDouble()))));
        }

        sites.AddRange(promising.Wells);
        foreach (var well in promising.Wells)
            users[well]++;

        // A well is open when only the patch's own visits block it. One that another patch also visits must keep its days.
        var open = new bool[days * sites.Count];
        plan.Checkpoint();
        var own = tours.SelectMany(tour => tour.Wells.ToArray(), (tour, well) => (well, tour.Day)).ToHashSet();
        foreach (var tour in tours)
            plan.Clear(tour);
        for (var cell = 0; cell < open.Length; cell++)
        {
            var (well, day) = (sites[cell % sites.Count], firstDay + (cell / sites.Count));
            open[cell] = plan.IsReady(well, day) && (users[well] == 1 || own.Contains((well, day)));
        }

        // It is due in the patch if no visit outside meets its due day, or if another patch might drop the one that does.
        bool IsOwed(int well) =>
            whole.IsTimely(well, firstDay)
            && (
                plan.IsOverdue(well)
                || (users[well] > 1 && tours.Exists(tour => own.Contains((well, tour.Day)) && whole.IsTimely(well, tour.Day)))
            );
        int[] dueDays = [.. sites.Select(well => IsOwed(well) ? Math.Min(whole.DueDay[well] - firstDay, days - 1) : Rules.NotDue)];
        piece = new Piece([.. sites], vehicles, [.. tours.Select(tour => whole.Shift[tour.Index])], open, dueDays);
        plan.Undo();
    }

    private static int RandomStop(Tour tour, Rng rng) => tour[1 + rng.Next(tour.Count)];
}
