using System.Collections.Immutable;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Search;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Master;

/// <summary>
/// The days whose vehicles are worth nothing to the root's relaxation. Their routes would only be a burden to pricing and listing, so
/// nodes may visit any wells on them, until a whole relaxation turns out to be more than the vehicles can drive.
/// </summary>
internal sealed class SpareDays(ExactRules rules, Rng rng)
{
    /// <summary>A vehicle's price counts as none up to this share of the largest volume.</summary>
    private const double NoPrice = 1e-6;

    // The annealing that drives the bare visits, with this many iterations for each. It ends once it has their volume.
    private const int IterationsPerVisit = 600;
    private const double Heat = 0.2;

    private bool isAsked;
    private bool isGivenUp;

    /// <returns>None but for the first relaxation.</returns>
    public ImmutableHashSet<int> Find(Relaxation relaxation)
    {
        if (isAsked || relaxation.End != Simplex.LpEnd.Optimal)
            return [];
        isAsked = true;
        return
        [
            .. rules
                .Squads.Zip(relaxation.FleetPrice)
                .GroupBy(each => each.First.Day, each => Math.Abs(each.Second))
                .Where(day => day.Max() <= NoPrice * rules.Flat.LargestVolume)
                .Select(day => day.Key),
        ];
    }

    public void GiveUp() => isGivenUp = true;

    public void LearnFrom(SpareDays other) => (isAsked, isGivenUp) = (other.isAsked, other.isGivenUp);

    /// <summary>The node as it is to be solved. A list has no routes for spare days, and so goes with them.</summary>
    public Node Review(Node node) =>
        isGivenUp && !node.SpareDays.IsEmpty ? node with { SpareDays = [], Routes = null, WholeValue = double.NegativeInfinity } : node;

    /// <summary>The routes of a whole relaxation, with the best that annealing makes of its bare visits in their place.</summary>
    public (int Day, int[] Wells)[] Drive((int Day, int[] Wells)[] routes, ImmutableHashSet<int> spare, Func<bool> shouldStop)
    {
        var driven = Array.FindAll(routes, route => !spare.Contains(route.Day));
        var instance = rules.Flat.Instance;
        bool IsSpare(int route) => spare.Contains(route / instance.Vehicles) && instance.ShiftOfRoute(route) > 0;
        int[] free = [.. Enumerable.Range(0, rules.Flat.Routes).Where(IsSpare)];
        if (free.Length == 0)
            return driven;

        var field = new Field(instance, [.. Enumerable.Range(0, rules.Flat.Sites)], free)
        {
            FixedVisits = [.. driven.SelectMany(route => route.Wells, (route, well) => (well, route.Day))],
        };
        var annealer = new Annealer(field, rng, SearchSettings.Default);
        var plan = annealer.Plan;
        foreach (var (day, wells) in routes.Where(route => spare.Contains(route.Day)))
        {
            if (plan.On(day).ToArray().MaxBy(route => route.Shift) is { } longest && plan.MayAdd(longest, wells[0]))
                plan.Insert(longest, longest.Count + 1, wells[0]);
        }

        plan.Commit();
        annealer.Enough = (1 - 1e-12) * annealer.Evaluator.Value;
        annealer.Begin();
        var run = new SolverRun(instance, new SolveOptions(), default);
        var allowance = new Allowance(run, IterationsPerVisit * (routes.Length - driven.Length), double.PositiveInfinity, 0, shouldStop);
        annealer.Anneal(allowance, annealer.ScheduleFor(0) with { StartHeat = Heat, SoftShare = 0 });
        return [.. driven, .. plan.Routes.Select(route => (route.Day, Wells: annealer.Best[route.Index].ToArray())).Where(route => route.Wells.Length > 0)];
    }
}
