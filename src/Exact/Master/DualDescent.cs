using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Master;

/// <summary>
/// Looks for good prices by projected gradient steps (Adam) on the master's dual, smoothed by a soft maximum over a pool
/// of routes. With thousands of rows this gets close long before simplex would. Its own values prove nothing.
/// </summary>
internal sealed class DualDescent
{
    private const int StepsPerRound = 12;
    private const int RoutesPerDay = 400;

    // The annealing from each start: at full coarseness, and at most.
    private const int CoarsePricingIterations = 20;
    private const int MostPricingIterations = 200;
    private const int PricingIterationsPerSite = 2;

    // Pricing starts from this many routes, drawn among this many that lead.
    private const int StartsDrawn = 3;
    private const int LeadingRoutes = 40;

    // How far behind the best a route may be, in widths of the soft maximum: to be pooled, and to get any of the fleet.
    private const double PooledWithin = 6;
    private const double WeighedWithin = 10;

    // Adam's rates for its two running means, and what keeps its divisor from 0.
    private const double DriftRate = 0.1;
    private const double EnergyRate = 0.02;
    private const double EnergyFloor = 0.1;

    // At full coarseness: the soft maximum's width as a share of a mean route's volume, and a step as a share of a well's.
    private const double Softness = 0.005;
    private const double StepSize = 0.1;

    private readonly ExactRules rules;
    private readonly FlatInstance flat;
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

    public DualDescent(ExactRules rules, SolverRun run, Pricers pricers)
    {
        this.rules = rules;
        flat = rules.Flat;
        this.run = run;
        this.pricers = pricers;
        windows = [.. rules.RefillWindows()];
        price = new double[windows.Length];
        drift = new double[windows.Length];
        energy = new double[windows.Length];
        pool = PerDay(() => new List<int[]>());
        pooled = PerDay(() => new HashSet<int[]>(SameWells.Comparer));
        share = PerDay(Array.Empty<double>);
        visits = PerDay(() => new double[flat.Sites]);
        Prices = new Prices(rules);
    }

    public Prices Prices { get; private set; }

    public double BestEarning(int day) => pool[day].Select(new PricingProblem(Prices.Prize[day], 0).Earns).Append(0).Max();

    /// <summary>The day's routes, those that earn most first.</summary>
    public IEnumerable<int[]> Leading(int day) => pool[day].OrderByDescending(new PricingProblem(Prices.Prize[day], 0).Earns);

    /// <summary>Pools a route for its day, and for each other day on which it is nearly the best.</summary>
    public void Add(IEnumerable<int[]> routes)
    {
        var bar = Enumerable.Range(0, flat.Days).Select(day => BestEarning(day) - (PooledWithin * softness)).ToArray();
        var problems = Array.ConvertAll(Prices.Prize, prize => new PricingProblem(prize, 0));
        foreach (var route in routes.Where(route => route.Length > 0))
        {
            for (var day = 0; day < flat.Days; day++)
            {
                if (problems[day].Earns(route) > bar[day] && pooled[day].Add(route))
                    pool[day].Add(route);
            }
        }
    }

    /// <summary>
    /// Rounds of pricing and steps, with the step and the softness falling from <paramref name="from"/> to
    /// <paramref name="to"/>.
    /// </summary>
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
            var iterations = (int)
                Math.Min(Math.Min(MostPricingIterations, PricingIterationsPerSite * flat.Sites), CoarsePricingIterations / coarseness);
            softness = Softness * coarseness * Math.Max(run.BestSum ?? 0, flat.LargestVolume) / flat.Routes;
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
            for (var day = 0; day < flat.Days; day++)
                Thin(day);
        }
    }

    private T[] PerDay<T>(Func<T> make) => [.. Enumerable.Range(0, flat.Days).Select(_ => make())];

    // Some leading routes, one of them from any day, and a lone well to grow a route around.
    private IEnumerable<int[]> Starts(int day, Rng rng)
    {
        for (var draws = 0; draws < StartsDrawn && pool[day].Count > 0; draws++)
        {
            var from = draws == 0 ? rng.Next(flat.Days) : day;
            if (pool[from].Count > 0)
                yield return pool[from][rng.Next(Math.Min(pool[from].Count, LeadingRoutes))];
        }

        yield return [1 + rng.Next(flat.Sites - 1)];
    }

    private void Step(double rate)
    {
        for (var day = 0; day < flat.Days; day++)
            Spread(day);

        Prices = new Prices(rules);
        for (var i = 0; i < windows.Length; i++)
        {
            var window = windows[i];
            var excess = -1.0;
            for (var day = window.First; day <= window.Last; day++)
                excess += visits[day][window.Well];
            if (price[i] == 0 && excess < 0 && drift[i] <= 0)
                continue;

            drift[i] += DriftRate * (excess - drift[i]);
            energy[i] += EnergyRate * ((excess * excess) - energy[i]);
            price[i] = Math.Max(
                0,
                price[i]
                    + (rate * flat.Volume[window.Well] / (window.Last - window.First + 1) * drift[i] / (Math.Sqrt(energy[i]) + EnergyFloor))
            );
            Prices.Charge(window, price[i]);
        }
    }

    /// <summary>Shares the day's fleet among its routes, and staying at home, by a soft maximum of what they earn.</summary>
    private void Spread(int day)
    {
        var routes = pool[day];
        var problem = new PricingProblem(Prices.Prize[day], 0);
        if (share[day].Length < routes.Count)
            share[day] = new double[2 * routes.Count];
        var weights = share[day];
        var best = 0.0;
        for (var i = 0; i < routes.Count; i++)
            best = Math.Max(best, weights[i] = problem.Earns(routes[i]));

        var total = Math.Exp(-best / softness);
        for (var i = 0; i < routes.Count; i++)
            total += weights[i] = best - weights[i] > WeighedWithin * softness ? 0 : Math.Exp((weights[i] - best) / softness);

        Array.Clear(visits[day]);
        for (var i = 0; i < routes.Count; i++)
        {
            if (weights[i] == 0)
                continue;
            foreach (var well in routes[i])
                visits[day][well] += flat.Vehicles * weights[i] / total;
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
