using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Searches a whole field in epochs of growing length, so that a good plan comes early and most of the budget still
/// goes to one long effort. An epoch is one annealing and then <see cref="Mending"/> where routes are many, an
/// <see cref="Evolution"/> of short ones where the budget allows that, and <see cref="Breeding"/> first where there is one day.
/// With few wells and many days, <see cref="Resequencing"/> ends it.
/// </summary>
internal sealed class WholeSearch
{
    // The first epoch has this many iterations for each visit, and each later one this many times as many.
    private const double FirstIterationsPerVisit = 4;
    private const double Growth = 4;

    /// <summary>How often the threads of one long annealing meet and follow the leader.</summary>
    private const int Stages = 24;

    // A slot is one short annealing on each thread. It needs this many iterations for each visit and pair of routes.
    // Routes that lie further apart than some days hardly affect one another.
    private const double SlotIterations = 0.4;
    private const int InteractingDays = 8;
    private const int FewestSlots = 8;
    private const int MostSlots = 200;

    /// <summary>Where routes of this many wells are not bred, one long annealing does better than a population of short ones.</summary>
    private const int MostEvolvedWells = 80;

    // With several routes, annealed plans get what breeding leaves of an epoch, as they fill the shifts in other ways. Given this many
    // iterations for each pair of visits, breeding gets only this share. So it does on one-way roads, where it may gain little.
    private const double SharedIterations = 8;
    private const double BredShare = 0.4;

    /// <summary>The plans from breeding that join them.</summary>
    private const int MostWinners = 8;

    private const double MendedShare = 0.25;
    private const double ResequencedShare = 0.5;

    private readonly FlatInstance flat;
    private readonly SolverRun run;
    private readonly SearchBudget budget;
    private readonly SearchSettings settings;
    private readonly Snapshot best;
    private readonly Snapshot? dueRoutes;
    private readonly PhaseLog? log;
    private readonly Population winners;
    private readonly Searcher[] searchers;
    private readonly Breeding? breeding;
    private readonly Evolution evolution;
    private readonly Mending mending;
    private readonly Resequencing? resequencing;

    /// <param name="best">The plan to start from, if it holds one; ends as the best found.</param>
    /// <param name="dueRoutes">Routes that meet every due day, to fall back on.</param>
    public WholeSearch(
        FlatInstance flat,
        SolverRun run,
        SearchBudget budget,
        SearchSettings settings,
        Snapshot best,
        Snapshot? dueRoutes,
        PhaseLog? log
    )
    {
        this.flat = flat;
        this.run = run;
        this.settings = settings;
        this.best = best;
        this.log = log;
        this.budget = budget;
        this.dueRoutes = dueRoutes;
        winners = new Population(flat);
        searchers = new Searcher[budget.Threads];
        if (Crossover.Suits(flat) && settings.Parts.Has(SearchParts.Breeding))
            breeding = new Breeding(flat, searchers, budget, best, winners, new Rng(run.Options.Seed, stream: -2));
        if (Resequencing.Suits(flat) && settings.Parts.Has(SearchParts.Sequencing))
            resequencing = new Resequencing(flat, searchers, budget, best);
        evolution = new Evolution(flat, searchers, budget, settings, best, winners);
        mending = new Mending(flat, searchers, budget, settings, best);
    }

    public void Run()
    {
        // Each thread makes its own state, which keeps the threads' hot fields on separate cache lines.
        using var rounds = Rounds().Prepend(Prepare).GetEnumerator();
        rounds.MoveNext();
        Lockstep.Run(
            budget.Threads,
            thread => rounds.Current(thread),
            () =>
            {
                foreach (var searcher in searchers)
                {
                    if (searcher.Champion.Volume > best.Volume)
                        best.Keep(searcher.Champion.Tours, searcher.Champion.Volume);
                    resequencing?.Stock.Add(searcher.Plan.Tours);
                }

                if (best.HasPlan)
                    budget.Review(best.Volume, best.Tours);
                return !budget.IsSpent && rounds.MoveNext();
            }
        );
    }

    private void Prepare(int thread)
    {
        var rng = new Rng(run.Options.Seed, thread);
        searchers[thread] = new Searcher(new Annealing(flat, rng, settings, budget, log), rng, run, budget, best, dueRoutes);
        searchers[thread].Begin(best);
    }

