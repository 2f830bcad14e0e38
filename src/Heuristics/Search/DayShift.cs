using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// The move that gives a run of days the routes of some days earlier or later, or its own in reverse. Refill times hold within the run,
/// so only its ends need mending. That spreads a good rhythm over the horizon, and brings two rhythms into step.
/// </summary>
internal sealed class DayShift(WorkingPlan plan, Rng rng)
{
    /// <summary>With more visits a day, too many clash at the ends of the run.</summary>
    private const int MostDailyVisits = 10;

    private const int FewestDays = 5;
    private const int FarthestShift = 12;
    private const int ReversesOneIn = 4;

    private readonly FlatInstance flat = plan.Flat;

    public bool Suits(Tour origin) => flat.Days >= FewestDays && origin.Count * flat.Vehicles <= MostDailyVisits;

    /// <summary>Must come first after a checkpoint.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Apply(Tour origin)
    {
        var length = 1 + rng.Next(1 + rng.Next(flat.Days));
        var (first, last) = (Math.Max(0, origin.Day - rng.Next(length)), Math.Min(flat.Days - 1, origin.Day + rng.Next(length)));
        var shift = (1 + rng.Next(1 + rng.Next(FarthestShift))) * ((2 * rng.Next(2)) - 1);
        var (reverses, prevails) = (rng.Next(ReversesOneIn) == 0, rng.Next(2) == 0);
        var run = plan.Tours.AsSpan((first * flat.Vehicles)..((last + 1) * flat.Vehicles));
        foreach (var tour in run)
            plan.Clear(tour);
        foreach (var tour in run)
        {
            var day = reverses ? first + last - tour.Day : tour.Day + shift;
            if ((uint)day < flat.Days && !tour.IsOff())
                Copy(plan.On(day)[tour.Index % flat.Vehicles], tour, prevails);
        }
    }

    /// <param name="prevails">Whether a visit that clashes stays, and the other one goes.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Copy(Tour source, Tour target, bool prevails)
    {
        for (var position = 1; position <= AsItWas(source).Count; position++)
        {
            var well = AsItWas(source)[position];
            if (prevails && flat.IsOpen(well, target.Day))
                plan.MakeReady(well, target.Day);
            if (plan.IsReady(well, target.Day))
                plan.Insert(target, target.Count + 1, well);
        }
    }

    private Tour AsItWas(Tour tour) => plan.IsChanged(tour) ? plan.Before(tour) : tour;
}
