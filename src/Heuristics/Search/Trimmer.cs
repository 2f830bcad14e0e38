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
    private readonly bool hasDueWells = plan.Flat.DueWells.Length > 0;
    private readonly Bridge? bridge = plan.Flat.HasRoads ? new Bridge(plan, rng) : null;

    /// <summary>Drops the wells that free the most time for their volume, under noise, until the route fits or its overtime pays.</summary>
    /// <param name="spared">A well that was forced in and should stay, or 0.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Fit(Tour tour, int spared)
    {
        bridge?.Mend(tour);
        var dry = DryWorth * flat.LargestVolume;
        while (!tour.Fits())
        {
            var (worst, most) = (1, double.NegativeInfinity);
            var stops = tour.Stops;
            for (var i = 1; i < stops.Length - 1; i++)
            {
                if (stops[i] == spared)
                    continue;
                var worth = IsNeeded(stops[i], tour) ? NeededWorth * flat.LargestVolume : flat.Volume[stops[i]] + dry;
                var relief = flat.Detour(stops[i - 1], stops[i], stops[i + 1]) * (1 + (Noise * rng.NextDouble())) / worth;
                if (relief > most)
                    (worst, most) = (i, relief);
            }

            if (plan.Tariffs is { } tariffs && IsWorthOvertime(tour, worst, tariffs))
                return;
            plan.RemoveAt(tour, worst);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNeeded(int well, Tour tour) => well == plan.Pinned || (hasDueWells && plan.IsNeeded(well, tour.Day));

    // A needed visit is the last to go. If such visits alone overran the shift, the route could never be made to fit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWorthOvertime(Tour tour, int position, Tariffs tariffs) =>
        tour.HasRoomFor(-tariffs.Grace)
        && !IsNeeded(tour[position], tour)
        && flat.Volume[tour[position]] + tariffs.Charge(tour, -flat.Detour(tour[position - 1], tour[position], tour[position + 1])) > 0;
}
