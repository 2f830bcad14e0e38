using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Legs;
using PrpUmp.Exact.Master;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Trees;
using PrpUmp.Exact.Walks;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact;

/// <summary>
/// Which bounding methods a field gets, in what order, and for how long. Nothing here can make a bound wrong, only weak.
/// A share is one of the time that is left, so without a time limit each method runs until it is done.
/// </summary>
internal sealed class Schedule(Proof proof, PlanFinder plans)
{
    /// <summary>With more refill windows than this, a tree over routes gains less than a better plan does in the same time.</summary>
    private const int MostWindowsInTime = 500;

    // The share for the prizes; and for as long as a turn closes that much of the gap, a larger one.
    private const double PrizeShare = 0.5;
    private const double LongPrizeShare = 0.75;
    private const double WorthwhileTurn = 0.02;

    // Before a tree, the prizes only give an early bound and the first columns: in this many turns, and more while each closes this much.
    private const int TurnsBeforeTree = 5;
    private const double WorthwhileBeforeTree = 0.1;
    private const int FirstColumnsPerSquad = 60;

    /// <summary>A better plan shrinks a tree, so after each of its turns the search gets this share of the time that the turn took.</summary>
    private const double SearchBetweenTurns = 0.25;

    /// <summary>A hard root must not keep the search waiting to the end.</summary>
    private const double FirstTurnShare = 0.4;

    private readonly SolverRun run = proof.Run;
    private readonly ExactRules rules = proof.Rules;

    /// <param name="plannedEnd">The run's seconds by which it should have come far.</param>
    public static PrizeSearch Prizes(Proof proof, Team team, double plannedEnd)
    {
        var (rules, memory, threads) = (proof.Rules, new WalkMemory(proof.Flat.Sites), team.Threads);
        return new(
            proof,
            team,
            [new WalkSource(rules, memory, threads), new LabelSource(rules, memory, new Pricers(rules, threads))],
            plannedEnd
        );
    }

    public static IBoundMethod LegTree(Proof proof)
    {
        var field = new LegField(proof.Rules);
        return new Tree<LegNode>(proof, LegNode.Root, thread => new LegSolver(proof.Rules, field, new Rng(proof.Run.Options.Seed, thread)));
    }

    public static IBoundMethod RouteTree(Proof proof, IEnumerable<SquadRoute> firstColumns)
    {
        var pricers = new Pricers(proof.Rules, proof.Team.Threads);
        return new Tree<Node>(proof, Node.Root(proof.Rules), thread => new RouteSolver(
            proof,
            pricers,
            thread,
            thread == 0 ? firstColumns : []
        ));
    }

    public void Run()
    {
        proof.Bound(proof.Knapsacks.FirstBound);
        plans.First();

        // The plan may have met the first bound only within the proof's tolerance.
        proof.Bound(proof.Knapsacks.FirstBound);
        if (!run.ShouldStop)
            Deadline.Keep(run, Tighten);
    }

    private void Tighten()
    {
        if (LegField.Suits(rules))
            Branch(LegTree(proof));
        else if (
            rules.Flat.Sites <= LabelSource.MostSites
            && (
                run.Options.TimeLimit is null
                || !rules.RefillWindows().Where(window => rules.MayReach(window.Well)).Skip(MostWindowsInTime).Any()
            )
        )
            Branch(RouteTree(proof, FirstColumns()));
        else
            LowerPrizesAndSearch();
        plans.Last(proof.Team);
    }

    private IEnumerable<SquadRoute> FirstColumns()
    {
        var until = Until(PrizeShare);
        var prizes = LowerPrizes(proof.Team, TurnsBeforeTree, until);
        GoOn(prizes, proof.Team, WorthwhileBeforeTree, until);
        var leading = rules.Squads.SelectMany(
            (squad, index) => prizes.Leading(squad).Take(FirstColumnsPerSquad).Select(wells => new SquadRoute(index, squad.Day, wells))
        );
        return proof.BestPlan().Concat(leading);
    }

    // A search gains more from time than from threads, so half of them search from the start, and the rest join it when the prizes are done.
    private void LowerPrizesAndSearch()
    {
        var searching = run.Options is { TimeLimit: not null, Iterations: null } ? proof.Team.Threads / 2 : 0;
        var team = new Team(proof.Team.Threads - searching);
        plans.Beside(searching, takesTheRest: true, () =>
        {
            var (usual, longest) = searching > 0 ? (Until(1), Until(1)) : (Until(PrizeShare), Until(LongPrizeShare));
            GoOn(LowerPrizes(team, int.MaxValue, usual), team, WorthwhileTurn, longest);
            if (searching > 0)
                plans.Last(team);
        });
    }

    private PrizeSearch LowerPrizes(Team team, int turns, double until)
    {
        var search = Prizes(proof, team, until);
        Take(search, team, turns, until);
        return search;
    }

    /// <summary>Takes turns for as long as each closes more than a share of the gap.</summary>
    private void GoOn(PrizeSearch search, Team team, double share, double until)
    {
        while (search.ShareClosed > share && !search.IsDone && !run.ShouldStop && run.Seconds < until)
            Take(search, team, 1, until);
    }

    private void Branch(IBoundMethod tree)
    {
        for (var turn = 1; !tree.IsDone && !run.ShouldStop; turn++)
        {
            var started = run.Seconds;
            Take(tree, proof.Team, 1, turn == 1 ? Until(FirstTurnShare) : double.PositiveInfinity);
            if (!tree.IsDone)
                plans.Again(turn, SearchBetweenTurns * (run.Seconds - started));
        }
    }

    /// <summary>Threads for which a method has no work search meanwhile.</summary>
    private void Take(IBoundMethod method, Team team, int turns, double until)
    {
        for (; turns > 0 && !method.IsDone && !run.ShouldStop && run.Seconds < until; turns--)
            plans.Beside(team.Threads - method.Width, takesTheRest: false, () => method.Turn(until));
    }

    private double Until(double share) => run.Seconds + (share * run.SecondsLeft);
}
