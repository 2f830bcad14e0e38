using MathNet.Numerics.Statistics;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Table1;

/// <summary>The seeds of one variant on one instance.</summary>
internal sealed record VariantResult(double Optimum, IReadOnlyList<Plan> Seeds)
{
    public int Hits => Seeds.Count(plan => plan.Volume is { } volume && Volumes.Reaches(volume, Optimum));

    /// <summary>Absent unless every seed reached the optimum: a mean over the lucky ones would flatter.</summary>
    public double? MeanSeconds => Hits == Seeds.Count ? Seeds.Average(plan => plan.Seconds) : null;

    /// <summary>The standard error of <see cref="MeanSeconds"/> over the seeds.</summary>
    public double? Error => MeanSeconds is null ? null : Seeds.Select(plan => plan.Seconds).StandardDeviation() / Math.Sqrt(Seeds.Count);

    /// <summary>The mean shortfall, as a fraction of the optimum. A seed without a plan falls short by all of it.</summary>
    public double Gap => Seeds.Average(plan => plan.Volume is not { } volume ? 1 : Optimum > 0 ? 1 - (volume / Optimum) : 0);
}

/// <param name="Variants">G1 to G4; empty where no plan exists.</param>
internal sealed record Table1Row(InstanceSummary Instance, Plan Exact, Plan Scip, Plan CpSat, IReadOnlyList<VariantResult> Variants)
{
    public double? Optimum => Exact.Volume;

    /// <summary>Absent if the run of the exact method failed.</summary>
    public double? ExactSeconds => Table1Result.IsProved(Exact) ? Exact.Seconds : null;

    public bool IsTrivial { get; init; }
}

/// <summary>One of the engines on which the flow model is solved.</summary>
/// <param name="LimitSeconds">Its time on each instance.</param>
internal sealed record MilpEngineColumn(string Name, double LimitSeconds, Func<Table1Row, Plan> PlanOf)
{
    /// <summary>The time of a proof, or the limit if there was none.</summary>
    public double Seconds(Table1Row row) => Table1Result.IsProved(PlanOf(row)) ? PlanOf(row).Seconds ?? 0 : LimitSeconds;
}

internal sealed record Table1Result(IReadOnlyList<Table1Row> Rows, MilpLimits Limits)
{
    public MilpEngineColumn[] Engines =>
        [new("SCIP", Limits.ScipSeconds, row => row.Scip), new("CP-SAT", Limits.CpSatSeconds, row => row.CpSat)];

    /// <summary>The engine with more proofs, or with as many in less time.</summary>
    public MilpEngineColumn QuickerEngine => Engines.OrderByDescending(Proofs).ThenBy(engine => Rows.Sum(engine.Seconds)).First();

    public static bool IsProved(Plan plan) => plan.Status is PlanStatus.Optimal or PlanStatus.Infeasible;

    /// <summary>A row's exact run is stored last, so a row that has it is whole.</summary>
    public static Table1Result Of(IEnumerable<StoredRun> stored)
    {
        var runs = stored.Where(run => run.Stage == Stages.Table1).ToList();
        var rows =
            from same in runs.GroupBy(run => run.Instance)
            let plans = same.ToLookup(run => run.Solver, run => run.Plan)
            where plans.Contains("exact") && plans.Contains("milp-scip") && plans.Contains("milp-cpsat")
            let exact = plans["exact"].First()
            let variants = Table1Experiment.Variants.All(plans.Contains) ? Table1Experiment.Variants : []
            let optimum = exact.Volume ?? same.Max(run => run.Settings.Target) ?? 0
            select new Table1Row(
                same.Key,
                exact,
                plans["milp-scip"].First(),
                plans["milp-cpsat"].First(),
                [.. variants.Select(name => new VariantResult(optimum, [.. plans[name]]))]
            )
            {
                IsTrivial = Yardstick.Of(same.Key, [.. same]) is { IsTrivial: true },
            };
        double LimitOf(string solver) => runs.Find(run => run.Solver == solver)?.Settings.TimeLimit ?? 0;
        return new Table1Result([.. rows], new MilpLimits(LimitOf("milp-scip"), LimitOf("milp-cpsat")));
    }

    public int Proofs(MilpEngineColumn engine) => Rows.Count(row => IsProved(engine.PlanOf(row)));

    /// <summary>
    /// The quicker engine's total time over a variant's, on the instances that have a plan; null if the variant missed an
    /// optimum.
    /// </summary>
    public double? SpeedUp(int variant) =>
        Rows.Where(row => row.Variants.Count > 0).ToList() is [_, ..] rows
        && rows.TrueForAll(row => row.Variants[variant].MeanSeconds is not null)
            ? rows.Sum(QuickerEngine.Seconds) / rows.Sum(row => row.Variants[variant].MeanSeconds)
            : null;
}
