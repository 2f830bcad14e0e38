using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Walks;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Master;

/// <summary>
/// Adds columns that would improve a master. A column may be a walk with a cycle, until the master uses it: prices that have never
/// met such walks make them so rewarding that pricing would drown in them.
/// </summary>
internal sealed class ColumnFinder : IColumnSource
{
    // The columns added in one round: for each squad at least, and for all together.
    private const int ColumnsPerSquad = 15;
    private const int ColumnsPerRound = 40;
    private const int MostPooled = 12000;

    // Annealing is brief, and starts from this many of a squad's routes.
    private const int Starts = 6;
    private const int AnnealingIterations = 12;

    /// <summary>The wells that a walk remembers at one well, at first.</summary>
    private const int FirstNeighbours = 4;

    /// <summary>The labels that listing may take, for all squads together. After it has failed, it is tried at this share of that gap.</summary>
    private const int ListingLabels = 3_000_000;
    private const double NarrowerGap = 0.7;

    // What takes about a microsecond.
    private const int SitesAnnealed = 16;
    private const int RoutesChecked = 100;
    private const int MoveSteps = 12_000;

    private readonly ExactRules rules;
    private readonly Pricers pricers;
    private readonly MasterLp master;
    private readonly int thread;
    private readonly Rng rng;
    private readonly List<int[]> pool = [];
    private readonly HashSet<int[]> pooled = new(SameWells.Comparer);
    private readonly WalkField field;
    private readonly WalkMemory memory;

    // Hasty labels keep to the first guide, which remembers little and so is quick.
    private readonly WalkGraph? roughGuide;
    private WalkGraph? guide;
    private double widestListed = double.PositiveInfinity;
    private int hardest;

    /// <param name="thread">The first thread of whatever team it is given.</param>
    public ColumnFinder(ExactRules rules, Pricers pricers, MasterLp master, int thread, long seed)
    {
        this.rules = rules;
        this.pricers = pricers;
        this.master = master;
        this.thread = thread;
        rng = new Rng(seed, thread);
        field = new WalkField(rules, leastRate: null);
        memory = new WalkMemory(rules.Flat.Sites);
        memory.RememberNeighbours(rules.Flat, field.Site[1..], FirstNeighbours);
        guide = roughGuide = ExactPricer.Guide(field, memory);
    }

    public long Work { get; private set; }

    public void LearnFrom(ColumnFinder other)
    {
        memory.LearnFrom(other.memory);
        (widestListed, hardest) = (other.widestListed, other.hardest);
    }

    public bool ForbidCycles(Relaxation relaxation)
    {
        if (memory.Forbid(relaxation.Driven.Select(used => (used.Route.Wells, used.Share)), int.MaxValue, leastDemand: 0) == 0)
            return false;
        guide = null;
        master.Ban(memory.Allows);
        pool.RemoveAll(walk => !memory.Allows(walk) && pooled.Remove(walk));
        return true;
    }

    /// <summary>Tries known routes, then annealing, and then hasty labels.</summary>
    public bool AddQuickly(Question question, Relaxation relaxation)
    {
        var asked = question.Asked;
        Work += asked.Length * pool.Count / RoutesChecked;
        if (Add(asked, Array.ConvertAll(asked, each => FromPool(each.Problem))))
            return true;

        var starts = relaxation.Driven.ToLookup(used => used.Route.Squad, used => used.Route.Wells.Distinct().ToArray());
        var iterations = Math.Min(AnnealingIterations, rules.Flat.Sites);
        Work += asked.Length * Starts * iterations * rules.Flat.Sites / SitesAnnealed;
        var annealed = ForEach(asked, question.Team, (pricer, each) =>
            pricer.Quick.Price(each.Problem, starts[each.Squad].Take(Starts), iterations)
        );
        return Add(asked, annealed) || AddByLabels(question, isHasty: true).IsAdded;
    }

    public (Priced[] Priced, bool IsAdded) Price(Question question) => AddByLabels(question, isHasty: false);

    public RouteList? List(Question question, double gap)
    {
        if (!(gap < widestListed) || question.Asked is not [_, ..] asked)
            return null;

        // The squad that failed last goes alone, as it is the likeliest to fail again.
        var labels = ListingLabels / rules.Squads.Length;
        asked = [.. asked.OrderBy(each => each.Squad != hardest)];
        int[][]?[] Lists(Asked[] some) =>
            ByLabels(some, question.Team, (pricer, problem) => pricer.List(problem, memory, guide, labels, question.ShouldStop));
        var lists = Lists(asked[..1]);
        if (lists[0] is not null)
            lists = [.. lists, .. Lists(asked[1..])];
        if (!lists.Contains(null))
            return new RouteList(asked.Zip(lists).ToDictionary(each => each.First.Squad, each => each.Second!), new object());
        hardest = asked[Array.IndexOf(lists, null)].Squad;
        widestListed = NarrowerGap * gap;
        return null;
    }

    private (Priced[] Priced, bool IsAdded) AddByLabels(Question question, bool isHasty)
    {
        var priced = ByLabels(question.Asked, question.Team, (pricer, problem) =>
            pricer.Price(problem, memory, isHasty ? roughGuide : guide, isHasty, question.ShouldStop)
        );
        return (priced, Add(question.Asked, Array.ConvertAll(priced, each => each.Routes)));
    }

    private T[] ByLabels<T>(Asked[] asked, Team team, Func<ExactPricer, PricingProblem, T> price)
    {
        guide ??= ExactPricer.Guide(field, memory);
        var results = ForEach(asked, team, (pricer, each) =>
        {
            var before = pricer.Exact.LabelsMade;
            return (Result: price(pricer.Exact, each.Problem), Labels: pricer.Exact.LabelsMade - before);
        });
        Work += results.Sum(each => each.Labels + rules.Flat.Sites + ((long)(guide?.Moves.Length ?? 0) * field.Steps / MoveSteps));
        return Array.ConvertAll(results, each => each.Result);
    }

    private T[] ForEach<T>(Asked[] asked, Team team, Func<Pricer, Asked, T> price)
    {
        var draw = (long)rng.Next(int.MaxValue) * rules.Squads.Length;
        return team.Map(asked.Length, (own, i) => price(pricers.Of(thread + own, draw + asked[i].Squad), asked[i]));
    }

    private List<int[]> FromPool(PricingProblem problem)
    {
        var tolls = new TollBits(problem.Tolls, rules.Flat.Sites);
        return pool.FindAll(route =>
            PricingProblem.Sum(problem.Prize, route) is var prizes
            && prizes > problem.Floor
            && prizes - tolls.Paid(route) > problem.Floor
            && problem.Allows(route, rules.Flat)
            && rules.Holds(problem.Shift, route)
        );
    }

    private bool Add(Asked[] asked, List<int[]>[] found)
    {
        var added = false;
        foreach (var ((squad, problem), routes) in asked.Zip(found))
        {
            foreach (
                var route in routes
                    .OrderByDescending(problem.Earns)
                    .Distinct(SameWells.Comparer)
                    .Take(Math.Max(ColumnsPerSquad, ColumnsPerRound / asked.Length))
            )
                added |= master.Add(new SquadRoute(squad, rules.Squads[squad].Day, route));
            pool.AddRange(routes.Where(pooled.Add));
        }

        if (pool.Count > MostPooled)
        {
            pooled.ExceptWith(pool.Take(MostPooled / 4));
            pool.RemoveRange(0, MostPooled / 4);
        }

        return added;
    }
}
