using System.Runtime.CompilerServices;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>Makes the routes that a move disturbed fit the shift and fills them again.</summary>
internal sealed class Rebuild
{
    /// <summary>The most by which a well's relief is misjudged when a route is trimmed, as a fraction.</summary>
    private const double TrimNoise = 0.5;

    private readonly WorkingPlan plan;
    private readonly Field field;
    private readonly Shortener shortener;
    private readonly Rng rng;
    private readonly SearchSettings settings;
    private readonly Refill refill;
    private readonly Bridge? bridge;

    public Rebuild(WorkingPlan plan, Shortener shortener, Rng rng, SearchSettings settings)
    {
        (this.plan, field, this.shortener, this.rng, this.settings) = (plan, plan.Field, shortener, rng, settings);
        refill = new Refill(plan, shortener, rng);
        bridge = field.HasRoads ? new Bridge(plan, rng) : null;
    }

    public void NoteVolumes() => refill.NoteVolumes();

    /// <summary>Completes a plan in any state, day by day.</summary>
    public void Complete(TypicalVisit visit, Pace pace)
    {
        refill.DrawRanking(settings.Noise, visit);
        foreach (var tour in plan.Tours)
            Fit(tour, 0);
        for (var day = 0; day < field.Days && (day == 0 || !pace.IsCutShort); day++)
        {
            while (refill.Fill(plan.On(day), pace) && shortener.Shorten()) { }
        }
    }

    /// <param name="spared">A well that was forced in and should stay, or 0.</param>
    public void Repair(int spared, TypicalVisit visit)
    {
        refill.DrawRanking(2 * settings.Noise * rng.NextDouble(), visit);
        foreach (var tour in plan.Changed)
            Fit(tour, spared);
        refill.Fill(plan.Changed);
    }

    /// <summary>The dearer steps, worth taking only for a plan that may be accepted.</summary>
    [MethodImpl(Hot.Path)]
    public void Polish()
    {
        if (shortener.Shorten())
            refill.Fill(plan.Changed);
        if (!settings.Parts.Has(SearchParts.Relodge))
            return;

        for (int i = 0, count = plan.Changed.Length; i < count; i++)
        {
            var origin = plan.Changed[i];
            foreach (var well in plan.Before(origin).Wells)
            {
                if (plan.TourOf(well, origin.Day) is null && field.Volume[well] > 0)
                    Relodge(well, origin.Day);
            }
        }
    }

    /// <summary>Offers a well that lost its visit to the untouched routes of the days that the visit blocked.</summary>
    [MethodImpl(Hot.Path)]
    private void Relodge(int well, int lostDay)
    {
        var last = Math.Min(field.Days - 1, lostDay + field.Refill[well]);
        for (var day = Math.Max(0, lostDay - field.Refill[well]); day <= last; day++)
        {
            foreach (var tour in plan.On(day))
            {
                if (!plan.IsReady(well, day))
                    break;
                if (tour.Minutes + field.Service[well] > field.Shift || plan.IsChanged(tour))
                    continue;
                var (position, minutes) = field.CheapestPlace(tour, well);
                if (tour.Minutes + minutes <= field.Shift)
                    plan.Insert(tour, position, well);
            }
        }
    }

    /// <summary>Drops the wells that free the most time for their volume, under noise, until the route fits.</summary>
    [MethodImpl(Hot.Path)]
    private void Fit(Tour tour, int spared)
    {
        bridge?.Mend(tour);
        var dry = 1e-12 * field.LargestVolume;
        while (!plan.Fits(tour))
        {
            var (worst, most) = (1, double.NegativeInfinity);
            var stops = tour.Stops;
            for (var i = 1; i < stops.Length - 1; i++)
            {
                if (stops[i] == spared)
                    continue;
                var relief =
                    field.Detour(stops[i - 1], stops[i], stops[i + 1])
                    * (1 + (TrimNoise * rng.NextDouble()))
                    / (field.Volume[stops[i]] + dry);
                if (relief > most)
                    (worst, most) = (i, relief);
            }

            plan.RemoveAt(tour, worst);
        }
    }
}
