using PrpUmp.Documents.Tables;
using PrpUmp.Exact;
using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>
/// The volume of a plan that may use fractions of true routes. No bound from prizes can be lower, however well they have converged, so
/// a gap below it is that of the relaxation and the plan.
/// </summary>
internal static class GapParts
{
    /// <summary>Large fields need hundreds of turns before their fractional plan passes the best known one.</summary>
    private const int Turns = 400;

    /// <summary>Each turn's visits are blended into those before by this share, which evens out what the prizes still get wrong.</summary>
    private const double Blend = 0.3;

    public static TextTable Run(Instance[] instances) =>
        new(
            "Plans that use fractions of routes",
            ["field", "volume"],
            [.. instances.Select(instance => new Cell[] { instance.Name, Cell.Figure($"{Fractional(instance):0.0}") })]
        );

    private static double? Fractional(Instance instance)
    {
        var run = new SolverRun(instance, new SolveOptions { Threads = 1 }, default);
        var proof = new Proof(run, new ExactRules(instance));
        var rules = proof.Rules;
        if (rules.Flat.HasRoads || rules.Flat.DueWells.Length > 0 || rules.Flat.Sites > LabelSource.MostSites)
            return null;

        new PlanFinder(proof, searches: true).First();
        var prizes = new PrizeSearch(proof, proof.Team, [new AnnealedRoutes(rules)], double.PositiveInfinity);
        var visits = new double[rules.Flat.Sites, rules.Flat.Days];
        var most = 0.0;
        for (var turn = 0; turn < Turns; turn++)
        {
            prizes.Turn(until: double.PositiveInfinity);
            BlendIn(rules, prizes, visits, turn == 0 ? 1 : Blend);
            most = Math.Max(most, Collected(rules, visits));
        }

        return most;
    }

    private static void BlendIn(ExactRules rules, PrizeSearch prizes, double[,] visits, double share)
    {
        for (var well = 1; well < rules.Flat.Sites; well++)
        {
            for (var day = 0; day < rules.Flat.Days; day++)
                visits[well, day] *= 1 - share;
        }

        foreach (var squad in rules.Squads)
        {
            foreach (var (wells, vehicles) in prizes.Favoured(squad))
                Array.ForEach(wells, well => visits[well, squad.Day] += share * vehicles);
        }
    }

    // A route may skip any well, so each well takes as much of what passes by as its refill allows, and as early as it can.
    private static double Collected(ExactRules rules, double[,] visits)
    {
        var (flat, volume) = (rules.Flat, 0.0);
        for (var well = 1; well < flat.Sites; well++)
        {
            var taken = new double[flat.Days];
            for (var day = 0; day < flat.Days; day++)
            {
                var room = rules.IsOpen(well, day) ? 1 - taken[Math.Max(0, day - flat.Refill[well])..day].Sum() : 0;
                taken[day] = Math.Min(room, visits[well, day]);
            }

            volume += flat.Volume[well] * taken.Sum();
        }

        return volume;
    }

    /// <summary>Finds true routes, and proves nothing.</summary>
    private sealed class AnnealedRoutes(ExactRules rules) : IRouteSource
    {
        private const int Starts = 40;
        private const int LeadingRoutes = 150;
        private const int Iterations = 30;

        private readonly Pricers pricers = new(rules, threads: 1);

        public int[] Wells { get; } = [.. Enumerable.Range(1, rules.Flat.Sites - 1).Where(rules.MayReach)];

        public bool Begin(Stage stage, List<Use> used, double earningsPerMinute) => true;

        public Candidate? Admit(int[] wells, double shift) => rules.Fits(wells, shift) ? new Candidate(wells, 0) : null;

        public Answer[] Price(int thread, Request request) =>
            [.. request.Tie.Fleet.Zip(request.Pools, (squad, pool) => Price(request.Prize, request.Rng, squad.Shift, pool))];

        private Answer Price(double[] prize, Rng rng, double shift, RoutePool pool)
        {
            var leading = pool.Leading(prize).Take(LeadingRoutes).ToList();
            var starts = Enumerable
                .Range(0, Starts)
                .Select(i => i % 2 == 0 && leading.Count > 0 ? leading[rng.Next(leading.Count)].Wells : [Wells[rng.Next(Wells.Length)]]);
            var pricer = pricers.Of(0, rng.Next(int.MaxValue)).Quick;
            return new Answer(double.PositiveInfinity, pricer.Price(new PricingProblem(prize, 0, shift), starts, Iterations));
        }
    }
}
