using PrpUmp.Exact.Duals;
using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Walks;

/// <summary>Prices by walks. Every answer has a bound, at a cost that hardly depends on the length of the routes.</summary>
internal sealed class WalkSource(ExactRules rules, WalkMemory memory, int threads) : IRouteSource
{
    /// <summary>The charge for a minute, as a share of what the best routes earn for one. Any higher, and short walks would win.</summary>
    private const double RateShare = 0.9;

    /// <summary>The rate follows the prizes only if they have moved it by more than this, so that the nodes stay the same.</summary>
    private const double RateLeeway = 0.04;

    private const int FirstNeighbours = 2;
    private const int WalksPerNode = 2;

    // In temperatures: how far behind the best a walk may be, and by how much a choice is misjudged to find more.
    private const double Behind = 25;
    private const double Noise = 4;

    private readonly BestWalks[] walks = [.. Enumerable.Range(0, threads).Select(_ => new BestWalks())];
    private WalkGraph graph = null!;
    private double rate;

    public int[] Wells => graph.Field.Site[1..];

    public bool Begin(Stage stage, List<(int[] Wells, double Vehicles)> used, double earningsPerMinute)
    {
        if (Math.Abs(rate - (RateShare * earningsPerMinute)) > RateLeeway * rate)
            rate = RateShare * earningsPerMinute;

        // Where walks circle much, more memory gains more than a finer clock.
        var field = new WalkField(rules, rate, stage.Circles ? 1 : stage.Fineness);
        if (!field.IsUsable)
            return false;
        memory.RememberNeighbours(rules.Flat, field.Site[1..], FirstNeighbours);
        memory.Forbid(used, stage.Memory + (stage.Circles ? stage.Fineness - 1 : 0));
        graph = new WalkGraph(field, memory);
        return true;
    }

    public Candidate? Admit(int[] wells, double shift) =>
        wells.Length == 0 || (graph.Field.Holds(wells, shift) && memory.Allows(wells))
            ? new Candidate(wells, rate * (shift - rules.Minutes(wells)))
            : null;

    public Answer[] Price(int thread, Request request)
    {
        var best = walks[thread];
        if (!best.Fill(graph, request.Prize, rate, request.ShouldStop))
            return Array.ConvertAll(request.Pools, _ => new Answer(double.PositiveInfinity, []));

        Answer For(double shift, RoutePool pool)
        {
            var floor = pool.Best(request.Prize) - (Behind * request.Temperature);
            var count = WalksPerNode * graph.Field.Nodes / request.Pools.Length;
            return new Answer(best.Earnings(shift), [.. best.Walks(shift, floor, count + 1, Noise * request.Temperature, request.Rng)]);
        }

        return [.. request.Tie.Fleet.Zip(request.Pools, (squad, pool) => For(squad.Shift, pool))];
    }
}
