namespace PrpUmp.Tests;

/// <summary>Random instances small enough for <see cref="BruteForce"/>, with every awkward feature the rules allow.</summary>
internal static class TinyInstances
{
    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("PRPUMP_TEST_SCALE") ?? "1",
        System.Globalization.CultureInfo.InvariantCulture
    );

    /// <summary>A number of samples, which a longer check multiplies.</summary>
    public static int Scaled(int count) => Scale * count;

    /// <summary>For each seed, one without the rules of a real week and one with them.</summary>
    public static IEnumerable<Instance> Mixed(int first, int count) =>
        Enumerable
            .Range(first, Scaled(count))
            .SelectMany(seed => new[] { Draw(seed, mostWells: 7, mostDays: 5), DrawWeek(seed, mostWells: 7, mostDays: 4) });

    /// <summary>One vehicle on one day, with closed and due wells.</summary>
    /// <param name="isTwoWay">Whether a road between wells takes as long both ways. It may still be missing, or slower than a detour.</param>
    public static Instance DrawRoute(int seed, int mostWells, bool isTwoWay)
    {
        var (drawn, random) = (Draw(seed, mostWells), new Random(~seed));
        var (sites, firstTwoWay) = (Enumerable.Range(0, drawn.Wells.Count + 1), isTwoWay ? random.Next(2) : int.MaxValue);
        double Minutes(int from, int to) => to >= firstTwoWay && to < from ? drawn.Minutes(to, from) : drawn.Minutes(from, to);
        var travel =
            drawn.Travel is MatrixTravel
                ? new MatrixTravel([.. sites.Select(from => sites.Select(to => Minutes(from, to)).ToArray())])
                : drawn.Travel;
        var wells = drawn.Wells.Select(well =>
            well with
            {
                FirstDay = random.Next(12) == 0 ? 2 : 1,
                DueDay = random.Next(15) == 0 ? 1 : null,
            }
        );
        return new Instance(drawn.Name, 1, 1, random.Next(1, 4) * drawn.Shift, wells, travel, drawn.Depot, drawn.AllowIdle, drawn.EndDepot);
    }

    /// <summary>The same with the rules of a real week mixed in, and up to three vehicles.</summary>
    public static Instance DrawWeek(int seed, int mostWells = 5, int mostDays = 3)
    {
        var (plain, random) = (Draw(seed, mostWells, mostDays), new Random(~seed));
        var (closedOneIn, dueOneIn) = (random.Next(3, 12), random.Next(2, 8));
        var wells = plain.Wells.Select(well =>
            well with
            {
                ClosedDays = [.. Enumerable.Range(1, plain.Days + 1).Where(_ => random.Next(closedOneIn) == 0)],
                DueDay = random.Next(dueOneIn) == 0 ? random.Next(1, plain.Days + 2) : null,
            }
        );
        double[] kinds = random.Next(4) == 0 ? [1] : [0, 0.6, 0.8, 1, 1, 1.5, 1.5];
        var vehicles = plain.Vehicles + (plain.AllowIdle ? random.Next(2) : 0);
        double[] Row() => [.. Enumerable.Range(0, vehicles).Select(_ => plain.Shift * kinds[random.Next(kinds.Length)])];
        return plain.With([.. Enumerable.Range(0, plain.Days).Select(_ => Row())], wells);
    }

    /// <summary>Every rule mixed: up to five wells, four days and three vehicles. More than half have a plan.</summary>
    public static Instance DrawWithValue(int seed)
    {
        var random = new Random(seed ^ 0x5eed);
        var plain = random.Next(2) == 0 ? Draw(seed, mostDays: 4) : DrawWeek(seed, mostDays: 4);
        var scale = Math.Max(0.01, plain.Wells.Max(well => well.Volume));
        var price = new[] { 1, 1, 1, 2.5, 60, 0 }[random.Next(6)];
        var money = scale * Math.Max(1, price);
        bool OneIn(int count) => random.Next(count) == 0;
        double[] ByDays(double unit, int least) => [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => unit * random.Next(least, 9) / 8)];
        Pin DrawPin() => new(random.Next(1, plain.Days + 2), OneIn(2) ? random.Next(1, plain.Vehicles + 1) : null);

        // A visit is mostly required of a well that a route can reach, or too few instances would have a plan.
        var reachable = BruteForce.Routes(plain).SelectMany(route => route).ToHashSet();
        Well WithValue(Well well, bool mayBeRequired) =>
            well with
            {
                RefillDays = OneIn(2) ? 0 : well.RefillDays,
                DueDay = mayBeRequired ? well.DueDay : null,
                Fill = OneIn(3) ? [] : [.. ByDays(well.Volume, 0).Order()],
                LastVisit = OneIn(2) ? -random.Next(4) : null,
                EndValue = OneIn(2) ? [] : OneIn(3) ? ByDays(money / 2, -4) : [.. ByDays(money / 2, 0).Order()],
                LongestGap = OneIn(4) ? random.Next(1, 4) : null,
                Pins = mayBeRequired && OneIn(5) ? [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => DrawPin())] : [],
            };

        var perMinute = OneIn(2) ? 0 : money * random.Next(1, 9) / 8 / Math.Max(0.01, plain.Shift);
        return plain.With(
            wells: [.. plain.Wells.Select((well, i) => WithValue(well, reachable.Contains(i + 1) || OneIn(10)))],
            allowIdle: plain.AllowIdle || OneIn(2),
            economics: new Economics(price, perMinute, OneIn(2) ? 0 : money * random.Next(1, 9) / 16)
        );
    }

    public static Instance Draw(int seed, int mostWells = 5, int mostDays = 3)
    {
        var random = new Random(seed);
        var n = random.Next(1, mostWells + 1);
        var (volumeUnit, timeUnit) = (new[] { 1, 1, 0.01, 1000, Math.PI }[random.Next(5)], new[] { 1, 1, 0.01, 3600 }[random.Next(4)]);
        var noService = random.Next(4) == 0;
        var wells = Enumerable
            .Range(1, n)
            .Select(i => new Well(
                $"w{i}",
                random.Next(5) == 0 ? 0 : volumeUnit * random.Next(1, 60),
                noService ? 0 : timeUnit * random.Next(0, 25),
                random.Next(4)
            )
            {
                FirstDay = random.Next(5) == 0 ? random.Next(1, 5) : 1,
                Position = new Position(5 * random.Next(-4, 5), 5 * random.Next(-4, 5)),
            })
            .ToList();

        var minutes = new double[n + 1, n + 1];
        for (var from = 0; from <= n; from++)
        {
            for (var to = 0; to <= n; to++)
                minutes[from, to] = random.Next(10) switch
                {
                    0 or 1 => double.PositiveInfinity,
                    2 => 0,
                    _ => timeUnit * random.Next(1, 50),
                };
        }

        var onRoads = random.Next(2) == 0;
        return new Instance(
            $"tiny-{seed}",
            random.Next(1, mostDays + 1),
            random.Next(1, 3),
            timeUnit * random.Next(30, 130),
            wells,
            onRoads ? new MatrixTravel(minutes) : new EuclideanTravel(timeUnit),
            new Position(0, 0),
            allowIdle: random.Next(3) > 0,
            endDepot: !onRoads && random.Next(4) == 0 ? new Position(10, 5) : null
        );
    }
}
