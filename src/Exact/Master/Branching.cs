using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Exact.Master;

/// <summary>Splits a node whose relaxation is fractional: on a well's visits in a window if it can, and otherwise on a leg.</summary>
internal sealed class Branching(FlatInstance flat, MasterLp master)
{
    private const double Fractional = 1e-4;

    // The windows tried at a node, and at one near the top of the tree; and the pivots for each child. Listed nodes are cheap, so get fewer.
    private static readonly (int Trials, int TopTrials, int Pivots) Effort = (40, 80, 200);
    private static readonly (int Trials, int TopTrials, int Pivots) ListedEffort = (12, 50, 30);
    private const int TopDepth = 4;

    /// <summary>How much an untried window is preferred if it covers the whole horizon.</summary>
    private const int WholeHorizonWeight = 10;

    // A child's fall counts between these multiples of the room above the cutoff, which is itself never quite 0.
    private const double LeastFall = 1e-3;
    private const double MostFall = 2;
    private const double LeastRoomShare = 1e-3;

    // How far the relaxation fell when a window was last tried, as the product over both children.
    private readonly Dictionary<Window, double> history = [];

    /// <returns>No children if the relaxation is whole; otherwise the more promising first.</returns>
    public Node[] Split(Node node, Relaxation relaxation, double cutoff)
    {
        var candidates = FractionalWindows(relaxation);
        if (candidates.Count == 0)
            return SplitOnLeg(node, relaxation);

        // Strong branching over the columns at hand, on windows that did well before and on untried ones of rich wells.
        var known = candidates
            .Where(each => history.ContainsKey(each.Window))
            .OrderByDescending(each => history[each.Window] * Balance(each.Visits))
            .ToList();
        var untried = candidates
            .Where(each => !history.ContainsKey(each.Window))
            .OrderByDescending(each =>
                flat.Volume[each.Window.Well]
                * Balance(each.Visits)
                * (each.Window.Last - each.Window.First + 1 == flat.Days ? WholeHorizonWeight : 1)
            )
            .DistinctBy(each => each.Window.Well);
        var effort = node.Routes is null ? Effort : ListedEffort;
        var count = node.Depth < TopDepth ? effort.TopTrials : effort.Trials;
        List<(Window Window, double Visits)> trials = [.. known.Take(count / 2).Concat(untried).Concat(known.Skip(count / 2)).Take(count)];

        var room = Math.Max(relaxation.Value - cutoff, 0) + (LeastRoomShare * flat.LargestVolume);
        double Fall(double value) => Math.Clamp(relaxation.Value - value, LeastFall * room, MostFall * room);
        var values = master.Try(trials, relaxation.Value - (MostFall * room), effort.Pivots);
        var scores = Array.ConvertAll(values, each => Fall(each.Fewer) * Fall(each.More));
        foreach (var ((window, _), score) in trials.Zip(scores))
            history[window] = (history.GetValueOrDefault(window, score) + score) / 2;

        var best = Array.IndexOf(scores, scores.Max());
        return Children(node, trials[best].Window, trials[best].Visits, isMoreLikely: values[best].More >= values[best].Fewer);
    }

    // A plan that misses the likelier limit in the mirrored window has a reverse that misses it in the window itself, in the other child.
    private Node[] Children(Node node, Window window, double visits, bool isMoreLikely)
    {
        Node Limited(Node from, Window where, bool isMore) =>
            isMore ? from.AtLeast(where, Math.Ceiling(visits)) : from.AtMost(where, Math.Floor(visits));
        var (likely, other) = (Limited(node, window, isMoreLikely), Limited(node, window, !isMoreLikely));
        var mirrored = new Window(window.Well, flat.Days - 1 - window.Last, flat.Days - 1 - window.First);
        return node.IsReversible && mirrored != window
            ? [Limited(likely, mirrored, isMoreLikely), other with { IsReversible = false }]
            : [likely, other];
    }

    private static double Balance(double visits) => Math.Abs(visits - Math.Round(visits));

    private List<(Window Window, double Visits)> FractionalWindows(Relaxation relaxation)
    {
        var days = flat.Days;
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
        var sites = flat.Sites;
        var ((day, leg), flow) = relaxation
            .Driven.SelectMany(
                used => Enumerable.Range(0, used.Route.Wells.Length + 1),
                (used, i) => (Leg: (used.Route.Day, PricingProblem.Leg(used.Route.Wells, i, flat)), used.Share)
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
