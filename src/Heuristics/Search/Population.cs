using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>Plans of distinct volume, best first, that breed by handing down whole routes.</summary>
internal sealed class Population(FlatInstance flat)
{
    private readonly List<Snapshot> members = [];
    private readonly Stack<Snapshot> spare = [];

    public int Count => members.Count;

    public void Add(Snapshot plan)
    {
        var place = 0;
        while (place < members.Count && members[place].Volume > plan.Volume)
            place++;
        if (!plan.HasPlan || (place < members.Count && members[place].Volume == plan.Volume))
            return;

        members.Insert(place, spare.TryPop(out var member) ? member : new Snapshot(flat));
        members[place].Keep(plan.Tours, plan.Volume);
    }

    public void Add(Population others) => others.members.ForEach(Add);

    public void KeepBest(int count)
    {
        for (; members.Count > count; members.RemoveAt(members.Count - 1))
            spare.Push(members[^1]);
    }

    /// <summary>
    /// Loads the better of two members, then overwrites a run of its routes (of whole days, if there are several) with
    /// the other's. Visits that clash give way, so the child needs completing.
    /// </summary>
    public void Breed(WorkingPlan child, Rng rng)
    {
        var one = rng.Next(Count);
        var other = (one + 1 + rng.Next(Count - 1)) % Count;
        child.Load(members[Math.Min(one, other)].Tours);

        var unit = flat.Days > 1 ? flat.Vehicles : 1;
        var first = unit * rng.Next(flat.Routes / unit);
        var count = unit * (1 + rng.Next(flat.Routes / unit / 2));
        Span<bool> replaced = stackalloc bool[flat.Routes];
        for (var route = first; route < first + count; route++)
        {
            var gift = members[Math.Max(one, other)].Tours[route % flat.Routes];
            var target = MostAlike(child, gift, replaced);
            replaced[target.Index] = true;
            child.Clear(target);
            foreach (var well in gift.Wells)
                child.MakeReady(well, gift.Day);
            child.Assign(target, gift.Wells);
        }
    }

    private static Tour MostAlike(WorkingPlan child, Tour gift, Span<bool> replaced)
    {
        var (best, most) = (gift, -1);
        foreach (var tour in child.On(gift.Day))
        {
            var shared = 0;
            foreach (var well in gift.Wells)
                shared += child.TourOf(well, gift.Day) == tour ? 1 : 0;
            if (shared > most && !replaced[tour.Index] && tour.Shift == gift.Shift)
                (best, most) = (tour, shared);
        }

        return best;
    }
}
