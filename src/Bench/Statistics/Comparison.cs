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
/// Solvers side by side. A run without a plan has no gap: it is counted apart, and means and tests cover only the
/// instances on which every ranked solver has a plan.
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
        Instances =
        [
            .. Yardstick
                .OfEach(evidence)
                .Where(on => everyone.Contains(on.Instance.Name) && names.Exists(solver => Gap(on, solver) is not null)),
        ];
        Unfinished = [.. runs.Select(run => run.Instance.Name).Except(everyone)];
        Unplanned = [.. everyone.Except(Instances.Select(on => on.Instance.Name)).Order(StringComparer.Ordinal)];

        // A solver that plans few instances would narrow the comparison of all the others to those few.
        int Planned(string solver) => Instances.Count(on => Gap(on, solver) is not null);
        var most = names.Select(Planned).DefaultIfEmpty().Max();
        var ranked = names.FindAll(solver => 2 * Planned(solver) >= most && Planned(solver) > 0);
        Common = [.. Instances.Where(on => ranked.TrueForAll(solver => Gap(on, solver) is not null))];
        Ranked = Common.Count == 0 ? [] : [.. ranked.OrderBy(MeanGap)];
        Solvers = [.. Ranked, .. names.Except(Ranked)];
    }

    public IReadOnlyList<StoredRun> Runs { get; }

    /// <summary>The instances that every solver has run and one has planned.</summary>
    public IReadOnlyList<Yardstick> Instances { get; }

    /// <summary>Those on which every ranked solver has a plan.</summary>
    public IReadOnlyList<Yardstick> Common { get; }

    /// <summary>The instances that some solver has yet to run.</summary>
    public IReadOnlyList<string> Unfinished { get; }

    /// <summary>The instances on which no solver has a plan.</summary>
    public IReadOnlyList<string> Unplanned { get; }

    /// <summary>The solvers that plan at least half as many instances as any other, smallest mean gap first.</summary>
    public IReadOnlyList<string> Ranked { get; }

    /// <summary>The ranked solvers, and then the rest.</summary>
    public IReadOnlyList<string> Solvers { get; }

    public IEnumerable<StoredRun> RunsOf(Yardstick on, string solver) => cells[(on.Instance.Name, solver)];

    public IEnumerable<(Yardstick On, StoredRun Run)> RunsOf(string solver) =>
        Instances.SelectMany(on => RunsOf(on, solver), (on, run) => (on, run));

    public IEnumerable<double> VolumesOf(Yardstick on, string solver) => RunsOf(on, solver).Select(run => run.Plan.Volume).OfType<double>();

    /// <summary>The mean over the runs that have a plan, rounded so that the order of summation cannot break a tie.</summary>
    public double? Gap(Yardstick on, string solver) =>
        RunsOf(on, solver).Average(run => run.Plan.Volume is { } volume ? on.For(run).Gap(volume) : (double?)null) is { } mean
            ? Math.Round(mean, 12)
            : null;

    /// <summary>Of a ranked solver. Every instance weighs the same, however many runs it has.</summary>
    public double MeanGap(string solver) => Math.Round(Common.Average(on => Gap(on, solver)!.Value), 12);

    /// <summary>Of a ranked solver: the mean wall time of the runs behind its mean gap, up to their time limit.</summary>
    public double MeanSeconds(string solver) =>
        Common.Average(on => RunsOf(on, solver).Where(run => run.Plan.Volume is not null).Average(run => run.CountedSeconds ?? 0));

    /// <summary>The mean ranks are in the order of <see cref="Ranked"/>.</summary>
    public (double[] MeanRanks, double ChiSquared, double P) Friedman() =>
        RankTests.Friedman([.. Common.Select(on => Ranked.Select(solver => Gap(on, solver)!.Value).ToArray())]);

    /// <summary>Wilcoxon's test on each pair's mean gaps, instance by instance, with Holm's correction over all pairs.</summary>
    public List<PairTest> Pairs()
    {
        var pairs = Ranked.SelectMany((_, i) => Ranked.Skip(i + 1), Test).ToList();
        return [.. pairs.Zip(RankTests.Holm([.. pairs.Select(pair => pair.P)]), (pair, p) => pair with { HolmP = p })];
    }

    private PairTest Test(string one, string other)
    {
        var leads = Common.Select(on => Math.Round((Gap(on, other) - Gap(on, one))!.Value, 12)).ToList();
        var (wins, ties, losses) = (leads.Count(lead => lead > 0), leads.Count(lead => lead == 0), leads.Count(lead => lead < 0));
        var (_, p, direction) = RankTests.Wilcoxon(leads);
        return direction >= 0 ? new PairTest(one, other, wins, ties, losses, p, p) : new PairTest(other, one, losses, ties, wins, p, p);
    }
}
