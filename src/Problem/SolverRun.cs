using PrpUmp.Problem.Solving;

namespace PrpUmp.Problem;

/// <summary>
/// One run as the solver sees it: the instance, the stop rules, and the keeper of the best plan and bound.
/// Safe to call from several threads.
/// </summary>
public sealed class SolverRun
{
    /// <summary>Copying out and checking a plan takes about this long, which tells on the largest fields.</summary>
    private const double WrapUpSecondsPerRoute = 1e-5;

    /// <summary>Where late plans do not count, a solver is told to stop this much early, so that its last plan is in time.</summary>
    private const double StrictReserveSeconds = 0.01;
    private const double StrictReserveShare = 0.005;

    private const double ShortestStageSeconds = 1e-6;

    private readonly Lock gate = new();
    private readonly List<SolveProgress> trace = [];
    private readonly long started;
    private readonly long deadline = long.MaxValue;
    private readonly CancellationToken cancellation;

    // The seconds after which nothing counts.
    private readonly double cutOff = double.PositiveInfinity;

    // All that is known, and the part of it that came by the cut-off.
    private Standing known;
    private Standing counted;

    // The best plan that has passed the checker.
    private volatile Finding? offered;
    private long iterations;
    private bool finished;
    private volatile bool settled;

    internal SolverRun(Instance instance, SolveOptions options, CancellationToken cancellation)
    {
        started = options.Clock.GetTimestamp();
        Instance = instance;
        Options = options;
        this.cancellation = cancellation;
        if (options.Threads < 1)
            throw new InputException("threads must be at least 1");
        if (options.Iterations < 1)
            throw new InputException("iterations must be at least 1");
        if (options.TimeLimit <= TimeSpan.Zero)
            throw new InputException("the time limit must be more than 0");
        if (options.TimeLimit?.TotalSeconds is { } limit)
        {
            var reserve = WrapUpSecondsPerRoute * instance.Days * instance.Vehicles;
            if (options.IsLimitStrict)
            {
                cutOff = limit;
                reserve += Math.Max(StrictReserveSeconds, StrictReserveShare * limit);
            }

            WorkingSeconds = limit - Math.Min(limit / 2, reserve);
            deadline = started + (long)Math.Min(WorkingSeconds.Value * options.Clock.TimestampFrequency, long.MaxValue / 2);
        }

        if (options.Start is not { } start)
            return;
        if (Checker.Check(instance, start).BrokenRules is [var broken, ..])
            throw new InputException($"the start plan breaks a rule: {broken}{CheckResult.AdviceOn(broken)}");
        Offer(SiteRoutes.Of(instance, start), seconds: 0);
    }

    public Instance Instance { get; }

    public SolveOptions Options { get; }

    /// <summary>Wall time since the run began.</summary>
    public double Seconds => (double)(Options.Clock.GetTimestamp() - started) / Options.Clock.TimestampFrequency;

    /// <summary>True once time is up, the run is cancelled, the iterations are spent, or the target or the bound is reached.</summary>
    public bool ShouldStop => settled || IsCutShort || Iterations >= Options.Iterations;

    /// <summary>The iterations counted so far.</summary>
    public long Iterations => Interlocked.Read(ref iterations);

    /// <summary>The volume of the best plan offered.</summary>
    public double? BestVolume => offered?.Volume;

    /// <summary>Its value, by which it is the best.</summary>
    public double? BestValue => offered?.Stated;

    /// <summary>The same, summed as the solvers sum it, which may differ in the last bits.</summary>
    internal double? BestSum => offered?.Value;

    internal int[][]? BestRoutes => offered?.Routes;

    /// <summary>Whether a plan has been offered or announced.</summary>
    internal bool HasPlan => known.Best is not null;

    /// <summary>The lowest bound on the optimum that has been proved.</summary>
    public double? UpperBound
    {
        get
        {
            lock (gate)
                return known.Bound;
        }
    }

    /// <summary>A thread of the solver that was still at work when the run ended.</summary>
    internal Thread? LeftBehind { get; set; }

    /// <summary>Time is up or the run is cancelled: the only reasons to drop an iteration half-way.</summary>
    internal bool IsCutShort => IsCancelled || (deadline != long.MaxValue && Options.Clock.GetTimestamp() >= deadline);

    internal bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>The target or the bound is reached, or no plan exists.</summary>
    internal bool IsSettled => settled;

    /// <summary>The time limit, less what handing over the plan will take.</summary>
    internal double? WorkingSeconds { get; }

    internal double SecondsLeft => (WorkingSeconds ?? double.PositiveInfinity) - Seconds;

