using Google.OrTools.LinearSolver;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;

namespace PrpUmp.Exact.Master;

/// <summary>A route for a vehicle of one squad: one column of the master.</summary>
/// <param name="Squad">Its place among <see cref="ExactRules.Squads"/>.</param>
internal sealed record SquadRoute(int Squad, int Day, int[] Wells);

/// <param name="Value">The relaxation's volume over the columns at hand, less any penalty.</param>
/// <param name="FleetPrice">By squad: what a new route must earn to improve it.</param>
/// <param name="Shortfall">Visits or vehicles that were required but left out, at a penalty.</param>
internal sealed record Relaxation(
    double Value,
    Prices Prices,
    double[] FleetPrice,
    List<(SquadRoute Route, double Share)> Used,
    double Shortfall
)
{
    private const double NegligibleShortfall = 1e-6;

    public bool FallsShort => Shortfall > NegligibleShortfall;
}

/// <summary>
/// The restricted master: a column for each route and squad, and a row for each squad, each refill window, each due day and each
/// branching decision. It only proposes prices; no bound rests on its arithmetic.
/// </summary>
internal sealed class MasterLp(ExactRules rules, SolverRun run) : IDisposable
{
    private const double Tolerance = 1e-7;
    private const MPSolverParameters.LpAlgorithmValues Primal = MPSolverParameters.LpAlgorithmValues.PRIMAL;
    private const MPSolverParameters.LpAlgorithmValues Dual = MPSolverParameters.LpAlgorithmValues.DUAL;

    // The model is rebuilt once it has gained this many columns or branching rows, and keeps at least this many columns.
    private const int MostNewColumns = 900;
    private const int MostSpareRows = 60;
    private const int FewestColumnsKept = 600;
    private const int ColumnsKeptPerRow = 2;

    // The cost of a unit of shortfall, in largest volumes.
    private const double FirstPenalty = 100;
    private const double PenaltyGrowth = 100;
    private const double MostPenalty = 1e6;

    /// <summary>The smallest unit of volume, as a share of the largest well's.</summary>
    private const double LeastUnitShare = 1e-5;

    private readonly FlatInstance flat = rules.Flat;
    private readonly List<Entry> columns = [];
    private readonly List<Row>[] rowsOf = [.. Enumerable.Range(0, rules.Flat.Sites).Select(_ => new List<Row>())];
    private readonly List<Variable> slacks = [];
    private readonly MPSolverParameters parameters = new();

    // The volume that counts as 1: the smallest, within reason, so that the solver's tolerances hide none.
    private readonly double unit = Math.Max(
        LeastUnitShare * rules.Flat.LargestVolume,
        rules.Flat.Volume.Where(volume => volume > 0).DefaultIfEmpty(1).Min()
    );
    private Solver? solver;
    private Constraint[] fleet = [];
    private Node node = Node.Free;
    private int branchRows;
    private int columnsAfterRebuild;
    private long solves;
    private double penalty = FirstPenalty;

    public IEnumerable<SquadRoute> Columns => columns.Select(column => column.Route);

    public void Dispose()
    {
        solver?.Dispose();
        parameters.Dispose();
    }

    /// <returns>False once a higher penalty would drown the volumes in rounding error.</returns>
    public bool RaisePenalty()
    {
        if (penalty >= MostPenalty)
            return false;
        penalty *= PenaltyGrowth;
        foreach (var slack in slacks)
            solver!.Objective().SetCoefficient(slack, -penalty * flat.LargestVolume / unit);
        return true;
    }

    /// <returns>Whether the column is new.</returns>
    public bool Add(SquadRoute route)
    {
        if (solver is null)
            Rebuild();
        if (columns.Exists(column => column.Route.Squad == route.Squad && column.Route.Wells.AsSpan().SequenceEqual(route.Wells)))
            return false;

        foreach (var well in route.Wells)
            EnsureRefillRows(well);
        var column = new Entry(route, solver!.MakeNumVar(0, double.PositiveInfinity, "")) { LastUsed = solves };
        columns.Add(column);
        solver.Objective().SetCoefficient(column.Variable, route.Wells.Sum(well => flat.Volume[well]) / unit);
        fleet[route.Squad].SetCoefficient(column.Variable, 1);
        foreach (var row in route.Wells.SelectMany(well => rowsOf[well]).Where(row => row.Window.Covers(route.Day)))
            row.Constraint.SetCoefficient(column.Variable, 1);
        return true;
    }

    /// <summary>Sheds unused columns and rows once there are many. The next solve then starts cold.</summary>
    public void Tidy()
    {
        if (columns.Count > columnsAfterRebuild + MostNewColumns || branchRows > MostSpareRows + node.Visits.Count)
            Rebuild();
    }

