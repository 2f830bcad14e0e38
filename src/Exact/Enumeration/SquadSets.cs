using System.Numerics;
using System.Runtime.CompilerServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Enumeration;

/// <summary>Every set of wells that the vehicles of one squad can share out between them.</summary>
internal sealed class SquadSets
{
    private const int RoutesBetweenClockReads = 64;

    private readonly RouteSets routes;
    private readonly Squad squad;
    private readonly bool mayIdle;

    // Bit k is set if the set splits into exactly k routes; and the bits that suit the squad.
    private readonly uint[] splits;
    private readonly uint allowed;

    private SquadSets(ExactRules rules, RouteSets routes, Squad squad)
    {
        this.routes = routes;
        this.squad = squad;
        mayIdle = rules.MayIdle;
        splits = new uint[1 << (rules.Flat.Sites - 1)];
        var wholeSquad = 1u << Math.Min(squad.Vehicles.Length, rules.Flat.Sites);
        allowed = mayIdle ? (2 * wholeSquad) - 1 : wholeSquad;
    }

    /// <returns>Null if stopped.</returns>
    public static SquadSets? Enumerate(ExactRules rules, RouteSets routes, Squad squad, Func<bool> shouldStop) =>
        new SquadSets(rules, routes, squad) is var sets && sets.CombineRoutes(shouldStop) ? sets : null;

    public bool CanVisit(int set) => (splits[set] & allowed) != 0;

    /// <summary>The routes for a set that the squad can visit, without those that stay empty.</summary>
    public int[][] Split(int set)
    {
        var split = new int[mayIdle ? BitOperations.TrailingZeroCount(splits[set]) : squad.Vehicles.Length][];
        for (var count = split.Length; count > 0; count--)
        {
            var route = set;
            while ((splits[set ^ route] & (1u << (count - 1))) == 0 || !routes.Fits(route, squad))
                route = (route - 1) & set;
            split[count - 1] = routes.Order(route);
            set ^= route;
        }

        return split;
    }

    // Each split is built once, by adding the route that holds the union's lowest well.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool CombineRoutes(Func<bool> shouldStop)
    {
        splits[0] = 1;
        var fitting = 0;
        for (var low = BitOperations.Log2((uint)splits.Length) - 1; low >= 0; low--)
        {
            var higher = (splits.Length - 1) & -(2 << low);
            for (var route = 1 << low; route < splits.Length; route += 2 << low)
            {
                if (!routes.Fits(route, squad))
                    continue;
                if (fitting++ % RoutesBetweenClockReads == 0 && shouldStop())
                    return false;

                splits[route] |= 2;
                var others = squad.Vehicles.Length == 1 ? 0 : higher & ~route;
                for (var rest = others; rest != 0; rest = (rest - 1) & others)
                    splits[route | rest] |= splits[rest] << 1;
            }
        }

        return true;
    }
}
