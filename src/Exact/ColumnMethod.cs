using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Model;

/// <summary>The exact method beyond enumeration: it takes turns at raising the plan and lowering the bound, with growing effort.</summary>
internal sealed class ColumnMethod(SolverRun run)
{
    /// <summary>Pricing keeps a table of all legs.</summary>
    private const int MostPricedSites = 1500;

    /// <summary>With less time than this rate needs, pricing cannot beat the first bound, and the time is better spent on the plan.</summary>
    private const int WellDaysPerSecond = 1000;

    /// <summary>With more refill windows than this, simplex needs minutes for the root alone.</summary>
    private const int MostWindowsInTime = 700;

    /// <summary>What one of this method's iterations stands for where it only searches.</summary>
    private const int SearchIterationsPerRound = 1000;

    private readonly Proof proof = new(run);
    private readonly double limit = run.Options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;

    /// <summary>False skips the search, so that tests can see the tree find plans and proofs by itself.</summary>
    public bool Searches { get; init; } = true;

    private Field Field => proof.Field;

    private bool HasFewWindows =>
        Enumerable.Range(1, Field.Sites - 1).Sum(well => Window.OfRefill(Field, well).Count()) <= MostWindowsInTime;

    private bool Branches => HasFewWindows || double.IsInfinity(limit);

    public void Run()
    {
        if (Shortage.Find(Field, proof.Access) is not null)
        {
            run.ProveInfeasible();
            return;
        }

        var cheap = proof.Knapsacks.Bound(Field.Volume, Field.MostVisits, Field.Routes);
        proof.Bound(cheap);
        var prices = Field.Sites <= MostPricedSites && Field.Sites * Field.Days <= WellDaysPerSecond * (1 + limit) * proof.Pricers.Threads;
        if (prices && Branches)
            OrTools.Require("exact");
        if (prices)
            Search(SearchIterations(60_000), 0.3 * limit);
        else
            Search(
                run.Options.Iterations is { } rounds ? Math.Min(rounds, int.MaxValue) * SearchIterationsPerRound : null,
                run.SecondsLeft
            );

        // The search's plan may have met the first bound only within the proof's tolerance.
        proof.Bound(cheap);
        if (prices && !run.ShouldStop)
            Deadline.Keep(run, Tighten);
    }

    private void Tighten()
    {
        var descent = new DualDescent(Field, run, proof.Pricers);
        descent.Add(proof.BestPlan().Select(route => route.Wells));

        // Each turn prices once more, near the prices of the last, for as long as that takes a fair bite out of the gap.
        for (var turn = 1; !run.ShouldStop; turn++)
        {
            var (before, started) = (run.UpperBound!.Value, run.Seconds);
            var rounds = Math.Min(2 * Field.Sites, Branches ? 100 : 400 * turn);
            descent.Descend(rounds, 0.2 * limit, turn == 1 ? 1 : 0.15, 0.02 / turn);
            Certify(descent, Branches ? 2_000_000 : 8_000_000);

            var isWorthMore =
                before - run.UpperBound > 0.05 * (before - (run.BestVolume ?? 0))
                && run.Seconds + (1.3 * (run.Seconds - started)) < 0.65 * limit;
            if (HasFewWindows || !isWorthMore)
                break;
        }

        if (Branches)
            Branch(descent);
        if (double.IsFinite(limit))
            Search(null, run.SecondsLeft);
    }

    /// <summary>Turns the descent's prices into a bound by pricing every day exactly, or as nearly as effort and time allow.</summary>
    private void Certify(DualDescent descent, long mostLabels)
    {
        var (prices, days, threads) = (descent.Prices, Field.Days, proof.Pricers.Threads);
        var end = run.Seconds + (0.85 * run.SecondsLeft);
        var priced = proof.Pricers.ForEachDay(
            (pricer, day) =>
            {
                var until = double.IsFinite(end) ? double.Lerp(run.Seconds, end, 1 / Math.Ceiling((double)(days - day) / threads)) : end;
                return run.ShouldStop
                    ? Priced.Nothing
                    : pricer.Exact.Price(new PricingProblem(prices.Prize[day], descent.BestEarning(day)), mostLabels, () =>
                        run.ShouldStop || run.Seconds > until
                    );
            }
        );
        proof.Bound(proof.Lagrangian(prices, priced));
        descent.Add(priced.SelectMany(day => day.Routes));
    }

    private void Branch(DualDescent descent)
    {
        using var tree = new BranchAndPrice(proof);
        var days = Enumerable.Range(0, Field.Days);
        tree.Seed(
            proof.BestPlan().Concat(days.SelectMany(day => descent.Leading(day).Take(60), (day, wells) => new DayRoute(day, wells))),
            days.SelectMany(descent.Leading)
        );

        // A better plan shrinks the tree, so the search gets a turn before it grows and now and then after.
        for (long effort = 1; !run.ShouldStop && !tree.IsDone; effort = Math.Min(2 * effort, 1 << 20))
        {
            Search(SearchIterations(300_000) * effort * run.Options.Threads, 0.15 * limit);
            tree.Continue(nodes: effort * effort * effort, mostLabels: 8_000_000 * effort, () => run.ShouldStop);
            if (!run.ShouldStop && !tree.IsDone)
                RoutePacking.Improve(proof, tree.Columns, nodes: 100 * effort, Math.Min(run.SecondsLeft, 0.05 * limit));
        }
    }

    private long SearchIterations(long most) => Math.Min(most, 100 + (most * Field.Sites * Field.Sites * Field.Routes / 25_000));

    private void Search(long? iterations, double seconds)
    {
        if (!Searches || run.IsSettled || (run.ShouldStop && run.BestVolume is not null))
            return;

        var part = run.Part(Math.Min(seconds, run.SecondsLeft), iterations);
        new SearchSolver().Run(part);
        if (part.BestRoutes is { } routes)
            run.Offer(routes);
    }
}
