using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Search;

/// <summary>Shares out a run's budget: in iterations if the caller set them, so that the run repeats, and otherwise in seconds.</summary>
internal sealed class Budget
{
    /// <summary>With no budget set, a search ends after this long at the latest.</summary>
    private const double DefaultSeconds = 9;

    // With no budget set, a small field gets this many iterations, and this many more for each pair of sites and pair of routes.
    private const double LeastDefaultIterations = 500;
    private const double DefaultIterationsPerPair = 15;

    /// <summary>The iterations of a thread in a second, until some have been timed.</summary>
    private const double UsualPace = 150_000;

    private readonly SolverRun run;
    private readonly double iterations;
    private readonly double seconds;
    private (double Iterations, double Seconds) timed = (UsualPace / 100, 0.01);

    public Budget(SolverRun run)
    {
        this.run = run;
        var pairs = Math.Pow((run.Instance.Wells.Count + 1.0) * run.Instance.Days * run.Instance.Vehicles, 2);
        var usual = LeastDefaultIterations + (DefaultIterationsPerPair * pairs);
        iterations = run.Options.Iterations ?? (!run.HasBudget && usual < UsualPace * DefaultSeconds / 2 ? usual : double.PositiveInfinity);
        seconds = run.HasBudget ? run.WorkingSeconds ?? double.PositiveInfinity : DefaultSeconds;
    }

    public int Threads => run.Options.Threads;

    /// <summary>The share of the time that the last epoch leaves for less driving.</summary>
    public double Reserve { get; set; }

    public bool CountsIterations => double.IsFinite(iterations);

    public double SecondsLeft => seconds - run.Seconds;

    /// <summary>Time is up or the user has cancelled.</summary>
    public bool IsCutShort => run.IsCutShort || SecondsLeft <= 0;

    /// <summary>
    /// Each epoch ends several times as late as the one before, and the last with the budget. So a run that is interrupted has a plan
    /// from a good part of its time, and most of the time still goes to one long effort.
    /// </summary>
    public IEnumerable<Allowance> Epochs()
    {
        var all = CountsIterations ? iterations / Threads : seconds * UsualPace;
        for (var left = (int)Math.Max(0, Math.Log(all / Tuning.FirstEpoch, Tuning.EpochGrowth)); left >= 0; left--)
        {
            var share = Math.Pow(Tuning.EpochGrowth, -left);
            var epoch = CountsIterations
                ? Allow(((share * iterations) - run.Iterations) / Threads, double.PositiveInfinity)
                : Allow(double.PositiveInfinity, share * seconds * (1 - Reserve));
            var started = run.Seconds;
            yield return epoch;
            timed = (timed.Iterations + epoch.Spent, timed.Seconds + run.Seconds - started);
        }
    }

    public Allowance Allow(double count, double until) => new(run, Math.Max(1, count), until, timed.Iterations / timed.Seconds, () => IsCutShort);
}
