using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Makes the routes that a move disturbed fit the shift and fills them again.</summary>
internal sealed class Rebuild
{
    private readonly WorkingPlan plan;
    private readonly FlatInstance flat;
    private readonly Shortener shortener;
    private readonly Rng rng;
    private readonly SearchSettings settings;
    private readonly RouteFiller filler;
    private readonly Trimmer trimmer;
    private readonly DueVisits dueVisits;

    // That of the last completion. On a route of thousands of wells, a single repair can take seconds.
    private SearchBudget? clock;

    public Rebuild(WorkingPlan plan, Shortener shortener, Rng rng, SearchSettings settings)
    {
        this.plan = plan;
        flat = plan.Flat;
        this.shortener = shortener;
        this.rng = rng;
        this.settings = settings;
        filler = new RouteFiller(plan, shortener, rng);
        trimmer = new Trimmer(plan, rng);
        dueVisits = new DueVisits(plan, shortener, trimmer, rng);
    }

    public void NoteVolumes() => filler.NoteVolumes();

    /// <summary>Completes a plan in any state, day by day.</summary>
    public void Complete(TypicalVisit visit, SearchBudget budget)
    {
        clock = budget;
        filler.DrawRanking(settings.Noise, visit);
        foreach (var tour in plan.Tours)
            trimmer.Fit(tour, 0);
        dueVisits.PlaceAll(visit, budget);
        for (var day = 0; day < flat.Days && (day == 0 || !budget.IsCutShort); day++)
        {
            while (filler.Fill(plan.On(day), budget) && shortener.Shorten(budget) && !budget.IsCutShort) { }
        }
    }

    /// <param name="spared">A well that was forced in and should stay, or 0.</param>
    /// <param name="mostOverdue">With more wells overdue the plan will be refused, so it is not worth filling.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Repair(int spared, TypicalVisit visit, int mostOverdue)
    {
        filler.DrawRanking(2 * settings.Noise * rng.NextDouble(), visit);
        foreach (var tour in plan.Changed)
            trimmer.Fit(tour, spared);
        if (plan.Overdue > 0)
            dueVisits.PlaceSome(visit);
        if (plan.Overdue <= mostOverdue)
            filler.Fill(plan.Changed, clock);
    }

    /// <summary>Shortens the disturbed routes and uses the minutes saved. This is dear, so it is for a plan that may be accepted.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Polish()
    {
        if (shortener.Shorten(clock))
            filler.Fill(plan.Changed, clock);
    }
}
