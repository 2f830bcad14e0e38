using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Duals;

/// <summary>
/// Lowers the bound by better prizes, on a field of any size. Each round prices every tie, which gives a bound and new routes, and then
/// moves the prizes a little way towards the best for the routes known so far. A turn is one <see cref="Stage"/>.
/// </summary>
internal sealed class PrizeSearch : IBoundMethod
{
    private static readonly Stage[] Stages =
    [
        new(Temperature: 0.05, Memory: 2, Fineness: 1, IsTied: true, Rounds: 8),
        new(0.03, 4, 1, true, 6),
        new(0.02, 5, 1, true, 6),
        new(0.02, 6, 1, false, 8),
        new(0.012, 6, 1, false, 8),
        new(0.007, 7, 2, false, 6),
        new(0.004, 8, 2, false, 8, Rigour.Minutes),
        new(0.002, 9, 2, false, 6, Rigour.Minutes),
        new(0.001, 10, 2, false, 6, Rigour.Routes),
        new(0.0005, 10, 2, false, 6, Rigour.Routes),
    ];

    // How firmly a round holds the prizes, and how often it may evaluate the smooth bound. See SmoothBound.Lower.
    private const double Pull = 0.03;
    private const int Evaluations = 25;

    /// <summary>The first prizes overrate a route, as they know little of travel.</summary>
    private const double FirstEarningsShare = 0.85;

    /// <summary>Where vehicle time abounds and the first prizes are near 0, temperatures are set by this share of the volumes.</summary>
    private const double LeastPrizeShare = 0.2;

    // A pool takes routes that are at most this many temperatures behind, from ties this near, and keeps this many for each well.
    private const double PooledWithin = 20;
    private const int NearTies = 3;
    private const int RoutesPerWell = 20;

    /// <summary>The days at each end that may stand alone, and the stages for which the time must then still suffice.</summary>
    private const int MostEdge = 64;
    private const double StagesAhead = 2;

    // From this turn on, walks that make this share of their visits twice are untangled first, with a memory that grows slowly.
    private const int FirstFineTurn = 5;
    private const double ManyRepeats = 0.15;
    private const int UntanglingsPerMemory = 4;
    private static readonly Stage Untangling = new(Temperature: 0.007, Memory: 7, Fineness: 1, IsTied: false, Rounds: 4);

    /// <summary>The first rounds of a stage are the hardest, so it is given up as too hard only after these.</summary>
    private const int TrialRounds = 2;

    /// <summary>The last stage is repeated while it closes this share of the gap.</summary>
    private const double LeastShareClosed = 0.015;

    private readonly Proof proof;
    private readonly Team team;
    private readonly ExactRules rules;
    private readonly IRouteSource[] sources;
    private readonly double plannedEnd;
    private readonly double meanPrize;
    private IRouteSource source;
    private Prizes prizes;

    // [tie][shift of its fleet].
    private RoutePool[][] pools = [];
    private double earningsPerMinute;
    private double temperature;
    private int turns;
    private int untanglings;
    private int edge;
    private double secondsPerTie;

    /// <param name="sources">Each stands in where those before it cannot price.</param>
    /// <param name="plannedEnd">The run's seconds by which it should have come far.</param>
    public PrizeSearch(Proof proof, Team team, IRouteSource[] sources, double plannedEnd)
    {
        this.plannedEnd = plannedEnd;
        this.proof = proof;
        this.team = team;
        this.sources = sources;
        source = sources[0];
        rules = proof.Rules;
        var (first, earnings) = proof.Knapsacks.FirstPrizes(rules.Flat);
        prizes = new Prizes(rules, Ties.Of(rules, edge: 0), (_, well) => first[well]);
        earningsPerMinute = FirstEarningsShare * earnings / rules.Flat.LongestShift;
        var visits = proof.BestPlan().SelectMany(route => route.Wells).ToList();
        var meanVolume = Run.BestSum is > 0 and var volume ? volume / visits.Count : rules.Flat.LargestVolume;
        meanPrize = Math.Max(visits.Select(well => first[well]).DefaultIfEmpty().Average(), LeastPrizeShare * meanVolume);
    }

