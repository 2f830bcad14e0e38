using OxyPlot;
using PrpUmp.Bench.Statistics;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Reports.Charts;

internal static class ComparisonCharts
{
    private const int Moments = 120;
    private const double Instant = 1e-6;

    /// <summary>A solver's curve starts once each of its runs that finds a plan has one. The others count as the empty plan.</summary>
    public static Chart Convergence(Comparison comparison, Palette palette)
    {
        Curve CurveOf(string solver)
        {
            var runs = comparison
                .RunsOf(solver)
                .Select(each =>
                    (On: each.On.For(each.Run), each.Run, Trace: each.Run.Trace.Where(point => point.Value is not null).ToArray())
                )
                .ToList();
            var traced = runs.FindAll(each => each.Trace.Length > 0);
            if (traced.Count == 0)
                return new Curve(solver, [], " (no plan)");

            var byInstance = runs.ToLookup(each => each.On, each => each.Trace);
            double MeanGapAt(double seconds) =>
                byInstance.Average(same =>
                    same.Average(trace => same.Key.Gap(Array.FindLast(trace, point => point.Seconds <= seconds).Value))
                );

            var first = Math.Max(Instant, traced.Max(each => each.Trace[0].Seconds));
            var last = Math.Max(first, traced.Max(each => Math.Max(each.Trace[^1].Seconds, each.Run.CountedSeconds ?? 0)));
            var moments = Enumerable.Range(0, Moments).Select(i => first * Math.Pow(last / first, (double)i / (Moments - 1)) * (1 + 1e-9));
            return new Curve(solver, [.. moments.Select(seconds => new DataPoint(seconds, 100 * MeanGapAt(seconds)))]);
        }

        return new Chart("Convergence", "seconds", "mean gap to the best (%)", [.. comparison.Solvers.Select(CurveOf)], palette)
        {
            IsLogarithmic = true,
        };
    }

    /// <summary>After Aiex, Resende and Ribeiro: the i-th quickest of n runs stands at (i - 1/2) / n. Failures count in n.</summary>
    public static Chart TimeToTarget(string title, IEnumerable<(string Solver, double? Seconds)> runs, Palette palette)
    {
        var curves = runs.GroupBy(run => run.Solver, run => run.Seconds)
            .Select(times =>
            {
                var reached = times.OfType<double>().Order().ToList();
                var count = times.Count();
                return new Curve(
                    times.Key,
                    [.. reached.Select((seconds, i) => new DataPoint(Math.Max(Instant, seconds), (i + 0.5) / count))],
                    $" ({reached.Count}/{count})"
                );
            });
        return new Chart(title, "seconds", "share of runs at the target", [.. curves], palette) { IsLogarithmic = true, YMaximum = 1.02 };
    }

    /// <summary>Dolan and Moré's profile on value: the share of instances on which a solver is within some gap of the best solver.</summary>
    public static Chart Profile(Comparison comparison, Palette palette)
    {
        var leaders = comparison.Instances.ToDictionary(on => on, on => 1 - comparison.Solvers.Min(solver => comparison.Gap(on, solver)));
        var behind = comparison.Solvers.ToDictionary(
            solver => solver,
            solver =>
                comparison
                    .Instances.Where(on => comparison.Gap(on, solver) < 1)
                    .Select(on => 100 * (1 - ((1 - comparison.Gap(on, solver)) / leaders[on])))
                    .Order()
                    .ToList()
        );
        var widest = 1.05 * behind.Values.SelectMany(gaps => gaps).Append(0.1).Max();
        var count = (double)comparison.Instances.Count;

        var curves = behind.Select(each => new Curve(
            each.Key,
            [
                .. each.Value.SelectMany((gap, i) => new DataPoint[] { new(gap, i / count), new(gap, (i + 1) / count) }),
                new(widest, each.Value.Count / count),
            ]
        ));
        return new Chart("Performance profile", "behind the best solver by at most (%)", "share of instances", [.. curves], palette)
        {
            YMaximum = 1.02,
        };
    }
}
