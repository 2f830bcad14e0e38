using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Sequencing;

namespace PrpUmp.Heuristics.Search;

/// <summary>Ends an epoch on a small field of many days: known routes are put in new sequences, and each is annealed.</summary>
internal sealed class Resequencing(FlatInstance flat, Searcher[] searchers, SearchBudget budget, Snapshot best)
{
    /// <summary>Over fewer days, annealing finds the best rhythm by itself.</summary>
    private const int FewestDays = 14;

    // The routes that are drawn for a sequence: from this many to this many times as many, and one for so many iterations at most.
    private const double FewestDraws = 64;
    private const double DrawsRange = 32;
    private const double IterationsPerDraw = 16;

    // A sequence gets this share of the iterations, in each of which about this many steps can be weighed.
    private const double SequenceShare = 0.125;
    private const double StepsPerIteration = 100;
    private const int MostWidth = 4096;

    // The annealing that follows: its work as a share of the sequence's, and its temperature in typical visits.
    private const double AnnealedShare = 0.4;
    private const double Heat = 0.08;

    public RouteStock Stock { get; } = new(flat);

    public static bool Suits(FlatInstance flat) => flat.Sites <= RouteStock.MostSites && flat.Days >= FewestDays && flat.WorkingRoutes > 0;

    /// <summary>The work for a thread's number. There must be a best plan.</summary>
    /// <param name="iterations">What the slice allows each thread.</param>
    public Action<int> Round(double slice, double iterations)
    {
        var from = budget.Spent;
        return thread =>
        {
            var searcher = searchers[thread];
            var sequencer = new Sequencer(searcher.Plan, searcher.Rng);
            budget.Repeat(from, from + slice, _ => TrySequence(searcher, sequencer, iterations));
        };
    }

    /// <returns>The iterations that the work counts for.</returns>
    private int TrySequence(Searcher searcher, Sequencer sequencer, double iterations)
    {
        var guide = searcher.Champion.Volume >= best.Volume ? searcher.Champion : best;
        var draws = (int)Math.Min(iterations / IterationsPerDraw, FewestDraws * Math.Pow(DrawsRange, searcher.Rng.NextDouble()));
        var routes = Stock.Draw(guide, draws, searcher.Rng);

        // A state takes as long to make and to read as two steps for each well.
        var work = flat.WorkingRoutes * (routes.Length + (2.0 * flat.Sites)) / StepsPerIteration;
        var width = (int)Math.Clamp(SequenceShare * iterations / work, 1, MostWidth);
        sequencer.Arrange(routes, guide, width, () => budget.MustStop);
        searcher.Begin(null);
        return draws + (int)(width * work) + searcher.Rebuild(AnnealedShare * width * work, Heat);
    }
}
