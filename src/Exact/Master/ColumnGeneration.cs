using PrpUmp.Exact.Pricing;

namespace PrpUmp.Exact.Master;

/// <summary>Solves the master's relaxation at a node: known routes first, then quick pricing, and exact pricing for the bound.</summary>
internal sealed class ColumnGeneration(Proof proof, MasterLp master)
{
    private const int ColumnsPerSquad = 4;
    private const int MostPooled = 6000;

    // Quick pricing anneals from this many of a squad's routes, first briefly and then thoroughly.
    private const int Starts = 6;
    private const int BriefIterations = 12;
    private const int ThoroughIterations = 300;

    // What a route must gain to count: a share of the room under the cutoff, and at least a share of the largest volume.
    private const double RoomShare = 0.98;
    private const double LeastGainShare = 1e-11;

    /// <summary>Up to here exact pricing is quicker than a thorough heuristic.</summary>
    private const int SitesPricedAtOnce = 20;

    private readonly List<int[]> pool = [];
    private readonly HashSet<int[]> pooled = new(SameWells.Comparer);
    private readonly Queue<int[]>[] cycles = Array.ConvertAll(proof.Rules.Squads, _ => new Queue<int[]>());

    /// <summary>The effort of pricing one squad exactly.</summary>
    public long MostLabels { get; set; }

    public void Remember(IEnumerable<int[]> routes)
    {
        pool.AddRange(routes.Where(pooled.Add));
        if (pool.Count <= MostPooled)
            return;
        pooled.ExceptWith(pool.Take(MostPooled / 4));
        pool.RemoveRange(0, MostPooled / 4);
    }

    /// <returns>The node with its bound tightened, and its last relaxation unless the bound cuts it off or the work was stopped.</returns>
    public (Node Node, Relaxation? Relaxation) Solve(Node node, bool needsBound, Func<bool> shouldStop)
    {
        while (!shouldStop())
        {
            master.Tidy();
            if (master.Solve(node) is not { } relaxation)
                break;

            // If the node is about to be cut off, routes need only be shown not to lift it back over the cutoff.
            var margin = Math.Max(
                LeastGainShare * proof.Flat.LargestVolume,
                RoomShare * (proof.Cutoff - relaxation.Value) / proof.Rules.WorkingRoutes
            );
            var problems = relaxation
                .FleetPrice.Zip(
                    proof.Rules.Squads,
                    (price, squad) =>
                        new PricingProblem(relaxation.Prices.Prize[squad.Day], price + margin, squad.Shift)
                        {
                            ClosedLegs = node.ClosedLegs.GetValueOrDefault(squad.Day),
                        }
                )
                .ToArray();
            if (Add(Array.ConvertAll(problems, FromPool), problems))
                continue;

            var starts = relaxation.Used.ToLookup(used => used.Route.Squad, used => used.Route.Wells);
            bool PriceQuickly(int iterations) =>
                Add(
                    proof.Pricers.ForEachSquad(
                        (pricer, squad) => pricer.Quick.Price(problems[squad], starts[squad].Take(Starts), iterations)
                    ),
                    problems
                );
            if (PriceQuickly(Math.Min(BriefIterations, proof.Flat.Sites)))
                continue;

            // A node that stays above the cutoff will be split whatever exact pricing says, so it may keep its parent's bound.
            if (!needsBound && relaxation.Value > proof.Cutoff)
                return (node, relaxation);
            if (proof.Flat.Sites > SitesPricedAtOnce && PriceQuickly(ThoroughIterations))
                continue;

            var priced = proof.Pricers.ForEachSquad(
                (pricer, squad) => pricer.Exact.Price(problems[squad], MostLabels, shouldStop, ColumnsPerSquad, cycles[squad])
            );
            node = node with { Bound = Math.Min(node.Bound, proof.Lagrangian(relaxation.Prices, priced)) };
            if (node.Bound <= proof.Cutoff)
                break;
            if (Add(Array.ConvertAll(priced, squad => squad.Routes), problems) || shouldStop())
                continue;
            if (relaxation.FallsShort && master.RaisePenalty())
                continue;
            return (node, relaxation);
        }

        return (node, null);
    }

    private List<int[]> FromPool(PricingProblem problem) =>
        pool.FindAll(route =>
            problem.Earns(route) > problem.Floor && problem.Allows(route, proof.Flat) && proof.Rules.Holds(problem.Shift, route)
        );

    private bool Add(List<int[]>[] routesBySquad, PricingProblem[] problems)
    {
        var added = false;
        foreach (var (squad, routes) in routesBySquad.Index())
        {
            foreach (var route in routes.OrderByDescending(problems[squad].Earns).Distinct(SameWells.Comparer).Take(ColumnsPerSquad))
                added |= master.Add(new SquadRoute(squad, proof.Rules.Squads[squad].Day, route));
            Remember(routes);
        }

        return added;
    }
}
