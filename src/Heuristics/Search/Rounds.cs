using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Gives every route of the incumbent a turn. In a round, each thread searches a subproblem of its own or, where there are too few, a
/// copy of another's. They meet only between rounds, so timing never decides a result.
/// </summary>
internal sealed class Rounds(SolverRun run, Incumbent best, SearchSettings settings, PhaseLog? log)
{
    private readonly Decomposition decomposition = new(run.Instance, new Rng(run.Options.Seed, stream: -1));
    private long searches;

    public void Improve(Allowance allowance)
    {
        var (enough, lacksVisits) = (best.Shortfall, !best.IsValid && best.Visits > 0);
        Sweep(allowance, keepsLastVisits: false, counts: true, (annealer, own, rng) =>
        {
            var before = annealer.Evaluator.Value;
            annealer.Enough = before + (enough * (1 - 1e-12)) - (1e-12 * Math.Abs(before));
            annealer.Begin();

            // Past some effort, several annealings do better than one.
            var capped = own.Part(1, Tuning.MostEffort * Math.Pow(annealer.Plan.Visits + 1, 2));
            if (Crossover.Suits(annealer.Plan.Field) && capped.Expected > Tuning.BreedingEffort * annealer.Plan.Visits)
                new Population(annealer, rng).Evolve(capped);
            else
                annealer.Anneal(capped, lacksVisits ? Schedule.Squeezing : annealer.ScheduleFor(capped.Expected));
            own.Spent = capped.Spent;
            return before;
        });
        best.Offer();
    }

    /// <summary>
    /// Lessens the driving. In a plan with dates no last visit is put off, as the well would then not be ready for the next plan.
    /// </summary>
    public void Shorten(Allowance allowance)
    {
        Sweep(allowance, run.Instance.IsInCalendar, counts: false, (annealer, own, _) => LeastDriving.Run(annealer, own));
        best.Offer(winsTies: true);
    }

    /// <param name="counts">Whether its iterations count as the run's.</param>
    /// <param name="search">Improves the routes that an annealer holds, and returns the value that they had.</param>
    private void Sweep(Allowance allowance, bool keepsLastVisits, bool counts, Func<Annealer, Allowance, Rng, double> search)
    {
        var threads = run.Options.Threads;

        // Laying out a large field whole takes a while, so its parts have the first try at a valid plan.
        var whole = best.IsValid || (run.Instance.Wells.Count > Tuning.UsualSites && best.Visits == 0) ? [] : decomposition.Whole(best.Routes);
        List<int[][]> rounds = whole.Count > 0 ? [[]] : [.. decomposition.Groups(best.Routes, threads).Chunk(threads)];
        var hasSpent = false;

        // A solver that has this search as a stage needs a whole first plan, however late.
        for (var round = 0; round < rounds.Count && (round == 0 || !allowance.ShouldStop()); round++)
        {
            var parts = whole.Count > 0 ? whole : decomposition.Cut(best.Routes, rounds[round], keepsLastVisits);
            var results = new (Subproblem Part, SavedPlan Found, double Gain, long Spent)[parts.Count > 0 ? threads : 0];
            var share = 1.0 / (rounds.Count - round);
            void Work(int thread)
            {
                var (part, rng, own) = (parts[thread % parts.Count], new Rng(run.Options.Seed, searches + thread), allowance.Part(share));
                var annealer = new Annealer(part.Field, rng, settings, log) { ShouldStop = () => run.Whole?.IsCutShort ?? allowance.ShouldStop() };
                part.Read(best.Routes, annealer.Plan);
                var before = search(annealer, own, rng);
                results[thread] = (part, annealer.Best, annealer.Best.Value - before, (long)Math.Min(own.Spent, own.Iterations));
            }

            if (results.Length == 0)
                continue;
            Lockstep.Run(threads, Work, () => false);
            searches += threads;
            hasSpent = true;
            allowance.Spent += Math.Max(1, results.Sum(result => result.Spent) / threads);
            run.CountIterations(counts ? results.Sum(result => result.Spent) : 0);
            var winners = results.GroupBy(result => result.Part, (_, copies) => copies.MaxBy(copy => copy.Gain));
            foreach (var (part, found, _, _) in winners.Where(result => result.Gain >= 0))
                part.Write(found, best.Routes);
        }

        if (!hasSpent)
            allowance.End();
    }
}
