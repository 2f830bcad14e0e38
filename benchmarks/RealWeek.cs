using PrpUmp.Bench;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>What the rules of a real week cost the solvers, on 300 wells over 14 days.</summary>
internal static class RealWeek
{
    private const int Wells = 300;
    private const int Days = 14;
    private const int DueOneIn = 5;
    private const int Workdays = 5;
    private static readonly double[] Shifts = [480, 480, 300];
    private static readonly SolveOptions Minute = new() { TimeLimit = TimeSpan.FromSeconds(60), Threads = 2 };

    public static TextTable Run()
    {
        FieldRecipe[] recipes =
        [
            new("clustered", Wells, Days, Shifts.Length, FieldLayout.Clustered, 1) { AllowIdle = true },
            FieldShape.Named("pads").Recipe(1) with { Wells = Wells },
            FieldShape.Named("month").Recipe(1) with { Days = Days, Vehicles = Shifts.Length },
        ];
        return new TextTable(
            "Weekends off, two kinds of shift, and a fifth of the wells due",
            ["field", "first plan, s", "gap at 60 s, %", "without the rules, %"],
            [.. recipes.Select(FieldGenerator.Generate).Select(Row)]
        );
    }

    private static Cell[] Row(Instance plain)
    {
        var rng = new Rng(1);
        var week = plain.With(
            [.. Enumerable.Range(0, Days).Select(day => day % 7 < Workdays ? Shifts : new double[Shifts.Length])],
            plain.Wells.Select((well, i) => i % DueOneIn == 0 ? well with { DueDay = 1 + rng.Next(Days) } : well)
        );
        var first = Solvers.Named("search").Solve(week, Minute with { Target = 0 }).Plan;
        return
        [
            plain.Name,
            Cell.Short(first.Volume is null ? null : first.Seconds),
            Cell.Percent(Solvers.Named("exact").Solve(week, Minute).Plan.Gap),
            Cell.Percent(Solvers.Named("exact").Solve(plain, Minute).Plan.Gap),
        ];
    }
}
