using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>
/// Three refill windows of different wells. They hold three visits at most, so at most one route of a plan makes two of them.
/// This is known as a subset-row cut.
/// </summary>
internal readonly record struct Triple(Window A, Window B, Window C)
{
    private const double LeastExcess = 0.05;

    /// <summary>The wells whose windows cover the day.</summary>
    public int[] WellsOn(int day) => [.. new[] { A, B, C }.Where(window => window.Covers(day)).Select(window => window.Well)];

    /// <summary>By site, the wells that lie between two of its visits on some routes, by the shorter way if there are two.</summary>
    public bool[] Between(IEnumerable<SquadRoute> routes, int sites)
    {
        var isBetween = new bool[sites];
        foreach (var route in routes)
        {
            var wells = WellsOn(route.Day);
            List<int> places = [.. Enumerable.Range(0, route.Wells.Length).Where(place => wells.Contains(route.Wells[place]))];
            var (first, last) = places.Zip(places.Skip(1)).OrderBy(pair => pair.Second - pair.First).FirstOrDefault();
            for (var place = first + 1; place < last; place++)
                isBetween[route.Wells[place]] = true;
        }

        return isBetween;
    }

    /// <summary>The triples that some shares of routes break, the most broken first.</summary>
    public static IEnumerable<Triple> Broken(ExactRules rules, List<(SquadRoute Route, double Share)> used)
    {
        var fractional = used.FindAll(each => each.Share < 1 - LeastExcess);
        int[] wells = [.. fractional.SelectMany(each => each.Route.Wells).Distinct().Order()];
        var windows = Array.ConvertAll(wells, well => rules.RefillWindows(well).ToArray());

        // By well and window, a bit for each fractional route that makes a visit in it.
        var words = (fractional.Count + 63) / 64;
        ulong[] Routes(Window window)
        {
            var bits = new ulong[words];
            foreach (var (i, each) in fractional.Index())
                bits[i / 64] |= (ulong)Made(window, each.Route) << i;
            return bits;
        }

        var rows = windows.SelectMany(own => own).Select(window => (Window: window, Routes: Routes(window))).ToArray();
        var shares = fractional.ConvertAll(each => each.Share).ToArray();
        return Search(rows, shares).OrderByDescending(each => each.Load).Select(each => each.Triple);
    }

    private static int Made(Window window, SquadRoute route) => window.Covers(route.Day) && route.Wells.Contains(window.Well) ? 1 : 0;

    // A broken triple has a pair of windows that share more than a third of a route, and each other pair shares some.
    private static List<(Triple Triple, double Load)> Search((Window Window, ulong[] Routes)[] rows, double[] shares)
    {
        double Load(ulong[] a, ulong[] b, ulong[] c)
        {
            var load = 0.0;
            for (var word = 0; word < a.Length; word++)
            {
                for (var bits = (a[word] & b[word]) | (c[word] & (a[word] | b[word])); bits != 0; bits &= bits - 1)
                    load += shares[(64 * word) + (int)ulong.TrailingZeroCount(bits)];
            }

            return load;
        }

        var none = new ulong[(shares.Length + 63) / 64];
        rows = Array.FindAll(rows, row => Load(row.Routes, row.Routes, none) > 2 / 3.0);
        var found = new List<(Triple, double)>();
        for (var a = 0; a < rows.Length; a++)
        {
            for (var b = a + 1; b < rows.Length; b++)
            {
                if (
                    rows[a].Window.Well == rows[b].Window.Well
                    || Load(rows[a].Routes, rows[b].Routes, none) is not (> 1 / 3.0 and < 1 - LeastExcess)
                )
                    continue;
                var (best, most) = (-1, 1 + LeastExcess);
                for (var c = 0; c < rows.Length; c++)
                {
                    if (
                        rows[c].Window.Well != rows[a].Window.Well
                        && rows[c].Window.Well != rows[b].Window.Well
                        && Load(rows[a].Routes, rows[b].Routes, rows[c].Routes) is var load
                        && load > most
                    )
                        (best, most) = (c, load);
                }

                if (best >= 0 && new[] { a, b, best }.Order().ToArray() is [var first, var second, var third])
                    found.Add((new Triple(rows[first].Window, rows[second].Window, rows[third].Window), most));
            }
        }

        return found;
    }
}
