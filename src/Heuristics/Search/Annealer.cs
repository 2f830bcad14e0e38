using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// One thread's simulated annealing over ruin-and-rebuild moves. The plan is valid between iterations, but for idle vehicles, overdue
/// wells, and overtime while it has <see cref="WorkingPlan.Tariffs"/>.
/// </summary>
internal sealed class Annealer
{
    /// <summary>A rebuilt plan that is further than this many visits from acceptance is not worth polishing.</summary>
    private const double PolishMargin = 0.6;

    /// <summary>A route with fewer wells is put in order faster by ruin and rebuild alone.</summary>
    private const int LongRoute = 25;

    /// <summary>With more pairs of a site and a route's stop, pricing the wells takes most of an iteration.</summary>
    private const double UsualPairs = 64_000;

    /// <summary>From this point of its schedule, a pinned well must pay its way like any other.</summary>
    public const double PinnedUntil = 0.6;

    private readonly FlatInstance flat;
    private readonly Rng rng;
    private readonly SearchSettings settings;
    private readonly Ruin ruin;
    private readonly Rebuild rebuild;
    private readonly Shortener shortener;
    private readonly IdleRepair idleRepair;
    private readonly PhaseLog? log;

    // The last minutes decide between good plans of one day. Over several days, saving them takes more time than it is worth.
    private readonly bool polishes;
    private TypicalVisit visit;

    // Those of this annealing's overtime, once that has ended. Their prices still tell what each route's minutes are worth.
    private Tariffs? endedTariffs;

    // Of the working plan: its volume, and the routes that are empty though they may not be.
    private double volume;
    private int idle;

    public Annealer(FlatInstance flat, Rng rng, SearchSettings settings, PhaseLog? log = null)
    {
        this.flat = flat;
        this.rng = rng;
        this.settings = settings;
        this.log = log;
        polishes = flat.Instance.Days == 1;
        Plan = new WorkingPlan(flat);
        Best = new Snapshot(flat);
        shortener = new Shortener(Plan, settings.Parts.Has(SearchParts.Shorten) ? LongRoute : int.MaxValue);
        ruin = new Ruin(Plan, shortener, rng, settings.Parts);
        rebuild = new Rebuild(Plan, shortener, rng, settings);
        idleRepair = new IdleRepair(Plan, rng);
        NoteVolumes();
    }

    public WorkingPlan Plan { get; }

    /// <summary>The best valid plan since <see cref="Begin"/>.</summary>
    public Snapshot Best { get; }

    /// <summary>The wells visited when annealing began.</summary>
    public int Visits { get; private set; }

    public TypicalVisit Visit => visit;

    public Scope Scope => ruin.Scope;

    /// <summary>How many usual iterations one of its own takes as long as. That is more than 1 on long routes.</summary>
    public double Toil => Math.Max(1, (double)Visits / Math.Max(1, flat.WorkingRoutes) * flat.Sites / UsualPairs);

    private Tariffs? Prices => Plan.Tariffs ?? endedTariffs;

    /// <summary>Completes whatever the working plan holds and starts from there.</summary>
    public void Begin(SearchBudget budget)
    {
        Best.Volume = double.NegativeInfinity;
        Complete(budget);
        endedTariffs = null;

        Visits = 0;
        foreach (var tour in Plan.Tours)
            Visits += tour.Count;
        if (volume > 0)
            visit = TypicalVisit.Of(Plan);
    }

    /// <summary>Makes the working plan's routes fit, fills them, and goes on from there.</summary>
    public void Complete(SearchBudget budget)
    {
        var given = Plan.Volume();
        log?.Start();
        endedTariffs = Plan.Tariffs;
        Plan.Tariffs = null;
        rebuild.Complete(visit, budget);
        idleRepair.Apply();
        Resume();
        log?.Lap("construction", 1, volume - given);
    }

