using PrpUmp.Bench.Runs;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Bench.Statistics;

/// <summary>Wilcoxon's test of two solvers. Wins and losses are those of the solver that the signed ranks favour.</summary>
internal sealed record PairTest(string Favoured, string Other, int Wins, int Ties, int Losses, double P, double HolmP)
{
    public const double Level = 0.05;

    public bool IsSignificant => HolmP < Level;

    public bool IsOf(string one, string other) => (Favoured == one && Other == other) || (Favoured == other && Other == one);

    public int WinsOf(string solver) => solver == Favoured ? Wins : Losses;
}

/// <summary>
/// Solvers side by side. A run without a plan counts as the lowest value that a plan could have, so that no solver gains by
/// failing where it would have done badly.
/// </summary>
internal sealed class Comparison
{
    private readonly ILookup<(string Instance, string Solver), StoredRun> cells;

    /// <param name="evidence">All runs at hand, whose plans and bounds set the yardsticks.</param>
    public Comparison(IReadOnlyList<StoredRun> runs, IEnumerable<StoredRun> evidence)
    {
        Runs = runs;
        cells = runs.ToLookup(run => (run.Instance.Name, run.Solver));
        var names = runs.Select(run => run.Solver).Distinct().Order(StringComparer.Ordinal).ToList();
        var everyone = runs.Select(run => run.Instance.Name)
            .Distinct()
            .Where(name => names.TrueForAll(solver => cells.Contains((name, solver))))
            .ToHashSet();
        Instances = [.. Yardstick.OfEach(evidence).Where(on => everyone.Contains(on.Instance.Name))];
        Unfinished = [.. runs.Select(run => run.Instance.Name).Except(everyone)];
        Solvers = Instances.Count == 0 ? names : [.. names.OrderBy(MeanGap)];
    }

    public IReadOnlyList<StoredRun> Runs { get; }

    /// <summary>The instances that every solver has run, except those that are proved infeasible.</summary>
    public IReadOnlyList<Yardstick> Instances { get; }

    /// <summary>The instances that some solver has yet to run.</summary>
    public IReadOnlyList<string> Unfinished { get; }

    /// <summary>Smallest mean gap first.</summary>
    public IReadOnlyList<string> Solvers { get; }

    /// <summary>Whether there is anything to rank the solvers by.</summary>
    public bool HasPlans => Instances.Any(on => Solvers.Any(solver => RunsOf(on, solver).Any(run => run.Plan.Value is not null)));

    public IEnumerable<StoredRun> RunsOf(Yardstick on, string solver) => cells[(on.Instance.Name, solver)];

    public IEnumerable<(Yardstick On, StoredRun Run)> RunsOf(string solver) =>
        Instances.SelectMany(on => RunsOf(on, solver), (on, run) => (on, run));

    public bool AlwaysPlans(Yardstick on, string solver) => RunsOf(on, solver).All(run => run.Plan.Value is not null);

    /// <summary>The mean over all runs, rounded so that the order of summation cannot break a tie.</summary>
    public double Gap(Yardstick on, string solver) => Math.Round(RunsOf(on, solver).Average(run => on.For(run).Gap(run.Plan.Value)), 12);

    /// <summary>Every instance weighs the same, however many runs it has.</summary>
    public double MeanGap(string solver) => Math.Round(Instances.Average(on => Gap(on, solver)), 12);

    /// <summary>Absent unless every instance has a positive bound, since a solver that fails may take one with it.</summary>
    public double? MeanGapToBound(string solver) =>
        Means.OfAll(Instances.Select(on => Means.OfAll(RunsOf(on, solver).Select(run => on.GapToBound(run.Plan.Value)))));

    /// <summary>The mean wall time up to the time limit. Absent unless every run has a plan.</summary>
    public double? MeanSeconds(string solver) =>
        Instances.All(on => AlwaysPlans(on, solver))
            ? Instances.Average(on => RunsOf(on, solver).Average(run => run.CountedSeconds))
            : null;

    public int RunsAtBest(string solver) =>
        Instances.Where(on => KnowsBest(on, solver)).Sum(on => RunsOf(on, solver).Count(run => on.Gap(run.Plan.Value) == 0));

    /// <summary>When each run reached its own target, or else this share of the best value; null if it did not.</summary>
    public IEnumerable<double?> SecondsToTarget(string solver, double share) =>
        Instances.SelectMany(on =>
        {
            double? nearBest = KnowsBest(on, solver) ? (on.Best > 0 ? share : 2 - share) * on.Best : null;
            return RunsOf(on, solver).Select(run => (run.Settings.Target ?? nearBest) is { } target ? run.SecondsTo(target) : null);
        });

    /// <summary>The mean ranks are in the order of <see cref="Solvers"/>.</summary>
    public (double[] MeanRanks, double ChiSquared, double P) Friedman() =>
        RankTests.Friedman([.. Instances.Select(on => Solvers.Select(solver => Gap(on, solver)).ToArray())]);

    /// <summary>Wilcoxon's test on each pair's mean gaps, instance by instance, with Holm's correction over all pairs.</summary>
    public List<PairTest> Pairs()
    {
        var pairs = HasPlans ? Solvers.SelectMany((_, i) => Solvers.Skip(i + 1), Test).ToList() : [];
        return [.. pairs.Zip(RankTests.Holm([.. pairs.Select(pair => pair.P)]), (pair, p) => pair with { HolmP = p })];
    }

    // The plan that a failed run lost may have been the best, and its loss would turn the solver's lesser runs into hits.
    private bool KnowsBest(Yardstick on, string solver) => on.MeetsBound || AlwaysPlans(on, solver);

    private PairTest Test(string one, string other)
    {
        var leads = Instances.Select(on => Math.Round(Gap(on, other) - Gap(on, one), 12)).ToList();
        var (wins, ties, losses) = (leads.Count(lead => lead > 0), leads.Count(lead => lead == 0), leads.Count(lead => lead < 0));
        var (_, p, direction) = RankTests.Wilcoxon(leads);
        return direction >= 0 ? new PairTest(one, other, wins, ties, losses, p, p) : new PairTest(other, one, losses, ties, wins, p, p);
    }
}
