using PrpUmp.Exact.Master;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using PrpUmp.Model.Native;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact;

/// <summary>
/// The exact method beyond enumeration: it takes turns at raising the plan and lowering the bound, as its
/// <see cref="Schedule"/> says.
/// </summary>
internal sealed class ColumnMethod(SolverRun run, ExactRules rules)
{
    /// <summary>The descent's best routes with which the tree's master starts.</summary>
    private const int SeedColumnsPerSquad = 60;

    private readonly Proof proof = new(run, rules);
    private readonly Schedule schedule = new(run, rules);

    /// <summary>False skips the search, so that tests can see the tree find plans and proofs by itself.</summary>
    public bool Searches { get; init; } = true;

    private FlatInstance Flat => rules.Flat;

    public void Run()
    {
        if (Conflict.Find(run.Instance, rules.Trips) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        // With every vehicle off there is only the empty plan.
        if (rules.Squads.Length == 0)
        {
            proof.Offer([]);
            proof.Bound(0);
            return;
        }

        if (schedule.Branches)
            OrTools.Require("exact");
        var firstBound = proof.Knapsacks.Bound(Flat.Volume, Flat.MostVisits, Flat.Shift);
        proof.Bound(firstBound);
        Search(schedule.FirstSearch);

        // The search's plan may have met the first bound only within the proof's tolerance.
        proof.Bound(firstBound);
        if (schedule.Prices && !run.ShouldStop)
            Deadline.Keep(run, Tighten);
    }

    private void Tighten()
    {
        var descent = BoundByPrices();
        if (schedule.Branches)
            Branch(descent);
        if (schedule.HasTimeLimit)
            Search(schedule.LastSearch);
    }

    /// <summary>Looks for good prices and turns them into a bound, again and again while that takes a fair bite out of the gap.</summary>
    private DualDescent BoundByPrices()
    {
        var descent = new DualDescent(rules, run, proof.Pricers);
        descent.Add(proof.BestPlan().Select(route => route.Wells));
        for (var turn = 1; !run.ShouldStop; turn++)
        {
            var boundBefore = run.UpperBound!.Value;
            var started = run.Seconds;
            var (rounds, seconds) = schedule.Descent(turn);
            var (from, to) = Schedule.Coarseness(turn);
            descent.Descend((int)rounds!, seconds, from, to);
            Certify(descent);
            if (!schedule.IsWorthAnotherTurn(boundBefore, started))
                break;
        }

        return descent;
    }

    /// <summary>Turns the descent's prices into a bound by pricing every squad exactly, or as nearly as effort and time allow.</summary>
    private void Certify(DualDescent descent)
    {
        var end = run.Seconds + schedule.CertifyingSeconds;
        Priced PriceSquad(Pricer pricer, int squad)
        {
            var leftForThread = Math.Ceiling((double)(rules.Squads.Length - squad) / proof.Pricers.Threads);
            var until = double.IsFinite(end) ? double.Lerp(run.Seconds, end, 1 / leftForThread) : end;
            if (run.ShouldStop)
                return Priced.Nothing;
            var problem = descent.ProblemOf(squad) with { Floor = descent.BestEarning(squad) };
            return pricer.Exact.Price(problem, schedule.CertifyingLabels, () => run.ShouldStop || run.Seconds > until);
        }

        var priced = proof.Pricers.ForEachSquad(PriceSquad);
        proof.Bound(proof.Lagrangian(descent.Prices, priced));
        descent.Add(priced.SelectMany(squad => squad.Routes));
    }

    private void Branch(DualDescent descent)
    {
        using var tree = new BranchAndPrice(proof);
        var squads = Enumerable.Range(0, rules.Squads.Length);
        var leading = squads.SelectMany(
            squad => descent.Leading(squad).Take(SeedColumnsPerSquad),
            (squad, wells) => new SquadRoute(squad, rules.Squads[squad].Day, wells)
        );
        tree.Seed(proof.BestPlan().Concat(leading), squads.SelectMany(descent.Leading));

        // A better plan shrinks the tree, so the search gets a turn before it grows and now and then after.
        bool IsOpen() => !run.ShouldStop && !tree.IsDone;
        for (long effort = 1; IsOpen(); effort = Schedule.NextEffort(effort))
        {
            Search(schedule.TreeSearch(effort));
            tree.Continue(Schedule.TreeNodes(effort), Schedule.TreeLabels(effort), () => run.ShouldStop);
            if (IsOpen() && schedule.Packing(effort) is ({ } nodes, var seconds))
                RoutePacking.Improve(proof, tree.Columns, nodes, seconds);
        }
    }

    // Even a run that should stop gets a first plan.
    private void Search(Effort effort)
    {
        if (Searches && !run.IsSettled && (!run.ShouldStop || run.BestSum is null))
            run.RunStage(new SearchSolver(), routes: null, effort.Seconds, effort.Count);
    }
}
