using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>Splits a node whose relaxation is fractional: on a well's visits in a window if it can, and otherwise on a leg.</summary>
internal sealed class Branching(Proof proof, MasterLp master)
{
    private const double Fractional = 1e-5;

    // The windows tried at a node, and at one with so few decisions that it is near the top of the tree.
    private const int Trials = 6;
    private const int TopTrials = 18;
    private const int TopDecisions = 2;

    /// <summary>How much an untried window is preferred if it covers the whole horizon.</summary>
    private const int WholeHorizonWeight = 10;

    // A child's fall counts between these multiples of the room above the cutoff, which is itself never quite 0.
    private const double LeastFall = 1e-3;
    private const double MostFall = 2;
    private const double LeastRoomShare = 1e-3;

    // How far the relaxation fell when a window was last tried, as the product over both children.
    private readonly Dictionary<Window, double> history = [];

    /// <returns>No children if the relaxation is whole.</returns>
    public Node[] Split(Node node, Relaxation relaxation, Func<bool> shouldStop)
    {
        var candidates = FractionalWindows(relaxation);
        if (candidates.Count == 0)
            return SplitOnLeg(node, relaxation);

        Node[] Children((Window Window, double Visits) on) =>
            [node.AtLeast(on.Window, Math.Ceiling(on.Visits)), node.AtMost(on.Window, Math.Floor(on.Visits))];

        // Strong branching over the columns at hand, on windows that did well before and on untried ones of rich wells.
        var known = candidates
            .Where(each => history.ContainsKey(each.Window))
            .OrderByDescending(each => history[each.Window] * Balance(each.Visits));
        var untried = candidates
            .Where(each => !history.ContainsKey(each.Window))
            .OrderByDescending(each =>
                proof.Flat.Volume[each.Window.Well]
                * Balance(each.Visits)
                * (each.Window.Last - each.Window.First + 1 == proof.Flat.Days ? WholeHorizonWeight : 1)
            );
        var trials = node.Visits.Count - proof.Flat.DueWells.Length < TopDecisions ? TopTrials : Trials;
        var (best, most) = (candidates[0], -1.0);
        var room = Math.Max(relaxation.Value - proof.Cutoff, 0) + (LeastRoomShare * proof.Flat.LargestVolume);
        foreach (
            var candidate in known
                .Take(trials / 2)
                .Concat(untried.DistinctBy(each => each.Window.Well))
                .Concat(known.Skip(trials / 2))
                .Take(trials)
                .ToList()
        )
        {
            if (shouldStop())
                break;
            var score = Children(candidate)
                .Select(child =>
                    Math.Clamp(relaxation.Value - (master.Solve(child)?.Value ?? relaxation.Value), LeastFall * room, MostFall * room)
                )
                .Aggregate((one, other) => one * other);
            history[candidate.Window] = (history.GetValueOrDefault(candidate.Window, score) + score) / 2;
            if (score > most)
                (best, most) = (candidate, score);
        }

        return Children(best);
    }

    private static double Balance(double visits) => Math.Abs(visits - Math.Round(visits));

    private List<(Window Window, double Visits)> FractionalWindows(Relaxation relaxation)
    {
        var days = proof.Flat.Days;
        var visits = new SortedDictionary<int, double[]>();
        foreach (var (route, share) in relaxation.Used)
        {
            foreach (var well in route.Wells)
                (visits.TryGetValue(well, out var byDay) ? byDay : visits[well] = new double[days])[route.Day] += share;
        }

        return
        [
            .. from well in visits
            from window in Enumerable
                .Range(0, days)
                .SelectMany(day =>
                    new[] { new Window(well.Key, 0, day), new Window(well.Key, day, days - 1), new Window(well.Key, day, day) }
                )
                .Distinct()
            let count = well.Value[window.First..(window.Last + 1)].Sum()
            where Balance(count) > Fractional
            select (window, count),
        ];
    }

    // One child never drives the leg that day; in the other it is the only way out of its start and into its end.
    private Node[] SplitOnLeg(Node node, Relaxation relaxation)
    {
        var sites = proof.Flat.Sites;
        var ((day, leg), flow) = relaxation
            .Used.SelectMany(
                used => Enumerable.Range(0, used.Route.Wells.Length + 1),
                (used, i) => (Leg: (used.Route.Day, PricingProblem.Leg(used.Route.Wells, i, proof.Flat)), used.Share)
            )
            .AggregateBy(each => each.Leg, 0.0, (sum, each) => sum + each.Share)
            .OrderByDescending(each => Balance(each.Value))
            .FirstOrDefault();
        if (Balance(flow) <= Fractional)
            return [];

        var (from, to) = Math.DivRem(leg, sites);
        var rivals = Enumerable
            .Range(0, sites)
            .SelectMany(other => new[] { from == 0 ? leg : (from * sites) + other, to == 0 ? leg : (other * sites) + to });
        return [node.Closing(day, rivals.Where(rival => rival != leg)), node.Closing(day, [leg])];
    }
}
