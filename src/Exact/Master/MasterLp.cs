using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Simplex;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Master;

/// <param name="Value">The relaxation's volume over the columns at hand.</param>
/// <param name="FleetPrice">By squad: what a new route must earn to improve it.</param>
/// <param name="Used">Empty unless it was solved to the end.</param>
internal sealed record Relaxation(double Value, LpEnd End, Prices Prices, double[] FleetPrice, List<(SquadRoute Route, double Share)> Used)
{
    /// <summary>Those of the used columns that are not just visits on spare days.</summary>
    public List<(SquadRoute Route, double Share)> Driven { get; } = Used.FindAll(used => !used.Route.IsBareVisit);
}

/// <summary>
/// The restricted master: a column for each known route and squad, and a row for each squad, each refill window, each due day, each
/// branching decision and each cut. It only proposes prices; no bound rests on its arithmetic.
/// </summary>
internal sealed class MasterLp
{
    private const double LeastShare = 2e-6;

    /// <summary>A refill window is widened by up to this, so that ties between rows do not stall the primal method.</summary>
    private const double MostGive = 2e-7;

    private const int MostPivots = 50_000;

    /// <summary>No route has a share of more than 1. A higher limit never binds, and so leaves every price to the rows.</summary>
    private const double ColumnLimit = 1.5;

    // Past this many columns for each tight row, and this many more, the least promising half go.
    private const int ColumnsPerRow = 4;
    private const int ExtraColumns = 200;

    /// <summary>A row that is no refill window goes once it has been slack at this many nodes.</summary>
    private const int LongestSlack = 6;

    private readonly ExactRules rules;
    private readonly FlatInstance flat;
    private readonly LinearProgram lp = new();
    private readonly Rng rng = new(0);
    private readonly Variable[] fleet;
    private readonly List<(SquadRoute Route, Variable Variable)> columns = [];
    private readonly HashSet<Variable> banned = [];
    private readonly HashSet<int> daysWithBareVisits = [];
    private readonly HashSet<int[]>[] known;
    private readonly List<WindowRow>[] rowsOf;
    private readonly List<CutRow> cuts = [];
    private Node node = Node.Free;

