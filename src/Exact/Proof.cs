using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Model;

/// <summary>What every stage of the exact method shares, and the one place where a computed figure becomes the run's bound.</summary>
internal sealed class Proof
{
    /// <summary>Where volumes have no common step, a bound within this share of the plan's volume proves it optimal.</summary>
    private const double Tolerance = 1e-9;
    private readonly double step;

    public Proof(SolverRun run)
    {
        (Run, Field, step) = (run, new Field(run.Instance), Volumes.Step(run.Instance));
        if (step < 1e-12 * Field.MostVolume)
            step = 0;
        Access = new Access(Field);
        Knapsacks = new Knapsacks(Field, Access);
        Pricers = new Pricers(Field, Access, run);
    }

    public SolverRun Run { get; }

    public Field Field { get; }

    public Access Access { get; }

    public Knapsacks Knapsacks { get; }

    public Pricers Pricers { get; }

    /// <summary>A bound at or under this leaves no room for a better plan; with no plan yet, for any plan.</summary>
    public double Cutoff =>
        Run.BestVolume is { } volume
            ? volume + (step > 0 ? step - Math.Max(1e-3 * step, 1e-13 * volume) : Tolerance * Math.Max(volume, 1e-3 * Field.LargestVolume))
            : -1e-3 * Field.LargestVolume;

    public void Bound(double bound)
    {
        if (bound > Cutoff)
            Run.ProveBound(Bounds.Settle(bound, step));
        else if (Run.BestVolume is { } volume)
            Run.ProveBound(volume);
        else
            Run.ProveInfeasible();
    }

    /// <summary>The bound that prices give, from a bound on each day's best route.</summary>
    public double Lagrangian(Prices prices, Priced[] days) =>
        prices.Worth
        + (
            Field.Vehicles
            * days.Select(
                    (priced, day) =>
                    {
                        var best = double.IsFinite(priced.Bound) ? priced.Bound : Knapsacks.Bound(prices.Prize[day], _ => 1, routes: 1);
                        return Field.Instance.AllowIdle ? Math.Max(0, best) : best;
                    }
                )
                .Sum()
        );

    /// <summary>Offers routes as a plan, with vehicles to spare left idle, unless that is forbidden.</summary>
    public void Offer(IEnumerable<DayRoute> routes)
    {
        var byDay = routes.ToLookup(route => route.Day, route => route.Wells);
        int[][] plan =
        [
            .. Enumerable
                .Range(0, Field.Routes)
                .Select(route => byDay[route / Field.Vehicles].ElementAtOrDefault(route % Field.Vehicles) ?? []),
        ];
        if (Field.Instance.AllowIdle || Array.TrueForAll(plan, route => route.Length > 0))
            Run.Offer(plan);
    }

    public IEnumerable<DayRoute> BestPlan() =>
        (Run.BestRoutes ?? []).Select((wells, route) => new DayRoute(route / Field.Vehicles, wells)).Where(route => route.Wells.Length > 0);
}
