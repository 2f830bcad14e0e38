using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>The paper's GRASP. In each round every thread does one iteration; the elite set changes only between rounds.</summary>
internal sealed class GraspSolver(GraspVariant variant, GraspSettings settings, PhaseLog? log = null) : ISolver
{
    /// <summary>The paper's stop rule, used when the caller sets no budget.</summary>
    public const int PaperIterations = 200;

    public string Name => variant.Name;

    public void Run(SolverRun run)
    {
        Rules.RefuseRequiredVisits(run.Instance, Name);
        if (run.Instance.Wells.FirstOrDefault(well => well.Fill.Count > 0) is { } filling)
            throw new InputException($"{Name} cannot plan for fill curves, and well \"{filling.Id}\" has one; use --solver search");

        var iterations = run.Options.Iterations ?? (run.HasBudget ? long.MaxValue : PaperIterations);
        var flat = new FlatInstance(run.Instance);
        var workers = new GraspWorker?[Math.Min(run.Options.Threads, iterations)];
        var elite = variant.Relinks ? new EliteSet(flat, settings.Elite) : null;
        var best = new Snapshot(flat);
        long done = 0;

        if (run.BestRoutes is { } start)
        {
            best.Keep(start, flat);
            elite?.Consider(best);
        }

        void Iterate(int thread)
        {
            if (done + thread < iterations)
                (workers[thread] ??= new GraspWorker(flat, variant, settings, run, log)).Iterate(done + thread, elite);
        }

        bool Collect()
        {
            var count = (int)Math.Min(workers.Length, iterations - done);
            for (var thread = 0; thread < count; thread++)
            {
                var result = workers[thread]!.Result;
                if (!result.HasPlan)
                    continue;
                elite?.Consider(result);
                if (result.Volume <= best.Volume)
                    continue;
                best.Keep(result.Tours, result.Volume);
                if (run.Instance.HasValueRules)
                    run.Offer(best.ToRoutes());
                else
                    run.Announce(best.Volume, best.ToRoutes);
            }

            done += count;
            run.CountIterations(count);
            return done < iterations && !run.ShouldStop;
        }

        Lockstep.Run(workers.Length, Iterate, Collect);
        if (best.HasPlan)
            run.Offer(best.ToRoutes());
    }
}