    /// <summary>The work of each round, for a thread's number. The code between two rounds runs while the threads wait.</summary>
    private IEnumerable<Action<int>> Rounds()
    {
        var routes = Math.Max(1, searchers[0].Plan.Working.Length);
        var visits = Math.Max(searchers[0].Annealing.Annealer.Visits, routes);
        budget.Foresee(searchers[0].Annealing.Annealer.Toil);
        for (var iterations = FirstIterationsPerVisit * visits; !budget.IsOver; iterations *= Growth)
        {
            var slice = budget.BudgetFor(iterations);
            if (budget.ShouldTakeAll(slice) && budget.Expected is var left)
                (iterations, slice) = (iterations * left / slice, left);
            var last = resequencing is null || !best.HasPlan ? 0 : ResequencedShare;
            foreach (var round in Epoch((1 - last) * slice, (1 - last) * iterations, visits, routes))
                yield return round;
            if (last > 0)
                yield return resequencing!.Round(last * slice, last * iterations);
            winners.KeepBest(MostWinners);
        }
    }

    private IEnumerable<Action<int>> Epoch(double slice, double iterations, int visits, int routes)
    {
        // Over several days, a plan that is large enough for small moves gains more from one long annealing.
        var evolves = settings.Parts.Has(SearchParts.Population) && (flat.Days == 1 || visits < Annealing.FewestVisits);

        // Recombining pays only between plans that are each well annealed, which takes longer the more routes interact.
        var interacting = Math.Min(routes, InteractingDays * flat.Vehicles);
        IEnumerable<Action<int>>? Evolve(double share) =>
            (int)Math.Min(MostSlots, share * iterations / (SlotIterations * visits * interacting * interacting)) is var slots
            && slots >= FewestSlots
                ? evolution.Rounds(share * slice, slots, share * iterations / slots)
                : null;
        IEnumerable<Action<int>> Unbred(double share) =>
            (evolves && visits < MostEvolvedWells * routes ? Evolve(share) : null) ?? AnnealAndMend(share * slice, share * iterations, visits);

        if (breeding is null || iterations <= Breeding.LeastEffort * visits)
        {
            foreach (var round in Unbred(1))
                yield return round;
            yield break;
        }

        var (start, isShared) = (budget.Spent, evolves && routes > 1);
        var bred = flat.HasOneWayRoads || (isShared && iterations > SharedIterations * visits * visits) ? BredShare : 1;
        foreach (var round in breeding.Rounds(bred * slice, bred * iterations / visits))
            yield return round;
        var left = 1 - ((budget.Spent - start) / slice);
        var rest = flat.HasOneWayRoads && left > 0 ? Unbred(left) : null;
        foreach (var round in rest ?? (isShared ? Evolve(left) : null) ?? [])
            yield return round;
    }

    private IEnumerable<Action<int>> AnnealAndMend(double slice, double iterations, int visits) =>
        best.HasPlan && Mending.Suits(flat, iterations, visits) && settings.Parts.Has(SearchParts.Mending)
            ? Anneal((1 - MendedShare) * slice, (1 - MendedShare) * iterations)
                .Concat(mending.Rounds(MendedShare * slice, MendedShare * iterations))
            : Anneal(slice, iterations);

    private IEnumerable<Action<int>> Anneal(double slice, double iterations)
    {
        var start = budget.Spent;
        var annealers = Array.ConvertAll(searchers, searcher => searcher.Annealing);
        for (var stage = 1; stage <= Stages; stage++)
        {
            var from = budget.Spent;
            var isFirst = stage == 1;
            var progress = (double)stage / Stages;
            yield return thread =>
            {
                if (isFirst)
                {
                    searchers[thread].Begin(best);
                    searchers[thread].Annealing.Schedule(iterations);
                }

                budget.Work(from, start + (slice * progress), (count, spent) => searchers[thread].Run(count, (spent - start) / slice));
            };

            if (!Array.TrueForAll(annealers, annealers[0].MayAdopt))
                continue;
            var leader = annealers.MaxBy(annealer => annealer.Annealer.Merit())!;
            foreach (var annealer in annealers.Where(annealer => annealer != leader))
                annealer.Annealer.Adopt(leader.Annealer);
        }
    }
}