    public MasterLp(ExactRules rules)
    {
        this.rules = rules;
        flat = rules.Flat;
        fleet = Array.ConvertAll(rules.Squads, squad => lp.AddRow(-1, squad.Vehicles.Length, []));
        known = Array.ConvertAll(rules.Squads, _ => new HashSet<int[]>(
            EqualityComparer<int[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), SameWells.Comparer.GetHashCode)
        ));
        rowsOf = [.. Enumerable.Range(0, flat.Sites).Select(_ => new List<WindowRow>())];
    }

    /// <summary>Its work so far, in about microseconds.</summary>
    public long Work { get; private set; }

    public IEnumerable<SquadRoute> Columns =>
        columns.Where(column => !column.Route.IsBareVisit && !banned.Contains(column.Variable)).Select(column => column.Route);

    public IEnumerable<TripleCut> Cuts => cuts.Where(row => !row.IsDropped).Select(row => row.Cut);

    /// <returns>Whether the column is new.</returns>
    public bool Add(SquadRoute route)
    {
        if (!route.IsBareVisit && !known[route.Squad].Add(route.Wells))
            return false;

        List<Entry> entries = route.IsBareVisit ? [] : [new(fleet[route.Squad], 1)];
        foreach (var well in route.Wells)
        {
            EnsureRefillRows(well);
            foreach (var row in rowsOf[well].Where(row => row.Window.Covers(route.Day)))
                entries.Add(new Entry(row.Variable, 1));
        }

        entries.AddRange(cuts.Select(cut => new Entry(cut.Variable, cut.Cut.Count(route))).Where(entry => entry.Value > 0));
        columns.Add((route, lp.AddColumn(PricingProblem.Sum(flat.Volume, route.Wells) / flat.LargestVolume, 0, LimitOf(route), entries)));
        return true;
    }

    public void Add(TripleCut cut)
    {
        var entries = columns.Select(column => new Entry(column.Variable, cut.Count(column.Route))).Where(entry => entry.Value > 0);
        cuts.Add(new CutRow(cut, lp.AddRow(-1, 1 + (MostGive * rng.NextDouble()), entries)));
    }

    /// <summary>Keeps the dearest cuts, up to this many on a day. The others bind no more, and so go when it is next tidied.</summary>
    public void KeepCuts(int most)
    {
        var kept = new int[flat.Days];
        foreach (var row in cuts.OrderByDescending(row => row.Variable.Reduced))
        {
            var days = Enumerable
                .Range(0, flat.Days)
                .Where(day => row.Cut.Tolls[day] is not null && !node.SpareDays.Contains(day))
                .ToList();
            if (row.Variable.Reduced > 0 && days.TrueForAll(day => kept[day] < most))
                days.ForEach(day => kept[day]++);
            else
                (row.IsDropped, row.Variable.Upper) = (true, flat.Sites * flat.Routes);
        }
    }

    /// <inheritdoc cref="LinearProgram.Restart"/>
    public void Restart() => lp.Restart();

    /// <summary>Shuts out for good the columns that are no longer allowed.</summary>
    public void Ban(Func<int[], bool> isAllowed)
    {
        foreach (var (_, variable) in columns.Where(column => !isAllowed(column.Route.Wells)))
        {
            banned.Add(variable);
            variable.Upper = 0;
        }
    }

    public void Restrict(Node at)
    {
        node = at;
        foreach (var day in at.SpareDays.Order().Where(daysWithBareVisits.Add))
        {
            foreach (var well in Enumerable.Range(1, flat.Sites - 1).Where(well => rules.MayReach(well) && rules.IsOpen(well, day)))
                Add(SquadRoute.BareVisit(day, well));
        }

        foreach (var (row, squad) in fleet.Zip(rules.Squads))
            row.Lower = rules.MayIdle || at.SpareDays.Contains(squad.Day) ? -1 : squad.Vehicles.Length;
        foreach (var window in at.Visits.Keys.OrderBy(window => (window.Well, window.First, window.Last)))
            RowOf(window);
        foreach (var row in rowsOf.SelectMany(rows => rows))
        {
            var range = at.RangeOf(row.Window);
            (row.Variable.Lower, row.Variable.Upper) = (Math.Max(-1, range.Least), Math.Min(row.Most + row.Give, range.Most));
        }

        foreach (var (route, variable) in columns)
            variable.Upper = banned.Contains(variable) ? 0 : LimitOf(route);
    }

    /// <summary>Sheds the columns, cuts and branching rows that have been of no use lately. Call it after a solve.</summary>
    public void Tidy()
    {
        foreach (var row in rowsOf.SelectMany(rows => rows).Where(row => !row.IsRefill))
            row.Variable.IsRemoved = (row.Slack = row.Variable.IsBasic && !node.Visits.ContainsKey(row.Window) ? row.Slack + 1 : 0) > 1;
        foreach (var cut in cuts)
            cut.Variable.IsRemoved = (cut.Slack = cut.Variable.IsBasic ? cut.Slack + 1 : 0) > (cut.IsDropped ? 0 : LongestSlack);
        var most = ExtraColumns + (ColumnsPerRow * lp.Rows.Count(row => !row.IsBasic));
        if (columns.Count(column => !column.Route.IsBareVisit) > most)
        {
            foreach (
                var (route, variable) in columns
                    .Where(column => !column.Variable.IsBasic && !column.Route.IsBareVisit)
                    .OrderByDescending(column => column.Variable.Upper == 0 ? double.MinValue : column.Variable.Reduced)
                    .Skip(most / 2)
            )
            {
                variable.IsRemoved = true;
                known[route.Squad].Remove(route.Wells);
            }
        }

        foreach (var variable in banned)
            variable.IsRemoved = !variable.IsBasic;
        banned.RemoveWhere(variable => variable.IsRemoved);
        Array.ForEach(rowsOf, rows => rows.RemoveAll(row => row.Variable.IsRemoved));
        cuts.RemoveAll(cut => cut.Variable.IsRemoved);
        columns.RemoveAll(column => column.Variable.IsRemoved);
        lp.Sweep();
    }

    /// <param name="floor">It stops once the value has fallen this far, as it does without end if the columns make no plan.</param>
    public Relaxation Solve(double floor, Func<bool> shouldStop)
    {
        var end = Counted(() => lp.Solve(floor / flat.LargestVolume, MostPivots, shouldStop));
        var prices = new Prices(rules);
        foreach (var row in rowsOf.SelectMany(rows => rows))
        {
            // A lower limit of -1 only keeps the program boxed, and a price on it would make the bound needlessly weak.
            var price = row.Variable.Reduced * flat.LargestVolume;
            if (price > 0 || (price < 0 && row.Variable.Lower >= 0))
                prices.Charge(row.Window, price, price > 0 ? Math.Floor(row.Variable.Upper) : row.Variable.Lower);
        }

        // A solve that ends early may leave a price on a column's limit, a basic one's too. One of its visits bears that, as a day has only one.
        foreach (var (route, variable) in columns.Where(column => column.Variable is { Reduced: > 0, Upper: > 0 }))
            prices.Charge(new Window(route.Wells[0], route.Day, route.Day), variable.Reduced * flat.LargestVolume);
        foreach (var cut in cuts.Where(cut => cut.Variable.Reduced > 0).OrderByDescending(cut => cut.Variable.Reduced))
            prices.Charge(cut.Cut, cut.Variable.Reduced * flat.LargestVolume);

        // The value is that of the rows as they are meant, without what they give.
        var given = lp.Rows.Sum(row => Math.Max(0, row.Reduced) * (row.Upper - Math.Floor(row.Upper)));
        return new Relaxation(
            (lp.Objective - given) * flat.LargestVolume,
            end,
            prices,
            Array.ConvertAll(fleet, row => row.Reduced * flat.LargestVolume),
            [
                .. columns
                    .Where(column => end == LpEnd.Optimal && column.Variable.Value > LeastShare)
                    .Select(column => (column.Route, column.Variable.Value)),
            ]
        );
    }

    /// <summary>For each window, the value after a few pivots with fewer visits in it than now, and with more.</summary>
    public (double Fewer, double More)[] Try(List<(Window Window, double Visits)> splits, double floor, int pivots)
    {
        var rows = splits.ConvertAll(split => RowOf(split.Window).Variable);
        return Counted(() =>
        {
            lp.Keep();
            double Value(Variable row, double lower, double upper) =>
                lp.Try(row, lower, upper, floor / flat.LargestVolume, pivots) * flat.LargestVolume;
            return rows.Zip(splits, (row, split) =>
                    (Value(row, row.Lower, Math.Floor(split.Visits)), Value(row, Math.Ceiling(split.Visits), row.Upper))
                )
                .ToArray();
        });
    }

    private T Counted<T>(Func<T> solve)
    {
        var before = lp.Pivots;
        var result = solve();
        Work += (lp.Pivots - before + 5) * (lp.Rows.Count + lp.Columns.Count) / 20;
        return result;
    }

    private double LimitOf(SquadRoute route) =>
        node.SpareDays.Contains(route.Day) != route.IsBareVisit
        || (
            node.ClosedLegs.TryGetValue(route.Day, out var legs)
            && !new PricingProblem([], 0, 0) { ClosedLegs = legs }.Allows(route.Wells, flat)
        )
            ? 0
            : ColumnLimit;

    // A well that no column visits needs no rows.
    private void EnsureRefillRows(int well)
    {
        if (rowsOf[well].Count == 0)
            rowsOf[well].AddRange(rules.RefillWindows(well).Select(RefillRow));
    }

    private WindowRow RefillRow(Window window)
    {
        var give = MostGive * rng.NextDouble();
        return new WindowRow(window, lp.AddRow(-1, 1 + give, []), 1, IsRefill: true) { Give = give };
    }

    private WindowRow RowOf(Window window)
    {
        EnsureRefillRows(window.Well);
        if (rowsOf[window.Well].Find(row => row.Window == window) is { } row)
            return row;

        var most = window.Last - window.First + 2;
        var entries = columns
            .Where(column => window.Covers(column.Route.Day))
            .Select(column => new Entry(column.Variable, column.Route.Wells.AsSpan().Count(window.Well)))
            .Where(entry => entry.Value > 0);
        rowsOf[window.Well].Add(new WindowRow(window, lp.AddRow(-1, most, entries), most, IsRefill: false));
        return rowsOf[window.Well][^1];
    }

    /// <param name="Most">The limit without branching.</param>
    private sealed record WindowRow(Window Window, Variable Variable, double Most, bool IsRefill)
    {
        public double Give { get; init; }

        public int Slack { get; set; }
    }

    private sealed record CutRow(TripleCut Cut, Variable Variable)
    {
        public bool IsDropped { get; set; }

        public int Slack { get; set; }
    }
}
