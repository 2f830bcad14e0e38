using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// An epoch for a field of one day. In each generation, every plan of a population may give way to its child with another, and the
/// worst plans leave as the budget runs out. The best one is annealed in the end.
/// </summary>
/// <param name="winners">Receives the plans with which each epoch ends.</param>
internal sealed class Breeding(FlatInstance flat, Searcher[] searchers, SearchBudget budget, Snapshot best, Population winners, Rng rng)
{
    /// <summary>An epoch with fewer iterations for each visit is better spent on one annealing.</summary>
    public const double LeastEffort = 10;

    // The shares of an epoch that have passed when the founding ends, when the best plan of earlier epochs joins, and when breeding ends.
    private const double Founded = 0.12;
    private const double Joined = 0.6;
    private const double Bred = 0.88;

    private const int MostMembers = 300;
    private const int FewestMembers = 4;

    /// <summary>A founder's route starts from up to this many wells that are drawn at random, so that each goes its own way.</summary>
    private const int MostSeeds = 30;

    // The iterations of a founder's annealing for each visit, and of a child's in all. Both grow once the population is full.
    private const double FounderEffort = 0.02;
    private const int ChildIterations = 2;
    private const double FullEffort = 250;

    // What building a founder counts for, in iterations for each visit; and what a crossing does, in iterations.
    private const double FounderWork = 0.1;
    private const int CrossingWork = 3;

    // In typical visits: the temperatures at which annealings start, and what a child must gain to count as better.
    private const double FounderHeat = 0.2;
    private const double ChildHeat = 0.06;
    private const double LastHeat = 0.1;
    private const double LeastGain = 1e-9;

    /// <summary>Breeding ends early after this many generations in a row with no better child.</summary>
    private const int BarrenGenerations = 4;

    private readonly Crossover?[] crossovers = new Crossover?[searchers.Length];
    private readonly List<Member> members = [];
    private int[][]? neighbours;
    private TypicalVisit visit;
    private double effort;

    /// <summary>The work of each round, for a thread's number.</summary>
    /// <param name="slice">The epoch's part of the budget.</param>
    /// <param name="iterationsPerVisit">What that allows each thread.</param>
    public IEnumerable<Action<int>> Rounds(double slice, double iterationsPerVisit)
    {
        var start = budget.Spent;
        effort = Math.Max(1, iterationsPerVisit / FullEffort);
        neighbours ??= Crossover.FindNeighbours(flat, () => budget.IsCutShort);
        var founders = new List<Member>[searchers.Length];
        yield return thread => founders[thread] = Found(searchers[thread], start, start + (Founded * slice));

        members.Clear();
        members.AddRange(founders.SelectMany(own => own));
        visit = searchers[0].Annealing.Annealer.Visit;
        double Progress() => (budget.Spent - start) / slice;
        var (size, begun, hasJoined) = (members.Count, Progress(), false);
        for (var barren = 0; members.Count > 1 && barren < BarrenGenerations && Progress() < Bred;)
        {
            if (!hasJoined && Progress() > Joined && best.HasPlan)
            {
                members.Add(new Member(flat, best));
                hasJoined = true;
            }

            // Few leave at first, while each still has legs to hand on.
            var lateness = (Progress() - begun) / (Bred - begun);
            Thin((int)Math.Ceiling(size * Math.Pow((double)FewestMembers / size, lateness * lateness)));
            var spent = budget.Spent;
            yield return thread => Breed(thread, spent, start + (Bred * slice));
            barren = members.Exists(member => member.Heir.HasPlan) ? 0 : barren + 1;
            members.ForEach(member => member.GiveWay());
        }

        var from = budget.Spent;
        var until = Math.Min(start + slice, from + ((1 - Bred) * (from - start) / Bred));
        var leader = members.MaxBy(member => member.Plan.Volume)?.Plan ?? best;
        yield return thread =>
        {
            searchers[thread].Begin(leader);
            searchers[thread].Annealing.SchedulePacking(LastHeat);
            searchers[thread].Anneal(from, until);
        };
        foreach (var searcher in searchers)
            winners.Add(searcher.Annealing.Best);
    }

    private List<Member> Found(Searcher searcher, double from, double until)
    {
        var found = new List<Member>();
        budget.Repeat(from, until, _ =>
        {
            if (found.Count * searchers.Length >= MostMembers)
                return 0;
            Seed(searcher.Plan, searcher.Rng);
            searcher.Begin(null);
            var visits = searcher.Annealing.Annealer.Visits;
            var iterations = searcher.Rebuild(effort * FounderEffort * visits, FounderHeat);
            if (searcher.Annealing.Best.HasPlan)
                found.Add(new Member(flat, searcher.Annealing.Best));
            return 1 + iterations + (int)(FounderWork * visits);
        });
        return found;
    }

    private void Seed(WorkingPlan plan, Rng own)
    {
        plan.Clear();
        foreach (var tour in plan.Working)
        {
            for (var seeds = own.Next(MostSeeds + 1); seeds > 0; seeds--)
            {
                var well = own.Next(flat.Sites);
                if (plan.IsReady(well, 0) && flat.CheapestPlace(tour, well) is var (position, minutes) && tour.HasRoomFor(minutes))
                    plan.Insert(tour, position, well);
            }
        }
    }

    /// <summary>Keeps the best few, in a new order, which decides the pairs.</summary>
    private void Thin(int count)
    {
        members.ForEach(member => member.Merit = Crossover.Merit(member.Plan, visit));
        List<Member> kept = [.. members.OrderByDescending(member => member.Merit).Take(Math.Max(FewestMembers, count))];
        members.Clear();
        kept.ForEach(member => members.Insert(rng.Next(members.Count + 1), member));
    }

    private void Breed(int thread, double from, double until)
    {
        var searcher = searchers[thread];
        var crossover = crossovers[thread] ??= new Crossover(searcher.Plan, neighbours!, searcher.Rng);
        var next = thread;
        budget.Repeat(from, until, _ =>
        {
            if (next >= members.Count)
                return 0;
            var (parent, donor) = (members[next], members[(next + 1) % members.Count]);
            next += searchers.Length;
            if (!crossover.Cross(parent.Plan, donor.Plan, visit))
                return CrossingWork;

            searcher.Begin(null);
            var iterations = searcher.Rebuild(effort * ChildIterations, ChildHeat);
            if (searcher.Annealing.Best is var child && Crossover.Merit(child, visit) > parent.Merit + (LeastGain * visit.Volume))
                parent.Heir.Keep(child.Tours, child.Volume);
            return CrossingWork + iterations;
        });
    }

    /// <summary>Other threads read its plan during a generation, so its heir waits until they meet.</summary>
    private sealed class Member
    {
        public Member(FlatInstance flat, Snapshot plan)
        {
            Plan = new Snapshot(flat);
            Plan.Keep(plan.Tours, plan.Volume);
            Heir = new Snapshot(flat);
        }

        public Snapshot Plan { get; private set; }

        public Snapshot Heir { get; private set; }

        public double Merit { get; set; }

        public void GiveWay()
        {
            if (!Heir.HasPlan)
                return;
            (Plan, Heir) = (Heir, Plan);
            Heir.Volume = double.NegativeInfinity;
        }
    }
}
