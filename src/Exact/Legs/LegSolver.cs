using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Simplex;
using PrpUmp.Exact.Trees;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Legs;

/// <summary>Solves the nodes of a single route's tree by cuts, and branches on a visit or a leg.</summary>
internal sealed class LegSolver : INodeSolver<LegNode>
{
    /// <summary>The program goes this far under the cutoff for each node, which covers its own errors.</summary>
    private const double CutoffMargin = 1e-5;

    private const int MostPivots = 20_000;

    // Cutting goes on while this many rounds close this share of the room above the cutoff; at the root, and below it.
    private const int RootPatience = 12;
    private const double RootShare = 0.002;
    private const int Patience = 2;
    private const double Share = 0.05;

    // The root prices all legs every few rounds, and after some more hands in its bound before it goes on.
    private const int RoundsPerPricing = 5;
    private const int RoundsPerLook = 15;

    private const double LeastDroppedShare = 0.05;

    /// <summary>The share of the work that goes into turning fractional routes into real ones, and the annealing of each.</summary>
    private const double RoundingShare = 0.2;
    private const int RoundingIterations = 150;
    private const double RoundingHeat = 0.08;
    private const double RoundingNoise = 0.3;

    private readonly ExactRules rules;
    private readonly LegField field;
    private readonly LegProgram program;
    private readonly LegBranching branching;
    private readonly Rng rng;
    private readonly QuickPricer annealer;

    private long pivotWork;
    private long roundingWork;

    public LegSolver(ExactRules rules, LegField field, Rng rng)
    {
        this.rules = rules;
        this.field = field;
        this.rng = rng;
        program = new LegProgram(field);
        branching = new LegBranching(program);
        annealer = new QuickPricer(rules, rng);

        // The routes that are no cycle of three nodes or more: the best visit to a single well, and staying at home.
        var singles = field.Site.Skip(field.Depots).Where(well => rules.Fits([well], Squad.Shift));
        Plans.AddRange(
            singles
                .OrderByDescending(well => (rules.Flat.DueDay[well] >= 0, rules.Flat.Volume[well]))
                .Take(1)
                .Select(well => AsPlan([well]))
        );
        Plans.Add(AsPlan([]));
    }

    public int Width => 1;

    public long Work => pivotWork + roundingWork;

    public List<(int Day, int[] Wells)[]> Plans { get; } = [];

    private Squad Squad => rules.Squads[0];

    private LinearProgram Lp => program.Lp;

    public void LearnFrom(INodeSolver<LegNode> other) => program.LearnFrom(((LegSolver)other).program);

    public Outcome<LegNode> Solve(LegNode node, double cutoff, Team team, Func<bool> shouldStop)
    {
        var pivots = Lp.Pivots;
        var outcome = Settle(node, cutoff, shouldStop);
        pivotWork += (Lp.Pivots - pivots + 10) * Lp.Rows.Count / 5;
        return outcome;
    }

    private Outcome<LegNode> Settle(LegNode node, double cutoff, Func<bool> shouldStop)
    {
        program.Restrict(node.Decisions);
        var values = new List<double>();
        for (var round = 1; ; round++)
        {
            var end = Lp.Solve((cutoff / program.Unit) - (CutoffMargin * field.Nodes), MostPivots, shouldStop);
            values.Add(Lp.Objective * program.Unit);
            var mustPrice = node.Depth == 0 && round % RoundsPerPricing == 0;
            if (end == LpEnd.Optimal && !mustPrice && !HasTailedOff(values, node, cutoff) && AddCuts(cutoff))
                continue;

            List<Leg> wanted = [], hopeless = [];
            node = node with { Bound = Math.Min(node.Bound, program.Bound(cutoff, wanted, node.Depth == 0 ? hopeless : null)) };
            if (node.Bound <= cutoff)
                return new([]);
            if (shouldStop())
                return new([node]);

            wanted.ForEach(leg => program.Column(leg));
            if (wanted.Count > 0)
                values.Clear();
            else if (hopeless.Count > LeastDroppedShare * program.PossibleLegs)
                program.Drop(hopeless);
            if (node.Depth == 0 && round >= RoundsPerLook && mustPrice && end == LpEnd.Optimal && !HasTailedOff(values, node, cutoff))
            {
                RoundOff(cutoff);
                return new([node]);
            }

            if (wanted.Count > 0 || (mustPrice && end == LpEnd.Optimal && !HasTailedOff(values, node, cutoff)))
                continue;
            if (end != LpEnd.Optimal)
                return new([], node.Bound);
            if (Conclude(node, cutoff) is { } outcome)
                return outcome;
        }
    }

    private static bool HasTailedOff(List<double> values, LegNode node, double cutoff)
    {
        var (rounds, share) = node.Depth == 0 ? (RootPatience, RootShare) : (Patience, Share);
        return values.Count > rounds && values[^(rounds + 1)] - values[^1] < share * (values[^1] - cutoff);
    }

    private bool AddCuts(double cutoff)
    {
        pivotWork += field.Nodes * field.Nodes / 50;
        return program.AddCuts(cutoff);
    }

    /// <returns>Null if it has added a cut, and the program must be solved again.</returns>
    private Outcome<LegNode>? Conclude(LegNode node, double cutoff)
    {
        var driven = program.Driven();
        if (driven.Exists(each => 1 - each.Share > LegProgram.Whole))
        {
            if (node.Depth == 0 || roundingWork < RoundingShare * pivotWork)
                RoundOff(cutoff);
            return new(branching.Split(node, cutoff));
        }

        if (AddCuts(cutoff))
            return null;

        // A whole cycle is cut off once it has been offered, whether or not it fits by the checker's arithmetic.
        var route = Follow(driven);
        Plans.AddRange(new[] { route, [.. Enumerable.Reverse(route)] }.Select(AsPlan));
        return program.Add(Cut.NotAll([.. driven.Select(each => each.Leg)])) ? new([node]) : new([], node.Bound);
    }

    /// <summary>Follows the most driven legs from the depot, and where they end goes on to the nearest well that is mostly visited.</summary>
    private int[] Follow(List<(Leg Leg, double Share)> driven, double noise = 0)
    {
        var exits = driven
            .SelectMany(each => new[] { (From: each.Leg.A, To: each.Leg.B, each.Share), (From: each.Leg.B, To: each.Leg.A, each.Share) })
            .ToLookup(exit => exit.From);
        var open = Enumerable
            .Range(field.Depots, field.Nodes - field.Depots)
            .Where(node => program.Visits[node].Value > 0.5 - (noise * rng.NextDouble()))
            .ToList();
        var route = new List<int>();
        for (var last = 0; open.Count > 0; route.Add(field.Site[last]))
        {
            var from = last;
            last = exits[from]
                .Where(exit => open.Contains(exit.To))
                .OrderByDescending(exit => exit.Share + (noise * rng.NextDouble()))
                .Select(exit => exit.To)
                .FirstOrDefault();
            if (last == 0)
                last = open.MinBy(node => field.Minutes(Leg.Between(from, node)));
            open.Remove(last);
        }

        return [.. route];
    }

    private void RoundOff(double cutoff)
    {
        var problem = new PricingProblem(rules.Flat.Volume, cutoff, Squad.Shift);
        Plans.AddRange(annealer.Price(problem, [Follow(program.Driven(), RoundingNoise)], RoundingIterations, RoundingHeat).Select(AsPlan));
        roundingWork += RoundingIterations * field.Nodes / 8;
    }

    private (int Day, int[] Wells)[] AsPlan(int[] route) => [(Squad.Day, route)];
}