    /// <summary>Whether the user set a time limit or iterations; if not, the solver picks when to end.</summary>
    internal bool HasBudget => Options.TimeLimit is not null || Options.Iterations is not null;

    /// <summary>Whether only the volume is asked for, as by a target or by a solver that has this run as a stage.</summary>
    internal bool SeeksVolumeAlone => Options.Target is not null || Whole is not null;

    /// <summary>Whether the user waits for a volume. A stage also has the bound as its target, which is seldom reached.</summary>
    internal bool SeeksTarget => Whole?.SeeksTarget ?? Options.Target is not null;

    /// <summary>For a run without a plan: the due wells that its nearest miss left late, as sites.</summary>
    internal IReadOnlyList<int> LateWells { get; set; } = [];

    /// <summary>The run of which this one is a stage.</summary>
    internal SolverRun? Whole { get; init; }

    public void CountIterations(long count = 1) => Interlocked.Add(ref iterations, count);

    /// <summary>Checks a plan and keeps it if it is the best so far.</summary>
    /// <param name="routes">
    /// The sites of each route, without the depot: all vehicles of day 1, then those of day 2, and so on.
    /// </param>
    /// <exception cref="InvalidOperationException">The plan breaks a rule or beats a proved bound.</exception>
    public void Offer(IReadOnlyList<IReadOnlyList<int>> routes) => Offer(routes, Seconds);

