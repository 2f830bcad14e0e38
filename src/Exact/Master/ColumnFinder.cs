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
        if (memory.Forbid(relaxation.Used.Select(used => (used.Route.Wells, used.Share)), int.MaxValue, leastDemand: 0) == 0)
            return false;
        guide = null;
        master.Ban(memory.Allows);
        pool.RemoveAll(walk => !memory.Allows(walk) && pooled.Remove(walk));
        return true;
    }

    /// <summary>Tries known routes, then annealing, and then hasty labels.</summary>
    public bool AddQuickly(Question question, Relaxation relaxation)
    {
        var (problems, team) = (question.Problems, question.Team);
        Work += problems.Length * pool.Count / RoutesChecked;
        if (Add(Array.ConvertAll(problems, FromPool), problems))
            return true;

        var starts = relaxation.Used.ToLookup(used => used.Route.Squad, used => used.Route.Wells.Distinct().ToArray());
        var iterations = Math.Min(AnnealingIterations, rules.Flat.Sites);
        Work += problems.Length * Starts * iterations * rules.Flat.Sites / SitesAnnealed;
        return Add(
                ForEachSquad(team, (pricer, squad) => pricer.Quick.Price(problems[squad], starts[squad].Take(Starts), iterations)),
                problems
            ) || AddByLabels(question, isHasty: true).IsAdded;
    }

    public (Priced[] Priced, bool IsAdded) Price(Question question) => AddByLabels(question, isHasty: false);

    public RouteList? List(Question question, double gap)
    {
        if (!(gap < widestListed))
            return null;

        // The squad that failed last goes alone, as it is the likeliest to fail again.
        var labels = ListingLabels / rules.Squads.Length;
        int[][]? ListOf(ExactPricer pricer, int squad) => pricer.List(question.Problems[squad], memory, guide, labels, question.ShouldStop);
        var first = ByLabels(new Team(1), (pricer, squad) => squad == hardest ? ListOf(pricer, squad) : null)[hardest];
        var lists = ByLabels(question.Team, (pricer, squad) => squad == hardest || first is null ? first : ListOf(pricer, squad));
        if (!lists.Contains(null))
            return new RouteList(lists!, new object());
        hardest = first is null ? hardest : Array.IndexOf(lists, null);
        widestListed = NarrowerGap * gap;
        return null;
    }

    private (Priced[] Priced, bool IsAdded) AddByLabels(Question question, bool isHasty)
    {
        var priced = ByLabels(question.Team, (pricer, squad) =>
            pricer.Price(question.Problems[squad], memory, isHasty ? roughGuide : guide, isHasty, question.ShouldStop)
        );
        return (priced, Add(Array.ConvertAll(priced, each => each.Routes), question.Problems));
    }

    private T[] ByLabels<T>(Team team, Func<ExactPricer, int, T> price)
    {
        guide ??= ExactPricer.Guide(field, memory);
        var results = ForEachSquad(team, (pricer, squad) =>
        {
            var before = pricer.Exact.LabelsMade;
            return (Result: price(pricer.Exact, squad), Labels: pricer.Exact.LabelsMade - before);
        });
        Work += results.Sum(each => each.Labels + rules.Flat.Sites + ((long)(guide?.Moves.Length ?? 0) * field.Steps / MoveSteps));
        return Array.ConvertAll(results, each => each.Result);
    }

    private T[] ForEachSquad<T>(Team team, Func<Pricer, int, T> price)
    {
        var draw = (long)rng.Next(int.MaxValue) * rules.Squads.Length;
        return team.Map(rules.Squads.Length, (own, squad) => price(pricers.Of(thread + own, draw + squad), squad));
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

    private bool Add(List<int[]>[] routesBySquad, PricingProblem[] problems)
    {
        var added = false;
        foreach (var (squad, routes) in routesBySquad.Index())
        {
            foreach (
                var route in routes
                    .OrderByDescending(problems[squad].Earns)
                    .Distinct(SameWells.Comparer)
                    .Take(Math.Max(ColumnsPerSquad, ColumnsPerRound / problems.Length))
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