    /// <returns>Null if the solver failed or ran out of time.</returns>
    public Relaxation? Solve(Node at)
    {
        if (solver is null)
            Rebuild();

        // Either method starts from the last basis: the dual after new decisions, the primal after new columns.
        var method = at.Visits == node.Visits && at.ClosedLegs == node.ClosedLegs ? Primal : Dual;
        Restrict(at);
        if (!TrySolve(method))
        {
            // GLOP now and then gives up on an old basis.
            solver!.Reset();
            if (!TrySolve(Primal))
                return null;
        }

        solves++;
        var prices = new Prices(rules);
        foreach (var row in rowsOf.SelectMany(rows => rows))
        {
            // A price of the wrong sign for its row, which rounding can give, would void the bound.
            var price = row.Constraint.DualValue() * unit;
            var visits = price > 0 ? row.Range.Most : row.Range.Least;
            if (price != 0 && double.IsFinite(visits))
                prices.Charge(row.Window, price, visits);
        }

        var used = new List<(SquadRoute, double)>();
        foreach (var column in columns)
        {
            if (column.Variable.SolutionValue() is not (> Tolerance and var share))
                continue;
            column.LastUsed = solves;
            used.Add((column.Route, share));
        }

        return new Relaxation(
            solver!.Objective().Value() * unit,
            prices,
            Array.ConvertAll(fleet, row => row.DualValue() * unit),
            used,
            slacks.Sum(slack => slack.SolutionValue())
        );
    }

    private bool TrySolve(MPSolverParameters.LpAlgorithmValues method)
    {
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.LP_ALGORITHM, (int)method);
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        if (run.SecondsLeft < 1e9)
            solver!.SetTimeLimit(Math.Max(1, (long)(1000 * run.SecondsLeft)));
        return solver!.Solve(parameters) == Solver.ResultStatus.OPTIMAL;
    }

    private void Restrict(Node at)
    {
        foreach (var window in at.Visits.Keys.OrderBy(window => (window.Well, window.First, window.Last)))
        {
            EnsureRefillRows(window.Well);
            if (rowsOf[window.Well].Exists(row => row.Window == window))
                continue;
            AddRow(window, double.PositiveInfinity);
            branchRows++;
        }

        foreach (var row in rowsOf.SelectMany(rows => rows))
        {
            var range = at.RangeOf(row.Window);
            range = range with { Most = Math.Min(range.Most, row.Most) };
            if (range == row.Range)
                continue;

            row.Range = range;
            row.Constraint.SetBounds(range.Least, range.Most);
            if (range.Least > 0)
                row.Slack ??= AddSlack(row.Constraint);
        }

        if (at.ClosedLegs.Count + node.ClosedLegs.Count > 0)
        {
            foreach (var column in columns)
            {
                var legs = new PricingProblem([], 0, 0) { ClosedLegs = at.ClosedLegs.GetValueOrDefault(column.Route.Day) };
                column.Variable.SetUb(legs.Allows(column.Route.Wells, flat) ? double.PositiveInfinity : 0);
            }
        }

        node = at;
    }

    private void Rebuild()
    {
        var kept = columns
            .OrderByDescending(column => column.LastUsed)
            .Take(Math.Max(FewestColumnsKept, ColumnsKeptPerRow * rowsOf.Sum(rows => rows.Count)))
            .ToList();
        solver?.Dispose();

        // Not CLP, which takes over Ctrl+C while it solves. An imprecise answer still gives prices, and any prices give a bound.
        solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("change_status_to_imprecise:false");
        solver.Objective().SetMaximization();

        columns.Clear();
        slacks.Clear();
        foreach (var rows in rowsOf)
            rows.Clear();
        fleet = Array.ConvertAll(rules.Squads, squad => solver.MakeConstraint(squad.Vehicles.Length, squad.Vehicles.Length));

        foreach (var row in fleet)
        {
            if (rules.MayIdle)
                row.SetCoefficient(solver.MakeNumVar(0, double.PositiveInfinity, ""), 1);
            else
                AddSlack(row);
        }

        foreach (var column in kept)
        {
            Add(column.Route);
            columns[^1].LastUsed = column.LastUsed;
        }

        node = Node.Free;
        branchRows = 0;
        columnsAfterRebuild = columns.Count;
    }

    // A well that no column visits needs no rows.
    private void EnsureRefillRows(int well)
    {
        if (rowsOf[well].Count > 0)
            return;
        foreach (var window in rules.RefillWindows(well))
            AddRow(window, 1);
    }

    private void AddRow(Window window, double most)
    {
        var row = new Row(window, solver!.MakeConstraint(double.NegativeInfinity, most), most);
        rowsOf[window.Well].Add(row);
        foreach (var column in columns)
        {
            if (window.Covers(column.Route.Day) && column.Route.Wells.Contains(window.Well))
                row.Constraint.SetCoefficient(column.Variable, 1);
        }
    }

    private Variable AddSlack(Constraint row)
    {
        var slack = solver!.MakeNumVar(0, double.PositiveInfinity, "");
        row.SetCoefficient(slack, 1);
        solver.Objective().SetCoefficient(slack, -penalty * flat.LargestVolume / unit);
        slacks.Add(slack);
        return slack;
    }

    private sealed record Entry(SquadRoute Route, Variable Variable)
    {
        public long LastUsed { get; set; }
    }

    /// <param name="Most">The limit without branching: 1 for a refill window.</param>
    private sealed record Row(Window Window, Constraint Constraint, double Most)
    {
        public VisitRange Range { get; set; } = new(double.NegativeInfinity, Most);

        public Variable? Slack { get; set; }
    }
}
