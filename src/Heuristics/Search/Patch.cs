using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// A piece of a large plan as a small field of its own: a few neighbouring routes on each of some consecutive days,
/// their wells, and promising wells nearby. The rest of the plan stays fixed and limits when those wells are ready.
/// </summary>
internal sealed class Patch
{
    // The wells that a patch may add, at the least, and the fewest and most for each of its own; they are chosen near some of those.
    private const int FreeWells = 200;
    private const double FreeShare = 0.8;
    private const double MostFreeShare = 6;
    private const double ChoicePerPlace = 2;
    private const int Landmarks = 100;
    private const int MostWellsPerLandmark = 18;
    private const double AppealNoise = 0.1;

    /// <summary>A well pays for its service if that yields this share of what the patch's minutes do.</summary>
    private const double PayingShare = 0.8;

    private readonly WorkingPlan plan;
    private readonly FlatInstance whole;
    private readonly int vehicles;

    // By day, then vehicle; and the whole field's site for each of the patch's.
    private readonly List<Tour> tours;
    private readonly List<int> sites = [0];
    private Piece? piece;
    private double givenVolume;

    /// <param name="users">By well, the patches of this round that hold it. This one is counted in.</param>
    public Patch(WorkingPlan plan, List<Tour> tours, int vehicles, int[] users)
    {
        this.plan = plan;
        whole = plan.Flat;
        this.tours = tours;
        this.vehicles = vehicles;
        sites.AddRange(tours.SelectMany(tour => tour.Wells.ToArray()).Distinct());
        foreach (var site in sites)
            users[site]++;
    }

    public int Routes => tours.Count;

    public bool HoldsEveryRoute => tours.Count == whole.Routes;

    public int Visits => tours.Sum(tour => tour.Count);

    /// <summary>Whether annealing has gained all that the patch's wells can give, so that only other wells could add to it.</summary>
    public bool IsUsedUp(Annealing annealing) =>
        annealing.Best.Volume > givenVolume && Volumes.Reaches(annealing.Best.Volume, annealing.Plan.Flat.MostVolume);

    /// <summary>Anneals the patch. Reads nothing of the plan but its own routes.</summary>
    /// <returns>Null if it ends worse than it began.</returns>
    public Snapshot? Improve(Func<FlatInstance, Annealing> annealerFor, SearchBudget budget, Action<Annealing> anneal)
    {
        var annealer = annealerFor(new FlatInstance(whole.Instance, piece!));
        var local = sites.Index().ToDictionary(site => site.Item, site => site.Index);
        foreach (var tour in annealer.Plan.Tours)
            annealer.Plan.Assign(tour, [.. tours[tour.Index].Wells.ToArray().Select(well => local[well])]);

        givenVolume = annealer.Plan.IsValid() ? annealer.Plan.Volume() : 0;
        annealer.Annealer.Begin(budget);
        anneal(annealer);
        return annealer.Best.Volume >= givenVolume ? annealer.Best : null;
    }

    /// <summary>A plan of the patch as routes of the whole field. The routes of other patches are empty.</summary>
    public int[][] ToRoutes(Snapshot annealed)
    {
        var routes = new int[whole.Routes][];
        Array.Fill(routes, []);
        foreach (var (tour, wells) in tours.Zip(annealed.ToRoutes()))
            routes[tour.Index] = Array.ConvertAll(wells, well => sites[well]);
        return routes;
    }

    public void WriteBack(Snapshot better)
    {
        var routes = ToRoutes(better);
        foreach (var tour in tours)
            plan.Clear(tour);
        foreach (var tour in tours)
            plan.Assign(tour, routes[tour.Index]);
    }

    /// <summary>Adds the promising wells nearby, once every patch of the round has its routes.</summary>
    public void TakeWells(int[] users, Rng rng)
    {
        var firstDay = tours[0].Day;
        var days = tours.Count / vehicles;
        var free = WellsWanted(users);
        int[] landmarks = [.. sites];
        rng.Shuffle(landmarks);
        landmarks = landmarks[..Math.Min(landmarks.Length, Math.Max(Landmarks, free / MostWellsPerLandmark))];
        var promising = new Shortlist(free);
        promising.Reset(free, bar: -1);
        for (var well = 1; well < whole.Sites; well++)
        {
            var day = firstDay;
            while (day < firstDay + days && !plan.IsReady(well, day))
                day++;
            if (users[well] > 0 || day == firstDay + days)
                continue;

            var appeal = whole.Appeal(well, MinutesFrom(landmarks, well));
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

    /// <summary>
    /// Where service is short beside the driving, even a poor well pays if a route passes it, so many are wanted. Where routes hardly
    /// drive, only the best do, and more would slow the patch down. They are no more than still allow small moves, but in any case
    /// enough to fill the minutes that the routes leave unused.
    /// </summary>
    private int WellsWanted(int[] users)
    {
        var used = Math.Max(whole.Negligible, tours.Sum(tour => tour.Minutes));
        var price = PayingShare * tours.Sum(tour => tour.Volume) / used;
        var paying = 0;
        for (var well = 1; well < whole.Sites; well++)
            paying += users[well] == 0 && whole.Volume[well] > price * whole.Service[well] ? 1 : 0;

        var drivingShare = 1 - (tours.Sum(tour => tour.Wells.ToArray().Sum(well => whole.Service[well])) / used);
        var useful = Math.Max(FreeShare * sites.Count, Math.Min(paying, MostFreeShare * drivingShare * sites.Count));
        var toFill = ChoicePerPlace * sites.Count * (tours.Sum(tour => tour.Shift) - used) / used;
        return (int)Math.Max(FreeWells, Math.Min(useful, Math.Max(RankedField.MostSites - sites.Count, toFill)));
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private double MinutesFrom(int[] landmarks, int well)
    {
        var minutes = whole.LongestShift;
        foreach (var landmark in landmarks)
            minutes = double.MinNative(minutes, whole.Minutes(landmark, well));
        return minutes;
    }
}
