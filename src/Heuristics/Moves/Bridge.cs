using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>Replaces a leg that no route could drive with a chain of wells, by Dijkstra's algorithm under noise.</summary>
internal sealed class Bridge(Solution plan, Evaluator evaluator, Rng rng)
{
    /// <summary>The search for one chain gives up after this many wells.</summary>
    private const int MostSettled = 64;

    private readonly Field field = plan.Field;
    private readonly float[] stay = new float[plan.Field.Sites];
    private readonly float[] reached = new float[plan.Field.Sites];
    private readonly int[] previous = new int[plan.Field.Sites];

    public void Mend(Route route)
    {
        for (var position = route.Count + 1; position >= 1 && route.Slack < 0; position--)
        {
            if (field.Minutes(route[position - 1], route[position]) <= route.Limit)
                continue;
            for (var well = LastOfChain(route, route[position - 1], route[position]); well != 0; well = previous[well])
                plan.Insert(route, position, well);
        }
    }

    /// <returns>0 if it finds no chain.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int LastOfChain(Route route, int from, int to)
    {
        // A well's gain makes up for some of its minutes.
        var gains = plan.Calendar.GainsOn(route.Day);
        var minutesPerWorth = rng.NextDouble() / evaluator.Visit.WorthOfMinute;
        for (var well = 1; well < field.Sites; well++)
        {
            var isFree = gains[well] > Steps.Forbidden && route.Admits(well);
            var minutes = field.Service[well] + (Tuning.BridgeNoise * evaluator.Visit.Minutes * rng.NextDouble()) - (minutesPerWorth * gains[well]);
            (stay[well], reached[well]) = (isFree ? (float)Math.Max(0, minutes) : float.NaN, float.PositiveInfinity);
        }

        var (last, least) = (0, (float)route.Limit);
        var (via, sofar) = (0, 0f);
        var onward = field.To(to);
        for (var settled = 0; settled < MostSettled; settled++)
        {
            var legs = field.From(settled == 0 ? from : via);
            var (next, nearest) = (0, least);
            for (var well = 1; well < field.Sites; well++)
            {
                if (sofar + legs[well] + stay[well] is var minutes && minutes < reached[well])
                {
                    (reached[well], previous[well]) = (minutes, via);
                    if (minutes + onward[well] < least)
                        (last, least) = (well, minutes + onward[well]);
                }

                if (reached[well] < nearest && !float.IsNaN(stay[well]))
                    (next, nearest) = (well, reached[well]);
            }

            if (next == 0)
                break;
            (via, sofar, stay[next]) = (next, nearest, float.NaN);
        }

        return last;
    }
}
