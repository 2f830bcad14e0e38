using PrpUmp.Exact.Simplex;

namespace PrpUmp.Exact.Legs;

/// <summary>
/// The linear program of one route: a column for each visit and for the legs that have looked useful, and a row for each node's
/// two legs, for the shift, and for each cut. It turns any prices into a bound over all legs.
/// </summary>
internal sealed class LegProgram
{
    /// <summary>A share this near to 0 or 1 counts as that.</summary>
    public const double Whole = 1e-6;

    private const int FirstLegsPerNode = 6;
    private const int MostLegsAdded = 200;

    // The cuts added in one round; blossoms take longer to find, and are sought only once there are few others.
    private const int MostCutsPerRound = 150;
    private const int FewCuts = 15;
    private const int MostBlossoms = 50;

    /// <summary>A cut that has been slack for this many solves is dropped.</summary>
    private const int LongestSlack = 12;

    /// <summary>The rounding error of a bound, as a share of the sizes of its terms.</summary>
    private const double Rounding = 1e-13;

    private readonly LegField field;
    private readonly Variable[] degree;
    private readonly Variable shift;
    private readonly Dictionary<Leg, Variable> columns = [];
    private readonly List<(Leg Leg, Variable Column)> legs = [];
    private readonly List<CutRow> cuts = [];
    private readonly HashSet<Cut> known = [];
    private readonly HashSet<Leg> dropped = [];
    private readonly double timeScale;

    // The legs that a route better than the cutoff may still drive, with their minutes.
    private (Leg Leg, double Minutes)[] possible;

    public LegProgram(LegField field)
    {
        this.field = field;
        Unit = field.Volume.Max() is > 0 and var largest ? largest : 1;
        timeScale = Math.Sqrt(field.Nodes) / field.Shift;
        possible = [.. field.Legs().Select(leg => (leg, field.Minutes(leg)))];
        degree = Array.ConvertAll(field.Site, _ => Lp.AddRow(0, 0, []));
        shift = Lp.AddRow(0, field.Shift * timeScale, []);
        Visits =
        [
            .. Enumerable
                .Range(0, field.Nodes)
                .Select(node =>
                    Lp.AddColumn(field.Volume[node] / Unit, 0, 1, [new(degree[node], -2), new(shift, field.Service[node] * timeScale)])
                ),
        ];
        foreach (var (node, visit) in Visits.Index())
            columns[new Leg(node, node)] = visit;

        var nearest = possible
            .SelectMany(each => new[] { (Node: each.Leg.A, each), (Node: each.Leg.B, each) })
            .GroupBy(end => end.Node, end => end.each);
        foreach (var (leg, _) in nearest.SelectMany(own => own.OrderBy(each => each.Minutes).Take(FirstLegsPerNode)))
            Column(leg);
        Restrict(null);
    }

    public LinearProgram Lp { get; } = new();

    /// <summary>The volume that counts as 1 in the program.</summary>
    public double Unit { get; }

    public Variable[] Visits { get; }

    public IEnumerable<Cut> Cuts => cuts.Select(each => each.Cut);

    public int PossibleLegs => possible.Length;

    public List<(Leg Leg, double Share)> Driven() =>
        [.. legs.Where(each => each.Column.Value > Whole).Select(each => (each.Leg, each.Column.Value))];

    /// <summary>The column of a visit or a leg, which is added if need be.</summary>
    public Variable Column(Leg leg)
    {
        if (columns.TryGetValue(leg, out var column))
            return column;
        var inCuts = cuts.Where(each => (each.Cut.Has(leg.A) && each.Cut.Has(leg.B)) || each.Cut.Teeth.Contains(leg))
            .Select(each => new Entry(each.Row, 1));
        column = Lp.AddColumn(
            0,
            0,
            1,
            [new(degree[leg.A], 1), new(degree[leg.B], 1), new(shift, field.Minutes(leg) * timeScale), .. inCuts]
        );
        legs.Add((leg, column));
        return columns[leg] = column;
    }

    /// <returns>Whether it is new.</returns>
    public bool Add(Cut cut)
    {
        if (!known.Add(cut))
            return false;

        var isInside = new bool[field.Nodes];
        Array.ForEach(cut.Set, node => isInside[node] = true);
        var entries = cut.Teeth.Select(leg => new Entry(Column(leg), 1)).ToList();
        foreach (var (leg, column) in legs)
        {
            if (isInside[leg.A] && isInside[leg.B])
                entries.Add(new Entry(column, 1));
        }

        entries.AddRange(cut.Set.Where(node => node != cut.Less).Select(node => new Entry(Visits[node], -1)));
        if (cut.Less >= 0 && !isInside[cut.Less])
            entries.Add(new Entry(Visits[cut.Less], 1));
        cuts.Add(new CutRow(cut, Lp.AddRow(-cut.Set.Length - 1, cut.Constant, entries)));
        return true;
    }

    /// <summary>Call after a solve.</summary>
    /// <param name="cutoff">Routes that earn no more than this may be cut off too.</param>
    /// <returns>Whether the solution broke any cut that is new.</returns>
    public bool AddCuts(double cutoff)
    {
        var separation = new Separation(field, Array.ConvertAll(Visits, visit => visit.Value), Driven());
        DropSlackCuts();
        var added = separation.Ends().Concat(separation.Borders(cutoff)).Take(MostCutsPerRound).Count(Add);
        if (added < FewCuts)
            added += separation.Blossoms().Take(MostBlossoms).Count(Add);
        return added > 0;
    }

