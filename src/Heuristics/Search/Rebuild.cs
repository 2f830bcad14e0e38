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
            filler.Fill(plan.Changed);
    }

    /// <summary>The dearer steps, worth taking only for a plan that may be accepted.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Polish()
    {
        // The last minutes decide between good plans of one day. Over several days, saving them takes more time than it is worth.
        if (flat.Instance.Days == 1 && shortener.Shorten())
            filler.Fill(plan.Changed);
        if (!settings.Parts.Has(SearchParts.Relodge))
            return;

        for (int i = 0, count = plan.Changed.Length; i < count; i++)
        {
            var origin = plan.Changed[i];
            foreach (var well in plan.Before(origin).Wells)
            {
                if (plan.TourOf(well, origin.Day) is null && flat.Volume[well] > 0)
                    Relodge(well, origin.Day);
            }
        }
    }

    /// <summary>Offers a well that lost its visit to the untouched routes of the days that the visit blocked.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Relodge(int well, int lostDay)
    {
        for (var (day, last) = flat.ClashingDays(well, lostDay); day <= last; day++)
        {
            foreach (var tour in plan.On(day))
            {
                if (!plan.IsReady(well, day))
                    break;
                if (!tour.HasRoomFor(flat.Service[well]) || plan.IsChanged(tour))
                    continue;
                var (position, minutes) = flat.CheapestPlace(tour, well);
                if (tour.HasRoomFor(minutes))
                    plan.Insert(tour, position, well);
            }
        }
    }
}
