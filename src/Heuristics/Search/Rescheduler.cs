using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Gives a well a number of visits on the days and routes where together they add the fewest minutes.</summary>
internal sealed class Rescheduler(WorkingPlan plan, Shortener shortener, Rng rng)
{
    /// <summary>A route is overlooked this seldom, so that the second best gets its turn.</summary>
    private const int OverlookOneIn = 32;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Place[] places = new Place[plan.Flat.Days];

    // [visits * (Days + 1) + day]: the least cost of that many visits from the day on.
    private readonly double[] leastFrom = new double[(plan.Flat.Days + 1) * (plan.Flat.Days + 1)];

    /// <summary>The places weighed so far: a measure of time that repeats.</summary>
    public long Work { get; private set; }

    /// <returns>Whether it found room for them all. If not, it adds none.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public bool TryAdd(int well, int visits, int first, int last)
    {
        for (var day = first; day <= last; day++)
            places[day] = plan.IsReady(well, day) ? BestPlace(well, day) : Place.None;

        var stride = flat.Days + 1;
        var step = flat.Rhythm(well);
        var isOverdue = flat.IsTimely(well, 0) && plan.IsOverdue(well);
        double With(int left, int day) => places[day].Cost + leastFrom[((left - 1) * stride) + Math.Min(last + 1, day + step)];
        for (var left = 1; left <= visits; left++)
        {
            var row = leastFrom.AsSpan(left * stride, stride);
            row[last + 1] = double.PositiveInfinity;
            for (var day = last; day >= first; day--)
                row[day] =
                    left == visits && isOverdue && !flat.IsTimely(well, day) ? row[day + 1] : Math.Min(row[day + 1], With(left, day));
        }

        Work += (last - first + 1) * (visits + 1);
        if (double.IsPositiveInfinity(leastFrom[(visits * stride) + first]))
            return false;

        for (var (left, day) = (visits, first); left > 0; left--, day += step)
        {
            while (With(left, day) > leastFrom[(left * stride) + day])
                day++;
            plan.Insert(places[day].Tour!, places[day].Position, well);
            shortener.Mark(places[day].Tour!, well);
        }

        return true;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private Place BestPlace(int well, int day)
    {
        var best = Place.None;
        foreach (var tour in plan.On(day))
        {
            Work++;
            if (!tour.HasRoomFor(flat.HasRoads ? flat.LeastStop : flat.Service[well]) || rng.Next(OverlookOneIn) == 0)
                continue;

            // A vehicle that must not idle is served first.
            var (position, minutes) = flat.CheapestPlace(tour, well);
            var cost = tour.LacksWork() ? minutes - flat.LongestShift : minutes;
            Work += tour.Count;
            if (cost < best.Cost && tour.HasRoomFor(minutes))
                best = new Place(tour, position, cost);
        }

        return best;
    }

    private readonly record struct Place(Tour? Tour, int Position, double Cost)
    {
        public static Place None => new(null, 0, double.PositiveInfinity);
    }
}
