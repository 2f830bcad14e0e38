using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Search;

/// <summary>Reorders routes by 2-opt and or-opt, looking only around the wells marked since it last ran.</summary>
/// <param name="fewestWells">Routes with fewer wells are left as they are.</param>
internal sealed class Shortener(WorkingPlan plan, int fewestWells)
{
    private const int LongestString = 3;
    private const int StepsBetweenClockReads = 64;

    private readonly FlatInstance flat = plan.Flat;
    private readonly List<(Tour Tour, int Well)> marked = [];

    public void Mark(Tour tour, int well)
    {
        if (well != 0 && tour.Count >= fewestWells)
            marked.Add((tour, well));
    }

    public void Forget() => marked.Clear();

    /// <param name="budget">Given for long work, which then heeds the clock.</param>
    /// <returns>Whether any route got shorter.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool Shorten(SearchBudget? budget = null)
    {
        var shorter = false;
        for (var step = 1; marked.Count > 0; step++)
        {
            if (step % StepsBetweenClockReads == 0 && budget is { IsCutShort: true })
            {
                Forget();
                break;
            }

            var (tour, well) = marked[^1];
            marked.RemoveAt(marked.Count - 1);
            if (tour.Stops.IndexOf(well) is > 0 and var position)
                shorter |= Improve(tour, position);
        }

        return shorter;
    }

    // An improving move must join the well to a stop nearer than one of its present neighbours.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool Improve(Tour tour, int i)
    {
        var stops = tour.Stops;
        var well = stops[i];
        double legIn = flat.Minutes(stops[i - 1], well),
            legOut = flat.Minutes(well, stops[i + 1]);
        var reach = Math.Max(legIn, legOut);
        for (var j = 0; j < stops.Length; j++)
        {
            var join = j == 0 ? flat.Minutes(0, well) : flat.Minutes(well, stops[j]);
            if (join >= reach || j == i)
                continue;

            if (join < legOut && j <= tour.Count && (TryReverse(tour, Math.Min(i, j) + 1, Math.Max(i, j)) || TryStrings(tour, i, -1, j)))
                return true;
            if (join < legIn && j > 0 && (TryReverse(tour, Math.Min(i, j), Math.Max(i, j) - 1) || TryStrings(tour, i, 1, j)))
                return true;
        }

        return false;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool TryReverse(Tour tour, int first, int last)
    {
        if (first >= last)
            return false;
        var stops = tour.Stops;
        var change =
            flat.Minutes(stops[first - 1], stops[last])
            + flat.Minutes(stops[first], stops[last + 1])
            - flat.Minutes(stops[first - 1], stops[first])
            - flat.Minutes(stops[last], stops[last + 1]);
        if (change > -flat.Negligible || (change += Turning(stops, first, last)) > -flat.Negligible)
            return false;

        MarkEnds(tour, first, last);
        var predicted = tour.Minutes + change;
        plan.Reverse(tour, first, last);
        flat.AssertMinutes(tour, predicted);
        return true;
    }

    /// <summary>Tries the strings that run from position i in one direction, on either side of position j.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool TryStrings(Tour tour, int i, int direction, int j)
    {
        var stops = tour.Stops;
        for (int end = i, length = 1; length <= LongestString && end >= 1 && end <= tour.Count && end != j; end += direction, length++)
        {
            var (first, last) = (Math.Min(i, end), Math.Max(i, end));
            var saved =
                flat.Minutes(stops[first - 1], stops[first])
                + flat.Minutes(stops[last], stops[last + 1])
                - flat.Minutes(stops[first - 1], stops[last + 1]);
            for (var position = Math.Max(1, j); position <= j + 1 && position < stops.Length; position++)
            {
                if (position >= first && position <= last + 1)
                    continue;

                var (head, tail) = position == j ? (end, i) : (i, end);
                var change =
                    flat.Minutes(stops[position - 1], stops[head])
                    + flat.Minutes(stops[tail], stops[position])
                    - flat.Minutes(stops[position - 1], stops[position])
                    - saved;
                if (change > -flat.Negligible || (head > tail && (change += Turning(stops, first, last)) > -flat.Negligible))
                    continue;

                MarkEnds(tour, first, last);
                var predicted = tour.Minutes + change;
                plan.Move(tour, first, last, position, reversed: head > tail);
                flat.AssertMinutes(tour, predicted);
                return true;
            }
        }

        return false;
    }

    /// <summary>What driving a stretch backwards adds; nothing unless roads are one-way.</summary>
    private double Turning(ReadOnlySpan<int> stops, int first, int last)
    {
        var change = 0.0;
        for (var i = first; i < last && flat.HasOneWayRoads; i++)
            change += flat.Minutes(stops[i + 1], stops[i]) - flat.Minutes(stops[i], stops[i + 1]);
        return change;
    }

    private void MarkEnds(Tour tour, int first, int last)
    {
        Mark(tour, tour[first - 1]);
        Mark(tour, tour[first]);
        Mark(tour, tour[last]);
        Mark(tour, tour[last + 1]);
    }
}
