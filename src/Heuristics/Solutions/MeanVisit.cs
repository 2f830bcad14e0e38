namespace PrpUmp.Heuristics.Solutions;

/// <summary>The mean visit of a plan. Temperatures and penalties are multiples of these, so units do not matter.</summary>
internal readonly record struct MeanVisit(double Worth, double Minutes)
{
    private const int GuessedVisitsPerRoute = 20;

    /// <summary>No visit counts for more than this many median ones. Huge wells are visited whatever happens.</summary>
    private const double Outsize = 10;

    public double WorthOfMinute => Worth / Minutes;

    /// <summary>Where the plan has no visit that gains anything by itself, the wells' first visits stand in.</summary>
    public static MeanVisit Of(Solution plan)
    {
        var field = plan.Field;
        var gains = new List<double>();
        void Note(double gain)
        {
            if (gain > 0 && gain < field.Penalty / 2)
                gains.Add(gain);
        }

        foreach (var route in plan.Routes)
        {
            foreach (var well in route.Wells)
                Note(plan.Calendar.Gain(well, route.Day));
        }

        for (var (well, hasNone) = (1, gains.Count == 0); well < field.Sites && hasNone; well++)
            Note(field.Steps.Of(well, Steps.Start, field.Days - 1) - field.Steps.Of(well, Steps.Start, field.Days));
        gains.Sort();
        var sum = 0.0;
        foreach (var gain in gains)
            sum += Math.Min(gain, Outsize * gains[gains.Count / 2]);

        var shift = field.Instance.Shift;
        var minutes = plan.Visits > 0 ? Math.Max(plan.Minutes, shift) / plan.Visits : shift / GuessedVisitsPerRoute;
        return new MeanVisit(gains.Count > 0 ? sum / gains.Count : field.LargestWorth, minutes);
    }
}
