using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Bench.Study;
using PrpUmp.Bench.Table1;
using PrpUmp.Reports.Charts;
using PrpUmp.Reports.Sections;
using static PrpUmp.Tests.MadeUp;

namespace PrpUmp.Tests;

/// <summary>No solver gains by a run that fails.</summary>
public class FailureTests
{
    private const double Absent = double.PositiveInfinity;

    [Test]
    public void ATwinThatCrashesOnAllButItsBestSeedLosesEverywhere()
    {
        using var scratch = new Scratch();
        var fields = Enumerable.Range(0, 8).Select(i => Solving.Field(60 + i, 3, 1)).Select((field, i) => Renamed(field, $"f{i}"));
        var options = new SolveOptions { Threads = 1, Iterations = 1 };
        new Campaign(fields, [Solvers.Named("g1"), new Crashing()]) { Runs = 3, Options = options, Log = _ => { } }.Run(scratch.Folder);

        // Eight wins of eight have a two-sided p of 2 / 256.
        Assert.That(Reports.Report.Write(scratch.Folder), Does.Contain("the lead of g1 over crashing is significant"));
        Assert.That(File.ReadAllLines(scratch["tables/pairs.csv"])[1], Is.EqualTo("g1,crashing,8,0,0,0.0078,0.0078,yes"));
        foreach (var table in new[] { "solvers", "gaps", "pairs", "volumes" })
            Assert.That(File.ReadAllText(scratch[$"tables/{table}.tex"]), Does.Contain("counts as the empty plan"), table);
    }

    [Test]
    public void FailingEverySeedOfAnInstanceDoesNotRemoveIt()
    {
        Assert.That(
            Conclusion([.. Series("picky", 100, 100, null, null), .. Series("steady", 90, 90, 100, 100)]),
            Does.Contain("steady has the smallest mean gap, 5.00 %; next is picky with 50.00 %")
        );
        Assert.That(Conclusion(Series("alone", 100, null)), Does.Contain("mean gap of 50.00 %").And.Contain("No plan is known on i01"));
    }

