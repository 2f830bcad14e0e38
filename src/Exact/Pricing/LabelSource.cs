using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Walks;

namespace PrpUmp.Exact.Pricing;

/// <summary>Prices by annealing and by labels, where legs are too short for walks to count them in steps. It is slow on long routes.</summary>
internal sealed class LabelSource(ExactRules rules, WalkMemory memory, Pricers pricers) : IRouteSource
{
    /// <summary>Labels keep a table of all legs.</summary>
    public const int MostSites = 1500;

    // Annealing starts this often, in turn from one of the leading routes and from a lone well.
    private const int Starts = 24;
    private const int LeadingRoutes = 40;
    private const int Iterations = 40;

    private const int FirstNeighbours = 4;

    /// <summary>Labels also look for the routes that are this many temperatures behind the best.</summary>
    private const double Behind = 3;

    public int[] Wells { get; } = [.. Enumerable.Range(1, rules.Flat.Sites - 1).Where(rules.MayReach)];

    public bool Begin(Stage stage, List<Use> used, double earningsPerMinute)
    {
        if (Wells.Length == 0 || rules.Flat.Sites > MostSites)
            return false;
        memory.RememberNeighbours(rules.Flat, Wells, FirstNeighbours);
        memory.Forbid(used.Select(use => (use.Wells, use.Vehicles)), FirstNeighbours + stage.Memory);
        return true;
    }

    public Candidate? Admit(int[] wells, double shift) =>
        rules.Fits(wells, shift) && memory.Allows(wells) ? new Candidate(wells, 0) : null;

    public Answer[] Price(int thread, Request request) =>
        [
            .. request.Tie.Fleet.Zip(request.Pools, (squad, pool) =>
                Price(pricers.Of(thread, request.Rng.Next(int.MaxValue)), request, squad.Shift, pool)
            ),
        ];

    private Answer Price(Pricer pricer, Request request, double shift, RoutePool pool)
    {
        var (prize, rng) = (request.Prize, request.Rng);
        var leading = pool.Leading(prize).Take(LeadingRoutes).ToList();
        int[] Start(int i) =>
            i % 2 == 0 && leading.Count > 0 ? [.. leading[rng.Next(leading.Count)].Wells.Distinct()] : [Wells[rng.Next(Wells.Length)]];
        var starts = Enumerable.Range(0, Starts).TakeWhile(_ => !request.ShouldStop()).Select(Start);
        var routes = pricer.Quick.Price(new PricingProblem(prize, 0, shift), starts, Math.Min(Iterations, rules.Flat.Sites));

        double Best() => routes.Select(route => PricingProblem.Sum(prize, route)).Append(pool.Best(prize)).Max();
        Priced Above(double floor, bool isHasty) =>
            pricer.Exact.Price(new PricingProblem(prize, Math.Max(0, floor), shift), memory, guide: null, isHasty, request.ShouldStop);

        // The higher its floor, the fewer labels a full pass needs.
        var priced = Above(Best() - (Behind * request.Temperature), isHasty: true);
        routes.AddRange(priced.Routes);
        if (request.NeedsBound)
        {
            priced = Above(Best(), isHasty: false);
            routes.AddRange(priced.Routes);
        }

        return new Answer(priced.Bound, routes);
    }
}
