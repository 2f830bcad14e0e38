using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact.Proofs;

/// <summary>What every stage of the exact method shares, and the one place where a computed figure becomes the run's bound.</summary>
internal sealed class Proof
{
    /// <summary>Where volumes have no common step, a bound within this share of the plan's volume proves it optimal.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>A step smaller than this share of the most volume is lost in rounding.</summary>
    private const double LeastStepShare = 1e-12;

    // The cutoff stays this far under the next possible volume: a share of a step or of a well, and of the plan's volume.
    private const double MarginShare = 1e-3;
    private const double NoiseShare = 1e-13;

    private readonly double step;

    // Of any well that is not dry.
    private readonly double leastVolume;

    public Proof(SolverRun run, ExactRules rules)
    {
        Run = run;
        Rules = rules;
        step = Volumes.Step(run.Instance) is var common && common >= LeastStepShare * Flat.MostVolume ? common : 0;
        leastVolume = Flat.Volume.Where(volume => volume > 0).DefaultIfEmpty(1).Min();
        Knapsacks = new Knapsacks(rules);
        Team = new Team(run.Options.Threads);
    }

    public SolverRun Run { get; }

    public ExactRules Rules { get; }

    public FlatInstance Flat => Rules.Flat;

    public Knapsacks Knapsacks { get; }

    public Team Team { get; }

    /// <summary>A bound at or under this leaves no room for a better plan; with no plan yet, for any plan.</summary>
    public double Cutoff =>
        Run.BestSum is not { } volume ? -MarginShare * Flat.LargestVolume
        : step > 0 ? volume + step - Math.Max(MarginShare * step, NoiseShare * volume)
        : Math.Max((1 + Tolerance) * volume, (1 - MarginShare) * leastVolume);

    public void Bound(double bound)
    {
        if (double.IsNaN(bound))
            return;
        if (bound > Cutoff)
            Run.OfferBound(BoundRounding.Settle(bound, step));
        else if (Run.BestSum is { } volume)
            Run.ProveOptimal(volume, (1 + Tolerance) * volume);
        else
            Run.ProveInfeasible();
    }

    /// <summary>Offers routes as a plan, if they make one. Where a day's shifts differ, the longest routes get the longest.</summary>
    public void Offer(IEnumerable<(int Day, int[] Wells)> routes)
    {
        var plan = Enumerable.Repeat(Array.Empty<int>(), Flat.Routes).ToArray();
        var squadsOn = Rules.Squads.ToLookup(squad => squad.Day);
        foreach (var day in routes.GroupBy(route => route.Day, route => route.Wells))
        {
            IEnumerable<int[]> inOrder = squadsOn[day.Key].Count() > 1 ? day.OrderByDescending(Rules.Minutes) : day;
            foreach (var (vehicle, wells) in squadsOn[day.Key].SelectMany(squad => squad.Vehicles).Zip(inOrder))
                plan[(day.Key * Flat.Vehicles) + vehicle] = wells;
        }

        if (SiteRoutes.AreValid(Run.Instance, plan))
            Run.Offer(plan);
    }

    public IEnumerable<SquadRoute> BestPlan() =>
        Run.BestRoutes is not { } routes
            ? []
            : Rules
                .Squads.SelectMany(
                    (squad, index) =>
                        squad.Vehicles.Select(vehicle => new SquadRoute(index, squad.Day, routes[(squad.Day * Flat.Vehicles) + vehicle]))
                )
                .Where(route => route.Wells.Length > 0);
}
