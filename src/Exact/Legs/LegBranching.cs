namespace PrpUmp.Exact.Legs;

/// <summary>Splits a node on the visit or the leg whose two children both fall most after a few pivots.</summary>
internal sealed class LegBranching(LegProgram program)
{
    // Near the top, this many candidates are tried; an untried visit counts this much more than a leg.
    private const int TopDepth = 3;
    private const int TopTrials = 32;
    private const double VisitWeight = 3;

    // A child's fall counts between these multiples of the room above the cutoff.
    private const double LeastFall = 1e-4;
    private const double MostFall = 1.5;

    // Strong branching: the candidates tried, and the pivots for each child.
    private const int Trials = 8;
    private const int TrialPivots = 25;

    // By visit or leg: how far the program fell when it was last tried, as the product over both children.
    private readonly Dictionary<Leg, double> history = [];

    /// <returns>The more promising child first.</returns>
    public LegNode[] Split(LegNode node, double cutoff)
    {
        var candidates = program
            .Visits.Select((visit, at) => (Leg: new Leg(at, at), Share: visit.Value))
            .Concat(program.Driven())
            .Select(each => (each.Leg, each.Share, Balance: Math.Min(each.Share, 1 - each.Share)))
            .Where(each => each.Balance > LegProgram.Whole)
            .ToList();
        var tried = candidates
            .Where(each => history.ContainsKey(each.Leg))
            .OrderByDescending(each => history[each.Leg] * each.Balance)
            .ToList();
        var untried = candidates.Except(tried).OrderByDescending(each => each.Balance * (each.Leg.A == each.Leg.B ? VisitWeight : 1));

        program.Lp.Keep();
        var floor = cutoff / program.Unit;
        var (objective, room) = (program.Lp.Objective, program.Lp.Objective - floor);
        var (best, most, isMadeFirst) = (candidates[0].Leg, -1.0, true);
        foreach (
            var (leg, _, _) in tried
                .Take(Trials / 2)
                .Concat(untried)
                .Concat(tried.Skip(Trials / 2))
                .Take(node.Depth < TopDepth ? TopTrials : Trials)
                .ToList()
        )
        {
            double Fall(double value) =>
                Math.Clamp(
                    objective - program.Lp.Try(program.Column(leg), value, value, floor, TrialPivots),
                    LeastFall * Math.Abs(room),
                    MostFall * Math.Abs(room)
                );
            var (without, with) = (Fall(0), Fall(1));
            history[leg] = (history.GetValueOrDefault(leg, without * with) + (without * with)) / 2;
            if (without * with > most)
                (best, most, isMadeFirst) = (leg, without * with, with <= without);
        }

        LegNode Child(bool isMade) => new(new Decision(best, isMade, node.Decisions), node.Bound, node.Depth + 1);
        return [Child(isMadeFirst), Child(!isMadeFirst)];
    }
}
