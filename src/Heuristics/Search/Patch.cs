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
    public const int MostRoutes = 24;

    /// <summary>A patch takes as many routes as hold about this many visits.</summary>
    public const int Visits = 400;
    private const int FewestRoutes = 2;
    private const int VehiclesPerDay = 3;
    private const int TriesPerPatch = 8;
    private const int FreeWells = 300;
    private const int Landmarks = 12;
    private const double AppealNoise = 0.3;

    private readonly WorkingPlan plan;
    private readonly FlatInstance whole;
    private readonly int vehicles;

    // By day, then vehicle; and the whole field's site for each of the patch's.
    private readonly List<Tour> tours = [];
    private readonly List<int> sites = [0];
    private Piece? piece;
    private Snapshot? better;

    private Patch(WorkingPlan plan, int vehicles) => (this.plan, whole, this.vehicles) = (plan, plan.Flat, vehicles);

    /// <summary>Draws patches that can be improved at the same time: they share no route, and no well that may move.</summary>
    public static List<Patch> Draw(WorkingPlan plan, int count, Rng rng)
    {
        var flat = plan.Flat;
        var stops = Math.Max(1, plan.Tours.Average(tour => tour.Count));
        var routes = (int)Math.Clamp(Visits / stops, FewestRoutes, MostRoutes * flat.Routes / Math.Max(1, plan.Working.Length));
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
    public void Improve(Func<FlatInstance, Annealer> annealerFor, SearchBudget budget, Action<Annealer> anneal)
    {
        var annealer = annealerFor(new FlatInstance(whole.Instance, piece!));
        var local = sites.Index().ToDictionary(site => site.Item, site => site.Index);
        foreach (var tour in annealer.Plan.Tours)
            annealer.Plan.Assign(tour, [.. tours[tour.Index].Wells.ToArray().Select(well => local[well])]);

        var volume = annealer.Plan.IsValid() ? annealer.Plan.Volume() : 0;
        annealer.Begin(budget);
        anneal(annealer);
        better = annealer.Best.Volume >= volume ? annealer.Best : null;
    }

    public void WriteBack()
    {
        if (better is null)
            return;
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
        var promising = new Shortlist(FreeWells);
        promising.Reset(FreeWells, bar: -1);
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
        piece = new Piece([.. sites], vehicles, [.. tours.Select(tour => whole.Shift[tour.Index])], open, dueDays)
        {
            HasClosedDays = whole.HasClosedDays,
        };
        plan.Undo();
    }

    private static int RandomStop(Tour tour, Rng rng) => tour[1 + rng.Next(tour.Count)];
}
