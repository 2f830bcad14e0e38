namespace PrpUmp.Tests;

/// <summary>The optimum by trying every order of every set on every day, straight from the rules.</summary>
internal static class BruteForce
{
    /// <summary>The best value, or null if there is no plan.</summary>
    public static double? Optimum(Instance instance) => Best(instance)?.Volume;

    /// <summary>The best value, which without value rules is the most volume, and the fewest minutes of any plan that has it.</summary>
    public static (double Volume, double Minutes)? Best(Instance instance)
    {
        const int LongAgo = -10_000_000;
        var wells = instance.Wells;
        var all = Enumerable.Range(0, wells.Count).ToList();
        var quickest = QuickestRoutes(instance);
        var daySets = Enumerable.Range(1, instance.Days).Select(day => DaySets(instance, day, quickest)).ToList();
        int[] before = [.. wells.Select(well => well.LastVisit ?? LongAgo)];
        var remembered = wells.Select(well => Math.Max(well.RefillDays + 1, Math.Max(well.Fill.Count, well.EndValue.Count))).ToList();
        static double At(IReadOnlyList<double> byDays, int days, double ifNone) =>
            byDays.Count == 0 ? ifNone : byDays[Math.Min(days, byDays.Count) - 1];

        var memory = new Dictionary<string, (double, double)?>();
        (double Value, double Minutes)? BestFrom(int day, int[] last, int?[] due)
        {
            if (due.Any(by => by < day))
                return null;
            if (day > instance.Days)
                return (all.Sum(i => At(wells[i].EndValue, day - last[i], 0) - At(wells[i].EndValue, day - before[i], 0)), 0);
            var key = $"{day}:{string.Join(',', due)}:{string.Join(',', all.Select(i => Math.Min(day - last[i], remembered[i])))}";
            if (memory.TryGetValue(key, out var known))
                return known;

            (double Value, double Minutes)? best = null;
            foreach (var (set, (cost, minutes)) in daySets[day - 1])
            {
                var visited = all.FindAll(i => (set & (2 << i)) != 0);
                if (visited.Any(i => day < wells[i].FirstDay || day - last[i] <= wells[i].RefillDays || wells[i].ClosedDays.Contains(day)))
                    continue;
                var (nextLast, nextDue) = (last.ToArray(), due.ToArray());
                foreach (var i in visited)
                    (nextLast[i], nextDue[i]) = (day, day + wells[i].LongestGap);
                if (BestFrom(day + 1, nextLast, nextDue) is not { } rest)
                    continue;

                var volume = visited.Sum(i => At(wells[i].Fill, day - last[i], wells[i].Volume));
                var plan = (Value: (instance.Economics.Price * volume) - cost + rest.Value, Minutes: minutes + rest.Minutes);
                var isTie = Math.Abs(plan.Value - (best?.Value ?? 0)) <= 1e-13 * Math.Abs(plan.Value);
                if (best is not { } other || (isTie ? plan.Minutes < other.Minutes : plan.Value > other.Value))
                    best = plan;
            }

            return memory[key] = best;
        }

        return BestFrom(1, before, [.. wells.Select(well => well.DueDay)]);
    }

    /// <summary>Every route that fits the longest shift, in every order, as sites.</summary>
    public static IEnumerable<int[]> Routes(Instance instance)
    {
        IEnumerable<int[]> From(int[] start, double minutes) =>
            from next in Enumerable.Range(1, instance.Wells.Count).Except(start)
            let there = minutes + instance.Minutes(start.LastOrDefault(), next) + instance.Wells[next - 1].Service
            where there <= instance.Shift + 1
            from route in From([.. start, next], there)
                .Concat(
                    there + instance.Minutes(next, 0) <= instance.Shift + 1e-6
                        ?
                        [
                            [.. start, next],
                        ]
                        : []
                )
            select route;
        return From([], 0);
    }

    private static Dictionary<int, double> QuickestRoutes(Instance instance)
    {
        var routes = new Dictionary<int, double>();
        void Extend(int last, int set, double minutes)
        {
            if (set != 0)
                KeepLeast(routes, set, minutes + instance.Minutes(last, 0));
            for (var next = 1; next <= instance.Wells.Count && minutes <= instance.Shift + 1; next++)
            {
                if ((set & (1 << next)) == 0)
                    Extend(next, set | (1 << next), minutes + instance.Minutes(last, next) + instance.Wells[next - 1].Service);
            }
        }

        Extend(0, 0, 0);
        return routes;
    }

    /// <summary>Each set of wells that the fleet can visit on the day within its pins, at the least cost and then the fewest minutes.</summary>
    private static Dictionary<int, (double Cost, double Minutes)> DaySets(Instance instance, int day, Dictionary<int, double> quickest)
    {
        int Pinned(Func<Pin, bool> counts) =>
            instance.Wells.Select((well, i) => well.Pins.Any(pin => pin.Day == day && counts(pin)) ? 2 << i : 0).Sum();

        var sets = new Dictionary<int, (double Cost, double Minutes)> { [0] = (0, 0) };
        foreach (var vehicle in Enumerable.Range(1, instance.Vehicles))
        {
            var (shift, own) = (instance.ShiftOf(day, vehicle), Pinned(pin => pin.Vehicle == vehicle));
            var routes = quickest.Where(route => shift > 0 && route.Value <= shift + 1e-6 && (route.Key & own) == own).ToList();
            var more = (instance.AllowIdle || shift == 0) && own == 0 ? sets.ToDictionary() : [];
            foreach (var (set, (cost, minutes)) in sets)
            {
                foreach (var (route, time) in routes.Where(route => (route.Key & set) == 0))
                    KeepLeast(more, set | route, (cost + instance.Economics.PerRoute + (instance.Economics.PerMinute * time), minutes + time));
            }

            sets = more;
        }

        var pinned = Pinned(_ => true);
        return sets.Where(set => (set.Key & pinned) == pinned).ToDictionary();
    }

    private static void KeepLeast<T>(Dictionary<int, T> table, int set, T figure)
        where T : IComparable<T>
    {
        if (!table.TryGetValue(set, out var least) || figure.CompareTo(least) < 0)
            table[set] = figure;
    }
}
