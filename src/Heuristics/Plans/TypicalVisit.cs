namespace PrpUmp.Heuristics.Plans;

/// <summary>The mean visit of a plan. Every parameter of the search is a multiple of these, so units do not matter.</summary>
internal readonly record struct TypicalVisit(double Volume, double Minutes)
{
    private const int GuessedVisitsPerRoute = 20;

    // Visits of this many times the mean volume are left out of it, unless they are more than this share of all.
    private const double Outsize = 10;
    private const double MostOutsize = 0.1;

    /// <summary>The volume by which a minute is priced.</summary>
    public double MinuteWorth => Volume / Minutes;

    /// <summary>Stands in until there is a plan to measure.</summary>
    public static TypicalVisit Guess(FlatInstance flat) => new(flat.LargestVolume, flat.LongestShift / GuessedVisitsPerRoute);

    /// <summary>Of a plan with some volume. A few huge wells are visited whatever happens, and must not set the scale for the rest.</summary>
    public static TypicalVisit Of(WorkingPlan plan)
    {
        var visits = 0;
        foreach (var tour in plan.Tours)
            visits += tour.Count;

        var (mean, counted) = (plan.Volume() / visits, visits);
        while (Outsize * mean < plan.Flat.LargestVolume)
        {
            var (volume, count) = VisitsUpTo(plan, Outsize * mean);
            if (count >= counted || count < (1 - MostOutsize) * visits || volume <= 0)
                break;
            (mean, counted) = (volume / count, count);
        }

        return new(mean, Math.Max(plan.Minutes(), plan.Flat.LongestShift) / visits);
    }

    private static (double Volume, int Count) VisitsUpTo(WorkingPlan plan, double largest)
    {
        var (volume, count) = (0.0, 0);
        foreach (var tour in plan.Tours)
        {
            foreach (var well in tour.Wells)
            {
                if (plan.Flat.Volume[well] <= largest)
                    (volume, count) = (volume + plan.Flat.Volume[well], count + 1);
            }
        }

        return (volume, count);
    }
}
