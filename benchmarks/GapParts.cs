using PrpUmp.Documents.Tables;
using PrpUmp.Exact;
using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Master;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Simplex;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;

namespace PrpUmp.Benchmarks;

/// <summary>
/// Where a gap comes from. A plan that may use fractions of true routes is a floor under every bound from prizes, so the gap below it
/// is that of the relaxation and the plan, and only the gap above it is left to better prizes or pricing.
/// </summary>
internal static class GapParts
{
    private const double SearchSeconds = 5;
    private const double PrizeSeconds = 15;
    private const int RoutesPerSquad = 300;

    public static TextTable Run(Instance[] instances) =>
        new(
            "The parts of the gap, in % of the bound",
            ["field", "plan", "fractional plan", "bound", "below", "above"],
            [.. instances.Select(Row)]
        );

    private static Cell[] Row(Instance instance)
    {
        var run = new SolverRun(instance, new SolveOptions(), default);
        var proof = new Proof(run, new ExactRules(instance));
        run.RunStage(new SearchSolver(), routes: null, SearchSeconds, iterations: null);
        var until = run.Seconds + PrizeSeconds;
        var prizes = Schedule.Prizes(proof, until);
        while (!prizes.IsDone && run.Seconds < until)
            prizes.Turn(until);

        var (plan, fractional, bound) = (run.BestVolume, Fractional(proof, prizes), run.UpperBound);
        Cell[] volumes = [.. new[] { plan, fractional, bound }.Select(volume => Cell.Figure($"{volume:0.0}"))];
        return [instance.Name, .. volumes, Cell.Percent((fractional - plan) / bound), Cell.Percent((bound - fractional) / bound)];
    }

    /// <summary>The best mix of the leading routes that the search for prizes has met.</summary>
    private static double? Fractional(Proof proof, PrizeSearch prizes)
    {
        var (rules, master) = (proof.Rules, new MasterLp(proof.Rules));
        var known = Array.ConvertAll(rules.Squads, squad => prizes.Leading(squad).ToList());
        var columns = known.SelectMany(
            (routes, squad) => routes.Take(RoutesPerSquad).Select(wells => new SquadRoute(squad, rules.Squads[squad].Day, wells))
        );
        foreach (var column in proof.BestPlan().Concat(columns))
            master.Add(column);
        master.Restrict(Node.Root(rules));

        var relaxation = master.Solve(floor: 0, () => false);
        while (relaxation.End == LpEnd.Stopped)
            relaxation = master.Solve(floor: 0, () => false);
        return relaxation.End == LpEnd.Optimal ? relaxation.Value : null;
    }
}
