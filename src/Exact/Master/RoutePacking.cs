using PrpUmp.Model.Linear;

namespace PrpUmp.Exact.Master;

/// <summary>The master as an integer program over some columns: the best plan that they make between them.</summary>
internal static class RoutePacking
{
    public static void Improve(Proof proof, IEnumerable<SquadRoute> candidates, long nodes, double seconds)
    {
        var flat = proof.Flat;
        var run = proof.Run;
        var incumbent = proof.BestPlan().ToList();
        List<SquadRoute> routes = [.. incumbent, .. candidates];
        var model = new LinearModel();
        foreach (var route in routes)
            model.AddBinary("", route.Wells.Sum(well => flat.Volume[well]));

        var columns = routes.Select((route, column) => (route.Squad, route.Day, route.Wells, Term: new Term(column, 1))).ToList();
        foreach (var (index, squad) in proof.Rules.Squads.Index())
            model.Require(
                "",
                columns.Where(each => each.Squad == index).Select(each => each.Term),
                proof.Rules.MayIdle ? Sense.AtMost : Sense.Equal,
                squad.Vehicles.Length
            );
        foreach (
            var visits in columns
                .SelectMany(each => each.Wells, (each, well) => (Well: well, each.Day, each.Term))
                .GroupBy(visit => visit.Well)
        )
        {
            foreach (var window in proof.Rules.RefillWindows(visits.Key))
                model.Require("", visits.Where(visit => window.Covers(visit.Day)).Select(visit => visit.Term), Sense.AtMost, 1);
        }

        foreach (var due in proof.Rules.DueWindows())
            model.Require(
                "",
                columns.Where(each => due.Covers(each.Day) && each.Wells.Contains(due.Well)).Select(each => each.Term),
                Sense.AtLeast,
                1
            );

        var until = run.Seconds + seconds;
        var answer = Scip.Solve(
            new MilpRequest(model, () => until - run.Seconds, () => run.ShouldStop || run.Seconds > until)
            {
                Effort = nodes,
                Hint = incumbent.Count > 0 ? [.. routes.Select((_, column) => column < incumbent.Count ? 1.0 : 0)] : null,
            }
        );
        if (answer.Values is { } values)
            proof.Offer(routes.Where((_, column) => values[column] > 0.5).Select(route => (route.Day, route.Wells)));
    }
}
