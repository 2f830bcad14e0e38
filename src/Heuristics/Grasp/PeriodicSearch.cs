using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>
/// BLP. A well's waste is the volume that its most frequent schedule would add. The most wasteful wells are taken off
/// the plan one at a time and given new days, and a change stays unless the total waste rises.
/// </summary>
internal sealed class PeriodicSearch(WorkingPlan plan, DailySearch daily, Rng rng, SolverRun run, GraspSettings settings)
{
    /// <summary>With so few routes, reading the clock would cost more than rescheduling a well.</summary>
    private const int MostRoutesUnclocked = 8;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Shortlist wasteful = new(settings.Rescheduled * plan.Flat.Vehicles);
    private readonly int[] order = new int[settings.Rescheduled * plan.Flat.Vehicles];

    // For the well in hand: the best visit on each day, and the most gain from each day on.
    private readonly Visit[] visits = new Visit[plan.Flat.Days];
    private readonly double[] gainFrom = new double[(2 * plan.Flat.Days) + 2];

    public void Improve()
    {
        foreach (var well in MostWasteful())
        {
            if (flat.Routes > MostRoutesUnclocked && run.IsCutShort)
                return;
            Reschedule(well);
        }

        var wells = MostWasteful();
        for (var i = 0; i < Math.Min(wells.Length, settings.Imposed) && !run.IsCutShort; i++)
            Impose(wells[i]);
    }

    private Span<int> MostWasteful()
    {
        wasteful.Reset(order.Length);
        for (var well = 1; well < flat.Sites; well++)
            wasteful.Consider(well, (float)(flat.Volume[well] / flat.LargestVolume * (flat.MostVisits(well) - plan.Visits[well])));

        var wells = order.AsSpan(0, wasteful.Count);
        wasteful.Wells.CopyTo(wells);
        rng.Shuffle(wells);
        return wells;
    }

    /// <summary>
    /// Gives the well one of its most frequent schedules. The wells dropped to make room look for other days,
    /// and time left over is filled.
    /// </summary>
    private void Impose(int well)
    {
        var volume = plan.Volume();
        plan.Checkpoint();
        for (var day = 0; day < flat.Days; day++)
        {
            if (plan.TourOf(well, day) is not { } tour)
                continue;
            plan.Remove(tour, well);
            plan.Trim(tour);
        }

        var step = flat.Rhythm(well);
        var spareDays = (flat.Days - 1 - flat.FirstDay[well]) % step;
        for (var day = flat.FirstDay[well]; day < flat.Days; day += step)
        {
            var delay = rng.Next(spareDays + 1);
            day = day + delay;
            spareDays = spareDays - delay;
            if (flat.IsOpen(well, day))
                Force(well, day);
        }

        for (int i = 0, count = plan.Changed.Length; i < count; i++)
        {
            var tour = plan.Changed[i];
            foreach (var dropped in plan.Before(tour).Wells)
            {
                if (dropped != well && plan.TourOf(dropped, tour.Day) is null && !run.IsCutShort)
                    Reschedule(dropped);
            }
        }

        for (var day = 0; day < flat.Days; day++)
        {
            if (plan.HasChanged(day))
                daily.Fill(day);
        }

        if (plan.Volume() < volume || !plan.IsValid())
            plan.Undo();
    }

    private void Force(int well, int day)
    {
        var (target, place, least) = (plan.On(day)[0], 1, double.PositiveInfinity);
        foreach (var tour in plan.On(day))
        {
            var (position, added) = flat.CheapestPlace(tour, well);
            if (flat.Load(tour, added) < least)
                (target, place, least) = (tour, position, flat.Load(tour, added));
        }

        plan.Insert(target, place, well);
        daily.Shorten(day);
        for (var tour = plan.TourOf(well, day)!; !tour.Fits();)
        {
            // Of two wells drawn, the poorer makes room.
            var (one, other) = (1 + rng.Next(tour.Count), 1 + rng.Next(tour.Count));
            var poorer = flat.Volume[tour[one]] < flat.Volume[tour[other]] ? one : other;
            if (tour[poorer] != well || tour.Count == 1)
                plan.RemoveAt(tour, poorer);
        }
    }

    /// <summary>Gives the well the days that gain most, where a full route makes room by dropping one poorer well.</summary>
    private void Reschedule(int well)
    {
        plan.MovesTried++;
        var step = flat.Rhythm(well);
        for (var day = flat.Days - 1; day >= 0; day--)
        {
            if (plan.TourOf(well, day) is { } tour)
            {
                if (!CanSpare(tour, well))
                    return;
                visits[day] = new Visit(flat.Volume[well], null, 0, 0);
            }
            else
            {
                visits[day] = flat.IsOpen(well, day) ? BestVisit(well, day) : Visit.None;
            }

            gainFrom[day] = Math.Max(gainFrom[day + 1], visits[day].Gain + gainFrom[day + step]);
        }

        if (!Volumes.Exceeds(gainFrom[0], plan.Visits[well] * flat.Volume[well]))
            return;

        // First drop the visits that the new schedule lacks, so that the well is ready for those it gains.
        for (int day = 0, next = 0; day < flat.Days; day++)
        {
            if (day >= next && gainFrom[day] > gainFrom[day + 1])
            {
                next = day + step;
                continue;
            }

            visits[day] = Visit.None;
            if (plan.TourOf(well, day) is { } tour)
                plan.Remove(tour, well);
        }

        foreach (var visit in visits)
        {
            if (visit.Tour is not { } tour)
                continue;
            if (visit.Dropped > 0)
                plan.RemoveAt(tour, visit.Dropped);
            plan.Insert(tour, visit.Position, well);
        }
    }

    private bool CanSpare(Tour tour, int well)
    {
        var position = tour.Stops.IndexOf(well);
        return tour.CanSpareWell(flat.Detour(tour[position - 1], well, tour[position + 1]));
    }

    private Visit BestVisit(int well, int day)
    {
        var best = Visit.None;
        foreach (var tour in plan.On(day))
        {
            var (place, added) = flat.CheapestPlace(tour, well);
            var slack = tour.Slack();
            if (added <= slack)
                return new Visit(flat.Volume[well], tour, place, 0);

            for (var i = 1; i <= tour.Count; i++)
            {
                var gain = flat.Volume[well] - flat.Volume[tour[i]];
                if (gain <= best.Gain)
                    continue;

                // The well takes the dropped one's place, or its own cheapest if the drop leaves that edge whole.
                var room = slack + flat.Detour(tour[i - 1], tour[i], tour[i + 1]);
                if (place != i && place != i + 1 && added <= room)
                    best = new Visit(gain, tour, place > i ? place - 1 : place, i);
                else if (flat.Detour(tour[i - 1], well, tour[i + 1]) <= room)
                    best = new Visit(gain, tour, i, i);
            }
        }

        return best;
    }

    /// <param name="Tour">Null for a visit that is already in the plan, or for none.</param>
    /// <param name="Position">Where the well goes once the dropped one is out.</param>
    /// <param name="Dropped">The position of the well that makes room, or 0.</param>
    private readonly record struct Visit(double Gain, Tour? Tour, int Position, int Dropped)
    {
        public static Visit None => default;
    }
}
