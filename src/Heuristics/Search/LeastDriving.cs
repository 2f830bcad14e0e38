using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// The last stage of a search: it anneals the minutes of a valid plan and never lets its volume fall. A move ruins some routes,
/// and gives each well back as many visits as it lost, on whichever days cost least.
/// </summary>
internal sealed class LeastDriving
{
    // The effort, in places weighed: at most (under a second), for each iteration of the search, and for a move as such.
    private const double MostWork = 6e7;
    private const double WorkPerIteration = 1000;
    private const int WorkPerMove = 100;

    // A small plan is done after this many moves, and this many more for each pair of visits.
    private const double FewestMoves = 1000;
    private const double MovesPerPair = 8;

    // Temperatures, in the driving minutes of a mean visit. Few moves for each visit cannot afford to melt the plan.
    private const double StartHeat = 2;
    private const double EndHeat = 0.03;
    private const double HeatPerRootMove = 0.1;
    private const double TypicalWorkOfMove = 600;

    /// <summary>With more time than this left, the effort alone sets the pace, so that a run repeats.</summary>
    private const double AmpleSeconds = 3;

    private const double TieShare = 1e-14;
    private const int ForceOneIn = 8;
    private const int MovesBetweenClockReads = 16;
    private const int WorkBetweenClockReads = 100_000;

    /// <summary>A move that takes a well's other visits too looks this many days to either side.</summary>
    private const int Reach = 15;

    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly SolverRun run;
    private readonly SearchBudget budget;
    private readonly Rng rng;
    private readonly Shortener shortener;
    private readonly Ruin cutting;
    private readonly Ruin forcing;
    private readonly Trimmer trimmer;
    private readonly Rescheduler rescheduler;

    // Null where no other wells could make up for lost ones, or where scanning them all would take too long.
    private readonly RouteFiller? filler;

    // The wells that the move took visits from, and by well how many it had before.
    private readonly int[] losers;
    private readonly int[] visitsBefore;

    // By well, the last day that it may be visited. To put a last visit off would leave the well unready for the next plan.
    private readonly int[] latest;
    private TypicalVisit visit;
    private long work;

    public LeastDriving(WorkingPlan plan, SolverRun run, SearchBudget budget)
    {
        this.plan = plan;
        this.run = run;
        this.budget = budget;
        flat = plan.Flat;
        rng = new Rng(run.Options.Seed, stream: -1);
        shortener = new Shortener(plan, fewestWells: 3);
        cutting = new Ruin(plan, shortener, rng, SearchParts.None);
        forcing = new Ruin(plan, shortener, rng, SearchParts.All);
        trimmer = new Trimmer(plan, rng);
        rescheduler = new Rescheduler(plan, shortener, rng);
        filler = run.IsSettled || PatchSearch.IsLarge(flat) ? null : new RouteFiller(plan, shortener, rng);
        filler?.NoteVolumes();
        losers = new int[flat.Sites];
        visitsBefore = (int[])plan.Visits.Clone();
        latest = [.. Enumerable.Repeat(run.Instance.IsInCalendar ? -1 : flat.Days, flat.Sites)];
        foreach (var tour in plan.Tours)
        {
            foreach (var well in tour.Wells)
                latest[well] = Math.Max(latest[well], tour.Day);
        }
    }

    private long Work => work + rescheduler.Work;

    private bool IsOutOfTime => run.IsCutShort || budget.SecondsLeft <= 0;

