using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>The moves that disturb a plan. They may leave routes too long, too short or empty.</summary>
internal sealed class Ruin
{
    // The usual limit on a string's length, which grows with the route and is now and then lifted.
    private const int StringLength = 5;
    private const int WellsPerLongerString = 10;
    private const int WholeRouteOneIn = 16;

    // Further strings come from the nearest of a few drawn routes, and mostly from where it passes the first.
    private const int MostStrings = 5;
    private const int MostRoutesDrawn = 3;
    private const int SameDayOneIn = 4;
    private const int StrayStringOneIn = 8;

    /// <summary>A forced well's clashing visits are dropped this seldom, and otherwise pushed away.</summary>
    private const int DropOneIn = 3;

    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly Shortener shortener;
    private readonly Rng rng;
    private readonly SearchParts parts;
    private bool forces;

    public Ruin(WorkingPlan plan, Shortener shortener, Rng rng, SearchParts parts)
    {
        this.plan = plan;
        flat = plan.Flat;
        this.shortener = shortener;
        this.rng = rng;
        this.parts = parts;
        Scope = new Scope(plan);
        Newcomers = new Newcomers(plan, Scope, rng);
    }

    public Scope Scope { get; }

    public Newcomers Newcomers { get; }

    /// <summary>The name of the move last applied, for profiles.</summary>
    public string LastMove => forces ? "force a well in" : "remove strings";

    /// <returns>The well that was forced in, or 0.</returns>
    public int Apply() => Scope.IsEmpty ? 0 : Apply(Scope.DrawTour(rng));

    /// <inheritdoc cref="Apply()"/>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int Apply(Tour tour)
    {
        forces = tour.Count == 0 || (parts.Has(SearchParts.Force) && rng.Next(2) == 0);
        if (forces)
            return Force(tour);

        Strings(tour);
        return 0;
    }

    private int RandomPosition(Tour tour) => 1 + rng.Next(tour.Count);

    /// <summary>Removes a string of wells here, and others where routes of the days around pass nearby.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Strings(Tour tour)
    {
        var position = RandomPosition(tour);
        var seed = tour[position];
        RemoveString(tour, position);
        for (var more = rng.Next(MostStrings); more > 0; more--)
        {
            var (near, at) = NearbyTour(tour, seed);
            if (at > 0)
                RemoveString(near, rng.Next(StrayStringOneIn) == 0 ? RandomPosition(near) : at);
        }
    }

    /// <summary>Of a few routes drawn from the days around, the one that passes closest to the well, and where.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (Tour Tour, int Position) NearbyTour(Tour origin, int well)
    {
        var (best, place, least) = (origin, 0, double.PositiveInfinity);
        var reach = Math.Max(1, flat.Refill[well]);
        var (first, last) = (Math.Max(0, origin.Day - reach), Math.Min(flat.Days - 1, origin.Day + reach));
        for (var tries = 1 + rng.Next(MostRoutesDrawn); tries > 0; tries--)
        {
            var day = rng.Next(SameDayOneIn) == 0 ? origin.Day : first + rng.Next(last - first + 1);
            var tour = plan.On(day)[rng.Next(flat.Vehicles)];
            if (tour == origin && plan.Tours.Length > 1)
                tour = plan.Tours[(tour.Index + 1) % plan.Tours.Length];
            if (!Scope.Holds(tour))
                tour = Scope.DrawTour(rng);
            var (position, minutes) = Closest(tour, well);
            if (minutes < least)
                (best, place, least) = (tour, position, minutes);
        }

        return (best, place);
    }

    /// <returns>Position 0 on an empty route.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (int Position, double Minutes) Closest(Tour tour, int well)
    {
        var (place, least) = (0, double.PositiveInfinity);
        var stops = tour.Stops;
        for (var i = 1; i < stops.Length - 1; i++)
        {
            var minutes = flat.Minutes(well, stops[i]);
            if (minutes < least)
                (place, least) = (i, minutes);
        }

        return (place, least);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void RemoveString(Tour tour, int around)
    {
        var longest =
            rng.Next(WholeRouteOneIn) == 0 ? tour.Count : Math.Min(tour.Count, StringLength + (tour.Count / WellsPerLongerString));
        var length = 1 + rng.Next(longest);
        var first = Math.Clamp(around - rng.Next(length), 1, tour.Count - length + 1);
        plan.Splice(tour, first, length, []);
        shortener.Mark(tour, tour[first]);
    }

    /// <summary>Puts a well on the route whatever it displaces.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private int Force(Tour tour)
    {
        var pushes = parts.Has(SearchParts.Push) && rng.Next(DropOneIn) > 0;
        var well = Newcomers.Draw(tour, pushes);
        if (well == 0)
            return 0;
        if (tour.Count > 0 && rng.Next(2) == 0)
            RemoveString(tour, RandomPosition(tour));

        pushes &= plan.TourOf(well, tour.Day) is null;
        for (var direction = -1; pushes && direction <= 1; direction += 2)
            Push(well, tour.Day, direction);
        Place(tour, well);
        return well;
    }

    /// <summary>Moves the visits that clash with one on this day away from it, each pushing the next.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Push(int well, int day, int direction)
    {
        if (plan.ClashBeyond(well, day, direction) is null || Scope.NextOpenDay(well, day, direction) is not (>= 0 and var next))
            return;

        Push(well, next, direction);
        var (target, least) = (plan.On(next)[0], double.PositiveInfinity);
        foreach (var tour in plan.On(next))
        {
            var minutes = flat.Load(tour, flat.CheapestPlace(tour, well).Minutes);
            if (minutes < least && Scope.Holds(tour))
                (target, least) = (tour, minutes);
        }

        Place(target, well);
    }

    private void Place(Tour tour, int well)
    {
        plan.MakeReady(well, tour.Day);
        plan.Insert(tour, flat.CheapestPlace(tour, well).Position, well);
        shortener.Mark(tour, well);
    }
}
