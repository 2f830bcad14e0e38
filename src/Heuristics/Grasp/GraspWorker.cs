using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Grasp;

/// <summary>One thread's GRASP iterations, with all the memory they need.</summary>
internal sealed class GraspWorker
{
    private readonly GraspVariant variant;
    private readonly SolverRun run;
    private readonly Rng rng = new(0);
    private readonly IdleRepair idleRepair;
    private readonly PhaseLog? log;

    // As they stood at the last lap of the log.
    private (long Tried, double Volume) logged;

    public GraspWorker(FlatInstance flat, GraspVariant variant, GraspSettings settings, SolverRun run, PhaseLog? log = null)
    {
        this.variant = variant;
        this.run = run;
        this.log = log;
        Plan = new WorkingPlan(flat);
        Result = new Snapshot(flat);
        var candidates = new Candidates(Plan);
        Construction = variant.UsesPetals
            ? new PetalConstruction(Plan, candidates, rng, settings)
            : new NearestInsertionConstruction(Plan, candidates, rng, settings);
        idleRepair = new IdleRepair(Plan, rng);
        Daily = new DailySearch(Plan, candidates, run);
        Periodic = new PeriodicSearch(Plan, Daily, rng, run, settings);
        Relinking = new PathRelinking(Plan, Daily, idleRepair, run);
    }

    public WorkingPlan Plan { get; }

    public Construction Construction { get; }

    public DailySearch Daily { get; }

    public PeriodicSearch Periodic { get; }

    public PathRelinking Relinking { get; }

    /// <summary>The plan of the last iteration, if it found one.</summary>
    public Snapshot Result { get; }

    /// <summary>An iteration's randomness depends on its number alone, not on the thread that runs it.</summary>
    public void Iterate(long iteration, EliteSet? elite)
    {
        rng.Reseed(run.Options.Seed, iteration);
        Result.Volume = double.NegativeInfinity;
        logged = (Plan.MovesTried, 0);
        log?.Start();
        Construction.Build(run);
        var complete = idleRepair.Apply();
        Lap("construction");
        if (!complete)
            return;

        if (variant.SearchesDailyFirst)
            SearchDaily();
        Periodic.Improve();
        Lap("periodic search");
        if (!variant.SearchesDailyFirst)
            SearchDaily();

        foreach (var tour in Plan.Tours)
            Plan.Flat.Measure(tour);
        if (Plan.IsValid())
            Result.Keep(Plan.Tours, Plan.Volume());
        if (elite?.Draw(rng) is not { } guide)
            return;
        Relinking.Walk(guide, Result);
        Lap("path relinking", Math.Max(0, Result.Volume));
    }

    private void SearchDaily()
    {
        Daily.Improve();
        Lap("daily search");
    }

    private void Lap(string phase, double? volume = null)
    {
        if (log is null)
            return;
        var now = (Tried: Plan.MovesTried, Volume: volume ?? Plan.Volume());
        log.Lap(phase, now.Tried - logged.Tried, now.Volume - logged.Volume);
        logged = now;
    }
}