    public void Shorten()
    {
        var visits = plan.Visits.Sum();
        if (visits == 0)
            return;

        visit = new TypicalVisit(plan.Volume() / visits, Math.Max(plan.Minutes(), flat.LongestShift) / visits);
        forcing.Newcomers.SetTerms(visit, temperature: 0);
        var driving =
            Math.Max(flat.Negligible, plan.Minutes() - plan.Visits.Select((count, well) => count * flat.Service[well]).Sum()) / visits;
        var mostMoves = FewestMoves + (MovesPerPair * visits * visits);
        var mostWork = run.IsSettled
            ? MostWork
            : Math.Min(MostWork, (budget.DrivingShare * WorkPerIteration * run.Iterations) + (FewestMoves * TypicalWorkOfMove));
        var heat = Math.Clamp(HeatPerRootMove * Math.Sqrt(mostWork / TypicalWorkOfMove / visits), EndHeat, StartHeat);
        var started = run.Seconds;
        var seconds = run.Options.Iterations is null && budget.SecondsLeft < AmpleSeconds ? budget.SecondsLeft : double.PositiveInfinity;

        var best = new Snapshot(flat);
        var least = plan.Minutes();
        best.Keep(plan.Tours, plan.Volume());
        plan.Checkpoint();
        for (var (moves, progress) = (0L, 0.0); progress < 1 && !run.IsCutShort;)
        {
            var temperature = driving * heat * Math.Pow(EndHeat / heat, progress);
            for (var (i, until) = (0, Work + WorkBetweenClockReads); i < MovesBetweenClockReads && Work < until; i++, moves++)
                Move(temperature);
            progress = Math.Max(Math.Max(moves / mostMoves, Work / mostWork), (run.Seconds - started) / seconds);

            // Copying a plan takes as long as a move for every few routes.
            var isTimeToKeep =
                progress >= 1 || run.IsCutShort || moves % Math.Max(MovesBetweenClockReads, flat.Routes) < MovesBetweenClockReads;
            if (isTimeToKeep && (plan.Minutes() < least || Volumes.Exceeds(plan.Volume(), best.Volume)) && plan.IsValid())
            {
                least = plan.Minutes();
                best.Keep(plan.Tours, plan.Volume());
            }
        }

        if (plan.Minutes() != least)
            plan.Load(best.Tours);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Move(double temperature)
    {
        work += WorkPerMove;
        var origin = plan.Working[rng.Next(plan.Working.Length)];
        var forces = rng.Next(ForceOneIn) == 0;
        if (origin.Count == 0 && !forces)
            return;

        var spared = (forces ? forcing : cutting).Apply(origin);
        FitChanged(spared);
        var isWhole = Restore(origin.Day, takesOtherVisits: rng.Next(2) == 0);
        if (!isWhole && filler is not null)
        {
            filler.DrawRanking(rng.NextDouble(), visit);
            filler.Fill(plan.Changed);
            work += flat.Sites * plan.Changed.Length;
        }

        if (!isWhole && IsOutOfTime)
            shortener.Forget();
        shortener.Shorten();
        if (!IsAccepted(-temperature * Math.Log(1 - rng.NextDouble())))
        {
            plan.Undo();
            return;
        }

        foreach (var tour in plan.Changed)
        {
            flat.Measure(tour);
            NoteVisits(tour);
            NoteVisits(plan.Before(tour));
        }

        plan.Checkpoint();
    }

    private void FitChanged(int spared)
    {
        foreach (var tour in plan.Changed)
            trimmer.Fit(tour, spared);
    }

    private void NoteVisits(Tour tour)
    {
        foreach (var well in tour.Wells)
            visitsBefore[well] = plan.Visits[well];
    }

    /// <returns>Whether every well that lost visits has them back.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Restore(int day, bool takesOtherVisits)
    {
        var count = 0;
        var (first, last) = (day, day);
        foreach (var tour in plan.Changed)
        {
            (first, last) = (Math.Min(first, tour.Day), Math.Max(last, tour.Day));
            foreach (var well in plan.Before(tour).Wells)
            {
                if (Lacking(well) > 0 && !losers.AsSpan(0, count).Contains(well))
                    losers[count++] = well;
            }
        }

        var wells = losers.AsSpan(0, count);
        rng.Shuffle(wells);
        for (var other = Math.Max(0, day - Reach); takesOtherVisits && other <= Math.Min(flat.Days - 1, day + Reach); other++)
        {
            foreach (var well in wells)
            {
                if (plan.TourOf(well, other) is not { } tour)
                    continue;
                plan.Remove(tour, well);
                (first, last) = (Math.Min(first, other), Math.Max(last, other));
            }
        }

        // On routes of hundreds of wells, one move can take a good part of a second.
        var (isWhole, longFrom) = (true, Work + WorkBetweenClockReads);
        foreach (var well in wells)
        {
            if (Work > longFrom && IsOutOfTime)
                return false;
            var (from, to) = (flat.ClashingDays(well, first).First, Math.Min(flat.ClashingDays(well, last).Last, latest[well]));
            isWhole &= Lacking(well) <= 0 || rescheduler.TryAdd(well, Math.Min(Lacking(well), flat.Days), from, to);
            if (!isWhole && filler is null)
                break;
        }

        return isWhole;
    }

    // A dry well is visited again only if it is due.
    private int Lacking(int well) =>
        flat.Volume[well] > 0 ? visitsBefore[well] - plan.Visits[well]
        : flat.IsTimely(well, 0) && plan.IsOverdue(well) ? 1
        : 0;

    private bool IsAccepted(double leeway)
    {
        var (before, after, longer) = (0.0, 0.0, 0.0);
        foreach (var tour in plan.Changed)
        {
            if (!tour.IsValid())
                return false;
            foreach (var well in tour.Wells)
            {
                if (tour.Day > latest[well])
                    return false;
            }

            before += plan.Before(tour).Volume;
            after += tour.Volume;
            longer += tour.Minutes - plan.Before(tour).Minutes;
        }

        // Ties are judged far more finely than a run judges them, so that many cannot add up to a loss.
        var noise = TieShare * Math.Max(before, after);
        return plan.Overdue == 0 && after >= before - noise && (after > before + noise || longer <= leeway);
    }
}