    /// <summary>Keeps a proved bound on the optimum if it is the lowest so far. A plan that reaches it is optimal, and ends the run.</summary>
    /// <remarks>A bound cannot be checked as a plan can, so the solver answers for its proof.</remarks>
    /// <exception cref="InvalidOperationException">A plan already offered collects more.</exception>
    public void OfferBound(double bound)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bound, Instance.HasValueRules ? double.MinValue : 0);
        lock (gate)
        {
            if (bound < (UpperBound ?? double.PositiveInfinity))
                Record(known with { Bound = bound }, Seconds);
        }
    }

    /// <summary>
    /// Lets another solver go on from a plan, and keeps the plans and bounds that it finds. It runs for its own time limit
    /// or iterations, as in <c>search:iterations=2000</c>, and at most until this run's time is up. Its seed is this run's
    /// plus <see cref="Iterations"/>.
    /// </summary>
    /// <param name="routes">A valid plan in the form that <see cref="Offer(IReadOnlyList{IReadOnlyList{int}})"/> takes. By default, the best so far.</param>
    /// <returns>That solver's best plan, which is no worse; null if it had none and found none.</returns>
    /// <exception cref="InvalidOperationException">The plan breaks a rule.</exception>
    public IReadOnlyList<IReadOnlyList<int>>? Improve(ISolver solver, IReadOnlyList<IReadOnlyList<int>>? routes = null)
    {
        var own = solver.OptionsFor(new SolveOptions());
        return RunStage(solver, routes, own.TimeLimit?.TotalSeconds ?? double.PositiveInfinity, own.Iterations);
    }

    /// <param name="seconds">When the plan arrived. Checking it is not the solver's time.</param>
    /// <param name="winsTies">Whether it replaces a plan of the same volume, as one with less driving does.</param>
    internal void Offer(IReadOnlyList<IReadOnlyList<int>> routes, double seconds, bool winsTies = false)
    {
        var plan = SiteRoutes.Check(Instance, routes);
        lock (gate)
        {
            if (finished || (BestSum is { } best && (winsTies ? Volumes.Exceeds(best, plan.Value) : plan.Value <= best)))
                return;

            if (known.IsBeatenBy(plan.Value))
                Record(known.With(plan), seconds);

            // A plan that was announced in time counts in its checked form too, however late that comes.
            known = known.With(plan);
            if (!counted.IsBeatenBy(plan.Value))
                counted = counted.With(plan);
            offered = plan;
        }
    }

    /// <summary>Lets a solver go on from a plan, and keeps what it finds and proves.</summary>
    /// <param name="routes">Null for the best plan so far.</param>
    /// <param name="aside">For a stage that runs beside other work: its threads, and the sign that the work is done.</param>
    /// <returns>The stage's best plan.</returns>
    internal int[][]? RunStage(
        ISolver solver,
        IReadOnlyList<IReadOnlyList<int>>? routes,
        double seconds,
        long? iterations,
        (int Threads, CancellationToken End)? aside = null
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, aside?.End ?? default);
        seconds = Math.Min(seconds, SecondsLeft);
        var options = new SolveOptions
        {
            TimeLimit = double.IsFinite(seconds) ? TimeSpan.FromSeconds(Math.Max(seconds, ShortestStageSeconds)) : null,
            Iterations = iterations,
            Target = new[] { Options.Target, UpperBound }.Min(),
            Seed = Options.Seed + Iterations,
            Threads = aside?.Threads ?? Options.Threads,
            Clock = Options.Clock,
        };
        var stage = new SolverRun(Instance, options, aside is null ? cancellation : either.Token) { Whole = this };
        if (routes is null)
            stage.offered = offered;
        else
            stage.Offer(routes);

        solver.Run(stage);
        LeftBehind = stage.LeftBehind ?? LeftBehind;
        LateWells = stage.LateWells;
        if (stage.BestRoutes is { } best)
            Offer(best);
        if (stage.UpperBound is { } bound)
            OfferBound(bound);
        if (stage.known.IsInfeasible)
            ProveInfeasible();
        return stage.BestRoutes;
    }

    /// <summary>A run on another instance, which ends with this one at the latest.</summary>
    internal SolverRun Beside(Instance instance, SolveOptions options)
    {
        var left = double.IsFinite(SecondsLeft) ? TimeSpan.FromSeconds(Math.Max(SecondsLeft, ShortestStageSeconds)) : (TimeSpan?)null;
        return new(instance, options with { TimeLimit = new[] { options.TimeLimit, left }.Min() }, cancellation);
    }

    /// <summary>Notes a plan that is checked only if the run ends with it, since a fast search finds many.</summary>
    /// <param name="volume">Its value too, so this is only for an instance in which the two are one.</param>
    /// <param name="routes">Called at once if the plan is the best so far.</param>
    internal void Announce(double volume, Func<int[][]> routes)
    {
        lock (gate)
        {
            if (known.IsBeatenBy(volume))
                Record(known with { Best = new Finding(volume, routes()) }, Seconds);
        }
    }

    private void Announce(Finding plan)
    {
        lock (gate)
        {
            if (known.IsBeatenBy(plan.Value))
                Record(known with { Best = plan with { Days = null } }, Seconds);
        }
    }

    /// <summary>Takes a plan's volume as the optimum, where no plan has more than a ceiling that is within the proof's tolerance of it.</summary>
    internal void ProveOptimal(double volume, double ceiling)
    {
        lock (gate)
        {
            if (volume < (UpperBound ?? double.PositiveInfinity))
                Record(known with { Bound = volume, Ceiling = ceiling }, Seconds);
        }
    }

    internal void ProveInfeasible()
    {
        lock (gate)
            Record(known with { IsInfeasible = true }, Seconds);
    }

    internal SolveResult Finish(string solver)
    {
        lock (gate)
        {
            finished = true;
            if (counted.Best is { Days: null } announced)
                counted = counted with { Best = SiteRoutes.Check(Instance, announced.Routes) };

            var plan = new Plan(new SolvedDays(counted.Best?.Days ?? []))
            {
                Instance = Instance.Name,
                Solver = solver,
                Seed = Options.Seed,
                Status = counted.Status,
                Volume = counted.Best?.Volume,
                StatedValue = Instance.StatesValue ? counted.Best?.Stated : null,
                UpperBound = counted.Status switch
                {
                    PlanStatus.Infeasible => null,
                    PlanStatus.Optimal => counted.Best!.Stated,
                    _ => Volumes.Tidy(counted.Bound),
                },
                Seconds = Seconds,
            };
            return new SolveResult(plan, trace, Iterations, IsCancelled)
            {
                LateVolume = known.Best is { } last && counted.IsBeatenBy(last.Value) ? Volumes.Tidy(last.Value) : null,
                LeftBehind = LeftBehind,
                LateWells = LateWells,
            };
        }
    }

    private void Record(Standing next, double seconds)
    {
        if (finished)
            return;
        if (next.Best?.Value is { } volume && volume > next.Bound && volume <= next.Ceiling)
            next = next with { Bound = volume };
        if (next.IsContradictory)
        {
            var proof = next.IsInfeasible ? "proof that there is none" : Invariant($"bound of {next.Bound}");
            throw new InvalidOperationException(
                Invariant($"A plan of value {Volumes.Tidy(next.Best!.Value)} contradicts the solver's {proof}.")
            );
        }

        known = next;
        settled |= known.Status is PlanStatus.Optimal or PlanStatus.Infeasible;
        if (known.Best is { } best)
        {
            settled |= Options.Target is { } target && Volumes.Reaches(best.Value, target);
            Whole?.Announce(best);
        }

        if (seconds > cutOff)
            return;
        counted = known;
        var progress = new SolveProgress(seconds, Volumes.Tidy(known.Best?.Volume), Volumes.Tidy(known.Bound))
        {
            Value = Volumes.Tidy(known.Best?.Value),
        };
        trace.Add(progress);
        Options.Progress?.Report(progress);
    }
}
