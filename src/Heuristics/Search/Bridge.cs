using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Mends a leg that has no road, or a very slow one, with a chain of ready wells.</summary>
internal sealed class Bridge(WorkingPlan plan, Rng rng)
{
    private const int Exits = 12;
    private const int OverlookOneIn = 16;

    /// <summary>A leg that takes more of the shift than this is worth bridging.</summary>
    private const double SlowLegShare = 0.5;

    private readonly FlatInstance flat = plan.Flat;

    // The quickest roads out of each site, found on first use.
    private readonly int[][] exits = new int[plan.Flat.Sites][];
    private readonly int[] everyWell = [.. Enumerable.Range(1, plan.Flat.Sites - 1)];
    private readonly bool[] explored = new bool[plan.Flat.Sites];
    private readonly double[] arrival = new double[plan.Flat.Sites];
    private readonly int[] previous = new int[plan.Flat.Sites];
    private readonly int[] chain = new int[plan.Flat.Sites];
    private readonly PriorityQueue<int, double> frontier = new();

    public void Mend(Tour tour)
    {
        for (var position = 1; position <= tour.Count + 1 && !tour.Fits(); position++)
        {
            var leg = flat.Minutes(tour[position - 1], tour[position]);
            if (leg > SlowLegShare * tour.Shift)
                plan.Splice(tour, position, 0, QuickChain(tour[position - 1], tour[position], tour.Day, Math.Min(leg, tour.Shift)));
        }
    }

    // Dijkstra's algorithm, overlooking a road now and then so that other chains get their turn.
    private Span<int> QuickChain(int from, int to, int day, double longest)
    {
        Array.Fill(arrival, longest);
        Array.Clear(explored);
        frontier.Clear();
        frontier.Enqueue(from, arrival[from] = 0);
        var last = from;
        while (frontier.TryDequeue(out var site, out var priority) && priority < longest)
        {
            if (explored[site])
                continue;
            explored[site] = true;
            var total = arrival[site] + flat.Minutes(site, to);
            if (site != from && total <= longest)
                (last, longest) = (site, total);

            // A due well must be reached even if the way begins with a long road. Other wells are not worth so wide a search.
            foreach (var next in site == from && (IsDue(from) || IsDue(to)) ? everyWell : exits[site] ??= ExitsOf(site))
            {
                var minutes = arrival[site] + flat.Minutes(site, next) + flat.Service[next];
                if (explored[next] || minutes >= arrival[next] || !plan.IsReady(next, day) || rng.Next(OverlookOneIn) == 0)
                    continue;
                arrival[next] = minutes;
                previous[next] = site;
                frontier.Enqueue(next, minutes);
            }
        }

        var start = chain.Length;
        for (var site = last; site != from; site = previous[site])
            chain[--start] = site;
        return chain.AsSpan(start);
    }

    private bool IsDue(int site) => flat.DueDay[site] != Rules.NotDue;

    private int[] ExitsOf(int site)
    {
        var nearest = new Shortlist(Exits);
        nearest.Reset(Exits, bar: -1);
        for (var next = 1; next < flat.Sites; next++)
        {
            if (next != site)
                nearest.Consider(next, (float)(-flat.Minutes(site, next) / flat.LongestShift));
        }

        return nearest.Wells.ToArray();
    }
}
