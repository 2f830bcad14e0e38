using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>
/// Searches a whole field in epochs of growing length, so that a good plan comes early and most of the budget still
/// goes to one long effort. An epoch is one annealing where routes are many, and a population of short ones where
/// the budget allows that.
/// </summary>
internal sealed class WholeSearch
{
    private const double Growth = 4;

    /// <summary>How often the threads of one long annealing meet and follow the leader.</summary>
    private const int Stages = 24;

    /// <summary>The most short annealings of a thread in one epoch. One in eight founds the population; the rest breed.</summary>
    private const int MostSlots = 200;
    private const double ChildHeat = 0.12;

    private readonly Field field;
    private readonly SolverRun run;
    private readonly Pace pace;
    private readonly SearchSettings settings;
    private readonly Snapshot best;
    private readonly PhaseLog? log;
    private readonly Population population;
    private readonly Annealer[] annealers;
    private readonly Rng[] rngs;

    /// <param name="best">The plan to start from, if it holds one; ends as the best found.</param>
    public WholeSearch(Field field, SolverRun run, SearchSettings settings, Snapshot best, PhaseLog? log)
    {
        (this.field, this.run, this.settings, this.best, this.log) = (field, run, settings, best, log);
        (pace, population) = (new Pace(run, field), new Population(field));
        (annealers, rngs) = (new Annealer[pace.Threads], new Rng[pace.Threads]);
    }

    public void Run()
    {
        // Each thread makes its own state, which keeps the threads' hot fields on separate cache lines.
        using var rounds = Rounds().Prepend(Prepare).GetEnumerator();
        rounds.MoveNext();
        Lockstep.Run(
            pace.Threads,
            thread => rounds.Current(thread),
            () =>
            {
                foreach (var annealer in annealers)
                {
                    if (annealer.Best.Volume > best.Volume)
                        best.Keep(annealer.Best.Tours, annealer.Best.Volume);
                }

                if (best.HasPlan && Volumes.Reaches(best.Volume, field.MostVolume))
                    run.ProveBound(field.MostVolume);
                return !pace.IsOver && rounds.MoveNext();
            }
        );
    }

    private void Prepare(int thread)
    {
        rngs[thread] = new Rng(run.Options.Seed, thread);
        annealers[thread] = new Annealer(field, rngs[thread], settings, log);
        Begin(thread, best);
    }

    /// <summary>The work of each round, for a thread's number. The code between two rounds runs while the threads wait.</summary>
    private IEnumerable<Action<int>> Rounds()
    {
        var visits = Math.Max(annealers[0].Visits, field.Routes);
        for (var iterations = 4.0 * visits; ; iterations *= Growth)
        {
            var budget = pace.BudgetFor(iterations);
            if (pace.Left < (1 + (Growth / 2)) * budget)
                (iterations, budget) = (iterations * pace.Left / budget, pace.Left);

            // Recombining pays only between plans that are each well annealed, which takes longer the more routes interact.
            var slots = (int)Math.Min(MostSlots, iterations / (0.4 * visits * field.Routes * field.Routes));
            var epoch =
                slots >= 8 && settings.Parts.Has(SearchParts.Population)
                    ? Evolve(budget, slots)
                    : Anneal(budget, settings.HeatFor(iterations / visits));
            foreach (var round in epoch)
                yield return round;
        }
    }

    private IEnumerable<Action<int>> Anneal(double budget, double heat)
    {
        var start = pace.Spent;
        for (var stage = 1; stage <= Stages; stage++)
        {
            var (from, isFirst, progress) = (pace.Spent, stage == 1, (double)stage / Stages);
            yield return thread =>
            {
                if (isFirst)
                    Begin(thread, best);
                Work(thread, from, start + (budget * progress), spent => (spent - start) / budget, heat);
            };

            var leader = annealers.MaxBy(annealer => annealer.Merit(progress))!;
            foreach (var annealer in annealers.Where(annealer => annealer != leader))
                annealer.Adopt(leader);
        }
    }

    private IEnumerable<Action<int>> Evolve(double budget, int slots)
    {
        var start = pace.Spent;
        var founding = Math.Max(3, slots / 8);
        var size = Math.Min(founding * pace.Threads, 64);
        population.KeepBest(0);
        for (var slot = 0; slot < slots; slot++)
        {
            var (from, until, breeds) = (pace.Spent, start + (budget * (slot + 1) / slots), slot >= founding && population.Count > 1);
            yield return thread =>
            {
                if (breeds)
                    population.Breed(annealers[thread].Plan, rngs[thread]);
                else
                    annealers[thread].Plan.Clear();
                Begin(thread, null);
                Work(thread, from, until, spent => (spent - from) / (until - from), breeds ? ChildHeat : settings.StartHeat);
            };

            foreach (var annealer in annealers)
                population.Add(annealer.Best);

            // The best plan of earlier epochs joins late, or it would take over before the others have matured.
            if (slot == slots / 2)
                population.Add(best);
            if (slot >= founding)
                population.KeepBest(Math.Max(3, (int)(size * (1.2 - ((double)slot / slots)))));
        }
    }

    private void Begin(int thread, Snapshot? from)
    {
        var annealer = annealers[thread];
        if (from is { HasPlan: true })
            annealer.Plan.Load(from.Tours);
        annealer.Begin(pace);
        if (annealer.Best.HasPlan)
            run.Announce(annealer.Best.Volume, annealer.Best.ToRoutes);
    }

    private void Work(int thread, double from, double until, Func<double, double> progressAt, double heat)
    {
        var annealer = annealers[thread];
        pace.Work(from, until, (iterations, spent) =>
        {
            var before = Math.Max(annealer.Best.Volume, best.Volume);
            annealer.Run(iterations, heat, progressAt(spent));
            if (annealer.Best.Volume > before)
                run.Announce(annealer.Best.Volume, annealer.Best.ToRoutes);
        });
    }
}
