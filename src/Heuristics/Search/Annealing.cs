using PrpUmp.Heuristics.Juggling;
using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// One thread's way from a hot plan to a cold one, in three phases. Ruin and rebuild with overtime decides roughly which route goes where,
/// small moves alternate with it to settle the visits, and plain ruin and rebuild packs them into the shifts. Juggling may take the place
/// of the first two.
/// </summary>
internal sealed class Annealing(FlatInstance flat, Rng rng, SearchSettings settings, SearchBudget budget, PhaseLog? log)
{
    /// <summary>The offers of a well that take about as long as a usual ruin and rebuild.</summary>
    private const int UsualOffers = 64;

    // The part of ruin and rebuild's own schedule that the small moves replace, and how much colder it then ends.
    private const double SkippedFrom = 0.5;
    private const double SkippedTo = 0.6;
    private const double Chill = 0.3;

    /// <summary>A smaller plan is better served by ruin and rebuild alone.</summary>
    public const int FewestVisits = 150;

    // In iterations for each visit: the fewest with which small moves pay, and those from which the first phase does.
    private const double LeastEffort = 10;
    private const double ShapingEffort = 45;

    // The first phase's share grows by this much each time that the effort doubles; and the last phase's share.
    private const double ShapingPerDoubling = 0.12;
    private const double MostShaping = 0.3;
    private const double Packing = 0.3;

    /// <summary>The first phase's share if there are no small moves.</summary>
    private const double ShapingAlone = 0.4;

    // The temperature at which small moves start, with no first phase and after a full one; and for the root of each iteration a visit.
    private const double UnshapedHeat = 0.1;
    private const double ShapedHeat = 0.05;
    private const double HeatPerRootEffort = 0.009;

    /// <summary>The temperature at which they end.</summary>
    private const double SettledHeat = 0.006;

    // They run for this many iterations a visit. Then ruin and rebuild has up to this share of as many, at this many times their
    // temperature. Its share grows with the first phase's, as a short annealing gains more from small moves.
    private const double MovingEffort = 2.5;
    private const double MostRebuilding = 0.5;
    private const double RebuildingHeat = 2.5;

    /// <summary>The juggler's iterations that take about as long as a usual ruin and rebuild.</summary>
    private const int UsualJuggles = 2;

    private const string SmallMoves = "small moves with overtime";
    private const string Juggles = "juggling";

    private OvertimeSearch? overtime;
    private Juggler? juggler;
    private Method method;
    private double heat;
    private double overtimeHeat;

    // The progress at which the second phase, or juggling, begins and ends. They are equal if there is neither.
    private double begins;
    private double ends;

    // Of the second phase: the iterations of ruin and rebuild for each one of small moves, and all so far.
    private double rebuildingShare;
    private double settled;

    private enum Method
    {
        Rebuilding,
        Moving,
        Juggling,
        Packing,
    }

    public Annealer Annealer { get; } = new(flat, rng, settings, log);

    public WorkingPlan Plan => Annealer.Plan;

    public Snapshot Best => Annealer.Best;

    /// <summary>Each route keeps its price from one annealing to the next.</summary>
    private Tariffs Tariffs => field ??= new Tariffs(flat, Annealer.Visit);

    /// <summary>Whether the working plans of both are the ones that are being annealed, and under the same rules.</summary>
    public bool MayAdopt(Annealing other) => method != Method.Moving && method == other.method;

    /// <summary>Plans the phases for the working plan, which the annealer has begun.</summary>
    /// <param name="startHeat">In typical visits; by default, what the iterations can afford.</param>
    public void Schedule(double iterations, double? startHeat = null)
    {
        var effort = iterations / Math.Max(1, Annealer.Visits);
        var settling = effort * Annealer.Toil;
        ScheduleWithoutSmallMoves(startHeat ?? settings.HeatFor(effort));

        // Small moves would drop a pinned well at once.
        if (
            settling < LeastEffort
            || Plan.Pinned != 0
            || Annealer.Visits < FewestVisits
            || flat.Sites > RankedField.MostSites
            || !settings.Parts.Has(SearchParts.SmallMoves)
        )
            return;

        overtime ??= new OvertimeSearch(Plan, Tariffs, Annealer.Visit, rng, () => budget.IsCutShort);
        begins = Math.Clamp(ShapingPerDoubling * Math.Log2(effort / ShapingEffort), 0, MostShaping);
        ends = 1 - Packing;
        method = Method.Rebuilding;
        settled = 0;
        var shaped = begins / MostShaping;
        rebuildingShare = Plan.Tariffs is not null && settings.Parts.Has(SearchParts.Alternation) ? MostRebuilding * shaped : 0;
        overtimeHeat = Math.Min(HeatPerRootEffort * Math.Sqrt(settling), Blend.Between(UnshapedHeat, ShapedHeat, shaped));
    }

