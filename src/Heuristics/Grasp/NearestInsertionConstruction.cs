using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>C-IMP. Each well on the route nominates its k most attractive candidates; one of the best goes to its cheapest place.</summary>
internal sealed class NearestInsertionConstruction(WorkingPlan plan, Candidates candidates, Rng rng, GraspSettings settings)
    : Construction(plan, candidates, rng, settings)
{
    // In the order the wells joined the route: each well and its nominees.
    private readonly List<int> members = [];
    private readonly List<Shortlist> nominations = [];
    private readonly List<int> restricted = [];

    protected override bool Grow(Tour tour)
    {
        if (tour.Count == 1)
        {
            members.Clear();
            Admit(tour[1]);
        }

        if (nominations[0].Count == 0)
            return false;

        var well = Draw();
        if (!TryInsert(tour, Plan.Flat.CheapestPlace(tour, well).Position, well))
            return false;

        for (var member = 0; member < members.Count; member++)
        {
            if (nominations[member].Wells.Contains(well))
                Nominate(member);
        }

        Admit(well);
        return true;
    }

    private int Draw()
    {
        float least = float.PositiveInfinity,
            most = 0;
        for (var member = 0; member < members.Count; member++)
            (least, most) = (Math.Min(least, nominations[member].Scores[^1]), Math.Max(most, nominations[member].Scores[0]));

        var alpha = (float)Settings.Alpha;
        var threshold = Math.Min(most, (alpha * least) + ((1 - alpha) * most));
        restricted.Clear();
        for (var member = 0; member < members.Count; member++)
        {
            var list = nominations[member];
            for (var i = 0; i < list.Count && list.Scores[i] >= threshold; i++)
            {
                if (!restricted.Contains(list.Wells[i]))
                    restricted.Add(list.Wells[i]);
            }
        }

        return restricted[Rng.Next(restricted.Count)];
    }

    private void Admit(int well)
    {
        members.Add(well);
        if (nominations.Count < members.Count)
            nominations.Add(new Shortlist(Settings.Nominees));
        Nominate(members.Count - 1);
    }

    private void Nominate(int member)
    {
        nominations[member].Reset(Settings.Nominees);
        WellScan.Vectorised(Candidates.AttractionTo(members[member]), nominations[member]);
    }
}
