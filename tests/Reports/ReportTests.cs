using System.Xml.Linq;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Study;
using PrpUmp.Reports.Charts;
using static PrpUmp.Tests.MadeUp;

namespace PrpUmp.Tests;

public class ReportTests
{
    private static readonly string[] Hostile = ["<script>document.title='hacked'</script>", "=1+1", "50%_a&b"];

    private static void WriteHostile(Scratch scratch) =>
        MadeUp.Report(
            scratch,
            Hostile.SelectMany(_ => Hostile.Index(), (instance, solver) => Run(instance, solver.Item, 100 - solver.Index))
        );

    [Test]
    public void FailuresKeepATimeToTargetCurveLow()
    {
        var curve = ComparisonCharts.TimeToTarget("", [("g1", 3), ("g1", null), ("g1", 1), ("g1", null)], new Palette([])).Curves.Single();
        Assert.That(curve.Points.Select(point => (point.X, point.Y)), Is.EqualTo(new[] { (1, 0.125), (3, 0.375) }));
        Assert.That(curve.Remark, Is.EqualTo(" (2/4)"));
    }

    [TestCase(new[] { 80.0, 88, 80, 88, 95, 96, 95, 96 }, 1.1, "holds", "holds", "holds")]
    [TestCase(new[] { 95.0, 95, 95, 95, 80, 88, 80, 88 }, 1.5, "does not hold", "does not hold", "does not hold")]
    [TestCase(new[] { 90.0, 91, 90, 91, 80, 88, 95, 99 }, 1.1, "holds in part", "holds in part", "holds")]
    public void VerdictsFollowTheData(double[] volumes, double relinkingSeconds, string third, string fourth, string fifth)
    {
        var runs = StudyResult.Variants.Zip(volumes, (name, volume) =>
            Run("a", name, volume, Stages.Study, name.Length > 2 ? relinkingSeconds : 1)
        );
        Assert.That(
            Claims.Of(new StudyResult([.. runs])).Select(claim => claim.Verdict),
            Is.EqualTo(new[] { "not measured", "not measured", third, fourth, fifth, "not measured" })
        );
    }

    // On "far" the easy target is 80 and the hard one 95. On "near" they are 99 and 95, which is no test whatever happens there.
    [TestCase(false, false, "holds")]
    [TestCase(false, true, "holds in part")]
    [TestCase(true, false, "holds in part")]
    [TestCase(true, true, "does not hold")]
    public void ClaimSixIsJudgedOnlyWhereTheHardTargetIsHarder(bool relinkingIsSlower, bool petalsArrive, string verdict)
    {
        static bool IsPetal(string name) => name[1] < '3';
        StoredRun Towards(string instance, string name, string stage, double target, bool arrives) =>
            Run(instance, name, arrives ? target : 1, stage, seconds: name.Length > 2 == relinkingIsSlower ? 2 : 1, target);

        List<StoredRun> near =
        [
            .. StudyResult.Variants.Select(name => Run("near", name, IsPetal(name) ? 99 : 100, Stages.Study)),
            .. StudyResult.Variants.Select(name => Towards("near", name, Stages.EasyTarget, 99, true)),
            .. StudyResult.Variants.Select(name => Towards("near", name, Stages.HardTarget, 95, true)),
        ];
        List<StoredRun> far =
        [
            .. StudyResult.Variants.Select(name => Run("far", name, IsPetal(name) ? 80 : 100, Stages.Study)),
            .. StudyResult.Variants.Select(name => Towards("far", name, Stages.EasyTarget, 80, true)),
            .. StudyResult.Variants.Select(name => Towards("far", name, Stages.HardTarget, 95, petalsArrive || !IsPetal(name))),
        ];
        Assert.That(Claims.Of(new StudyResult(near))[5].Verdict, Is.EqualTo("cannot be tested"));
        Assert.That(
            Claims.Of(new StudyResult([.. near, .. far]))[5],
            Has.Property("Verdict").EqualTo(verdict).And.Property("Ours").StartsWith("1 of 2 instances")
        );

        using var scratch = new Scratch();
        MadeUp.Report(scratch, [.. near, .. far]);
        Assert.That(File.ReadAllText(scratch["tables/targets.csv"]), Does.Contain("near,99.0,95.0,,,no harder target"));
    }

    [Test]
    public void AStoredRunSurvivesARoundTrip()
    {
        using var scratch = new Scratch();
        var run = Run("é\"", "s", 2.5, target: 2) with
        {
            Seed = long.MinValue,
            Supplied = new KnownValues(3, 4),
            LateVolume = 2.75,
            IsCutAtLimit = true,
            Build = "abc",
            Error = "a\nb",
            Iterations = 7,
            ThreadSeconds = 0.5,
        };
        var read = RunFile.Read(scratch.Write("r.json", RunFile.ToJson(run)));
        Assert.That(read.Trace, Is.EqualTo(run.Trace));
        Assert.That(read with { Trace = run.Trace, Plan = read.Plan with { Days = run.Plan.Days } }, Is.EqualTo(run));
    }

    [Test]
    public void NamesStayTextInEveryFile()
    {
        using var scratch = new Scratch();
        WriteHostile(scratch);
        Assert.That(File.ReadAllText(scratch["runs.csv"]), Does.Contain("\n'=1+1,'=1+1,").And.Not.Contain(",=1+1"));
        Assert.That(File.ReadAllText(scratch["tables/gaps.tex"]), Does.Contain(@"{50\%\_a\&b}").And.Contain(@"\textless{}scr"));
        Assert.That(File.ReadAllText(scratch["tables/gaps.md"]), Does.Not.Contain("<script"));
        Assert.That(XElement.Load(scratch["figures/profile.svg"]).Value, Does.Contain("50%_a&b").And.Contain("<script>"));
    }

    [Test]
    public void TheReportWorksOfflineInABrowser([Values(380, 1200)] int width)
    {
        using var scratch = new Scratch();
        WriteHostile(scratch);
        Assert.That(
            Browser.Evaluate(
                scratch["report.html"],
                width,
                """
                const count = selector => document.querySelectorAll(selector).length, page = document.documentElement;
                const clipped = [...document.querySelectorAll('svg text')].filter(text => text.closest('[clip-path]') || text.getBoundingClientRect().right > text.ownerSVGElement.getBoundingClientRect().right);
                return [document.title, count('script, [src], [href]'), count('svg'), page.scrollWidth <= page.clientWidth, clipped.length, document.querySelector('h1 + p').innerText.includes('<script>')];
                """
            ),
            Is.EqualTo("PrpUmp: comparison of solvers,0,3,true,0,true")
        );
    }
}
