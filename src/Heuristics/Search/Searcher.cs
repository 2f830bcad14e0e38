using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>One thread's part in the search of a whole field.</summary>
/// <param name="best">The best plan of all threads, as it was when they last met.</param>
/// <param name="dueRoutes">Routes that meet every due day, to fall back on.</param>
internal sealed class Searcher(Annealing annealing, Rng rng, SolverRun run, SearchBudget budget, Snapshot best, Snapshot? dueRoutes)
{
    public Annealing Annealing => annealing;

    public Rng Rng => rng;

    public WorkingPlan Plan => annealing.Plan;

    /// <summary>The best plan of its annealings that have ended.</summary>
    private Snapshot Earlier { get; } = new(annealing.Plan.Flat);

    /// <summary>The best plan that it has had.</summary>
    public Snapshot Champion => annealing.Best.Volume > Earlier.Volume ? annealing.Best : Earlier;

    /// <summary>Begins an annealing.</summary>
    /// <param name="from">Null for what the working plan holds.</param>
    public void Begin(Snapshot? from)
    {
        if (annealing.Best.Volume > Earlier.Volume)
            Earlier.Keep(annealing.Best.Tours, annealing.Best.Volume);
        if (from is { HasPlan: true })
            Plan.Load(from.Tours);
        annealing.Annealer.Begin(budget);
        if (Plan.Overdue > 0 && (best.HasPlan ? best : dueRoutes) is { } timely)
        {
            Plan.Load(timely.Tours);
            annealing.Annealer.Begin(budget);
        }

        AnnounceAbove(Earlier.Volume);
    }

    /// <inheritdoc cref="Annealing.Run"/>
    public void Run(int iterations, double progress)
    {
        var before = Champion.Volume;
        annealing.Run(iterations, progress);
        AnnounceAbove(before);
    }

    /// <summary>Goes through its annealing's schedule over a part of the budget.</summary>
    public void Anneal(double from, double until) =>
        budget.Work(from, until, (iterations, spent) => Run(iterations, (spent - from) / (until - from)));

    /// <summary>Goes through a short schedule of ruin and rebuild alone.</summary>
    /// <returns>The iterations, rounded up.</returns>
    public int Rebuild(double wanted, double heat)
    {
        var iterations = (int)Math.Ceiling(wanted);
        annealing.SchedulePacking(heat);
        for (var done = 0; done < iterations && !budget.MustStop; done++)
            Run(1, (done + 0.5) / iterations);
        return iterations;
    }

    private void AnnounceAbove(double volume)
    {
        if (annealing.Best.Volume > volume)
            run.Announce(annealing.Best.Volume, annealing.Best.ToRoutes);
    }
}
