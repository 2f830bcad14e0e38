using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Makes a route fit its shift.</summary>
internal sealed class Trimmer(WorkingPlan plan, Rng rng)
{
    /// <summary>The most by which a well's relief is misjudged, as a fraction.</summary>
    private const double Noise = 0.5;

    /// <summary>What a dry well and a visit that is pinned or due count for, in largest volumes.</summary>
    private const double DryWorth = 1e-12;
    private const double NeededWorth = 1e12;

    private readonly FlatInstance flat = plan.Flat;
    private readonly Bridge? bridge = plan.Flat.HasRoads ? new Bridge(plan, rng) : null;

    /// <summary>Drops the wells that free the most time for their volume, under noise, until the route fits.</summary>
    /// <param name="spared">A well that was forced in and should stay, or 0.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Fit(Tour tour, int spared)
    {
        bridge?.Mend(tour);
        var dry = DryWorth * flat.LargestVolume;
        var hasDueWells = flat.DueWells.Length > 0;
        while (!tour.Fits())
        {
            var (worst, most) = (1, double.NegativeInfinity);
            var stops = tour.Stops;
            for (var i = 1; i < stops.Length - 1; i++)
            {
                if (stops[i] == spared)
                    continue;
                var isNeeded = stops[i] == plan.Pinned || (hasDueWells && plan.IsNeeded(stops[i], tour.Day));
                var worth = isNeeded ? NeededWorth * flat.LargestVolume : flat.Volume[stops[i]] + dry;
                var relief = flat.Detour(stops[i - 1], stops[i], stops[i + 1]) * (1 + (Noise * rng.NextDouble())) / worth;
                if (relief > most)
                    (worst, most) = (i, relief);
            }

            plan.RemoveAt(tour, worst);
        }
    }
}
