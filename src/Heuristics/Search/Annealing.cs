using PrpUmp.Heuristics.Juggling;
using PrpUmp.Heuristics.Overtime;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// One thread's way from a hot plan to a cold one, in three phases. Ruin and rebuild decides roughly which route goes where, small moves
/// with overtime settle the visits, and ruin and rebuild packs them into the shifts. Juggling may take the place of the first two.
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
    private const double ShapingEffort = 30;

    // The first phase's share grows by this much each time that the effort doubles; and the last phase's share.
    private const double ShapingPerDoubling = 0.12;
    private const double MostShaping = 0.3;
    private const double Packing = 0.3;

    // The temperature at which small moves start, with no first phase and after a full one; and for the root of each iteration a visit.
    private const double UnshapedHeat = 0.1;
    private const double ShapedHeat = 0.05;
    private const double HeatPerRootEffort = 0.009;

    /// <summary>The juggler's iterations that take about as long as a usual ruin and rebuild.</summary>
    private const int UsualJuggles = 2;

    private const string SmallMoves = "small moves with overtime";
    private const string Juggles = "juggling";

    private OvertimeSearch? overtime;
    private Juggler? juggler;
    private Phase phase;
    private double heat;
    private double overtimeHeat;

    // The progress at which the small moves or the juggling begin and end; both 0 if there are none.
    private double begins;
    private double ends;

    private enum Phase
    {
        Shaping,
        Settling,
        Juggling,
        Packing,
    }

    public Annealer Annealer { get; } = new(flat, rng, settings, log);

    public WorkingPlan Plan => Annealer.Plan;

    public Snapshot Best => Annealer.Best;

    /// <summary>Whether the working plan is the one that is being annealed.</summary>
    public bool HasPlanAtHand => phase != Phase.Settling;

    /// <summary>Plans the phases for the working plan, which the annealer has begun.</summary>
    /// <param name="startHeat">In typical visits; by default, what the iterations can afford.</param>
    public void Schedule(double iterations, double? startHeat = null)
    {
        var effort = iterations / Math.Max(1, Annealer.Visits);
        heat = startHeat ?? settings.HeatFor(effort);
        phase = Phase.Shaping;
        var settling = effort * Annealer.Toil;

        // Small moves would drop a pinned well at once.
        if (
            settling < LeastEffort
            || Plan.Pinned != 0
            || Annealer.Visits < FewestVisits
            || flat.Sites > RankedField.MostSites
            || !settings.Parts.Has(SearchParts.Overtime)
        )
        {
            begins = ends = 0;
            return;
        }

        overtime ??= new OvertimeSearch(Plan, Annealer.Visit, rng, () => budget.IsCutShort);
        begins = Math.Clamp(ShapingPerDoubling * Math.Log2(effort / ShapingEffort), 0, MostShaping);
        ends = 1 - Packing;
        overtimeHeat = Math.Min(HeatPerRootEffort * Math.Sqrt(settling), Blend.Between(UnshapedHeat, ShapedHeat, begins / MostShaping));
    }

    /// <summary>Plans ruin and rebuild alone.</summary>
    public void ScheduleRebuilding(double startHeat) => Schedule(iterations: 0, startHeat);

    /// <summary>Plans juggling, and then packing. The field must suit the <see cref="Juggler"/>.</summary>
    public void ScheduleJuggling(double startHeat)
    {
        juggler ??= new Juggler(Plan, rng);
        juggler.Begin(Annealer.Visit);
        (phase, heat, begins, ends) = (Phase.Juggling, startHeat, 0, 1 - Packing);
    }

    /// <summary>What annealing maximises at a point of the schedule.</summary>
    public double Merit(double progress) => Annealer.Merit(Rebuilding(progress));

    /// <param name="progress">From 0 to 1 over the schedule.</param>
    public void Run(int iterations, double progress)
    {
        if (phase == Phase.Juggling && progress < ends)
        {
            Juggle(iterations, progress);
            return;
        }

        if (phase == Phase.Juggling)
        {
            Annealer.Complete(budget);
            phase = Phase.Packing;
        }
        else if (phase == Phase.Shaping && progress >= begins && progress < ends)
        {
            overtime!.Begin();
            phase = Phase.Settling;
        }
        else if (phase == Phase.Settling && progress >= ends)
        {
            var before = Plan.Volume();
            overtime!.End();
            log?.Lap(SmallMoves, 0, Plan.Volume() - before);
            Annealer.Complete(budget);
            phase = Phase.Packing;
        }

        if (phase != Phase.Settling)
        {
            Annealer.Run(iterations, heat, Rebuilding(progress), ends > 0 ? Chill : 1);
            return;
        }

        // An iteration takes as long in either phase, so that the pace of one foretells that of the next.
        log?.Start();
        overtime!.Run((int)(UsualOffers * Annealer.Toil * iterations), overtimeHeat, Math.Max(0, progress - begins) / (ends - begins));
        log?.Lap(SmallMoves, iterations, 0);
    }

    private void Juggle(int iterations, double progress)
    {
        if (progress > Annealer.PinnedUntil)
            Plan.Pinned = 0;
        var before = Plan.Volume();
        log?.Start();
        if (juggler!.Run(UsualJuggles * iterations, heat, progress / ends))
            Annealer.Resume();
        log?.Lap(Juggles, iterations, Plan.Volume() - before);
    }

    private double Rebuilding(double progress) =>
        ends == 0 ? progress
        : progress < begins ? SkippedFrom * progress / begins
        : Blend.Between(SkippedTo, 1, Math.Max(0, progress - ends) / (1 - ends));
}
