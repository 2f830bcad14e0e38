using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Duals;

/// <summary>One well's side of the bound: the days on which it would be visited, if a visit gains it what the route is not paid.</summary>
internal sealed class Rhythms(ExactRules rules)
{
    /// <summary>An alternative that is this many temperatures behind counts for nothing.</summary>
    private const double Negligible = 18;

    // By day: the value of the days from there on, once the well has been visited and before; and the share that then visits.
    private readonly double[] later = new double[(2 * rules.Flat.Days) + 2];
    private readonly double[] first = new double[rules.Flat.Days + 1];
    private readonly double[] visitsLater = new double[rules.Flat.Days];
    private readonly double[] visitsFirst = new double[rules.Flat.Days];
    private readonly double[] ready = new double[(2 * rules.Flat.Days) + 2];

    /// <summary>The most that the well gains on days that obey its refill and its due day, or with a temperature a soft maximum.</summary>
    /// <param name="gain">By day; minus infinity where it is closed.</param>
    public double Value(int well, ReadOnlySpan<double> gain, double temperature)
    {
        var (step, due) = (rules.Flat.Refill[well] + 1, rules.Flat.DueDay[well]);
        for (var day = gain.Length - 1; day >= 0; day--)
            later[day] = SoftMax(gain[day] + later[day + step], later[day + 1], temperature, out visitsLater[day]);
        if (due < 0)
            return later[0];

        first[due + 1] = double.NegativeInfinity;
        for (var day = due; day >= 0; day--)
            first[day] = SoftMax(gain[day] + later[day + step], first[day + 1], temperature, out visitsFirst[day]);
        return first[0];
    }

    /// <summary>The share of a visit on each day that goes with the last <see cref="Value"/>.</summary>
    public void Visits(int well, Span<double> visits)
    {
        var (step, due) = (rules.Flat.Refill[well] + 1, rules.Flat.DueDay[well]);
        Array.Clear(ready);
        var owed = due < 0 ? 0.0 : 1;
        ready[0] = 1 - owed;
        for (var day = 0; day < visits.Length; day++)
        {
            var paid = day <= due ? owed * visitsFirst[day] : 0;
            owed -= paid;
            visits[day] = paid + (ready[day] * visitsLater[day]);
            ready[day + 1] += ready[day] * (1 - visitsLater[day]);
            ready[day + step] += visits[day];
        }
    }

    private static double SoftMax(double one, double other, double temperature, out double shareOfOne)
    {
        var lead = Math.Abs(one - other);
        if (!(lead < Negligible * temperature))
        {
            shareOfOne = one > other ? 1 : 0;
            return Math.Max(one, other);
        }

        var odds = Math.Exp(-lead / temperature);
        shareOfOne = (one > other ? 1 : odds) / (1 + odds);
        return Math.Max(one, other) + (temperature * Math.Log(1 + odds));
    }
}
