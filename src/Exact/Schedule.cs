using PrpUmp.Exact.Rules;
using PrpUmp.Problem;

namespace PrpUmp.Exact;

/// <summary>A limit on one stage of the work. It ends at whichever comes first.</summary>
internal readonly record struct Effort(long? Count, double Seconds);

/// <summary>
/// Which stages <see cref="ColumnMethod"/> takes and how much each gets. Nothing here can make a bound wrong, only weak.
/// A share is one of the run's time limit, so without a limit only the counts apply.
/// </summary>
internal sealed class Schedule(SolverRun run, ExactRules rules)
{
    /// <summary>Pricing keeps a table of all legs.</summary>
    private const int MostPricedSites = 1500;

    /// <summary>With less time than this rate needs, pricing cannot beat the first bound, and the time is better spent on the plan.</summary>
    private const int WellSquadsPerSecond = 1000;

    /// <summary>With more refill windows than this, simplex needs minutes for the root alone.</summary>
    private const int MostWindowsInTime = 700;

    // A search gets its full iterations from this size on, counted in routes times pairs of sites.
    private const int FullSearchSize = 25_000;
    private const int FewestSearchIterations = 100;
    private const int FirstSearchIterations = 60_000;
    private const double FirstSearchShare = 0.3;

    /// <summary>What one of the run's iterations stands for where it only searches.</summary>
    private const int SearchIterationsPerRound = 1000;

    // A descent's rounds: before a tree, and otherwise for each turn so far.
    private const int RoundsBeforeTree = 100;
    private const int RoundsPerTurn = 400;
    private const int MostRoundsPerSite = 2;
    private const double DescentShare = 0.2;

    // A later turn starts near the prices of the last, and each ends finer.
    private const double LaterCoarseness = 0.15;
    private const double FirstFineness = 0.02;

    // Pricing one squad exactly, and the part of the time left that all squads may take.
    private const int LabelsBeforeTree = 2_000_000;
    private const int Labels = 8_000_000;
    private const double CertifyingPart = 0.85;

    // Another turn follows if the last closed this part of the gap, and one that is this much longer would end within this share.
    private const double LeastPartClosed = 0.05;
    private const double TurnGrowth = 1.3;
    private const double TurnsShare = 0.65;

    // Each round of the tree doubles the effort of these.
    private const int MostTreeEffort = 1 << 20;
    private const int TreeSearchIterations = 300_000;
    private const double TreeSearchShare = 0.15;
    private const int PackingNodes = 100;
    private const double PackingShare = 0.05;

    private readonly double limit = run.Options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
    private readonly int sites = rules.Flat.Sites;
    private readonly bool hasFewWindows = !rules.RefillWindows().Skip(MostWindowsInTime).Any();

    public bool Prices => sites <= MostPricedSites && sites * rules.Squads.Length <= WellSquadsPerSecond * (1 + limit) * PricingThreads;

    public bool Branches => Prices && (hasFewWindows || !HasTimeLimit);

    public bool HasTimeLimit => double.IsFinite(limit);

    /// <summary>Where no pricing follows, the first search has the whole run.</summary>
    public Effort FirstSearch =>
        Prices
            ? new(SearchIterations(FirstSearchIterations), FirstSearchShare * limit)
            : new(run.Options.Iterations is { } rounds ? Math.Min(rounds, int.MaxValue) * SearchIterationsPerRound : null, run.SecondsLeft);

    public Effort LastSearch => new(null, run.SecondsLeft);

    public long CertifyingLabels => Branches ? LabelsBeforeTree : Labels;

    public double CertifyingSeconds => CertifyingPart * run.SecondsLeft;

    private int PricingThreads => Math.Min(run.Options.Threads, rules.Squads.Length);

    /// <summary>The coarseness at which a turn's descent starts and ends.</summary>
    public static (double From, double To) Coarseness(int turn) => (turn == 1 ? 1 : LaterCoarseness, FirstFineness / turn);

    public static long NextEffort(long effort) => Math.Min(2 * effort, MostTreeEffort);

    public static long TreeNodes(long effort) => effort * effort * effort;

    public static long TreeLabels(long effort) => Labels * effort;

    public Effort Descent(int turn) =>
        new(Math.Min(MostRoundsPerSite * sites, Branches ? RoundsBeforeTree : RoundsPerTurn * turn), DescentShare * limit);

    /// <summary>With few windows the tree does better than a second turn.</summary>
    /// <param name="boundBefore">The bound when the last turn began, at <paramref name="started"/>.</param>
    public bool IsWorthAnotherTurn(double boundBefore, double started) =>
        !hasFewWindows
        && boundBefore - run.UpperBound > LeastPartClosed * (boundBefore - (run.BestSum ?? 0))
        && run.Seconds + (TurnGrowth * (run.Seconds - started)) < TurnsShare * limit;

    public Effort TreeSearch(long effort) =>
        new(SearchIterations(TreeSearchIterations) * effort * run.Options.Threads, TreeSearchShare * limit);

    public Effort Packing(long effort) => new(PackingNodes * effort, Math.Min(run.SecondsLeft, PackingShare * limit));

    private long SearchIterations(long most) =>
        Math.Min(most, FewestSearchIterations + (most * sites * sites * rules.Flat.Routes / FullSearchSize));
}
