using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// Finds good routes for a <see cref="PricingProblem"/> with the annealer of <c>search</c>, on one day with one vehicle.
/// Proves nothing.
/// </summary>
internal sealed class QuickPricer
{
    /// <summary>Held half-way down the schedule, this is about a fifth of a typical prize.</summary>
    private const double Heat = 4;

    private readonly ExactRules rules;
    private readonly FlatInstance day;
    private readonly Annealer annealer;
    private readonly SearchBudget budget;

    public QuickPricer(ExactRules rules, Rng rng)
    {
        this.rules = rules;
        var flat = rules.Flat;
        day = new FlatInstance(flat.Instance, Piece.OneRoute(flat.Instance));
        annealer = new Annealer(day, rng, SearchSettings.Default);
        budget = new SearchBudget(new SolverRun(flat.Instance, new SolveOptions { Iterations = long.MaxValue }, default), day);
    }

    /// <summary>The best route found from each start, if it beats the floor.</summary>
    public List<int[]> Price(PricingProblem problem, IEnumerable<int[]> starts, int iterations, double heat = Heat)
    {
        for (var well = 1; well < day.Sites; well++)
            day.Volume[well] = Math.Max(0, problem.Prize[well]);
        annealer.NoteVolumes();

        var routes = new List<int[]>();
        var tour = annealer.Plan.Tours[0];
        tour.Shift = Heuristics.Plans.Rules.Limit(problem.Shift);
        foreach (var start in starts)
        {
            annealer.Plan.Clear();
            annealer.Plan.Assign(tour, start);
            annealer.Begin(budget);
            annealer.Run(iterations, heat, progress: 0.5);
            if (!annealer.Best.HasPlan)
                continue;

            var found = annealer.Best.Tours[0].Wells.ToArray();
            var lean = Array.FindAll(found, well => problem.Prize[well] > 0);
            var route = rules.Fits(lean, problem.Shift) ? lean : found;
            if (route.Length > 0 && problem.Earns(route) > problem.Floor && problem.Allows(route, day))
                routes.Add(route);
        }

        return routes;
    }
}
