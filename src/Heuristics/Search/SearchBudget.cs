using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// Measures a search's budget: in iterations if the caller set them, so that the run repeats, and otherwise in seconds.
/// </summary>
internal sealed class SearchBudget(SolverRun run, FlatInstance searched)
{
    /// <summary>With no budget set, a search ends after this long at the latest.</summary>
    private const double DefaultSeconds = 9;

    // With no budget set, the iterations are this many, and this many more for each pair of sites and pair of routes. That finds
    // the optimum of a tiny field with room to spare; with more wells or a long horizon the clock ends the run first.
    private const double LeastDefaultIterations = 500;
    private const double DefaultIterationsPerPair = 15;

    // The clock is read once a batch. On a large field with few routes, one iteration can take milliseconds.
    private const int BatchSize = 16;
    private const int ManySites = 2000;
    private const int FewRoutes = 20;

    // The share of the budget that goes to less driving: at the least, and if the plan leaves this share of the fleet's time unused.
    private const double LeastKeptShare = 0.005;
    private const double KeptShare = 0.15;
    private const double UnusedShare = 0.15;
    private const double MostKeptSeconds = 1.5;

    // An effort takes all that is left if that is less than this many times its own length. A target should be met early instead.
    private const double LastSlices = 40;
    private const double LastSlicesToTarget = 3;

    private const long GuessedIterations = 2_000;

    private readonly bool countsIterations = run.Options.Iterations is not null;

    private readonly double defaultIterations = run.HasBudget
        ? double.PositiveInfinity
        : LeastDefaultIterations + (DefaultIterationsPerPair * searched.Sites * searched.Sites * searched.Routes * searched.Routes);

    // Of all threads together. They start from a guess, so that the first slow batches do not set the pace.
    private long workedMicroseconds = 20_000;
    private long workedIterations = GuessedIterations;

    private double keptSeconds;

    public int Threads => run.Options.Threads;

    public double Spent => countsIterations ? run.Iterations : run.Seconds;

    public double Left => Total - Spent;

    /// <summary>The budget that will probably be used yet. With none set, a small field needs less than there is.</summary>
    public double Expected => Math.Min(Left, BudgetFor((defaultIterations - run.Iterations) / Threads));

    /// <summary>Whether no further effort should begin.</summary>
    public bool IsOver => IsSpent || run.Iterations >= defaultIterations;

    /// <summary>Whether even one that has begun must end.</summary>
    public bool IsSpent => run.ShouldStop || Left <= 0;

    /// <summary>Time is up or the user has cancelled.</summary>
    public bool IsCutShort => run.IsCutShort || (!countsIterations && Left <= 0);

    /// <summary>The same for the run that has called this search, if any. Half a first plan is of no use to it.</summary>
    public bool IsAllCutShort => run.Whole?.IsCutShort ?? IsCutShort;

    /// <summary>Whether a thread must drop its work. A repeatable parallel run heeds its target only when the threads meet.</summary>
    public bool MustStop => IsCutShort || (run.IsSettled && (!countsIterations || Threads == 1));

    /// <summary>The seconds that the run has left, those kept for less driving included; infinite if iterations alone end it.</summary>
    public double SecondsLeft => run.HasBudget ? run.SecondsLeft : DefaultSeconds - run.Seconds;

    /// <summary>The share of the budget that less driving is worth. Full shifts leave little to save.</summary>
    public double DrivingShare { get; private set; } = LeastKeptShare;

    private double Total => run.Options.Iterations ?? ((run.WorkingSeconds ?? DefaultSeconds) - keptSeconds);

    /// <summary>Looks at the best plan while the threads wait. It may prove the volume, or call for time to shorten its routes.</summary>
    public void Review(double volume, Tour[] tours)
    {
        if (Volumes.Reaches(volume, searched.MostVolume))
            run.OfferBound(searched.MostVolume);
        if (run.SeeksVolumeAlone)
            return;
        DrivingShare = tours.Sum(tour => tour.Minutes) < (1 - UnusedShare) * searched.FleetMinutes ? KeptShare : LeastKeptShare;
        keptSeconds = Math.Min(MostKeptSeconds, DrivingShare * (run.WorkingSeconds ?? DefaultSeconds));
    }

    /// <summary>Corrects the guess of the pace, before any work is done.</summary>
    /// <param name="toil">See <see cref="Annealer.Toil"/>.</param>
    public void Foresee(double toil) => workedIterations = (long)Math.Ceiling(GuessedIterations / toil);

    /// <summary>The budget that passes while every thread does this many iterations.</summary>
    public double BudgetFor(double iterations) => iterations * (countsIterations ? Threads : 1e-6 * workedMicroseconds / workedIterations);

    /// <summary>Whether an effort that needs this much of the budget had better be the last, and have all that is left.</summary>
    public bool ShouldTakeAll(double slice) => Expected < (run.SeeksTarget ? LastSlicesToTarget : LastSlices) * slice;

    /// <summary>The same part of the budget from now on, as far as there is any. Iterations do not pass by themselves.</summary>
    public (double From, double Until) Postpone(double from, double until) =>
        countsIterations ? (from, until) : (run.Seconds, Math.Min(Total, run.Seconds + until - from));

    /// <summary>Anneals from now, when <paramref name="from"/> is spent, until <paramref name="until"/> is.</summary>
    /// <param name="batch">Does some iterations, given their number and the budget spent.</param>
    /// <param name="isDone">Asked before each batch; it may end the work early.</param>
    public void Work(double from, double until, Action<int, double> batch, Func<bool>? isDone = null)
    {
        var size = searched.Sites > ManySites && searched.Routes < FewRoutes ? 1 : BatchSize;
        Repeat(from, until, spent =>
        {
            if (isDone?.Invoke() == true)
                return 0;
            var count = countsIterations ? (int)Math.Min(size, Math.Ceiling((until - spent) / Threads)) : size;
            batch(count, spent);
            return count;
        });
    }

    /// <summary>Works in steps from now, when <paramref name="from"/> is spent, until <paramref name="until"/> is.</summary>
    /// <param name="step">Given the budget spent, it does some work and says how many iterations that counts for; none ends the work.</param>
    public void Repeat(double from, double until, Func<double, int> step)
    {
        var started = run.Seconds;
        var done = 0L;
        for (var spent = from; spent < until && !MustStop && step(spent) is > 0 and var count;)
        {
            // A long step may pass the end, but counts for no more iterations than were left.
            done += countsIterations ? (long)Math.Min(count, Math.Ceiling((until - spent) / Threads)) : count;
            spent = countsIterations ? from + (done * Threads) : run.Seconds;
        }

        run.CountIterations(done);
        Interlocked.Add(ref workedIterations, done);
        Interlocked.Add(ref workedMicroseconds, (long)(1e6 * (run.Seconds - started)));
    }
}
