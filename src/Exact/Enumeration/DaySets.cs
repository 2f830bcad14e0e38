using System.Numerics;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem;

namespace PrpUmp.Exact.Enumeration;

/// <summary>
/// Every set of wells that the fleet can visit in one day, for a field of a few wells.
/// A set is a bit mask in which bit i stands for site i + 1.
/// </summary>
internal sealed class DaySets
{
    /// <summary>The tables hold 2^n entries, and splitting sets among vehicles takes up to 3^n steps.</summary>
    public const int MostWells = 18;

    /// <summary>The share of the shift within which the order of summation can matter.</summary>
    private const double NoiseShare = 1e-14;
    private const int SetsBetweenClockReads = 4096;

    private readonly ExactRules rules;
    private readonly Instance instance;
    private readonly int n;

    // [set * n + last]: the least minutes from the depot through the set, up to leaving its last well.
    // Stored negated, so that the sign bit marks an entry as reached and a new array needs no filling.
    private readonly double[] leaving;

    // The well at which the set's quickest route ends, plus 1; 0 if no route through the set fits.
    private readonly byte[] lastWell;

    // Bit k is set if the set splits into exactly k routes.
    private readonly uint[] splits;

    private DaySets(ExactRules rules)
    {
        this.rules = rules;
        instance = rules.Flat.Instance;
        n = instance.Wells.Count;
        leaving = new double[n << n];
        lastWell = new byte[1 << n];
        splits = new uint[1 << n];
        BestVolume = new double[1 << n];
        BestSet = new int[1 << n];
    }

    /// <summary>The most volume that one day yields from within a set; minus infinity if the fleet cannot be kept busy.</summary>
    public double[] BestVolume { get; }

    /// <summary>The subset that yields <see cref="BestVolume"/>.</summary>
    public int[] BestSet { get; }

    /// <returns>Null if stopped.</returns>
    public static DaySets? Enumerate(ExactRules rules, Func<bool> shouldStop)
    {
        var sets = new DaySets(rules);
        if (!sets.FindRoutes(shouldStop) || !sets.CombineRoutes(shouldStop))
            return null;
        sets.FindBestSubsets();
        return sets;
    }

    /// <summary>Writes one day's routes for a set that the fleet can visit.</summary>
    public void Split(int set, Span<int[]> routes)
    {
        routes.Fill([]);
        for (var count = rules.MayIdle ? BitOperations.TrailingZeroCount(splits[set]) : routes.Length; count > 0; count--)
        {
            var route = set;
            while (lastWell[route] == 0 || (splits[set ^ route] & (1u << (count - 1))) == 0)
                route = (route - 1) & set;
            routes[count - 1] = Order(route);
            set ^= route;
        }
    }

    private static bool IsReached(double entry) => double.IsNegative(entry);

    // Held and Karp's recursion. A path is dropped only once it passes the shift by itself: with roads that break
    // the triangle inequality, one with no quick way home may still gain one.
    private bool FindRoutes(Func<bool> shouldStop)
    {
        var limit = rules.Limit;
        var hop = new double[n * n];
        var home = new double[n];
        var open = new int[1 << n];
        for (var to = 0; to < n; to++)
        {
            var service = instance.Wells[to].Service;
            for (var from = 0; from < n; from++)
                hop[(from * n) + to] = instance.Minutes(from + 1, to + 1) + service;
            home[to] = instance.Minutes(to + 1, 0);
            leaving[(n << to) + to] = -(instance.Minutes(0, to + 1) + service);
            open[1 << to] = 1 << to;
        }

        var quickestHome = QuickestHome(hop, home);
        var noise = limit * NoiseShare;
        for (var set = 1; set < open.Length; set++)
        {
            if (set % SetsBetweenClockReads == 0 && shouldStop())
                return false;

            var quickest = limit + noise;
            for (var ends = open[set]; ends != 0; ends &= ends - 1)
            {
                var last = BitOperations.TrailingZeroCount(ends);
                var minutes = -leaving[(set * n) + last];
                if (minutes + home[last] <= quickest)
                    (quickest, lastWell[set]) = (minutes + home[last], (byte)(last + 1));

                for (var rest = (open.Length - 1) ^ set; rest != 0; rest &= rest - 1)
                {
                    var next = BitOperations.TrailingZeroCount(rest);
                    var later = minutes + hop[(last * n) + next];
                    if (later + quickestHome[next] > limit + noise)
                        continue;

                    ref var entry = ref leaving[((set | (1 << next)) * n) + next];
                    if (!IsReached(entry) || later < -entry)
                        entry = -later;
                    open[set | (1 << next)] |= 1 << next;
                }
            }

            // At the very edge of the shift, the order of summation decides; the checker's order is the rule.
            if (lastWell[set] != 0 && quickest > limit - noise && !rules.Fits(Order(set)))
                lastWell[set] = 0;
        }

        return true;
    }

    private double[] QuickestHome(double[] hop, double[] home)
    {
        var quickest = (double[])home.Clone();
        for (var pass = 0; pass < n; pass++)
        {
            for (var arc = 0; arc < hop.Length; arc++)
                quickest[arc / n] = Math.Min(quickest[arc / n], hop[arc] + quickest[arc % n]);
        }

        return quickest;
    }

    // Each split is built once, by adding the route that holds the union's lowest well.
    private bool CombineRoutes(Func<bool> shouldStop)
    {
        splits[0] = 1;
        for (var low = n - 1; low >= 0; low--)
        {
            var higher = (splits.Length - 1) & -(2 << low);
            for (var route = 1 << low; route < splits.Length; route += 2 << low)
            {
                if (lastWell[route] == 0)
                    continue;
                if (shouldStop())
                    return false;

                splits[route] |= 2;
                var others = instance.Vehicles == 1 ? 0 : higher & ~route;
                for (var rest = others; rest != 0; rest = (rest - 1) & others)
                    splits[route | rest] |= splits[rest] << 1;
            }
        }

        return true;
    }

    private void FindBestSubsets()
    {
        var wholeFleet = 1u << Math.Min(instance.Vehicles, n + 1);
        var allowed = rules.MayIdle ? (2 * wholeFleet) - 1 : wholeFleet;
        var volume = new double[splits.Length];
        var wellVolume = new double[n];
        for (var i = 0; i < n; i++)
            wellVolume[i] = instance.Wells[i].Volume;

        for (var set = 0; set < splits.Length; set++)
        {
            if (set > 0)
                volume[set] = volume[set & (set - 1)] + wellVolume[BitOperations.TrailingZeroCount(set)];
            var (best, bestSet) = ((splits[set] & allowed) != 0 ? volume[set] : double.NegativeInfinity, set);
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                // On a tie the smaller set wins, as it drains fewer wells.
                var smaller = set ^ (rest & -rest);
                if (BestVolume[smaller] >= best)
                    (best, bestSet) = (BestVolume[smaller], BestSet[smaller]);
            }

            (BestVolume[set], BestSet[set]) = (best, bestSet);
        }
    }

    private int[] Order(int set)
    {
        var order = new int[BitOperations.PopCount((uint)set)];
        var last = lastWell[set] - 1;
        for (var place = order.Length - 1; place >= 0; place--)
        {
            order[place] = last + 1;
            set ^= 1 << last;
            var (quickest, before) = (double.PositiveInfinity, 0);
            for (var i = 0; i < n; i++)
            {
                var minutes = instance.Minutes(i + 1, last + 1) - leaving[(set * n) + i];
                if (IsReached(leaving[(set * n) + i]) && minutes < quickest)
                    (quickest, before) = (minutes, i);
            }

            last = before;
        }

        return order;
    }
}
