using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Moves;

/// <summary>Descends by 2-opt and or-opt, looking only around the wells that were marked since it last ran.</summary>
internal sealed class RouteOptimiser(Solution plan)
{
    private const int StepsBetweenClockReads = 64;

    private readonly Field field = plan.Field;
    private readonly List<(Route Route, int Well)> marked = [];

    /// <summary>Routes with fewer wells are left as they are.</summary>
    public int FewestWells { get; set; } = Tuning.LongRoute;

    public Func<bool> ShouldStop { get; set; } = () => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(Route route, int well)
    {
        if (well != 0 && route.Count >= FewestWells)
            marked.Add((route, well));
    }

    public void Forget() => marked.Clear();

    /// <returns>Whether any route got shorter.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Run()
    {
        var isShorter = false;
        for (var step = 1; marked.Count > 0 && (step % StepsBetweenClockReads != 0 || !ShouldStop()); step++)
        {
            var (route, well) = marked[^1];
            marked.RemoveAt(marked.Count - 1);
            isShorter |= route.PositionOf(well) is > 0 and var position && Improve(route, position);
        }

        Forget();
        return isShorter;
    }

    // A move that saves minutes must join the well to a stop that is nearer than one of its present neighbours.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Improve(Route route, int i)
    {
        var stops = route.Stops;
        var from = field.From(stops[i]);
        var (legIn, legOut) = (field.Minutes(stops[i - 1], stops[i]), from[stops[i + 1]]);
        var reach = Math.Max(legIn, legOut);
        for (var j = 0; j < stops.Length; j++)
        {
            var join = j == 0 ? field.Minutes(0, stops[i]) : from[stops[j]];
            if (join >= reach || j == i)
                continue;
            if (join < legOut && j <= route.Count && (Try(new TwoOpt(route, Math.Min(i, j) + 1, Math.Max(i, j))) || TryStrings(route, i, -1, j)))
                return true;
            if (join < legIn && j > 0 && (Try(new TwoOpt(route, Math.Min(i, j), Math.Max(i, j) - 1)) || TryStrings(route, i, 1, j)))
                return true;
        }

        return false;
    }

    /// <summary>Tries the strings that run from position i in one direction, on either side of position j.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool TryStrings(Route route, int i, int direction, int j)
    {
        for (var end = i; Math.Abs(end - i) < OrOpt.LongestString && end >= 1 && end <= route.Count && end != j; end += direction)
        {
            for (var position = Math.Max(1, j); position <= Math.Min(j + 1, route.Count + 1); position++)
            {
                if (Try(new OrOpt(route, Math.Min(i, end), Math.Max(i, end), position, IsReversed: position == j ? end > i : i > end)))
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Try<TMove>(TMove move)
        where TMove : struct, IReordering
    {
        if (!(move.Minutes(field, bar: 0) < -Route.Rounding * move.Route.Limit))
            return false;
        foreach (var position in (ReadOnlySpan<int>)[move.First - 1, move.First, move.Last, move.Last + 1])
            Mark(move.Route, move.Route[position]);
        move.Apply(plan);
        return true;
    }
}
