using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Searches a whole field in epochs of growing length, so that a good plan comes early and most of the budget still
/// goes to one long effort. An epoch is one annealing where routes are many, and a population of short ones where
/// the budget allows that.
/// </summary>
internal sealed class WholeSearch
{
    // The first epoch has this many iterations for each visit, and each later one this many times as many.
    private const double FirstIterationsPerVisit = 4;
    private const double Growth = 4;

    /// <summary>How often the threads of one long annealing meet and follow the leader.</summary>
    private const int Stages = 24;

    // A slot is one short annealing on each thread. It needs this many iterations for each visit and pair of routes.
    private const double SlotIterations = 0.4;
    private const int FewestSlots = 8;
    private const int MostSlots = 200;

    // The first slots found the population, and the rest breed.
    private const int SlotsPerFounder = 8;
    private const int FewestMembers = 3;
    private const int MostMembers = 64;
    private const double ChildHeat = 0.12;

    /// <summary>The population keeps this share of its size, less the share of the epoch that has passed.</summary>
    private const double KeptShare = 1.2;

    private readonly FlatInstance flat;
    private readonly SolverRun run;
    private readonly SearchBudget budget;
    private readonly SearchSettings settings;
    private readonly Snapshot best;
    private readonly Snapshot? dueRoutes;
    private readonly PhaseLog? log;
    private readonly Population population;
    private readonly Annealing[] annealers;
    private readonly Rng[] rngs;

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
        population = new Population(flat);
        annealers = new Annealing[budget.Threads];
        rngs = new Rng[budget.Threads];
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
                foreach (var annealer in annealers)
                {
                    if (annealer.Best.Volume > best.Volume)
                        best.Keep(annealer.Best.Tours, annealer.Best.Volume);
                }

                if (best.HasPlan)
                    budget.Review(best.Volume, best.Tours);
                return !budget.IsOver && rounds.MoveNext();
            }
        );
    }

    private void Prepare(int thread)
    {
        rngs[thread] = new Rng(run.Options.Seed, thread);
        annealers[thread] = new Annealing(flat, rngs[thread], settings, budget, log);
        Begin(thread, best);
    }

    /// <summary>The work of each round, for a thread's number. The code between two rounds runs while the threads wait.</summary>
    private IEnumerable<Action<int>> Rounds()
    {
        var routes = Math.Max(1, annealers[0].Plan.Working.Length);
        var visits = Math.Max(annealers[0].Annealer.Visits, routes);
        for (var iterations = FirstIterationsPerVisit * visits; ; iterations *= Growth)
        {
            var slice = budget.BudgetFor(iterations);
            if (budget.Left < (1 + (Growth / 2)) * slice)
                (iterations, slice) = (iterations * budget.Left / slice, budget.Left);

            // Recombining pays only between plans that are each well annealed, which takes longer the more routes interact.
            var slots = (int)Math.Min(MostSlots, iterations / (SlotIterations * visits * routes * routes));
            var epoch =
                slots >= FewestSlots && settings.Parts.Has(SearchParts.Population)
                    ? Evolve(slice, slots, iterations / slots)
                    : Anneal(slice, iterations);
            foreach (var round in epoch)
                yield return round;
        }
    }

    private IEnumerable<Action<int>> Anneal(double slice, double iterations)
    {
        var start = budget.Spent;
        for (var stage = 1; stage <= Stages; stage++)
        {
            var from = budget.Spent;
            var isFirst = stage == 1;
            var progress = (double)stage / Stages;
            yield return thread =>
            {
                if (isFirst)
                {
                    Begin(thread, best);
                    annealers[thread].Schedule(iterations);
                }

                Work(thread, from, start + (slice * progress), spent => (spent - start) / slice);
            };

            if (!Array.TrueForAll(annealers, annealer => annealer.HasPlanAtHand))
                continue;
            var leader = annealers.MaxBy(annealer => annealer.Merit(progress))!;
            foreach (var annealer in annealers.Where(annealer => annealer != leader))
                annealer.Annealer.Adopt(leader.Annealer);
        }
    }

    private IEnumerable<Action<int>> Evolve(double slice, int slots, double iterations)
    {
        var start = budget.Spent;
        var founding = Math.Max(FewestMembers, slots / SlotsPerFounder);
        var size = Math.Min(founding * budget.Threads, MostMembers);
        population.KeepBest(0);
        for (var slot = 0; slot < slots; slot++)
        {
            var from = budget.Spent;
            var until = start + (slice * (slot + 1) / slots);
            var breeds = slot >= founding && population.Count > 1;
            yield return thread =>
            {
                if (breeds)
                    population.Breed(annealers[thread].Plan, rngs[thread]);
                else
                    annealers[thread].Plan.Clear();
                Begin(thread, null);
                annealers[thread].Schedule(iterations, breeds ? ChildHeat : settings.StartHeat);
                Work(thread, from, until, spent => (spent - from) / (until - from));
            };

            foreach (var annealer in annealers)
                population.Add(annealer.Best);

            // The best plan of earlier epochs joins late, or it would take over before the others have matured.
            if (slot == slots / 2)
                population.Add(best);
            if (slot >= founding)
                population.KeepBest(Math.Max(FewestMembers, (int)(size * (KeptShare - ((double)slot / slots)))));
        }
    }

    private void Begin(int thread, Snapshot? from)
    {
        var annealer = annealers[thread].Annealer;
        if (from is { HasPlan: true })
            annealer.Plan.Load(from.Tours);
        annealer.Begin(budget);
        if (annealer.Plan.Overdue > 0 && (best.HasPlan ? best : dueRoutes) is { } timely)
        {
            annealer.Plan.Load(timely.Tours);
            annealer.Begin(budget);
        }

        if (annealer.Best.HasPlan)
            run.Announce(annealer.Best.Volume, annealer.Best.ToRoutes);
    }

    private void Work(int thread, double from, double until, Func<double, double> progressAt)
    {
        var annealer = annealers[thread];
        budget.Work(from, until, (iterations, spent) =>
        {
            var before = Math.Max(annealer.Best.Volume, best.Volume);
            annealer.Run(iterations, progressAt(spent));
            if (annealer.Best.Volume > before)
                run.Announce(annealer.Best.Volume, annealer.Best.ToRoutes);
        });
    }
}
