using PrpUmp.Bench.Runs;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Statistics;

/// <summary>What an instance's runs are measured against.</summary>
/// <param name="Best">The best volume of any run, or a higher one that was shipped or supplied.</param>
/// <param name="Bound">The lowest bound that a run proved, or that was shipped or supplied.</param>
internal sealed record Yardstick(InstanceSummary Instance, double Best, double? Bound)
{
    public const string Optimum = "optimum";
    public const string BestKnown = "best known";
    public const string BestFoundHere = "best found here";

    /// <summary>The best volume of the folder's own runs.</summary>
    public double? FoundHere { get; private init; }

    /// <summary>The best volume from outside the folder.</summary>
    public double? Known { get; private init; }

    /// <summary>A sentence for each outside value that the runs refute, and that is therefore not used.</summary>
    public IReadOnlyList<string> Refuted { get; private init; } = [];

    public bool IsOptimum => Bound is { } bound && Volumes.Reaches(Best, bound);

    public bool BeatsKnown => Known is { } known && Volumes.Exceeds(Best, known);

    /// <summary>What <see cref="Best"/> may be called.</summary>
    public string Kind =>
        IsOptimum ? Optimum
        : Known is null || BeatsKnown ? BestFoundHere
        : BestKnown;

    /// <returns>Null if no plan of the instance is known.</returns>
    public static Yardstick? Of(InstanceSummary instance, IReadOnlyList<StoredRun> runs)
    {
        var shipped = ShippedValues.For(instance);
        var found = runs.Max(run => run.Plan.Volume);
        var proved = runs.Select(run => run.Plan.UpperBound).Append(shipped?.Bound).Min();
        if (found is null && runs.Any(run => run.Plan.Status == PlanStatus.Infeasible))
            return null;

        var refuted = new List<string>();
        var (volume, bound) = (runs.Max(run => run.Supplied.Volume), runs.Min(run => run.Supplied.Bound));
        if (Exceeds(volume, proved))
        {
            refuted.Add(
                Invariant($"The supplied volume of {volume} for {instance.Name} is not used, as it is above the proved bound of {proved}.")
            );
            volume = null;
        }

        var known = new[] { volume, shipped?.Volume }.Max();
        if (new[] { found, known }.Max() is not { } best)
            return null;
        if (Exceeds(best, bound))
        {
            refuted.Add(Invariant($"The supplied bound of {bound} for {instance.Name} is not used, as there is a plan of {best}."));
            bound = null;
        }

        return new Yardstick(instance, best, new[] { proved, bound }.Min()) { FoundHere = found, Known = known, Refuted = refuted };
    }

    /// <summary>In order of name, for each instance that has a known plan.</summary>
    public static List<Yardstick> OfEach(IEnumerable<StoredRun> runs) =>
        [
            .. runs.GroupBy(run => run.Instance, (instance, same) => Of(instance, [.. same]))
                .OfType<Yardstick>()
                .OrderBy(on => on.Instance.Name, StringComparer.Ordinal),
        ];

    /// <summary>A run stops at its target, so what it has beyond that is luck and must not rank it.</summary>
    public Yardstick For(StoredRun run) => run.Settings.Target is { } target && target < Best ? this with { Best = target } : this;

    /// <summary>The shortfall from the best, as a fraction of it.</summary>
    public double Gap(double volume) => Volumes.Reaches(volume, Best) ? 0 : 1 - (volume / Best);

    /// <summary>The most that a volume can be short of the optimum, as a fraction of the bound.</summary>
    public double? CertifiedGap(double volume) => Bound is { } bound ? (this with { Best = bound }).Gap(volume) : null;

    private static bool Exceeds(double? volume, double? bound) => volume is { } v && bound is { } b && Volumes.Exceeds(v, b);
}