    public bool IsDone { get; private set; }

    public int Width => Stages[Math.Min(turns, Stages.Length - 1)].IsTied ? 1 : Ties.Count(rules, Math.Max(1, edge));

    /// <summary>The share of the gap that its last whole turn closed.</summary>
    public double ShareClosed { get; private set; }

    private SolverRun Run => proof.Run;

    /// <summary>The known routes that fit a squad, those that earn most first.</summary>
    public IEnumerable<int[]> Leading(Squad squad)
    {
        var tie = prizes.TieOf(squad.Day);
        return pools.Length == 0
            ? []
            : PoolOf(pools, prizes, squad.Day, squad.Shift)
                .Leading(prizes.Of[tie])
                .Select(route => route.Wells.Distinct().ToArray())
                .Where(wells => rules.Fits(wells, squad.Shift) && Array.TrueForAll(wells, well => rules.IsOpen(well, squad.Day)));
    }

    /// <summary>The routes that the prizes favour for a squad, with the number of its vehicles on each.</summary>
    public List<(int[] Wells, double Vehicles)> Favoured(Squad squad) =>
        PoolOf(pools, prizes, squad.Day, squad.Shift).Shares(prizes.Of[prizes.TieOf(squad.Day)], temperature, squad.Vehicles.Length);

    public void Turn(double until)
    {
        bool ShouldStop() => Run.ShouldStop || Run.Seconds > until;
        var used = Used();
        var stage = NextStage(used);
        var before = Run.UpperBound;
        if (!Begin(stage, used))
        {
            IsDone = true;
            return;
        }

        var started = Run.Seconds;
        for (var round = 1; round <= stage.Rounds && !ShouldStop() && !(round > TrialRounds && source.IsOvertaxed); round++)
        {
            Price(needsBound: round == stage.Rounds && !stage.IsTied, ShouldStop);
            new SmoothBound(rules, team, prizes, source.Wells, Spread).Lower(temperature, Pull, Evaluations, ShouldStop);
        }

        secondsPerTie = (Run.Seconds - started) / Math.Ceiling((double)pools.Length / team.Threads);
        earningsPerMinute = prizes
            .Ties.Select((tie, i) => pools[i][0].Best(prizes.Of[i]) / tie.Fleet[0].Shift)
            .Order()
            .ElementAt(pools.Length / 4);
        ShareClosed = Math.Max((before - Run.UpperBound) / (before - (Run.BestSum ?? 0)) ?? 0, ShouldStop() ? ShareClosed : 0);
        IsDone = turns > Stages.Length && !(ShareClosed > LeastShareClosed);
    }

    private static RoutePool PoolOf(RoutePool[][] pools, Prizes prizes, int day, double shift) =>
        pools[prizes.TieOf(day)][Array.FindIndex(prizes.Ties[prizes.TieOf(day)].Fleet, squad => squad.Shift == shift)];

    private List<Use> Used() =>
        [
            .. from tie in Enumerable.Range(0, pools.Length)
            from squad in prizes.Ties[tie].Fleet.Zip(pools[tie], (squad, pool) => (squad.Shift, squad.Routes, Pool: pool))
            from share in squad.Pool.Shares(prizes.Of[tie], temperature, squad.Routes)
            select new Use(share.Wells, squad.Shift, share.Vehicles),
        ];

    // Each stage forbids only the cycles that the one before has shown, so walks that circle much need many short ones first.
    private Stage NextStage(List<Use> used)
    {
        var circlesMuch = used.Sum(use => use.Vehicles * (use.Wells.Distinct().Count() - ((1 - ManyRepeats) * use.Wells.Length))) < 0;
        if (turns < FirstFineTurn || !circlesMuch)
            return Stages[Math.Min(turns++, Stages.Length - 1)];

        var memory = Untangling.Memory + (untanglings++ / UntanglingsPerMemory);
        turns = memory > Stages[^1].Memory ? Stages.Length + 1 : turns;
        return Untangling with { Memory = Math.Min(memory, Stages[^1].Memory) };
    }

