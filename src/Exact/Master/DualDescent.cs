using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Model;

/// <summary>
/// Looks for good prices by projected gradient steps (Adam) on the master's dual, smoothed by a soft maximum over a pool
/// of routes. With thousands of rows this gets close long before simplex would. Its own values prove nothing.
/// </summary>
internal sealed class DualDescent
{
    private const int StepsPerRound = 12;
    private const int RoutesPerDay = 400;
    private const int MostPricingIterations = 200;

    // At full coarseness: the soft maximum's width as a share of a mean route's volume, and a step as a share of a well's.
    private const double Softness = 0.005;
    private const double StepSize = 0.1;

    private readonly Field field;
    private readonly SolverRun run;
    private readonly Pricers pricers;
    private readonly Window[] windows;

    // By window: its price, and Adam's running means of the gradient and of its square.
    private readonly double[] price;
    private readonly double[] drift;
    private readonly double[] energy;

    // By day: the pool, each route's share of the fleet under the last step, and each well's visits that follow.
    private readonly List<int[]>[] pool;
    private readonly HashSet<int[]>[] pooled;
    private readonly double[][] share;
    private readonly double[][] visits;
    private double softness;

    public DualDescent(Field field, SolverRun run, Pricers pricers)
    {
        (this.field, this.run, this.pricers) = (field, run, pricers);
        windows = [.. Enumerable.Range(1, field.Sites - 1).SelectMany(well => Window.OfRefill(field, well))];
        (price, drift, energy) = (new double[windows.Length], new double[windows.Length], new double[windows.Length]);
        pool = PerDay(() => new List<int[]>());
        pooled = PerDay(() => new HashSet<int[]>(SameWells.Comparer));
        (share, visits) = (PerDay(Array.Empty<double>), PerDay(() => new double[field.Sites]));
        Prices = new Prices(field);
    }

    public Prices Prices { get; private set; }

    public double BestEarning(int day) => pool[day].Select(new PricingProblem(Prices.Prize[day], 0).Earns).Append(0).Max();

    /// <summary>The day's routes, those that earn most first.</summary>
    public IEnumerable<int[]> Leading(int day) => pool[day].OrderByDescending(new PricingProblem(Prices.Prize[day], 0).Earns);

    /// <summary>Pools a route for its day, and for each other day on which it is nearly the best.</summary>
    public void Add(IEnumerable<int[]> routes)
    {
        var bar = Enumerable.Range(0, field.Days).Select(day => BestEarning(day) - (6 * softness)).ToArray();
        var problems = Array.ConvertAll(Prices.Prize, prize => new PricingProblem(prize, 0));
        foreach (var route in routes.Where(route => route.Length > 0))
        {
            for (var day = 0; day < field.Days; day++)
            {
                if (problems[day].Earns(route) > bar[day] && pooled[day].Add(route))
                    pool[day].Add(route);
            }
        }
    }

    /// <summary>Rounds of pricing and steps, with the step and the softness falling from <paramref name="from"/> to <paramref name="to"/>.</summary>
    /// <param name="seconds">If the rounds would take longer, the fall is hurried to end by then.</param>
    public void Descend(int rounds, double seconds, double from, double to)
    {
        var started = run.Seconds;
        for (
            var round = 0;
            !run.ShouldStop && Math.Max((double)round / rounds, (run.Seconds - started) / seconds) is < 1 and var progress;
            round++
        )
        {
            var coarseness = from * Math.Pow(to / from, progress);

            // Prices settle on whatever the pool lacks, so the finer they get, the harder pricing looks.
            var iterations = (int)Math.Min(Math.Min(MostPricingIterations, 2 * field.Sites), 20 / coarseness);
            softness = Softness * coarseness * Math.Max(run.BestVolume ?? 0, field.LargestVolume) / field.Routes;
            Add(
                pricers
                    .ForEachDay(
                        (pricer, day) =>
                            run.ShouldStop
                                ? []
                                : pricer.Quick.Price(new PricingProblem(Prices.Prize[day], 0), Starts(day, pricer.Rng), iterations)
                    )
                    .SelectMany(routes => routes)
            );
            for (var step = 0; step < StepsPerRound; step++)
                Step(StepSize * coarseness);
            for (var day = 0; day < field.Days; day++)
                Thin(day);
        }
    }

    private T[] PerDay<T>(Func<T> make) => [.. Enumerable.Range(0, field.Days).Select(_ => make())];

    // Some leading routes, one of them from any day, and a lone well to grow a route around.
    private IEnumerable<int[]> Starts(int day, Rng rng)
    {
        for (var draws = 0; draws < 3 && pool[day].Count > 0; draws++)
        {
            var from = draws == 0 ? rng.Next(field.Days) : day;
            if (pool[from].Count > 0)
                yield return pool[from][rng.Next(Math.Min(pool[from].Count, 40))];
        }

        yield return [1 + rng.Next(field.Sites - 1)];
    }

    private void Step(double rate)
    {
        for (var day = 0; day < field.Days; day++)
            Spread(day);

        Prices = new Prices(field);
        for (var i = 0; i < windows.Length; i++)
        {
            var (window, excess) = (windows[i], -1.0);
            for (var day = window.First; day <= window.Last; day++)
                excess += visits[day][window.Well];
            if (price[i] == 0 && excess < 0 && drift[i] <= 0)
                continue;

            drift[i] += 0.1 * (excess - drift[i]);
            energy[i] += 0.02 * ((excess * excess) - energy[i]);
            price[i] = Math.Max(
                0,
                price[i] + (rate * field.Volume[window.Well] / (window.Last - window.First + 1) * drift[i] / (Math.Sqrt(energy[i]) + 0.1))
            );
            Prices.Charge(window, price[i]);
        }
    }

    /// <summary>Shares the day's fleet among its routes, and staying at home, by a soft maximum of what they earn.</summary>
    private void Spread(int day)
    {
        var (routes, problem) = (pool[day], new PricingProblem(Prices.Prize[day], 0));
        if (share[day].Length < routes.Count)
            share[day] = new double[2 * routes.Count];
        var (weights, best) = (share[day], 0.0);
        for (var i = 0; i < routes.Count; i++)
            best = Math.Max(best, weights[i] = problem.Earns(routes[i]));

        var total = Math.Exp(-best / softness);
        for (var i = 0; i < routes.Count; i++)
            total += weights[i] = best - weights[i] > 10 * softness ? 0 : Math.Exp((weights[i] - best) / softness);

        Array.Clear(visits[day]);
        for (var i = 0; i < routes.Count; i++)
        {
            if (weights[i] == 0)
                continue;
            foreach (var well in routes[i])
                visits[day][well] += field.Vehicles * weights[i] / total;
        }
    }

    private void Thin(int day)
    {
        pool[day] = [.. Leading(day)];
        if (pool[day].Count <= RoutesPerDay)
            return;
        pooled[day].ExceptWith(pool[day].Skip(RoutesPerDay));
        pool[day].RemoveRange(RoutesPerDay, pool[day].Count - RoutesPerDay);
    }
}
