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
    /// <summary>The share by which the price of time falls over an annealing.</summary>
    private const double TimePriceFall = 0.75;

    // A minute counts for this much up to this share of the shift, and then for more and more until the last one counts in full.
    private const double SlackWeight = 0.15;
    private const double SlackShare = 0.8;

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

    /// <summary>Completes whatever the working plan holds and starts from there.</summary>
    public void Begin(SearchBudget budget)
    {
        Best.Volume = double.NegativeInfinity;
        Complete(budget);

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
        if (leader.Plan.Tariffs is { } tariffs)
            Plan.Tariffs?.CopyPrices(tariffs);
        Resume();
    }

    /// <summary>What annealing maximises at a point of its schedule.</summary>
    public double Merit(double progress)
    {
        var (price, paid) = (TimePrice(progress), 0.0);
        foreach (var tour in Plan.Working)
            paid += Plan.Tariffs is { } tariffs ? -tariffs.Charge(tour, tour.Slack()) : price * ScarceMinutes(tour);
        return idle + Plan.Overdue > 0 ? double.NegativeInfinity : volume - paid;
    }

    /// <param name="heat">The starting temperature, in typical visits.</param>
    /// <param name="progress">From 0 to 1 over the schedule.</param>
    /// <param name="chill">Multiplies the temperature at which the schedule ends.</param>
    public void Run(int iterations, double heat, double progress, double chill = 1)
    {
        var temperature = visit.Volume * heat * Math.Pow(chill * settings.EndHeat / heat, progress);
        if (progress > PinnedUntil || Plan.Visits[Plan.Pinned] == 0)
            Plan.Pinned = 0;
        ruin.Newcomers.SetTerms(visit, temperature);
        Plan.Tariffs?.Adjust(Scope.Tours, turns: iterations);
        log?.Start();
        for (var price = TimePrice(progress); iterations > 0; iterations--)
        {
            var before = volume;
            Iterate(temperature, price);
            log?.Lap(ruin.LastMove, 1, volume - before);
        }
    }

    // Volume per minute. Pricing time rewards a shorter route before the time saved is enough for another well.
    private double TimePrice(double progress) =>
        settings.Parts.Has(SearchParts.TimePrice) ? visit.MinuteWorth * settings.TimePrice * (1 - (TimePriceFall * progress)) : 0;

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Iterate(double temperature, double price)
    {
        var overdue = Plan.Overdue;
        rebuild.Repair(ruin.Apply(), visit, overdue + idle);

        var threshold = temperature * Math.Log(1 - rng.NextDouble());
        var change = Change(price);
        var losesPin = Plan.Pinned != 0 && Plan.Visits[Plan.Pinned] == 0;
        var isNew = change.Volume != 0 || Math.Abs(change.Minutes) > flat.Negligible;
        if (polishes && isNew && !losesPin && change.Merit > threshold - (PolishMargin * visit.Volume))
        {
            rebuild.Polish();
            change = Change(price);
        }

        shortener.Forget();
        var unmet = change.Idle + Plan.Overdue - overdue;
        var isRecord = Plan.Tariffs is null && change.Volume > 0 && volume + change.Volume > Best.Volume;
        var accepted = unmet != 0 ? unmet < 0 : change.Merit >= threshold || isRecord;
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
    private (double Volume, double Minutes, double Merit, int Idle) Change(double price)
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
            paid += Plan.Tariffs is { } tariffs
                ? tariffs.Charge(before, tour.Minutes - before.Minutes)
                : price * (ScarceMinutes(tour) - ScarceMinutes(before));
            idled += Idle(tour) - Idle(before);
        }

        return (gained, longer, gained - paid, idled);
    }

    /// <summary>A route's minutes as they are priced. Those of a route with time to spare keep no well out, and so count for little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ScarceMinutes(Tour tour)
    {
        var past = tour.Minutes - (SlackShare * tour.Shift);
        return (SlackWeight * tour.Minutes) + (past > 0 ? (1 - SlackWeight) * past * past / (2 * (1 - SlackShare) * tour.Shift) : 0);
    }

    private static int Idle(Tour tour) => tour.LacksWork() ? 1 : 0;
}