    private void DropSlackCuts()
    {
        foreach (var each in cuts)
        {
            each.Slack = each.Row.IsBasic ? each.Slack + 1 : 0;
            each.Row.IsRemoved = each.Slack > LongestSlack;
        }

        if (cuts.Count(each => each.Row.IsRemoved) < cuts.Count / 8.0)
            return;
        known.ExceptWith(cuts.Where(each => each.Row.IsRemoved).Select(each => each.Cut));
        cuts.RemoveAll(each => each.Row.IsRemoved);
        Lp.Sweep();
    }

    public void Restrict(Decision? decisions)
    {
        foreach (var (leg, column) in columns)
            (column.Lower, column.Upper) = (
                leg.B < field.Depots || (leg.A == leg.B && field.MustVisit(leg.A)) ? 1 : 0,
                dropped.Contains(leg) ? 0 : 1
            );
        foreach (var decision in Decision.All(decisions))
        {
            var column = Column(decision.On);
            column.Lower = column.Upper = decision.IsMade ? 1 : 0;
        }
    }

    /// <summary>The bound that the program's present prices give, whatever they are.</summary>
    /// <param name="wanted">Receives the legs without a column that would gain.</param>
    /// <param name="hopeless">If given, receives the legs whose driving would lower the bound to the cutoff.</param>
    public double Bound(double cutoff, List<Leg> wanted, List<Leg>? hopeless = null)
    {
        // A row gives the limit on the side of its price, and a column the limit on the side of what it still gains.
        var (bound, size) = (0.0, 0.0);
        void Count(double factor, Variable limits) =>
            (bound, size) = (
                bound + (factor * (factor > 0 ? limits.Upper : limits.Lower)),
                size + (Math.Abs(factor) * (1 + Math.Abs(limits.Upper)))
            );
        foreach (var row in Lp.Rows)
            Count(PriceOf(row), row);
        foreach (var column in Lp.Columns)
        {
            var gain = column.Gain;
            foreach (var (row, value) in column.Entries)
                (gain, size) = (gain - (PriceOf(row) * value), size + Math.Abs(PriceOf(row) * value));
            Count(gain, column);
        }

        var gains = GainsOfPossibleLegs();
        var gaining = Enumerable.Range(0, gains.Length).Where(i => gains[i] > 0 && !columns.ContainsKey(possible[i].Leg)).ToList();
        bound += gaining.Sum(i => gains[i]);
        bound += Rounding * (size + gaining.Sum(i => gains[i]));
        wanted.AddRange(
            gaining.Where(i => gains[i] > 1e-9).OrderByDescending(i => gains[i]).Take(MostLegsAdded).Select(i => possible[i].Leg)
        );
        hopeless?.AddRange(
            possible
                .Where((each, i) => each.Leg.B >= field.Depots && gains[i] < 0 && (bound + gains[i]) * Unit <= cutoff)
                .Select(each => each.Leg)
        );
        return bound * Unit;
    }

    /// <summary>Forgets legs that no route better than the cutoff drives.</summary>
    public void Drop(IReadOnlyCollection<Leg> hopeless)
    {
        var gone = hopeless.ToHashSet();
        possible = Array.FindAll(possible, each => !gone.Contains(each.Leg));
        foreach (var (leg, column) in legs.Where(each => gone.Contains(each.Leg)))
        {
            column.Upper = 0;
            column.IsRemoved = !column.IsBasic;
            if (column.IsRemoved)
                columns.Remove(leg);
            else
                dropped.Add(leg);
        }

        legs.RemoveAll(each => each.Column.IsRemoved);
        cuts.ForEach(each => each.Row.IsRemoved = false);
        Lp.Sweep();
    }

    public void LearnFrom(LegProgram other)
    {
        Drop([.. possible.Select(each => each.Leg).Except(other.possible.Select(each => each.Leg))]);
        foreach (var (leg, _) in other.legs)
            Column(leg);
        foreach (var cut in other.Cuts)
            Add(cut);
    }

    // The lower limit of the shift and of a cut only keeps the program boxed, and gets no price.
    private static double PriceOf(Variable row) => row.Lower == row.Upper ? row.Reduced : Math.Max(0, row.Reduced);

    /// <summary>What each leg gains at the present prices, or a little more: its share of cuts as a tooth is left out.</summary>
    private double[] GainsOfPossibleLegs()
    {
        var priced = cuts.FindAll(each => each.Row.Reduced > 0);
        var words = (priced.Count + 63) / 64;
        var isIn = new ulong[field.Nodes * words];
        foreach (var (i, each) in priced.Index())
            Array.ForEach(each.Cut.Set, node => isIn[(node * words) + (i / 64)] |= 1UL << i);

        var gains = new double[possible.Length];
        var perMinute = PriceOf(shift) * timeScale;
        for (var i = 0; i < gains.Length; i++)
        {
            var ((a, b), minutes) = possible[i];
            var (gain, size) = (
                -degree[a].Reduced - degree[b].Reduced - (perMinute * minutes),
                Math.Abs(degree[a].Reduced) + Math.Abs(degree[b].Reduced)
            );
            for (var word = 0; word < words; word++)
            {
                for (var both = isIn[(a * words) + word] & isIn[(b * words) + word]; both != 0; both &= both - 1)
                    gain -= priced[(64 * word) + (int)ulong.TrailingZeroCount(both)].Row.Reduced;
            }

            gains[i] = gain + (Rounding * (size + Math.Abs(gain)));
        }

        return gains;
    }

    private sealed record CutRow(Cut Cut, Variable Row)
    {
        public int Slack { get; set; }
    }
}
