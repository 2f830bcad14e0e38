namespace PrpUmp.Tests;

/// <summary>The optimum by trying every order of every set on every day, straight from the rules.</summary>
internal static class BruteForce
{
    public static double? Optimum(Instance instance) => Best(instance)?.Volume;

    /// <summary>The most volume, and the fewest minutes of any plan that collects it.</summary>
    public static (double Volume, double Minutes)? Best(Instance instance)
    {
        var wells = instance.Wells;
        var quickest = QuickestRoutes(instance);
        var daySets = Enumerable.Range(1, instance.Days).Select(day => DaySets(instance, day, quickest)).ToList();
        var memory = new Dictionary<string, (double, double)?>();
        (double Volume, double Minutes)? BestFrom(int day, int[] readyOn, int seen)
        {
            if (Enumerable.Range(0, wells.Count).Any(i => wells[i].DueDay < day && (seen & (2 << i)) == 0))
                return null;
            if (day > instance.Days)
                return (0, 0);
            var key = $"{day}:{seen}:{string.Join(',', readyOn.Select(ready => Math.Max(ready, day)))}";
            if (memory.TryGetValue(key, out var known))
                return known;

            (double Volume, double Minutes)? best = null;
            foreach (var (set, minutes) in daySets[day - 1])
            {
                var visited = Enumerable.Range(0, readyOn.Length).Where(i => (set & (2 << i)) != 0).ToList();
                if (visited.Any(i => readyOn[i] > day || wells[i].ClosedDays.Contains(day)))
                    continue;
                var after = readyOn.Select((ready, i) => visited.Contains(i) ? day + wells[i].RefillDays + 1 : ready);
                if (BestFrom(day + 1, [.. after], seen | visited.Where(i => wells[i].DueDay is not null).Sum(i => 2 << i)) is not { } rest)
                    continue;

                var plan = (Volume: visited.Sum(i => wells[i].Volume) + rest.Volume, Minutes: minutes + rest.Minutes);
                var isTie = Math.Abs(plan.Volume - (best?.Volume ?? -1)) <= 1e-13 * plan.Volume;
                if (best is not { } other || (isTie ? plan.Minutes < other.Minutes : plan.Volume > other.Volume))
                    best = plan;
            }

            return memory[key] = best;
        }

        return BestFrom(1, [.. wells.Select(well => well.FirstDay)], 0);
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

    private static Dictionary<int, double> DaySets(Instance instance, int day, Dictionary<int, double> quickest)
    {
        var sets = new Dictionary<int, double> { [0] = 0 };
        foreach (
            var shift in Enumerable.Range(1, instance.Vehicles).Select(vehicle => instance.ShiftOf(day, vehicle)).Where(shift => shift > 0)
        )
        {
            var more = instance.AllowIdle ? new Dictionary<int, double>(sets) : [];
            foreach (var (set, minutes) in sets)
            {
                foreach (var route in quickest.Where(route => (route.Key & set) == 0 && route.Value <= shift + 1e-6))
                    KeepLeast(more, set | route.Key, minutes + route.Value);
            }

            sets = more;
        }

        return sets;
    }

    private static void KeepLeast(Dictionary<int, double> table, int set, double minutes) =>
        table[set] = Math.Min(minutes, table.GetValueOrDefault(set, double.PositiveInfinity));
}
