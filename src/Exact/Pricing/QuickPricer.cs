using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Search;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// Finds good routes for a <see cref="PricingProblem"/> with the annealer of <c>search</c>, on one day with one vehicle.
/// Proves nothing.
/// </summary>
internal sealed class QuickPricer
{
    /// <summary>In mean prizes of a route's visits.</summary>
    private const double Heat = 0.2;

    private readonly ExactRules rules;
    private readonly Lazy<Annealer> lazyAnnealer;

    public QuickPricer(ExactRules rules, Rng rng)
    {
        this.rules = rules;
        var instance = rules.Flat.Instance;
        var wells = instance.Wells.Select(well => new Well(well.Id, well.Volume, well.Service, 0) { Position = well.Position });
        Field Day() => new(instance.With([[instance.Shift]], wells, allowIdle: true), [.. Enumerable.Range(0, rules.Flat.Sites)], [0]);
        lazyAnnealer = new(() => new Annealer(Day(), rng, SearchSettings.Default));
    }

    /// <summary>The best route found from each start, if it beats the floor.</summary>
    public List<int[]> Price(PricingProblem problem, IEnumerable<int[]> starts, int iterations, double heat = Heat)
    {
        var annealer = lazyAnnealer.Value;
        var plan = annealer.Plan;
        for (var well = 1; well < plan.Field.Sites; well++)
            plan.Field.Steps.SetFirst(well, Math.Max(0, problem.Prize[well]));

        var routes = new List<int[]>();
        plan.Routes[0].Shift = problem.Shift;
        foreach (var start in starts)
        {
            plan.Clear();
            plan.Replace(plan.Routes[0], 1, 0, start);
            annealer.Begin();
            annealer.RuinAndRecreate(iterations, heat * annealer.Evaluator.Visit.Worth);
            var found = annealer.Best[0].ToArray();
            var lean = Array.FindAll(found, well => problem.Prize[well] > 0);
            var route = rules.Fits(lean, problem.Shift) ? lean : found;
            if (route.Length > 0 && problem.Earns(route) > problem.Floor && problem.Allows(route, rules.Flat))
                routes.Add(route);
        }

        return routes;
    }
}
