using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Moves;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>One thread's simulated annealing of one field, by ruin and recreate and by local search.</summary>
internal sealed class Annealer
{
    /// <summary>The iterations between two looks at the clock and the schedule.</summary>
    private const int Batch = 16;

    /// <summary>With more pairs of a site and a route's stop than this, an iteration takes longer than usual.</summary>
    private const double UsualPairs = 64_000;

    private const int TriesToOccupy = 20;

    private readonly Rng rng;
    private readonly SearchSettings settings;
    private readonly PhaseLog? log;
    private readonly RouteOptimiser optimiser;
    private readonly Ruin ruin;
    private readonly Recreate recreate;
    private readonly LocalSearch localSearch;

    // The route that local search sweeps next, and the iterations by which local search is behind its share.
    private int nextRoute;
    private double owed;

    public Annealer(Field field, Rng rng, SearchSettings settings, PhaseLog? log = null)
    {
        (this.rng, this.settings, this.log) = (rng, settings, log);
        Plan = new Solution(field);
        Evaluator = new Evaluator(Plan);
        Best = new SavedPlan(field);
        var rescheduling = new Rescheduling(Plan, Evaluator, rng);
        optimiser = new RouteOptimiser(Plan);
        ruin = new Ruin(Plan, Evaluator, rescheduling, optimiser, rng);
        recreate = new Recreate(Plan, Evaluator, optimiser, rng);
        localSearch = new LocalSearch(Plan, Evaluator, rescheduling, rng);
    }

    public Solution Plan { get; }

    public Evaluator Evaluator { get; }

    /// <summary>The best plan since <see cref="Begin"/> whose routes all fit.</summary>
    public SavedPlan Best { get; }

    /// <summary>A value at which annealing ends.</summary>
    public double Enough { get; set; } = double.PositiveInfinity;

    /// <summary>Asked during work that may take long on a very large route.</summary>
    public Func<bool> ShouldStop
    {
        init => optimiser.ShouldStop = recreate.Insertion.ShouldStop = value;
    }

    /// <summary>How many usual iterations one ruin and recreate takes as long as.</summary>
    private double Toil => Math.Max(1, (double)Plan.Visits / Plan.Routes.Length * Plan.Field.Sites / UsualPairs);

    /// <summary>Completes whatever the plan holds, and starts from there.</summary>
    /// <param name="rescales">Whether to measure the mean visit anew.</param>
    public void Begin(bool rescales = true)
    {
        Best.Value = double.NegativeInfinity;
        Plan.Commit();
        if (rescales)
            Evaluator.Rescale();
        KeepIfBest();
        Complete();
        if (rescales)
            Evaluator.Rescale();
    }

    /// <summary>
    /// The usual schedule for so many iterations. A short annealing starts cool, so as not to melt its plan.
    /// </summary>
    public Schedule ScheduleFor(double iterations)
    {
        var effort = iterations / Math.Max(1, Plan.Visits);
        var heat = Math.Max(settings.EndHeat, Tuning.HeatPerRootEffort * Math.Sqrt(effort / Toil));
        return new Schedule(Math.Min(settings.StartHeat, heat), settings.EndHeat, Tuning.SoftShare);
    }

    /// <summary>
    /// The main loop. While shifts are soft, local search and ruin and recreate take turns; the latter then packs the routes alone.
    /// </summary>
    public void Anneal(Allowance allowance, Schedule schedule)
    {
        var localShare = Tuning.LocalShare * Math.Min(1, Plan.Visits / Tuning.LargePlan);
        for (double progress; (progress = allowance.Progress) < 1 && Best.Value < Enough && !allowance.ShouldStop();)
        {
            var isSoft = progress < schedule.SoftShare;
            var isLocal = isSoft && owed > 0;
            if (isSoft)
                Evaluator.Soften(isLocal ? Tuning.LocalStiffness : Tuning.RuinStiffness, schedule.Squeezes, schedule.SqueezeAt(progress));
            else if (Evaluator.IsSoft)
                Complete();

            var temperature = Evaluator.Visit.Worth * schedule.HeatAt(progress);
            var iterations = (int)Math.Min(Math.Max(Batch, isLocal ? 0 : Toil), Math.Ceiling(allowance.Iterations - allowance.Spent));
            if (isLocal)
                SearchLocally(iterations, Tuning.LocalHeat * temperature);
            else
                RuinAndRecreate((int)Math.Ceiling(iterations / Toil), temperature);
            owed = isSoft ? owed + ((localShare - (isLocal ? 1 : 0)) * iterations) : 0;
            allowance.Spent += iterations;
        }

        if (Evaluator.IsSoft)
            Complete();
    }

