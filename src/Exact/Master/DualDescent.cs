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
    private const int RoutesPerSquad = 400;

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
    private readonly Squad[] squads;

    // The refill windows, and from there on the due ones.
    private readonly Window[] windows;
    private readonly int firstDue;

    // By window: its price, and Adam's running means of the gradient and of its square.
    private readonly double[] price;
    private readonly double[] drift;
    private readonly double[] energy;

    // By squad: the pool, and each route's share of the vehicles under the last step. By day: each well's visits that follow.
    private readonly List<int[]>[] pool;
    private readonly HashSet<int[]>[] pooled;
    private readonly double[][] share;
    private readonly double[][] visits;
    private double softness;

    // The volume of a visit in the best plan: the scale of what a due well displaces.
    private double meanVisit;

    public DualDescent(ExactRules rules, SolverRun run, Pricers pricers)
    {
        this.rules = rules;
        flat = rules.Flat;
        this.run = run;
        this.pricers = pricers;
        squads = rules.Squads;
        windows = [.. rules.RefillWindows(), .. rules.DueWindows()];
        firstDue = windows.Length - flat.DueWells.Length;
        price = new double[windows.Length];
        drift = new double[windows.Length];
        energy = new double[windows.Length];
        pool = PerSquad(() => new List<int[]>());
        pooled = PerSquad(() => new HashSet<int[]>(SameWells.Comparer));
        share = PerSquad(Array.Empty<double>);
        visits = [.. Enumerable.Range(0, flat.Days).Select(_ => new double[flat.Sites])];
        Prices = new Prices(rules);
    }

    public Prices Prices { get; private set; }

    public double BestEarning(int squad) => pool[squad].Select(ProblemOf(squad).Earns).Append(0).Max();

    /// <summary>The squad's routes, those that earn most first.</summary>
    public IEnumerable<int[]> Leading(int squad) => pool[squad].OrderByDescending(ProblemOf(squad).Earns);

    /// <summary>What the present prices ask of a squad.</summary>
    public PricingProblem ProblemOf(int squad) => new(Prices.Prize[squads[squad].Day], 0, squads[squad].Shift);

    /// <summary>Pools a route for each squad that it fits and for which it is nearly the best.</summary>
    public void Add(IEnumerable<int[]> routes)
    {
        var bar = Enumerable.Range(0, squads.Length).Select(squad => BestEarning(squad) - (PooledWithin * softness)).ToArray();
        var problems = Enumerable.Range(0, squads.Length).Select(ProblemOf).ToArray();
        foreach (var route in routes.Where(route => route.Length > 0))
        {
            for (var squad = 0; squad < squads.Length; squad++)
            {
                if (problems[squad].Earns(route) > bar[squad] && rules.Holds(squads[squad].Shift, route) && pooled[squad].Add(route))
                    pool[squad].Add(route);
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
        meanVisit = run.BestSum is > 0 and var volume ? volume / run.BestRoutes!.Sum(route => route.Length) : flat.LargestVolume;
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
            softness = Softness * coarseness * Math.Max(run.BestSum ?? 0, flat.LargestVolume) / rules.WorkingRoutes;
            Add(
                pricers
                    .ForEachSquad(
                        (pricer, squad) =>
                            run.ShouldStop
                                ? []
                                : pricer.Quick.Price(ProblemOf(squad), Starts(squad, pricer.Rng), iterations)
                    )
                    .SelectMany(routes => routes)
            );
            for (var step = 0; step < StepsPerRound; step++)
                Step(StepSize * coarseness);
            for (var squad = 0; squad < squads.Length; squad++)
                Thin(squad);
        }
    }

    private T[] PerSquad<T>(Func<T> make) => [.. Enumerable.Range(0, squads.Length).Select(_ => make())];

    // Some leading routes, one of them from any squad, and a lone well to grow a route around.
    private IEnumerable<int[]> Starts(int squad, Rng rng)
    {
        for (var draws = 0; draws < StartsDrawn && pool[squad].Count > 0; draws++)
        {
            var from = draws == 0 ? rng.Next(squads.Length) : squad;
            if (pool[from].Count > 0)
                yield return pool[from][rng.Next(Math.Min(pool[from].Count, LeadingRoutes))];
        }

        yield return [1 + rng.Next(flat.Sites - 1)];
    }

    private void Step(double rate)
    {
        foreach (var day in visits)
            Array.Clear(day);
        for (var squad = 0; squad < squads.Length; squad++)
            Spread(squad);

        Prices = new Prices(rules);
        for (var i = 0; i < windows.Length; i++)
        {
            // A refill window is priced for having more than one visit, and a due one is subsidised for having fewer.
            var window = windows[i];
            var sign = i < firstDue ? 1 : -1;
            var excess = -1.0;
            for (var day = window.First; day <= window.Last; day++)
                excess += visits[day][window.Well];
            excess *= sign;
            if (price[i] == 0 && excess < 0 && drift[i] <= 0)
                continue;

            drift[i] += DriftRate * (excess - drift[i]);
            energy[i] += EnergyRate * ((excess * excess) - energy[i]);
            var step = i < firstDue ? rate * flat.Volume[window.Well] / (window.Last - window.First + 1) : rate * meanVisit;
            price[i] = Math.Max(0, price[i] + (step * drift[i] / (Math.Sqrt(energy[i]) + EnergyFloor)));
            Prices.Charge(window, sign * price[i]);
        }
    }

    /// <summary>Shares a squad's vehicles among its routes, and staying at home, by a soft maximum of what they earn.</summary>
    private void Spread(int squad)
    {
        var routes = pool[squad];
        var problem = ProblemOf(squad);
        if (share[squad].Length < routes.Count)
            share[squad] = new double[2 * routes.Count];
        var weights = share[squad];
        var best = 0.0;
        for (var i = 0; i < routes.Count; i++)
            best = Math.Max(best, weights[i] = problem.Earns(routes[i]));

        var total = Math.Exp(-best / softness);
        for (var i = 0; i < routes.Count; i++)
            total += weights[i] = best - weights[i] > WeighedWithin * softness ? 0 : Math.Exp((weights[i] - best) / softness);

        var (visited, vehicles) = (visits[squads[squad].Day], squads[squad].Vehicles.Length);
        for (var i = 0; i < routes.Count; i++)
        {
            if (weights[i] == 0)
                continue;
            foreach (var well in routes[i])
                visited[well] += vehicles * weights[i] / total;
        }
    }

    private void Thin(int squad)
    {
        pool[squad] = [.. Leading(squad)];
        if (pool[squad].Count <= RoutesPerSquad)
            return;
        pooled[squad].ExceptWith(pool[squad].Skip(RoutesPerSquad));
        pool[squad].RemoveRange(RoutesPerSquad, pool[squad].Count - RoutesPerSquad);
    }
}
