using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Anneals a few neighbouring routes of the best plan anew, again and again, and keeps each gain. One annealing of a whole plan is
/// lucky in some places and unlucky in others, and a second would merely be so elsewhere.
/// </summary>
internal sealed class Mending(FlatInstance flat, Searcher[] searchers, SearchBudget budget, SearchSettings settings, Snapshot best)
{
    /// <summary>With fewer iterations for each visit, the annealing of the whole plan has more use for them.</summary>
    private const double LeastEffort = 400;

    /// <summary>With fewer routes, a mend would take most of the plan.</summary>
    private const int FewestRoutes = 8;

    // A mend has about this many visits and iterations. Where that would make more mends for each route than this, both grow.
    private const double UsualVisits = 60;
    private const double UsualIterations = 1200;
    private const int MostMendsPerRoute = 12;

    private const int FewestMendedRoutes = 2;

    /// <summary>In typical visits.</summary>
    private const double Heat = 0.15;

    /// <summary>Routes that are a day apart are as far from each other as this share of a typical visit's minutes.</summary>
    private const double DayShare = 0.1;

    // Each mend draws its size and heat from a range of the first factor, and the distance of a day from one of the second.
    private const double Range = 2;
    private const double DayRange = 16;

    public static bool Suits(FlatInstance flat, double iterations, int visits) =>
        flat.WorkingRoutes >= FewestRoutes && visits >= Annealing.FewestVisits && iterations >= LeastEffort * visits;

    /// <summary>The work of each round, for a thread's number: one mend. There must be a best plan.</summary>
    /// <param name="iterations">What the slice allows each thread.</param>
    public IEnumerable<Action<int>> Rounds(double slice, double iterations)
    {
        var start = budget.Spent;
        var rounds = (int)Math.Clamp(iterations / UsualIterations, 1, MostMendsPerRoute * flat.WorkingRoutes);
        var visits = UsualVisits * Math.Cbrt(iterations / rounds / UsualIterations);
        for (var round = 1; round <= rounds; round++)
        {
            var (from, until) = (budget.Spent, start + (slice * round / rounds));
            yield return thread => Mend(searchers[thread], visits, from, until);
        }
    }

    private static double About(double usual, double range, Rng rng) => usual * Math.Pow(range, rng.NextDouble() - 0.5);

    private void Mend(Searcher searcher, double visits, double from, double until)
    {
        var (annealer, rng) = (searcher.Annealing.Annealer, searcher.Rng);
        searcher.Begin(best);
        Narrow(annealer, About(visits, Range, rng), rng);
        searcher.Annealing.ScheduleWithoutSmallMoves(Math.Min(settings.StartHeat, About(Heat, Range, rng)));
        searcher.Anneal(from, until);
        annealer.Scope.Widen();
    }

    /// <summary>Leaves in scope the routes that lie nearest in place and day to a visit that is drawn at random.</summary>
    private void Narrow(Annealer annealer, double visits, Rng rng)
    {
        var (tours, origin) = (annealer.Plan.Working, annealer.Scope.DrawTour(rng));
        var centre = origin[1 + rng.Next(origin.Count)];
        var perDay = About(DayShare, DayRange, rng) * annealer.Visit.Minutes;
        Span<double> distances = stackalloc double[tours.Length];
        Span<int> nearest = stackalloc int[tours.Length];
        for (var i = 0; i < tours.Length; i++)
        {
            var days = Math.Abs(tours[i].Day - origin.Day) + rng.NextDouble();
            (nearest[i], distances[i]) = (i, flat.MeanMinutes(centre, tours[i]) + (perDay * days));
        }

        distances.Sort(nearest);
        var count = 0;
        while (count < tours.Length && (visits > 0 || count < FewestMendedRoutes))
            visits -= tours[nearest[count++]].Count;
        annealer.Scope.Narrow(nearest[..count]);
    }
}
