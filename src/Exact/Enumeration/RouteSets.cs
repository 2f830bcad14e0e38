using System.Numerics;
using System.Runtime.CompilerServices;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;

namespace PrpUmp.Exact.Enumeration;

/// <summary>
/// The quickest route through every set of wells that fits the longest shift, for a field of a few wells.
/// A set is a bit mask in which bit i stands for site i + 1.
/// </summary>
internal sealed class RouteSets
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

    // The minutes of that route.
    private readonly double[] duration;

    private RouteSets(ExactRules rules)
    {
        this.rules = rules;
        instance = rules.Flat.Instance;
        n = instance.Wells.Count;
        leaving = new double[n << n];
        lastWell = new byte[1 << n];
        duration = new double[1 << n];
    }

    /// <returns>Null if stopped.</returns>
    public static RouteSets? Enumerate(ExactRules rules, Func<bool> shouldStop) =>
        new RouteSets(rules) is var sets && sets.FindRoutes(shouldStop) ? sets : null;

    /// <summary>At the very edge of the shift, the order of summation decides; the checker's order is the rule.</summary>
    public bool Fits(int set, Squad squad) =>
        lastWell[set] != 0
        && duration[set] <= squad.Limit * (1 + NoiseShare)
        && (duration[set] <= squad.Limit * (1 - NoiseShare) || rules.Fits(Order(set), squad.Shift));

    public int[] Order(int set)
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

    private static bool IsReached(double entry) => double.IsNegative(entry);

    // Held and Karp's recursion. A path is dropped only once it passes the shift by itself: with roads that break
    // the triangle inequality, one with no quick way home may still gain one.
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool FindRoutes(Func<bool> shouldStop)
    {
        var limit = instance.Shift + Instance.ShiftTolerance;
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

            duration[set] = lastWell[set] == 0 ? double.PositiveInfinity : quickest;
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
}
