using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Exact.Pricing;

/// <summary>
/// Bounds the best route of a <see cref="PricingProblem"/> by passes of <see cref="Labelling"/> in alternating directions.
/// Every pass relaxes the problem, so every complete one gives a bound; each forbids the cycles of the last.
/// </summary>
internal sealed class ExactPricer(ExactRules rules)
{
    private const int WellsRememberedAtFirst = 200;
    private const int PartnersAtFirst = 4;
    private const int CyclesKept = 300;

    /// <summary>About 300 MB a thread.</summary>
    private const int MostLabelsInMemory = 4_000_000;

    private readonly Labelling labelling = new();

    /// <param name="mostLabels">The effort of all passes together.</param>
    /// <param name="settlesFor">Ends early once this many routes beat the floor.</param>
    /// <param name="cycles">Walks with cycles, as sites, that like problems came up with. Forbidding them early saves passes.</param>
    public Priced Price(
        PricingProblem problem,
        long mostLabels,
        Func<bool> shouldStop,
        int settlesFor = int.MaxValue,
        Queue<int[]>? cycles = null
    )
    {
        var graph = new PricingGraph(rules, problem);
        var routes = new List<int[]>();
        if (Completion.First(graph, shouldStop) is not { } rest)
            return Priced.Nothing;

        var floor = problem.Floor;
        var bound = FromDepot(graph, rest);
        var memory = FirstMemory(graph);
        var behind = new Completion(graph);
        var firstLabel = labelling.LabelsMade;
        var lastLabel = labelling.LabelsMade + mostLabels;
        for (var forwards = true; bound > floor && routes.Count < settlesFor;)
        {
            var labels = (int)Math.Min(lastLabel - labelling.LabelsMade, MostLabelsInMemory);
            var isFirst = labelling.LabelsMade == firstLabel;
            var end = labelling.Pass(graph, memory, forwards, floor, rest, behind, labels, shouldStop);
            if (end == PassEnd.Complete)
                bound = Math.Min(bound, labelling.Found is [var best, ..] ? best.Earned : floor);

            var grew = false;
            if (isFirst && cycles is not null)
            {
                foreach (var walk in cycles)
                    grew |= memory.ForbidCycles([.. walk.Select(site => Array.BinarySearch(graph.Site, site)).Where(node => node > 0)]);
            }

            foreach (var (walk, _) in labelling.Found)
            {
                if (memory.ForbidCycles(walk))
                {
                    grew = true;
                    cycles?.Enqueue(Array.ConvertAll(walk, node => graph.Site[node]));
                    if (cycles?.Count > CyclesKept)
                        cycles.Dequeue();
                }

                int[] route = [.. walk.Distinct().Select(node => graph.Site[node])];
                var earned = problem.Earns(route);
                if (earned <= problem.Floor || !rules.Fits(route, problem.Shift) || !problem.Allows(route, rules.Flat))
                    continue;
                routes.Add(route);
                floor = Math.Max(floor, earned);
            }

            if (end == PassEnd.Stopped || !grew)
                break;
            if (end == PassEnd.Complete)
                (forwards, rest, behind) = (!forwards, behind, rest);
        }

        return new Priced(Math.Max(bound, floor), routes);
    }

    private static double FromDepot(PricingGraph graph, Completion rest)
    {
        var bound = double.NegativeInfinity;
        for (var node = 1; node < graph.Nodes; node++)
        {
            if (graph.Shift - graph.Legs(0, forwards: true)[node] is >= 0 and var left)
                bound = Math.Max(bound, rest[node, left]);
        }

        return bound;
    }

    /// <summary>The wells that earn most for a cycle with a close neighbour are remembered there from the start.</summary>
    private static NgMemory FirstMemory(PricingGraph graph)
    {
        var memory = new NgMemory(graph.Nodes);
        var nearest = new Shortlist(PartnersAtFirst);
        var pairs = new List<(int Well, int[] Partners, float Rate)>();
        for (var node = 1; node < graph.Nodes; node++)
        {
            nearest.Reset(PartnersAtFirst);
            ReadOnlySpan<double> there = graph.Legs(node, forwards: true),
                back = graph.Legs(node, forwards: false);
            for (var other = 1; other < graph.Nodes; other++)
                nearest.Consider(other, (float)((graph.Prize[node] + graph.Prize[other]) / (there[other] + back[other])));
            if (nearest.Count > 0)
                pairs.Add((node, nearest.Wells.ToArray(), nearest.Scores[0]));
        }

        foreach (var (well, partners, _) in pairs.OrderByDescending(pair => pair.Rate).Take(WellsRememberedAtFirst))
        {
            foreach (var partner in partners)
                memory.Remember(well, partner);
        }

        return memory;
    }
}
