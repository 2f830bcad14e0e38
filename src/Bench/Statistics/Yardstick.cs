using PrpUmp.Bench.Runs;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Statistics;

/// <summary>An upper bound, and on whose word it stands.</summary>
internal sealed record Bound(double Value, string Source)
{
    public const string ProvedHere = "proved here";
    public const string Shipped = "shipped";
    public const string Supplied = "supplied";

    /// <summary>The lowest of those that have a value. Of equals, the first.</summary>
    public static Bound? Lowest(params (double? Value, string? Source)[] bounds) =>
        bounds
            .Where(bound => bound.Value is { } value && Volumes.Reaches(bounds.Min(other => other.Value)!.Value, value))
            .Select(bound => new Bound(bound.Value!.Value, bound.Source!))
            .FirstOrDefault();
}

/// <summary>What an instance's runs are measured against.</summary>
/// <param name="Best">The best value of any run, or a higher one that was shipped or supplied; 0 if no plan is known.</param>
/// <param name="Bound">The lowest bound that a run proved, or that was shipped or supplied.</param>
internal sealed record Yardstick(InstanceSummary Instance, double Best, Bound? Bound)
{
    /// <summary>The best value of the folder's own runs.</summary>
    public double? FoundHere { get; private init; }

    /// <summary>The best value from outside the folder.</summary>
    public double? Known { get; private init; }

    /// <summary>Whether a plan meets the bound, and neither rests on the user's word.</summary>
    public bool IsOptimum { get; private init; }

    /// <summary>Whether a plan visits every well as often as it can be visited.</summary>
    public bool IsTrivial { get; private init; }

    /// <summary>A sentence for each outside value that the runs refute, and that is therefore not used.</summary>
    public IReadOnlyList<string> Refuted { get; private init; } = [];

    /// <summary>No plan is worth less. Without costs and end values it is 0, as for the empty plan.</summary>
    public double Lowest { get; private init; }

    /// <summary>Whether gaps are given as differences, since a share of <see cref="Best"/> would mean nothing.</summary>
    public bool HasNoShares => Best <= 0 && Lowest < 0;

    /// <summary>The same with the bound in place of the best.</summary>
    public Yardstick? ToBound() => Bound is { } bound ? this with { Best = bound.Value } : null;

    public bool HasPlan => (FoundHere ?? Known) is not null;

    public bool MeetsBound => Reaches(Best, Bound?.Value);

    public bool BeatsKnown => Exceeds(Best, Known);

    /// <summary>What <see cref="Best"/> may be called.</summary>
    public string Kind =>
        !HasPlan ? "no plan known"
        : IsOptimum ? $"{(IsTrivial ? "trivial " : "")}optimum ({Bound!.Source})"
        : MeetsBound && Bound!.Source == Bound.Supplied ? "at the supplied bound"
        : Known is null || BeatsKnown ? "best found here"
        : "best known";

    /// <returns>Null if the instance is proved infeasible.</returns>
    public static Yardstick? Of(InstanceSummary instance, IReadOnlyList<StoredRun> runs)
    {
        var shipped = ShippedValues.For(instance);
        var found = runs.Max(run => run.Plan.Value);
        if (found is null && runs.Any(run => run.Plan.Status == PlanStatus.Infeasible))
            return null;

        var attained = new[] { found, shipped?.Volume }.Max();
        var trivial = runs.Max(run => run.TrivialBound) is var most && Reaches(attained, most) ? most : null;
        var proved = Bound.Lowest(
            (runs.Select(run => run.Plan.UpperBound).Append(trivial).Min(), Bound.ProvedHere),
            (shipped?.Bound, Bound.Shipped)
        );

        var refuted = new List<string>();
        var (value, bound) = (runs.Max(run => run.Supplied.Volume), runs.Min(run => run.Supplied.Bound));
        if (Exceeds(value, proved?.Value))
        {
            refuted.Add(
                Invariant($"The supplied value of {value} for {instance.Name} is not used, ")
                    + Invariant($"as it is above the bound of {proved!.Value} that was {proved.Source}.")
            );
            value = null;
        }

        var known = new[] { value, shipped?.Volume }.Max();
        var best = new[] { found, known }.Max();
        if (Exceeds(best, bound))
        {
            refuted.Add(Invariant($"The supplied bound of {bound} for {instance.Name} is not used, as there is a plan of {best}."));
            bound = null;
        }

        return new Yardstick(instance, best ?? 0, Bound.Lowest((proved?.Value, proved?.Source), (bound, Bound.Supplied)))
        {
            FoundHere = found,
            Known = known,
            Lowest = runs.Min(run => Math.Min(run.LowestValue, run.Plan.Value ?? 0)),
            IsOptimum = Reaches(attained, proved?.Value),
            IsTrivial = trivial is not null,
            Refuted = refuted,
        };
    }

    /// <summary>In order of name, for each instance that is not proved infeasible.</summary>
    public static List<Yardstick> OfEach(IEnumerable<StoredRun> runs) =>
        [
            .. runs.GroupBy(run => run.Instance, (instance, same) => Of(instance, [.. same]))
                .OfType<Yardstick>()
                .OrderBy(on => on.Instance.Name, StringComparer.Ordinal),
        ];

    /// <summary>A run stops at its target, so what it has beyond that is luck and must not rank it.</summary>
    public Yardstick For(StoredRun run) => run.Settings.Target is { } target && target < Best ? this with { Best = target } : this;

    /// <summary>How far a value is under the best. A run without a plan has the lowest.</summary>
    public double Shortfall(double? value) => Reaches(value, Best) ? 0 : Math.Max(0, Best - (value ?? Lowest));

    /// <summary>The shortfall as a fraction of the best or, if that is not positive, of the span down to the lowest.</summary>
    public double Gap(double? value) =>
        Reaches(value, Best) ? 0
        : Best > 0 ? 1 - ((value ?? Lowest) / Best)
        : value is null ? 1
        : Shortfall(value) / (Best - Lowest);

    /// <summary>The shortfall from the bound, as a fraction of it; null if it has no such fractions.</summary>
    public double? GapToBound(double? value) => ToBound() is { HasNoShares: false } bound ? bound.Gap(value) : null;

    private static bool Exceeds(double? value, double? bound) => value is { } v && bound is { } b && Volumes.Exceeds(v, b);

    private static bool Reaches(double? value, double? bound) => value is { } v && bound is { } b && Volumes.Reaches(v, b);
}
