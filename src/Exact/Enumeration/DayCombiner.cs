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
    private readonly ExactRules rules;
    private readonly DaySets[] sets;
    private readonly int days;
    private readonly long mostNodes;
    private readonly Func<bool> shouldStop;

    // [gap]: the wells that a visit leaves unready that many days later.
    private readonly int[] stillEmpty;

    // [day]: the wells that are open, and those of them that the choices so far leave ready.
    private readonly int[] open;
    private readonly int[] ready;

    // [day]: the wells that are due on that day.
    private readonly int[] dueOn;

    // [day]: the optimum from that day on, had no well been drained before and were none due.
    private readonly double[] fresh;

    // [day * days + later]: ready[later] as it stood on entering that day.
    private readonly int[] saved;
    private readonly Dictionary<State, Known> memory = [];
    private long nodes;

    public DayCombiner(SolverRun run, ExactRules rules, DaySets[] sets, long mostNodes, Func<bool> shouldStop)
    {
        this.run = run;
        this.rules = rules;
        this.sets = sets;
        days = run.Instance.Days;
        this.mostNodes = mostNodes;
        this.shouldStop = shouldStop;
        stillEmpty = new int[days + 1];
        open = new int[days];
        fresh = new double[days + 1];
        for (var i = 0; i < run.Instance.Wells.Count; i++)
        {
            for (var gap = 1; gap < days && rules.IsStillEmpty(i + 1, gap); gap++)
                stillEmpty[gap] |= 1 << i;
            for (var day = 0; day < days; day++)
                open[day] |= rules.IsOpen(i + 1, day) ? 1 << i : 0;
        }

        dueOn = new int[days];
        foreach (var window in rules.DueWindows())
            dueOn[window.Last] |= 1 << (window.Well - 1);
        ready = (int[])open.Clone();
        saved = new int[days * days];
    }

    private bool GaveUp { get; set; }

    /// <summary>Proves the optimum, or that there is no plan.</summary>
    /// <returns>False if it ran out of time, nodes or memory first.</returns>
    public bool Solve()
    {
        var due = dueOn.Aggregate((one, other) => one | other);
        for (var day = days - 1; day >= 0; day--)
        {
            fresh[day] = double.PositiveInfinity;
            fresh[day] = BestFrom(day, owed: day == 0 ? due : 0, double.NegativeInfinity).Volume;
            if (GaveUp)
                return false;
        }

        if (double.IsNegativeInfinity(fresh[0]))
        {
            run.ProveInfeasible();
            return true;
        }

        run.Offer(BestRoutes(due));
        run.OfferBound(fresh[0]);
        return true;
    }

    private int[][] BestRoutes(int owed)
    {
        var vehicles = run.Instance.Vehicles;
        var routes = Enumerable.Repeat(Array.Empty<int>(), days * vehicles).ToArray();
        var squadsOn = rules.Squads.ToLookup(squad => squad.Day);
        for (var day = 0; day < days; day++)
        {
            var set = BestFrom(day, owed, double.NegativeInfinity).Set;
            foreach (
                var (vehicle, wells) in squadsOn[day]
                    .Zip(sets[day].Split(set), (squad, own) => squad.Vehicles.Zip(own))
                    .SelectMany(each => each)
            )
                routes[(day * vehicles) + vehicle] = wells;
            for (var later = day + 1; later < days; later++)
                ready[later] &= ~(set & stillEmpty[later - day]);
            owed &= ~set;
        }

        return routes;
    }

    /// <summary>The optimum from this day on if it is above <paramref name="floor"/>; otherwise a bound that is not.</summary>
    /// <param name="owed">The due wells that no earlier day has visited.</param>
    private Known BestFrom(int day, int owed, double floor)
    {
        if (day == days)
            return new Known(0, 0);
        if (day == days - 1 && owed == 0)
            return new Known(sets[day].BestVolume[ready[day]], sets[day].BestSet[ready[day]]);

        var state = StateOn(day, owed);
        if (memory.TryGetValue(state, out var known) && (known.IsExact || known.Volume <= floor))
            return known;

        Array.Copy(ready, day, saved, (day * days) + day, days - day);
        var best = new Known(floor, Known.NoSet);
        if ((owed & dueOn[day] & ~ready[day]) == 0)
            Branch(day, owed, owed & dueOn[day], ready[day], ref best);
        Array.Copy(saved, (day * days) + day, ready, day, days - day);

        GaveUp |= memory.Count >= MostStates;
        return memory[state] = best;
    }

    /// <summary>Searches the day's sets that visit all of <paramref name="taken"/> and nothing outside <paramref name="allowed"/>.</summary>
    private void Branch(int day, int owed, int taken, int allowed, ref Known best)
    {
        GaveUp |= ++nodes > mostNodes || (nodes % NodesBetweenClockReads == 0 && shouldStop());
        var today = sets[day].BestVolume[allowed];
        if (GaveUp || double.IsNegativeInfinity(today) || today + BoundAfter(day, taken) <= best.Volume)
            return;
        if ((taken & owed) != 0 && !sets[day].CanInclude(taken))
            return;

        var set = sets[day].BestSet[allowed];
        if (Undecided(set, owed, taken, allowed) is not 0 and var undecided)
        {
            var well = 1 << BitOperations.TrailingZeroCount(undecided);
            Branch(day, owed, taken | well, allowed, ref best);
            Branch(day, owed, taken, allowed & ~well, ref best);
            return;
        }

        if ((taken & owed & ~set) != 0)
        {
            // Only one set is left, and though a smaller one yields as much or more, that misses a due well.
            if (!sets[day].CanVisit(taken))
                return;
            (set, today) = (taken, VolumeOf(taken));
        }
        else if ((taken & stillEmpty[1] & ~set) != 0)
        {
            // The best set leaves a taken well alone, and another branch finds it with that well still ready.
            return;
        }

        var rest = BestFrom(day + 1, owed & ~set, best.Volume - today);
        if (rest.IsExact && today + rest.Volume > best.Volume)
            best = new Known(today + rest.Volume, set);
    }

    /// <summary>
    /// The wells to branch on: first the owed ones, and then those that the best set drains, since once none of them is undecided,
    /// that set is best for the days after too. If it misses an owed well that was taken, it proves nothing, and any well will do.
    /// </summary>
    private int Undecided(int set, int owed, int taken, int allowed) =>
        (owed & allowed & ~taken) is not 0 and var due ? due
        : (taken & owed & ~set) == 0 ? set & stillEmpty[1] & ~taken
        : (set & ~taken) is not 0 and var rich ? rich
        : allowed & ~taken;

    private double VolumeOf(int set)
    {
        var volume = 0.0;
        for (; set != 0; set &= set - 1)
            volume += rules.Flat.Volume[1 + BitOperations.TrailingZeroCount(set)];
        return volume;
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
            separately += sets[later].BestVolume[ready[later]];
        }

        return Math.Min(bound, separately + fresh[later]);
    }

    // The day and each well's wait, nine bits apiece, and the owed wells.
    private State StateOn(int day, int owed)
    {
        UInt128 low = 0,
            high = 0;
        for (var wells = stillEmpty[1]; wells != 0; wells &= wells - 1)
        {
            var well = BitOperations.TrailingZeroCount(wells);
            var until = day;
            while (until < days && (ready[until] & (1 << well)) == 0)
                until++;
            if (well < RouteSets.MostWells / 2)
                low = (low << 9) | (uint)(until - day);
            else
                high = (high << 9) | (uint)(until - day);
        }

        return new State((low << 9) | (uint)day, (high << RouteSets.MostWells) | (uint)owed);
    }

    private readonly record struct State(UInt128 Low, UInt128 High);

    /// <summary>The optimum from a state with the set that starts it, or without a set only a bound.</summary>
    private readonly record struct Known(double Volume, int Set)
    {
        public const int NoSet = -1;

        public bool IsExact => Set != NoSet;
    }
}
