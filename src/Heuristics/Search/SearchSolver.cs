using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Moves;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>Our own heuristic: simulated annealing over all days together. See docs/search.md.</summary>
internal sealed class SearchSolver(SearchSettings? settings = null, PhaseLog? log = null) : ISolver
{
    public string Name => "search";

    /// <summary>
    /// A process's first search loses a fifth of a second to the JIT, unless this has run, as it can while the input is read.
    /// </summary>
    public static void Compile() => Jit.Compile(typeof(Solution), typeof(Recreate), typeof(SearchSolver), typeof(Crossover));

    public void Run(SolverRun run)
    {
        // On a large matrix, finding which wells can be reached would take too much of a short run.
        var instance = run.Instance;
        var isLargeMatrix = instance.Travel is MatrixTravel && instance.Wells.Count > Tuning.UsualSites;
        if ((!isLargeMatrix || instance.HasDueWells || instance.HasPins) && Conflict.Find(instance) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        var budget = new Budget(run);
        var best = new Incumbent(run);
        var rounds = new Rounds(run, best, settings ?? SearchSettings.Default, log);
        var repetition = new Repetition(run, best, this);
        foreach (var epoch in budget.Epochs())
        {
            repetition.Try(epoch);
            do rounds.Improve(epoch);
            while (!epoch.IsOver && !run.IsSettled);

            budget.Reserve = LeastDriving.ShareFor(run, best);
            if (run.IsSettled || budget.IsCutShort)
                break;
        }

        if (!best.IsValid)
            run.LateWells = best.LateWells();
        else if (budget.Reserve > 0 && !budget.IsCutShort)
            rounds.Shorten(LeastDriving.AllowanceFor(run, best, budget));
    }
}
