using PrpUmp.Exact.Proofs;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem;

namespace PrpUmp.Exact;

/// <summary>The exact method's turns at raising the plan.</summary>
/// <param name="searches">False skips them all, so that tests can see the trees find plans and proofs by themselves.</param>
internal sealed class PlanFinder(Proof proof, bool searches)
{
    // A search gets its full iterations from this size on, counted in routes times pairs of sites.
    private const int FullSize = 25_000;
    private const int FewestIterations = 100;
    private const int FirstIterations = 60_000;
    private const int DueIterations = 600_000;

    // The first search has this share of the time. It is enough to build a large plan, and does not keep the first bounds waiting.
    private const double FirstShare = 0.1;
    private const double LeastFirstSeconds = 0.4;
    private const double MostFirstSeconds = 2;

    /// <summary>Where seconds must not decide, a search has this many iterations for each turn so far.</summary>
    private const int IterationsPerTurn = 100_000;

    private readonly SolverRun run = proof.Run;

    private bool MustRepeat => run.Options.Iterations is not null;

    private double FirstSeconds =>
        MustRepeat
            ? FirstShare * run.SecondsLeft
            : Math.Clamp(FirstShare * run.SecondsLeft, Math.Min(LeastFirstSeconds, run.SecondsLeft / 2), MostFirstSeconds);

    private bool IsWanted => searches && !run.ShouldStop;

    /// <summary>Even a run that should stop gets a first plan.</summary>
    public void First()
    {
        if (IsWanted || (searches && !run.IsSettled && run.BestSum is null))
            Search(FirstSeconds, Scaled(FirstIterations));

        // Due days may take longer to meet, and without a plan the other methods have little to go by.
        if (IsWanted && run.BestSum is null && proof.Flat.DueWells.Length > 0)
            Search(FirstShare * run.SecondsLeft, Scaled(DueIterations));
    }

    public void Again(int turn, double seconds)
    {
        if (IsWanted)
            Search(MustRepeat ? double.PositiveInfinity : seconds, MustRepeat ? turn * Scaled(IterationsPerTurn) : null);
    }

    /// <summary>Takes the time that is left, or with no limit the search's own.</summary>
    public void Last(Team team)
    {
        if (IsWanted)
            run.RunStage(
                new SearchSolver(),
                routes: null,
                run.SecondsLeft,
                MustRepeat ? Scaled(IterationsPerTurn) : null,
                (team.Threads, default)
            );
    }

    /// <summary>Searches on some threads for as long as other work takes. That would keep a run from repeating, so one that must does not.</summary>
    /// <param name="takesTheRest">Whether the work lasts to the time limit, so that the search can plan one long effort and not ever longer ones.</param>
    public void Beside(int threads, bool takesTheRest, Action work)
    {
        if (threads < 1 || MustRepeat || !IsWanted)
        {
            work();
            return;
        }

        using var done = new CancellationTokenSource();
        void WorkAndEnd()
        {
            try
            {
                work();
            }
            finally
            {
                done.Cancel();
            }
        }

        void SearchAside() =>
            run.RunStage(new SearchSolver(), routes: null, run.SecondsLeft, takesTheRest ? null : long.MaxValue, (threads, done.Token));
        Lockstep.Run(2, thread => (thread == 0 ? WorkAndEnd : (Action)SearchAside)(), () => false);
    }

    private long Scaled(long most) =>
        Math.Min(most, FewestIterations + (most * proof.Flat.Sites * proof.Flat.Sites * proof.Flat.Routes / FullSize));

    private void Search(double seconds, long? iterations) => run.RunStage(new SearchSolver(), routes: null, seconds, iterations);
}
