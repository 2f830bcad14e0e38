using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Walks;

/// <summary>Prices by walks. Every answer has a bound, at a cost that hardly depends on the length of the routes.</summary>
internal sealed class WalkSource(ExactRules rules, WalkMemory memory, int threads) : IRouteSource
{
    /// <summary>The rate of poor wells, as a share of what the best routes earn for a minute. Any higher, and short walks would win.</summary>
    private const double RateShare = 0.9;

    /// <summary>That rate follows the prizes only if they have moved it by more than this, so that the nodes stay the same.</summary>
    private const double RateLeeway = 0.04;

    // Poor wells are taken back, on a field of up to this many sites, if walks are paid in their place for this share of their shifts.
    private const int MostSitesKept = 1500;
    private const double MostSpareShare = 0.004;

    // The charge for a minute is this multiple of it at first, and then moves by up to this share in a stage.
    private const double FirstChargeShare = 1.12;
    private const double ChargeStep = 0.2;

    /// <summary>The clock gets no finer once a table would have about this many entries, of two bytes each.</summary>
    private const double MostEntries = 100e6;

    /// <summary>A search for fitting walks may look at this many times the moves that it takes to fill the table.</summary>
    private const int SearchPerFill = 8;

    private const int FirstNeighbours = 2;
    private const int WalksPerNode = 2;

    // In temperatures: how far behind the best a walk may be, and a fitting one; and by how much a choice is misjudged to find more.
    private const double Behind = 25;
    private const double FittingBehind = 3;
    private const double Noise = 4;

    private readonly BestWalks[] walks = [.. Enumerable.Range(0, threads).Select(_ => new BestWalks())];
    private WalkGraph graph = null!;
    private double rate;
    private bool keepsPoorWells;
    private double chargeShare = FirstChargeShare;
    private int fineness = 1;
    private Rigour rigour;
    private Rigour affordable = Rigour.Routes;

    // Of this stage's searches for fitting walks, those given up less those completed.
    private int failures;

    public int[] Wells => graph.Field.Site[1..];

    public bool IsOvertaxed => failures > 0;

    private Rates Rates => new(chargeShare * rate, keepsPoorWells ? 0 : rate);

    public bool Begin(Stage stage, List<Use> used, double earningsPerMinute)
    {
        keepsPoorWells |= stage.Rigour > Rigour.Steps && rules.Flat.Sites <= MostSitesKept && SpareShare(used) > MostSpareShare;
        if (Math.Abs(rate - (RateShare * earningsPerMinute)) > RateLeeway * rate)
            rate = RateShare * earningsPerMinute;
        if (used.Count > 0 && rigour == Rigour.Steps)
            chargeShare *= 1 + (ChargeStep * Overtime(used));
        if (IsOvertaxed)
            affordable = rigour - 1;

        var finest = used.Count > 0 ? (int)(fineness * MostEntries / graph.Vertices / graph.Stride) : 1;
        fineness = Math.Clamp(finest, 1, stage.Fineness);
        rigour = (Rigour)Math.Min((int)stage.Rigour, (int)affordable);
        failures = 0;
        var field = new WalkField(rules, Rates.Poor, fineness);
        if (!field.IsUsable)
            return false;
        memory.RememberNeighbours(rules.Flat, field.Site[1..], FirstNeighbours);
        memory.Forbid(used.Select(use => (use.Wells, use.Vehicles)), stage.Memory);
        graph = new WalkGraph(field, memory);
        return true;
    }

    public Candidate? Admit(int[] wells, double shift)
    {
        if (wells.Length == 0)
            return new Candidate(wells, Rates.Poor * shift);
        if (graph.Field.DurationOf(wells, shift) is not { } bySteps || !memory.Allows(wells))
            return null;

        var minutes = rules.Minutes(wells);
        if ((rigour >= Rigour.Minutes && minutes > DepotTrips.Widened(shift)) || (rigour == Rigour.Routes && Circles(wells)))
            return null;
        var duration = rigour == Rigour.Steps ? bySteps : new Duration(minutes, minutes);
        return new Candidate(wells, Rates.Refund(shift, duration, graph.Field.LeastPoorService) - (Rates.Charge * minutes));
    }

    public Answer[] Price(int thread, Request request) =>
        walks[thread].Fill(graph, request.Prize, Rates, request.ShouldStop)
            ?
            [
                .. request.Tie.Fleet.Zip(request.Pools, (squad, pool) =>
                    Price(walks[thread], request, squad.Shift, pool.Best(request.Prize))
                ),
            ]
            : Array.ConvertAll(request.Pools, _ => new Answer(double.PositiveInfinity, []));

    private static bool Circles(int[] walk) => walk.Distinct().Count() < walk.Length;

    /// <param name="known">What the best walk of the pool earns.</param>
    private Answer Price(BestWalks table, Request request, double shift, double known)
    {
        var (field, temperature) = (graph.Field, request.Temperature);
        var count = 1 + (WalksPerNode * field.Nodes / request.Pools.Length);
        List<int[]> routes = [.. table.Walks(shift, known - (Behind * temperature), count, Noise * temperature, request.Rng)];
        if (rigour == Rigour.Steps)
            return new Answer(table.Earnings(shift), routes);

        var fitting = new FittingWalks(table, request.Prize, shift, mayCircle: rigour < Rigour.Routes, FittingBehind * temperature, count);
        var isComplete = fitting.Search(known, (long)SearchPerFill * graph.Moves.Length * field.Steps / field.Block, request.ShouldStop);
        Interlocked.Add(ref failures, isComplete ? -1 : 1);
        return new Answer(isComplete ? fitting.Best : table.Earnings(shift), [.. routes, .. fitting.Found]);
    }

    private double SpareShare(List<Use> used) =>
        used.Sum(use =>
            use.Shift - rules.Minutes(use.Wells) is var spare && spare >= graph.Field.LeastPoorService ? use.Vehicles * spare : 0
        ) / used.Sum(use => use.Vehicles * use.Shift);

    /// <summary>
    /// The mean minutes by which walks pass the longest that a route with their steps can take, as a share of what rounding can hide.
    /// The charge for a minute gives the lowest bound when this is 0.
    /// </summary>
    private double Overtime(List<Use> used)
    {
        var minutes = used.Sum(use =>
            use.Wells.Length > 0 && graph.Field.DurationOf(use.Wells, use.Shift) is { } duration
                ? use.Vehicles * (rules.Minutes(use.Wells) - Math.Min(use.Shift, duration.Most))
                : 0
        );
        return Math.Clamp(minutes / used.Sum(use => use.Vehicles) / graph.Field.MostHidden, -1, 1);
    }
}
