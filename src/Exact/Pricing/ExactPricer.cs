using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Walks;

namespace PrpUmp.Exact.Pricing;

/// <summary>Bounds the best route of a <see cref="PricingProblem"/> by the best walk that a memory allows, in exact time.</summary>
internal sealed class ExactPricer(ExactRules rules)
{
    /// <summary>What the guiding walks are charged for a minute, as a share of what a route at the floor earns for one.</summary>
    private const double GuideRateShare = 0.7;

    /// <summary>The most wells that they remember at one well.</summary>
    private const int GuideMemory = 7;

    // With this many tolls, passes in turning directions charge these shares of them, each bounded by the one before.
    private const int ManyTolls = 8;
    private static readonly double[] TollShares = [0.25, 0.6, 1];

    private readonly Labelling labelling = new();
    private readonly Listing listing = new();
    private readonly BestWalks walks = new();

    public long LabelsMade => labelling.LabelsMade + listing.LabelsMade;

    /// <returns>Null if the field allows no walks.</returns>
    public static WalkGraph? Guide(WalkField field, WalkMemory memory) => field.IsUsable ? new WalkGraph(field, memory, GuideMemory) : null;

    /// <param name="guide">A graph of walks with no more memory than that, if the field allows one. It tells hopeless labels early.</param>
    /// <param name="isHasty">Whether to look only at the likeliest walks, which is much quicker and gives a weaker bound.</param>
    public Priced Price(PricingProblem problem, WalkMemory allowed, WalkGraph? guide, bool isHasty, Func<bool> shouldStop)
    {
        var graph = new PricingGraph(rules, problem);
        var (bound, _, _, isCutShort) = Passes(graph, problem, allowed, guide, isHasty ? PassAim.Haste : PassAim.Best, shouldStop);
        var found = double.IsFinite(bound) && bound > problem.Floor ? labelling.Found.Select(each => graph.Sites(each.Nodes)) : [];
        bool Improves(int[] walk) => problem.Earns(walk) > problem.Floor && problem.Allows(walk, rules.Flat);
        return new Priced(
            bound,
            [.. found.Where(walk => Improves(walk) && rules.Fits(walk, problem.Shift) && allowed.Allows(walk))],
            isCutShort
        );
    }

    /// <summary>One route for each set of wells that earns more than the floor, if every toll is remembered everywhere.</summary>
    /// <returns>Null if they are too many.</returns>
    public int[][]? List(PricingProblem problem, WalkMemory allowed, WalkGraph? guide, int mostLabels, Func<bool> shouldStop)
    {
        var graph = new PricingGraph(rules, problem, seeksAll: true);
        var (bound, rest, forwards, _) = Passes(graph, problem, allowed, guide, PassAim.Bounds, shouldStop);
        if (bound <= problem.Floor)
            return [];

        // A route that misses its shift by a hair may stand for one that does not.
        var routes = rest is null ? null : listing.Routes(graph, forwards, problem.Floor, rest, mostLabels, shouldStop);
        return routes is not null && Array.TrueForAll(routes, route => rules.Fits(route, problem.Shift)) ? routes : null;
    }

    private static double FromDepot(PricingGraph graph, Completion rest, bool forwards)
    {
        var bound = double.NegativeInfinity;
        for (var node = 1; node < graph.Nodes; node++)
        {
            if (graph.Shift - graph.Legs(0, forwards)[node] is >= 0 and var left)
                bound = Math.Max(bound, rest[node, left]);
        }

        return bound;
    }

    /// <returns>A bound that is at least the floor; and if every pass was complete and aimed for bounds, what bounds the rest in the next direction.</returns>
    private (double Bound, Completion? Next, bool Forwards, bool IsCutShort) Passes(
        PricingGraph graph,
        PricingProblem problem,
        WalkMemory allowed,
        WalkGraph? guide,
        PassAim aim,
        Func<bool> shouldStop
    )
    {
        var forwards = guide is null;
        var rate = GuideRateShare * Math.Max(0, problem.Floor) / graph.Shift;
        var rest =
            guide is null ? Completion.First(graph, shouldStop)
            : walks.Fill(guide, problem.Prize, new Rates(rate, rate), shouldStop)
                ? Completion.From(graph, walks)
            : null;
        if (rest is null)
            return (double.PositiveInfinity, null, forwards, true);

        var bound = Math.Max(problem.Floor, FromDepot(graph, rest, forwards));
        var (memory, end) = (new NgMemory(graph, allowed), PassEnd.Complete);
        foreach (var share in aim == PassAim.Haste || graph.TollPrice.Length < ManyTolls ? [1] : TollShares)
        {
            if (rest is null || bound <= problem.Floor)
                break;

            // A walk that circles for free ends its pass, and the next forbids its cycle.
            var tolls = (ulong)((UInt128.One << (int)(share * graph.TollPrice.Length)) - 1);
            var pass = new Pass(graph, memory, forwards, problem.Floor, rest, tolls, share < 1 ? PassAim.Bounds : aim);
            do end = labelling.Run(pass, shouldStop);
            while (end == PassEnd.Runaway && memory.ForbidCycles(labelling.Found[0].Nodes));

            (rest, forwards) = (end == PassEnd.Complete && pass.Aim == PassAim.Bounds ? labelling.Behind : null, !forwards);
            if (end == PassEnd.Complete && aim != PassAim.Haste)
                bound = Math.Min(bound, labelling.Found is [var best, ..] ? best.Earned : problem.Floor);
        }

        return (bound, rest, forwards, end != PassEnd.Complete);
    }
}
