using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Duals;

/// <summary>
/// What a route is paid for each well on each day. The well keeps the rest of its volume, so whatever the prizes, no plan collects
/// more than the wells can keep plus what the best routes can earn. See docs/exact.md.
/// </summary>
internal sealed class Prizes
{
    /// <summary>The rounding error of a bound, as a share of the sizes of its terms.</summary>
    private const double Rounding = 1e-13;

    private readonly ExactRules rules;

    // By day; -1 for a day on which no vehicle works.
    private readonly int[] tieOf;

    /// <param name="prizeOn">For a day and a well.</param>
    public Prizes(ExactRules rules, Tie[] ties, Func<int, int, double> prizeOn)
    {
        this.rules = rules;
        Ties = ties;
        tieOf = [.. Enumerable.Range(0, rules.Flat.Days).Select(day => Array.FindIndex(ties, tie => tie.Days.Contains(day)))];
        Of = Array.ConvertAll(ties, tie =>
        {
            var prize = new double[rules.Flat.Sites];
            for (var well = 1; well < prize.Length; well++)
                prize[well] = tie.IsOpen[well]
                    ? tie.Days.Where(day => rules.IsOpen(well, day)).Average(day => prizeOn(day, well))
                    : double.NegativeInfinity;
            return prize;
        });
    }

    private Prizes(Prizes other) =>
        (rules, tieOf, Ties, Of) = (other.rules, other.tieOf, other.Ties, Array.ConvertAll(other.Of, prize => (double[])prize.Clone()));

    public Tie[] Ties { get; }

    /// <summary>[tie][site]; minus infinity for a well that may not be visited, and 0 for the depot.</summary>
    public double[][] Of { get; }

    public double On(int day, int well) => Of[tieOf[day]][well];

    public int TieOf(int day) => tieOf[day];

    /// <summary>A prize above the volume never lowers the bound, unless the well is due.</summary>
    public Prizes Capped()
    {
        var capped = new Prizes(this);
        foreach (var prize in capped.Of)
        {
            for (var well = 1; well < prize.Length; well++)
                prize[well] = rules.Flat.DueDay[well] < 0 ? Math.Min(prize[well], rules.Flat.Volume[well]) : prize[well];
        }

        return capped;
    }

    /// <summary>By day, what a visit leaves to the well.</summary>
    public void Gains(int well, Span<double> gain)
    {
        for (var day = 0; day < gain.Length; day++)
            gain[day] =
                tieOf[day] >= 0 && rules.IsOpen(well, day) && Ties[tieOf[day]].IsOpen[well]
                    ? rules.Flat.Volume[well] - On(day, well)
                    : double.NegativeInfinity;
    }

    /// <summary>The bound that these prizes give.</summary>
    /// <param name="best">[tie][shift of its fleet]: no route earns more. Staying at home earns 0.</param>
    public double Bound(double[][] best)
    {
        var rhythms = new Rhythms(rules);
        var gain = new double[rules.Flat.Days];
        var total = 0.0;
        for (var well = 1; well < rules.Flat.Sites; well++)
        {
            Gains(well, gain);
            total += rhythms.Value(well, gain, temperature: 0);
        }

        // A due well may be paid far more than any plan collects, and then what it keeps and what the routes earn cancel out.
        var earned = Ties.Zip(best, (tie, earnings) => tie.Fleet.Zip(earnings, (squad, most) => squad.Routes * Math.Max(0, most)).Sum())
            .Sum();
        var size = Ties.Zip(Of, (tie, prize) => tie.Routes * prize.Where(double.IsFinite).Max(Math.Abs)).Sum();
        return total + earned + (Rounding * (earned + size));
    }
}
