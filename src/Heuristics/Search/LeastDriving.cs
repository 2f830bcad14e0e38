using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// The last stage. Among plans of equal value it prefers fewer minutes, by annealing with a price on them that no visit can notice.
/// </summary>
internal static class LeastDriving
{
    /// <summary>Of the budget, where shifts are full.</summary>
    private const double LeastDrivingShare = 0.005;

    /// <summary>What a mean visit's minutes cost here, as a share of its worth.</summary>
    private const double Trifle = 1e-7;

    // Its iterations: at least, more for each pair of visits, and at most, which takes under a second.
    private const double FewestIterations = 1000;
    private const double IterationsPerPair = 8;
    private const double MostIterations = 120_000;

    /// <summary>With more time than this left, the iterations alone set the pace, so that a run repeats.</summary>
    private const double AmpleSeconds = 3;

    /// <summary>
    /// The share of the budget that it is worth. Full shifts leave little to save, and a cost on minutes has seen to it already.
    /// </summary>
    public static double ShareFor(SolverRun run, Incumbent best)
    {
        var instance = run.Instance;
        if (run.SeeksVolumeAlone || instance.Economics.PerMinute > 0)
            return 0;
        var (used, offered) = (best.Routes.Sum(route => Checker.RouteMinutes(instance, route)), instance.ShiftRows().Sum(row => row.Sum()));
        return used < (1 - Tuning.DrivingShare) * offered ? Tuning.DrivingShare : LeastDrivingShare;
    }

    public static Allowance AllowanceFor(SolverRun run, Incumbent best, Budget budget)
    {
        var worthwhile = Math.Min(MostIterations, FewestIterations + (IterationsPerPair * best.Visits * best.Visits));
        var afforded = run.IsSettled ? worthwhile : FewestIterations + (budget.Reserve * run.Iterations);
        var isPressed = run.Options.Iterations is null && budget.SecondsLeft < AmpleSeconds;
        return budget.Allow(Math.Min(worthwhile, afforded), isPressed ? run.Seconds + budget.SecondsLeft : double.PositiveInfinity);
    }

    /// <returns>The value of the plan as it came, with that price.</returns>
    public static double Run(Annealer annealer, Allowance allowance)
    {
        var (plan, evaluator) = (annealer.Plan, annealer.Evaluator);
        evaluator.Rescale();
        evaluator.PerMinute = Trifle * evaluator.Visit.WorthOfMinute;
        var before = evaluator.Value;

        // Temperatures are in the driving of a mean visit.
        var service = plan.Routes.Sum(route => route.Wells.ToArray().Sum(well => (double)plan.Field.Service[well]));
        var driving = Math.Max(plan.Minutes - service, Solutions.Route.Rounding * evaluator.Visit.Minutes) / Math.Max(1, plan.Visits);
        annealer.Best.Save(plan, before);
        var (usual, scale) = (annealer.ScheduleFor(allowance.Expected), Tuning.DrivingHeat * evaluator.PerMinute * driving / evaluator.Visit.Worth);
        annealer.Anneal(allowance, new Schedule(scale * usual.StartHeat, scale * usual.EndHeat, SoftShare: 0));
        return before;
    }
}