    /// <summary>Plans the first phase and the last.</summary>
    public void ScheduleWithoutSmallMoves(double startHeat)
    {
        SchedulePacking(startHeat);
        if (Plan.Pinned != 0 || !settings.Parts.Has(SearchParts.RebuildingWithOvertime))
            return;

        Tariffs.SetTerms(progress: 0, rebuilds: true);
        Plan.Tariffs = Tariffs;
        method = Method.Rebuilding;
        begins = ends = ShapingAlone;
    }

    /// <summary>Plans ruin and rebuild within the shifts, and nothing else.</summary>
    public void SchedulePacking(double startHeat) => (method, heat, begins, ends) = (Method.Packing, startHeat, 0, 0);

    /// <summary>Plans juggling, and then packing. The field must suit the <see cref="Juggler"/>.</summary>
    public void ScheduleJuggling(double startHeat)
    {
        juggler ??= new Juggler(Plan, rng);
        juggler.Begin(Annealer.Visit);
        (method, heat, begins, ends) = (Method.Juggling, startHeat, 0, 1 - Packing);
    }

    /// <param name="progress">From 0 to 1 over the schedule.</param>
    public void Run(int iterations, double progress)
    {
        Switch(MethodAt(progress));
        if (method == Method.Juggling)
        {
            Juggle(iterations, progress);
        }
        else if (method != Method.Packing && progress >= begins)
        {
            Settle(iterations, (progress - begins) / (ends - begins));
        }
        else
        {
            Annealer.Run(iterations, heat, Rebuilding(progress), ends > begins ? Chill : 1);
        }
    }

    private Method MethodAt(double progress)
    {
        if (method == Method.Packing || progress >= ends)
            return Method.Packing;
        if (method == Method.Juggling || progress < begins)
            return method;
        var moving = MovingEffort * Annealer.Visits;
        return settled % ((1 + rebuildingShare) * moving) >= moving ? Method.Rebuilding : Method.Moving;
    }

    private void Switch(Method next)
    {
        if (next == method)
            return;
        if (method == Method.Moving)
        {
            var before = Plan.Volume();
            overtime!.End();
            log?.Lap(SmallMoves, 0, Plan.Volume() - before);
        }

        method = next;
        if (method == Method.Moving)
            overtime!.Begin();
        else if (method == Method.Rebuilding)
            Annealer.Resume();
        else
            Annealer.Complete(budget);
    }

    /// <param name="progress">From 0 to 1 over the second phase.</param>
    private void Settle(int iterations, double progress)
    {
        var temperature = overtimeHeat * Math.Pow(SettledHeat / overtimeHeat, progress);
        Tariffs.SetTerms(progress, rebuilds: method == Method.Rebuilding);
        settled += iterations;
        if (method == Method.Rebuilding)
        {
            Annealer.Run(iterations, RebuildingHeat * temperature, progress: 0);
            return;
        }

        // An iteration takes as long with either method, so that the pace of one foretells that of the next.
        log?.Start();
        var offers = (int)(UsualOffers * Annealer.Toil * iterations);
        overtime!.Run(offers, temperature);
        log?.Lap(SmallMoves, offers, 0);
    }

    private void Juggle(int iterations, double progress)
    {
        if (progress > Annealer.PinnedUntil)
            Plan.Pinned = 0;
        var before = Plan.Volume();
        log?.Start();
        if (juggler!.Run(UsualJuggles * iterations, heat, progress / ends))
            Annealer.Resume();
        log?.Lap(Juggles, UsualJuggles * iterations, Plan.Volume() - before);
    }

    private double Rebuilding(double progress) =>
        ends == begins ? progress
        : progress < begins ? SkippedFrom * progress / begins
        : Blend.Between(SkippedTo, 1, Math.Max(0, progress - ends) / (1 - ends));
}