    /// <summary>Goes on from whatever the working plan holds, whose routes must fit unless it has tariffs.</summary>
    public void Resume()
    {
        volume = Plan.Volume();
        idle = 0;
        foreach (var tour in Plan.Tours)
            idle += Idle(tour);
        Plan.Checkpoint();
        KeepIfBest();
    }

    /// <summary>Call after changing the field's volumes, as pricing does.</summary>
    public void NoteVolumes()
    {
        rebuild.NoteVolumes();
        visit = TypicalVisit.Guess(flat);
    }

    /// <summary>Goes on from another thread's plan.</summary>
    public void Adopt(Annealer leader)
    {
        Plan.Load(leader.Plan.Tours);
        if (leader.Prices is { } tariffs)
            Prices?.CopyPrices(tariffs);
        Resume();
    }

    /// <summary>The volume, less what the routes pay for running past their shifts and plus what they save by ending early.</summary>
    public double Merit()
    {
        var merit = volume;
        foreach (var tour in Plan.Working)
            merit += Plan.Tariffs?.Charge(tour, tour.Slack()) ?? 0;
        return idle + Plan.Overdue > 0 ? double.NegativeInfinity : merit;
    }

    /// <param name="heat">The starting temperature, in typical visits.</param>
    /// <param name="progress">From 0 to 1 over the schedule.</param>
    /// <param name="chill">Multiplies the temperature at which the schedule ends.</param>
    public void Run(int iterations, double heat, double progress, double chill = 1)
    {
        var temperature = visit.Volume * heat * Math.Pow(chill * settings.EndHeat / heat, progress);
        if (progress > PinnedUntil || Plan.Visits[Plan.Pinned] == 0)
            Plan.Pinned = 0;
        ruin.Newcomers.SetTerms(visit, temperature, settings.Parts.Has(SearchParts.RoutePrices) ? Prices : null);
        Plan.Tariffs?.Adjust(Scope.Tours, turns: iterations);
        log?.Start();
        for (; iterations > 0; iterations--)
        {
            var before = volume;
            Iterate(temperature);
            log?.Lap(ruin.LastMove, 1, volume - before);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Iterate(double temperature)
    {
        var overdue = Plan.Overdue;
        rebuild.Repair(ruin.Apply(), visit, overdue + idle);

        var threshold = temperature * Math.Log(1 - rng.NextDouble());
        var change = Change();
        var losesPin = Plan.Pinned != 0 && Plan.Visits[Plan.Pinned] == 0;
        var isNew = change.Volume != 0 || Math.Abs(change.Minutes) > flat.Negligible;
        if (polishes && isNew && !losesPin && change.Merit > threshold - (PolishMargin * visit.Volume))
        {
            rebuild.Polish();
            change = Change();
        }

        shortener.Forget();
        var unmet = change.Idle + Plan.Overdue - overdue;
        var accepted = unmet != 0 ? unmet < 0 : change.Merit >= threshold;
        if (!accepted || losesPin)
        {
            Plan.Undo();
            return;
        }

        foreach (var tour in Plan.Changed)
            flat.Measure(tour);
        Plan.Checkpoint();
        volume = volume + change.Volume;
        idle = idle + change.Idle;
        KeepIfBest();
    }

    private void KeepIfBest()
    {
        if (idle + Plan.Overdue == 0 && volume > Best.Volume && Plan.IsValid() && (volume = Plan.Volume()) > Best.Volume)
            Best.Keep(Plan.Tours, volume);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private (double Volume, double Minutes, double Merit, int Idle) Change()
    {
        var gained = 0.0;
        var longer = 0.0;
        var paid = 0.0;
        var idled = 0;
        foreach (var tour in Plan.Changed)
        {
            var before = Plan.Before(tour);
            gained += tour.Volume - before.Volume;
            longer += tour.Minutes - before.Minutes;
            paid += Plan.Tariffs?.Charge(before, tour.Minutes - before.Minutes) ?? 0;
            idled += Idle(tour) - Idle(before);
        }

        return (gained, longer, gained - paid, idled);
    }

    private static int Idle(Tour tour) => tour.LacksWork() ? 1 : 0;
}