    // Plans lie within a tenth of each other. A lost plan that is far better than all others would also lower the best known to anyone.
    [Test]
    public void NoFigureOfASolverImprovesWhenARunOfItFails([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        for (var campaign = 0; campaign < 25; campaign++)
        {
            var (instances, seeds) = (random.Next(1, 9), random.Next(1, 4));
            string[] solvers = [.. "abc".Take(random.Next(1, 4)).Select(name => $"{name}")];
            List<StoredRun> runs =
            [
                .. from instance in Enumerable.Range(0, instances)
                let supplied = new KnownValues(random.Next(4) == 0 ? 99 : null, random.Next(2) == 0 ? 100 : null)
                from solver in solvers
                from number in Enumerable.Range(1, seeds)
                let volume = solver == "a" ? random.Next(97, 101) : random.Next(90, 101)
                let run = Run($"i{instance}", solver, volume, seconds: random.NextDouble()) with { Seed = number, Supplied = supplied }
                select run with { Plan = run.Plan with { UpperBound = random.Next(2) == 0 ? random.Next(100, 130) : null } },
            ];
            foreach (var i in Enumerable.Range(0, runs.Count).OrderBy(_ => random.Next()).Take(12))
            {
                var before = Standing(runs, runs[i].Solver);
                runs[i] = runs[i].AsFailed("crashed");
                foreach (var (name, figure) in Standing(runs, runs[i].Solver))
                    Assert.That(figure, Is.AtLeast(before.GetValueOrDefault(name, Absent) - 1e-9), $"{name} in campaign {campaign}");
            }
        }
    }

    [Test]
    public void TheMeanTimeToATargetNeedsEveryRun()
    {
        var quick = Run("a", "x", 100, seconds: 0.1, target: 100);
        Assert.That(Conclusion(quick, quick.AsFailed("crashed") with { Seed = 2 }), Does.Contain("were 1 of 2 for x."));
    }

    [TestCase("g1", 5, "9/10")]
    [TestCase("milp-scip", 3, "1/2")]
    [TestCase("exact", 2, "1/2")]
    public void AFailureKeepsItsRowInTable1(string solver, int column, string arrived)
    {
        StoredRun Proof(string instance, string name) =>
            Run(instance, name, 100, Stages.Table1) is var run ? run with { Plan = run.Plan with { Status = PlanStatus.Optimal } } : null;
        List<StoredRun> runs =
        [
            .. "ab".SelectMany(_ => new[] { "exact", "milp-scip", "milp-cpsat" }, (instance, name) => Proof($"{instance}", name)),
            .. from instance in "ab"
            from name in Table1Experiment.Variants
            from seed in Enumerable.Range(1, 5)
            select Run($"{instance}", name, 100, Stages.Table1, target: 100) with { Seed = seed },
        ];
        var failed = runs.FindIndex(run => run.Solver == solver);
        runs[failed] = runs[failed].AsFailed("rejected");

        var rows = Table1Tables.ForReading(Table1Result.Of(runs)).Rows;
        Assert.That(rows.Select(row => row[0].Text), Is.EqualTo(new[] { "a", "b", "mean", "arrived" }));
        Assert.That(rows[^1][column].Text, Is.EqualTo(arrived));
        Assert.That(rows[^2][column].Text, Is.Empty.Or.StartsWith(">"));
        Assert.That(rows[0][5].Text, solver == "g1" ? Is.EqualTo("4/5, 20.00 %") : Is.EqualTo("1000000"));
    }

    [Test]
    public void AFailedRunDecidesNoClaimOfTheStudy()
    {
        // Without its second run, g1 would have the best mean of all. With it as the empty plan, relinking would seem to double it.
        using var scratch = new Scratch();
        List<StoredRun> runs =
        [
            .. StudyResult.Variants.Select(name => Run("a", name, name == "g1" ? 100 : 90, Stages.Study)),
            .. StudyResult.Variants.Select(name => Run("a", name, 90, Stages.Study) with { Seed = 2 }),
        ];
        runs[8] = runs[8].AsFailed("crashed");
        Assert.That(Claims.Of(new StudyResult(runs))[2..].Select(claim => claim.Verdict), Is.All.EqualTo("cannot be tested"));
        MadeUp.Report(scratch, runs);
        Assert.That(File.ReadAllLines(scratch["tables/table3.csv"])[1], Does.StartWith("a,0.500,0.900"));
        Assert.That(File.ReadAllLines(scratch["tables/table4.csv"])[1], Does.StartWith("a,,0.000"));
        Assert.That(File.ReadAllLines(scratch["tables/table5.csv"])[1], Does.StartWith("a,,1.00"));
    }

    private static Instance Renamed(Instance field, string name) =>
        new(name, field.Days, field.Vehicles, field.Shift, field.Wells, field.Travel, field.Depot);

    /// <summary>The solver's figures as the tables and charts show them, each signed so that less is better.</summary>
    private static Dictionary<string, double> Standing(List<StoredRun> runs, string solver)
    {
        var comparison = new Comparison(runs, runs);
        var palette = new Palette(comparison.Solvers);
        var summary = new ComparisonSections(comparison, palette).Summary();
        var figures = new Dictionary<string, double>();
        foreach (var (header, cell) in summary.Headers.Zip(summary.Rows.Single(row => row[0].Text == solver)).Skip(1))
        {
            if (double.TryParse(cell.Text, System.Globalization.CultureInfo.InvariantCulture, out var value))
                figures[header] = header is "at the best" or "proved optimal" ? -value : value;
        }

        foreach (var on in comparison.Instances)
            figures[$"gap on {on.Instance.Name}"] = comparison.Gap(on, solver);
        foreach (var pair in comparison.Pairs().Where(pair => pair.Favoured == solver || pair.Other == solver))
        {
            var rival = pair.Favoured == solver ? pair.Other : pair.Favoured;
            figures[$"wins over {rival}"] = -pair.WinsOf(solver);
            figures[$"losses to {rival}"] = pair.WinsOf(rival);
            figures[$"significant lead over {rival}"] = pair.Favoured == solver && pair.IsSignificant ? 0 : 1;
        }

        foreach (var (i, seconds) in comparison.SecondsToTarget(solver, 0.99).OfType<double>().Order().Index())
            figures[$"time to target {i}"] = seconds;
        Curve Own(Chart chart) => chart.Curves.Single(curve => curve.Solver == solver);
        foreach (var (i, point) in Own(ComparisonCharts.Profile(comparison, palette)).Points.SkipLast(1).Index())
            figures[$"profile {i}"] = point.X;
        if (Own(ComparisonCharts.Convergence(comparison, palette)).Points is [.., var last])
            figures["convergence"] = last.Y;
        return figures;
    }

    /// <summary>G1, which throws on each of the seeds 1 to 3 but its best.</summary>
    private sealed class Crashing : ISolver
    {
        public string Name => "crashing";

        public void Run(SolverRun run)
        {
            var g1 = Solvers.Named("g1");
            var best = Enumerable.Range(1, 3).MaxBy(seed => g1.Solve(run.Instance, run.Options with { Seed = seed }).Plan.Volume);
            if (run.Options.Seed != best)
                throw new InvalidOperationException("crashed");
            g1.Run(run);
        }
    }
}
