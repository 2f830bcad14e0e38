using System.Numerics;
using PrpUmp.Exact.Rules;
using PrpUmp.Problem;

namespace PrpUmp.Exact.Enumeration;

/// <summary>
/// Picks one of the <see cref="DaySets"/> for each day by branch and bound, remembering what is known of each
/// state of the wells. It solves the last day alone, then the last two, and so on, each optimum bounding the next.
/// </summary>
internal sealed class DayCombiner
{
    private const int MostStates = 2_000_000;
    private const int NodesBetweenClockReads = 1024;

    private readonly SolverRun run;
    private readonly DaySets sets;
    private readonly int days;
    private readonly long mostNodes;
    private readonly Func<bool> shouldStop;

    // [gap]: the wells that a visit leaves unready that many days later.
    private readonly int[] stillEmpty;

    // [day]: the wells past their first day, and those of them that the choices so far leave ready.
    private readonly int[] started;
    private readonly int[] ready;

    // [day]: the optimum from that day on, had no well been drained before.
    private readonly double[] fresh;

    // [day * days + later]: ready[later] as it stood on entering that day.
    private readonly int[] saved;
    private readonly Dictionary<State, Known> memory = [];
    private long nodes;

    public DayCombiner(SolverRun run, ExactRules rules, DaySets sets, long mostNodes, Func<bool> shouldStop)
    {
        this.run = run;
        this.sets = sets;
        days = run.Instance.Days;
        this.mostNodes = mostNodes;
        this.shouldStop = shouldStop;
        stillEmpty = new int[days + 1];
        started = new int[days];
        fresh = new double[days + 1];
        for (var i = 0; i < run.Instance.Wells.Count; i++)
        {
            for (var gap = 1; gap < days && rules.IsStillEmpty(i + 1, gap); gap++)
                stillEmpty[gap] |= 1 << i;
            for (var day = 0; day < days; day++)
                started[day] |= rules.IsOpen(i + 1, day) ? 1 << i : 0;
        }

        ready = (int[])started.Clone();
        saved = new int[days * days];
    }

    private bool GaveUp { get; set; }

    /// <summary>Proves the optimum, or that there is no plan.</summary>
    /// <returns>False if it ran out of time, nodes or memory first.</returns>
    public bool Solve()
    {
        for (var day = days - 1; day >= 0; day--)
        {
            fresh[day] = double.PositiveInfinity;
            fresh[day] = BestFrom(day, double.NegativeInfinity).Volume;
            if (GaveUp)
                return false;
        }

        if (double.IsNegativeInfinity(fresh[0]))
        {
            run.ProveInfeasible();
            return true;
        }

        var vehicles = run.Instance.Vehicles;
        var routes = new int[days * vehicles][];
        for (var day = 0; day < days; day++)
        {
            var set = day == days - 1 ? sets.BestSet[ready[day]] : memory[StateOn(day)].Set;
            sets.Split(set, routes.AsSpan(day * vehicles, vehicles));
            for (var later = day + 1; later < days; later++)
                ready[later] &= ~(set & stillEmpty[later - day]);
        }

        run.Offer(routes);
        run.OfferBound(fresh[0]);
        return true;
    }

    /// <summary>The optimum from this day on if it is above <paramref name="floor"/>; otherwise a bound that is not.</summary>
    private Known BestFrom(int day, double floor)
    {
        if (day == days - 1)
            return new Known(sets.BestVolume[ready[day]], sets.BestSet[ready[day]]);

        var state = StateOn(day);
        if (memory.TryGetValue(state, out var known) && (known.IsExact || known.Volume <= floor))
            return known;

        Array.Copy(ready, day, saved, (day * days) + day, days - day);
        var best = new Known(floor, Known.NoSet);
        Branch(day, 0, ready[day], ref best);
        Array.Copy(saved, (day * days) + day, ready, day, days - day);

        GaveUp |= memory.Count >= MostStates;
        return memory[state] = best;
    }

    /// <summary>Searches the day's sets that drain all of <paramref name="taken"/> and nothing outside <paramref name="allowed"/>.</summary>
    private void Branch(int day, int taken, int allowed, ref Known best)
    {
        GaveUp |= ++nodes > mostNodes || (nodes % NodesBetweenClockReads == 0 && shouldStop());
        var today = sets.BestVolume[allowed];
        if (GaveUp || double.IsNegativeInfinity(today) || today + BoundAfter(day, taken) <= best.Volume)
            return;

        // Branch on a well that today's best set drains; once none is undecided, that set is best for the days after too.
        var set = sets.BestSet[allowed];
        var undecided = set & stillEmpty[1] & ~taken;
        if (undecided != 0)
        {
            var well = 1 << BitOperations.TrailingZeroCount(undecided);
            Branch(day, taken | well, allowed, ref best);
            Branch(day, taken, allowed & ~well, ref best);
        }
        else if ((taken & ~set) == 0)
        {
            var rest = BestFrom(day + 1, best.Volume - today);
            if (rest.IsExact && today + rest.Volume > best.Volume)
                best = new Known(today + rest.Volume, set);
        }

        // Otherwise the best set leaves a taken well alone, and another branch finds it with that well still ready.
    }

    /// <summary>Drains the wells and bounds the later days: each at its own best up to some day, then the fresh optimum.</summary>
    private double BoundAfter(int day, int drained)
    {
        double bound = double.PositiveInfinity,
            separately = 0;
        var later = day + 1;
        for (; later < days && (later == day + 1 || stillEmpty[later - day] != 0); later++)
        {
            ready[later] = saved[(day * days) + later] & ~(drained & stillEmpty[later - day]);
            bound = Math.Min(bound, separately + fresh[later]);
            separately += sets.BestVolume[ready[later]];
        }

        return Math.Min(bound, separately + fresh[later]);
    }

    // The day and each well's wait, nine bits apiece.
    private State StateOn(int day)
    {
        UInt128 low = 0,
            high = 0;
        for (var wells = stillEmpty[1]; wells != 0; wells &= wells - 1)
        {
            var well = BitOperations.TrailingZeroCount(wells);
            var until = day;
            while (until < days && (ready[until] & (1 << well)) == 0)
                until++;
            if (well < DaySets.MostWells / 2)
                low = (low << 9) | (uint)(until - day);
            else
                high = (high << 9) | (uint)(until - day);
        }

        return new State((low << 9) | (uint)day, high);
    }

    private readonly record struct State(UInt128 Low, UInt128 High);

    /// <summary>The optimum from a state with the set that starts it, or without a set only a bound.</summary>
    private readonly record struct Known(double Volume, int Set)
    {
        public const int NoSet = -1;

        public bool IsExact => Set != NoSet;
    }
}