    /// <summary>Unties as many days as the time allows, and keeps the routes that the new stage admits.</summary>
    private bool Begin(Stage stage, List<Use> used)
    {
        // A source takes over for good, as it may let the memory grow past what an earlier one can bear.
        if (sources.SkipWhile(each => each != source).FirstOrDefault(each => each.Begin(stage, used, earningsPerMinute)) is not { } able)
            return false;
        source = able;

        var affordable = Run.Options.Iterations is null
            ? team.Threads * Math.Max(1, (plannedEnd - Run.Seconds) / (StagesAhead * secondsPerTie))
            : double.PositiveInfinity;
        while (
            !stage.IsTied
            && edge < Math.Min(MostEdge, (rules.Flat.Days + 1) / 2)
            && (edge == 0 || Ties.Count(rules, edge + 1) <= affordable)
        )
            edge++;

        var (old, oldPools) = (prizes, pools);
        var kept = RoutesPerWell * source.Wells.Length;
        IEnumerable<int[]> Known(Tie tie, double shift) =>
            oldPools.Length == 0
                ? proof.BestPlan().Select(route => route.Wells)
                : PoolOf(oldPools, old, tie.Days[0], shift).Leading(old.Of[old.TieOf(tie.Days[0])]).Take(kept).Select(route => route.Wells);
        RoutePool NewPool(Tie tie, double shift) =>
            new(Known(tie, shift).Prepend([]).Select(wells => source.Admit(wells, shift)).OfType<Candidate>());

        var moving = source.Wells.ToHashSet();
        prizes = new Prizes(rules, Ties.Of(rules, edge), (day, well) =>
            moving.Contains(well) ? old.On(day, well) : rules.Flat.Volume[well]
        );
        pools = team.Map(prizes.Ties.Length, (_, tie) =>
            Array.ConvertAll(prizes.Ties[tie].Fleet, squad => NewPool(prizes.Ties[tie], squad.Shift))
        );
        temperature = stage.Temperature * meanPrize;
        return true;
    }

    private void Price(bool needsBound, Func<bool> shouldStop)
    {
        var capped = prizes.Capped();
        var ties = capped.Ties;
        Run.CountIterations();
        var found = team.Map(ties.Length, (thread, tie) =>
        {
            var rng = new Rng(Run.Options.Seed, (Run.Iterations * ties.Length) + tie);
            var answers = source.Price(
                thread,
                new Request(ties[tie], capped.Of[tie], pools[tie], temperature, needsBound, rng, shouldStop)
            );
            return answers
                .Zip(ties[tie].Fleet, (answer, squad) =>
                    (
                        answer.Most,
                        squad.Shift,
                        Routes: answer.Routes.Select(wells => source.Admit(wells, squad.Shift)).OfType<Candidate>().ToList()
                    )
                )
                .ToArray();
        });
        var bound = capped.Bound([.. found.Select(answers => Array.ConvertAll(answers, answer => answer.Most))]);
        if (double.IsFinite(bound))
            proof.Bound(bound);

        team.Each(ties.Length, tie =>
        {
            var near = found[Math.Max(0, tie - NearTies)..Math.Min(ties.Length, tie + NearTies + 1)]
                .SelectMany(answers => answers)
                .ToLookup(answer => answer.Shift, answer => answer.Routes);
            foreach (var (squad, pool) in ties[tie].Fleet.Zip(pools[tie]))
                pool.AddNearBest(near[squad.Shift].SelectMany(routes => routes), prizes.Of[tie], PooledWithin * temperature);
        });
    }

    private double Spread(int tie, double[] prize, double width, double[] visits)
    {
        Array.Clear(visits);
        return pools[tie].Zip(prizes.Ties[tie].Fleet, (pool, squad) => pool.Spread(prize, width, squad.Routes, visits)).Sum();
    }
}
