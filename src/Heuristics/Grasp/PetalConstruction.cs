using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>
/// C-MP. The petal is the narrowest ellipse around the depot and the last well that holds a set number of candidates.
/// It is measured in travel time, so it needs no coordinates.
/// </summary>
internal sealed class PetalConstruction(WorkingPlan plan, Candidates candidates, Rng rng, GraspSettings settings)
    : Construction(plan, candidates, rng, settings)
{
    protected override bool Grow(Tour tour)
    {
        var reference = tour[tour.Count];
        List.Reset(Settings.Petal);
        WellScan.Vectorised(Candidates.PetalOf(reference), List);
        return List.Count > 0 && TryInsert(tour, tour.Count + 1, Roulette(Candidates.AttractionTo(reference)));
    }

    private int Roulette(Attraction attraction)
    {
        var total = 0.0;
        foreach (var well in List.Wells)
            total += attraction.One(well);

        var ball = total * Rng.NextDouble();
        foreach (var well in List.Wells)
        {
            if ((ball -= attraction.One(well)) < 0)
                return well;
        }

        return List.Wells[^1];
    }
}