    /// <summary>Iterations of large neighbourhood search at one temperature.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void RuinAndRecreate(int iterations, double temperature)
    {
        log?.Start();
        for (; iterations > 0; iterations--)
            RuinAndRecreate(Plan.Routes[rng.Next(Plan.Routes.Length)], temperature);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void RuinAndRecreate(Route route, double temperature)
    {
        var before = Evaluator.Value;
        Evaluator.Adapt(route);
        var (phase, spared) = Disturb(route, temperature);
        recreate.Repair(spared, settings.Noise);

        var (threshold, gained) = (temperature * Math.Log(1 - rng.NextDouble()), Evaluator.Gained());
        if (Plan.Field.Days == 1 && gained != 0 && gained > threshold - (Tuning.PolishMargin * Evaluator.Visit.Worth))
        {
            recreate.Polish(settings.Noise);
            gained = Evaluator.Gained();
        }

        optimiser.Forget();
        if (gained >= threshold && (Evaluator.IsSoft || Plan.ChangedRoutesFit()))
            Plan.Commit();
        else
            Plan.Undo();
        KeepIfBest();
        log?.Lap(phase, 1, Evaluator.Value - before);
    }

    /// <returns>The name of the ruin, and the well that it forced in or 0.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (string Name, int Forced) Disturb(Route route, double temperature)
    {
        var draw = rng.NextDouble();
        if (route.Count == 0 || draw < Tuning.ForceShare)
            return ("forced insertion", ruin.ForceInsertion(route, temperature));
        if (Plan.Field.Days > 1 && draw > 1 - Tuning.SwapShare)
        {
            ruin.SwapDays(route);
            return ("day swap", 0);
        }

        ruin.RemoveStrings(route);
        return ("string removal", 0);
    }

    /// <summary>Sweeps routes in turn, for as long as so many iterations of ruin and recreate would take.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void SearchLocally(int iterations, double temperature)
    {
        log?.Start();
        var (before, trials) = (Evaluator.Value, 0);
        while (trials < Tuning.TrialsPerIteration * iterations)
        {
            var route = Plan.Routes[nextRoute = (nextRoute + 1) % Plan.Routes.Length];
            Evaluator.Adapt(route);
            trials += localSearch.Sweep(route, temperature);
            var reschedulings = Plan.Field.Days > 1 ? (int)((Tuning.Reschedulings * (route.Count + 1)) + rng.NextDouble()) : 0;
            for (var i = 0; i < reschedulings; i++)
                localSearch.Reschedule(route, temperature);
            trials += Tuning.TrialsPerRescheduling * reschedulings;
            KeepIfBest();
        }

        log?.Lap("local search", trials, Evaluator.Value - before);
    }

    /// <summary>Makes shifts hard, and the routes fit them.</summary>
    private void Complete()
    {
        log?.Start();
        var before = Evaluator.Value;
        Evaluator.Harden();
        recreate.Complete(settings.Noise);
        KeepIfBest();
        log?.Lap("construction", 1, Evaluator.Value - before);

        // The early days may have drained the wells of a vehicle that must not idle.
        for (var tries = 0; tries < TriesToOccupy && !Plan.Field.Instance.AllowIdle && Plan.BusyRoutes < Plan.Routes.Length; tries++)
        {
            foreach (var route in Plan.Routes)
            {
                if (route.Count == 0 && !optimiser.ShouldStop())
                    RuinAndRecreate(route, temperature: 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepIfBest()
    {
        if (Plan.RoutesTooLong == 0 && Evaluator.Value > Best.Value + (1e-12 * Math.Abs(Evaluator.Value)))
            Best.Save(Plan, Evaluator.Value);
    }
}
