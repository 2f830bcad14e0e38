using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Simplex;
using PrpUmp.Exact.Trees;

namespace PrpUmp.Exact.Master;

/// <summary>Works on a node: it adds columns until none would gain, then cuts, and then lists the routes that are left or branches.</summary>
/// <param name="plans">Receives the plans that it finds.</param>
internal sealed class ColumnGeneration(
    Proof proof,
    MasterLp master,
    IColumnSource source,
    Cutting cutting,
    SpareDays spareDays,
    List<(int Day, int[] Wells)[]> plans
)
{
    /// <summary>The share of the room above the cutoff that routes may still gain when a node's columns are taken as enough.</summary>
    private const double ConvergedShare = 0.03;

    /// <summary>A bound that is within this share of that room of the master's value is near enough to branch.</summary>
    private const double CloseShare = 0.3;

    // What a route must gain to count at a node that is about to be cut off: a share of the room, and at least one of the largest volume.
    private const double RoomShare = 0.98;
    private const double LeastGainShare = 1e-14;

    /// <summary>The master stops this many largest volumes under the cutoff, and goes this much further each time that proves too little.</summary>
    private const double FirstDepth = 2;
    private const double DepthGrowth = 8;
    private const double MostDepth = 1e7;

    // Cutting goes on while a round closes this share of the room; at the root, and below it.
    private const double RootCutShare = 0.02;
    private const double CutShare = 0.08;

    private const int RoundsBetweenTidyings = 8;

    private readonly ExactRules rules = proof.Rules;
    private readonly Branching branching = new(proof.Flat, master);

    public long Work => master.Work + source.Work;

    /// <inheritdoc cref="INodeSolver{TNode}.Solve"/>
    public Outcome<Node> Solve(Node node, double cutoff, Team team, Func<bool> shouldStop)
    {
        master.Restrict(node);
        var (depth, beforeCuts, isTight, isRestarted) = (FirstDepth, double.PositiveInfinity, false, false);
        for (var round = 1; !shouldStop(); round++)
        {
            var relaxation = master.Solve(cutoff - (depth * rules.Flat.LargestVolume), shouldStop);
            if (round % RoundsBetweenTidyings == 0)
                master.Tidy();
            var question = new Question(node, Problems(node, relaxation, cutoff), team, shouldStop);
            if (source.AddQuickly(question, relaxation))
                continue;

            if (node.IsRoot && spareDays.Find(relaxation) is { IsEmpty: false } days)
            {
                master.Restrict(node = node with { SpareDays = days });
                continue;
            }

            // The root gets a first bound before any cut makes pricing harder.
            if (!isTight && relaxation.End == LpEnd.Optimal && relaxation.Value > cutoff && double.IsFinite(node.Bound))
            {
                isTight = beforeCuts - relaxation.Value <= (node.Depth == 0 ? RootCutShare : CutShare) * (relaxation.Value - cutoff);
                beforeCuts = relaxation.Value;
                if (!isTight && (cutting.Add(relaxation, node, cutoff) | source.ForbidCycles(relaxation)))
                    continue;
            }

            var (earnings, isAdded, isCutShort) = Price(question, relaxation.Prices);
            var bound = relaxation.Prices.Bound(earnings);
            var isFirstBound = double.IsInfinity(node.Bound);
            node = node with { Bound = Math.Min(node.Bound, bound) };
            if (node.Bound <= cutoff)
                return new([]);
            if (isFirstBound)
                return new([node]);

            // The root may take long.
            if (node.IsRoot)
                proof.Bound(node.Bound);

            // Where the bound is close to the value and that is above the cutoff, further columns would change little.
            var isClose = relaxation.Value > cutoff && node.Bound - relaxation.Value < CloseShare * (relaxation.Value - cutoff);
            if (shouldStop() || (isAdded && !isClose))
                continue;
            if (!isClose && isCutShort && question.MostTolls > 0)
            {
                cutting.Shed(question.MostTolls);
                isTight = true;
                continue;
            }

            if (relaxation.End != LpEnd.Optimal)
            {
                if ((depth *= DepthGrowth) <= MostDepth)
                    continue;

                // The prices should have shown the cutoff long ago, so rounding has spoilt the basis.
                if (isRestarted)
                    return new([], node.Bound);
                master.Restart();
                (depth, isRestarted) = (FirstDepth, true);
                continue;
            }

            // A route that falls short of its squad's best by the whole gap is in no plan that beats the cutoff.
            var gap = bound - cutoff;
            if (source.List(question.Within(gap, earnings), gap) is { } routes)
            {
                if (node.Routes is null)
                    return new([node with { Routes = routes, Depth = 0 }]);
                node = node with { Routes = routes };
            }

            if (isAdded)
                relaxation = master.Solve(cutoff - (depth * rules.Flat.LargestVolume), shouldStop);
            if (relaxation.End == LpEnd.Optimal && Split(node, relaxation, cutoff, isAdded, shouldStop) is { } outcome)
                return outcome;
        }

        return new([node]);
    }

    // Once every leg is driven wholly or not at all, a route can be shared only between the squads of its day.
    private static (int Day, int[] Wells)[] WholeRoutes(Relaxation relaxation) =>
        [
            .. relaxation
                .Used.GroupBy(used => (used.Route.Day, First: used.Route.Wells[0]))
                .Where(same => same.Sum(used => used.Share) > 0.5)
                .Select(same => (same.Key.Day, same.MaxBy(used => used.Share).Route.Wells)),
        ];

    /// <returns>By squad, what no vehicle earns more than; whether any column was added; and whether pricing gave up on a squad.</returns>
    private (double[] Earnings, bool IsAdded, bool IsCutShort) Price(Question question, Prices prices)
    {
        var before = source.Work;
        var (priced, isAdded) = source.Price(question);
        cutting.NotePricing(question.MostTolls, (source.Work - before) / Math.Max(1, priced.Length));
        var bounds = Array.ConvertAll(rules.Squads, _ => double.PositiveInfinity);
        foreach (var (asked, own) in question.Asked.Zip(priced))
            bounds[asked.Squad] = own.Bound;
        return (prices.Earnings(bounds, proof.Knapsacks), isAdded, Array.Exists(priced, own => own.IsCutShort));
    }

    private Asked[] Problems(Node node, Relaxation relaxation, double cutoff)
    {
        var room = cutoff - relaxation.Value;
        var margin = Math.Max(
            LeastGainShare * rules.Flat.LargestVolume,
            (room > 0 ? RoomShare : -ConvergedShare) * room / rules.WorkingRoutes
        );
        return
        [
            .. from each in rules.Squads.Index()
            let squad = each.Item
            where !node.SpareDays.Contains(squad.Day)
            select new Asked(
                each.Index,
                new PricingProblem(relaxation.Prices.Prize[squad.Day], relaxation.FleetPrice[each.Index] + margin, squad.Shift)
                {
                    ClosedLegs = node.ClosedLegs.GetValueOrDefault(squad.Day),
                    Tolls = relaxation.Prices.Tolls[squad.Day],
                }
            ),
        ];
    }

    /// <returns>Null if the master has changed, and must be solved again.</returns>
    private Outcome<Node>? Split(Node node, Relaxation relaxation, double cutoff, bool hasNewColumns, Func<bool> shouldStop)
    {
        var children = branching.Split(node, relaxation, cutoff);
        master.Tidy();
        var hadCycles = source.ForbidCycles(relaxation);
        if (children.Length > 0)
            return new(Array.ConvertAll(children, child => child with { IsRoot = false, Depth = node.Depth + 1 }));
        if (hadCycles || hasNewColumns)
            return null;

        // With the plan's volume as the cutoff, a second look can rule the node out.
        plans.Add(node.SpareDays.IsEmpty ? WholeRoutes(relaxation) : spareDays.Drive(WholeRoutes(relaxation), node.SpareDays, shouldStop));
        if (relaxation.Value > cutoff && node.WholeValue < relaxation.Value)
            return new([node with { WholeValue = relaxation.Value }]);
        if (node.SpareDays.IsEmpty)
            return new([], node.Bound);

        // The spare days could not take their visits.
        spareDays.GiveUp();
        return new([node]);
    }
}
