using System.Collections.Immutable;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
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

    // The annealing that drives the bare visits, in steps with this many iterations for each. It ends once it has their volume.
    private const int Steps = 100;
    private const int IterationsPerVisit = 6;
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
        var flat = new FlatInstance(rules.Flat.Instance, Rest(driven, spare));
        var annealer = new Annealer(flat, rng, SearchSettings.Default);
        foreach (var day in routes.Where(route => spare.Contains(route.Day)).GroupBy(route => route.Day, route => route.Wells[0]))
            annealer.Plan.Assign(annealer.Plan.On(day.Key).ToArray().MaxBy(tour => tour.Shift)!, [.. day]);

        annealer.Begin(new SearchBudget(new SolverRun(flat.Instance, new SolveOptions { Iterations = long.MaxValue }, default), flat));
        var wanted = routes.Except(driven).Sum(route => flat.Volume[route.Wells[0]]);
        for (var step = 0; step < Steps && annealer.Best.Volume < wanted && !shouldStop(); step++)
            annealer.Run(IterationsPerVisit * (routes.Length - driven.Length), Heat, (double)step / Steps);
        var found = annealer.Best.HasPlan ? annealer.Best.Tours : [];
        return [.. driven, .. found.Where(tour => tour.Count > 0).Select(tour => (tour.Day, tour.Wells.ToArray()))];
    }

    /// <summary>What is left to plan on the spare days, once the others have their routes.</summary>
    private Piece Rest((int Day, int[] Wells)[] driven, ImmutableHashSet<int> spare)
    {
        var (flat, whole) = (rules.Flat, Piece.Whole(rules.Flat.Instance));
        var visits = driven
            .SelectMany(route => route.Wells, (route, well) => (Well: well, route.Day))
            .ToLookup(each => each.Well, each => each.Day);
        bool IsReady(int well, int day) =>
            well > 0
            && spare.Contains(day)
            && rules.IsOpen(well, day)
            && !visits[well].Any(other => rules.IsStillEmpty(well, Math.Abs(day - other)));
        return whole with
        {
            Shifts = [.. whole.Shifts.Select((shift, route) => spare.Contains(route / flat.Vehicles) ? shift : 0)],
            Open = [.. Enumerable.Range(0, flat.Days * flat.Sites).Select(cell => IsReady(cell % flat.Sites, cell / flat.Sites))],
            DueDays = [.. whole.DueDays.Select((due, well) => visits[well].Any(day => day <= due) ? Heuristics.Plans.Rules.NotDue : due)],
        };
    }
}
