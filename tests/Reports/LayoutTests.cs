using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Plans;
using static PrpUmp.Tests.MadeUp;

namespace PrpUmp.Tests;

/// <summary>A campaign with many solvers, long names and times over nine powers of ten must still fit a screen, a page and paper.</summary>
public class LayoutTests
{
    private Scratch scratch;

    [OneTimeSetUp]
    public void WriteReport()
    {
        string[] solvers =
        [
            .. Solvers.All.Select(solver => solver.Name),
            "g4+pr:alpha=0.55:elite=12:nominees=20:first-wells=30:rescheduled=5",
            "g4+pr:alpha=0.55:elite=12:nominees=20:first-wells=30:rescheduled=6",
            "WWWMMM_WITH_A_VERY_LONG_NAME_AND_NO_BLANK_50%&",
        ];
        string[] instances =
        [
            "a",
            "AnInstanceWithAVeryLongNameThatHasNoPlaceToBreakAtAll",
            "São João",
            .. Enumerable.Range(1, 5).Select(i => $"i{i}"),
        ];
        var random = new Random(1);
        var runs =
            from instance in instances
            from solver in solvers
            from seed in Enumerable.Range(1, 2)
            let run = Run(instance, solver, 1234567.125 - random.Next(99999), seconds: Math.Pow(10, random.Next(-5, 4))) with
            {
                Seed = seed,
                Settings = new RunSettings(null, 5, null, 1),
            }
            select seed == 2 && random.Next(30) == 0 ? run.AsFailed($"ended with exit code 1\n{new string('x', 300)}") : run;
        scratch = new Scratch();
        MadeUp.Report(scratch, runs);
    }

    [OneTimeTearDown]
    public void RemoveReport() => scratch.Dispose();

    [Test]
    public void ASplitTableKeepsEveryCellAndFitsItsWidth([Values(60, 120)] int width)
    {
        var random = new Random(width);
        var layout = TableLayout.OfScreen(width);
        for (var trial = 0; trial < 100; trial++)
        {
            string Words() => string.Join(' ', Enumerable.Range(0, random.Next(1, 9)).Select(_ => new string('x', random.Next(1, 30))));
            var isFigure = Enumerable.Range(0, random.Next(2, 25)).Select(column => column > 0 && random.Next(4) > 0).ToList();
            Cell[] Row() => [.. isFigure.Select(figure => figure ? Cell.Exact(random.Next()) : Words())];
            var table = new TextTable("t", [.. isFigure.Select(_ => Words())], [Row(), Row()]);

            var parts = layout.Fit(table);
            Assert.That(parts.SelectMany(part => part.Table.Rows[1].Skip(1)), Is.EqualTo(table.Rows[1].Skip(1)));
            foreach (var part in parts)
            {
                var plain = new PlainTable(layout, part);
                Assert.That(plain.Head.Concat(plain.Lines(part.Table.Rows[0])).Max(line => line.Length), Is.AtMost(width));
                Assert.That(
                    string.Concat(plain.Lines(part.Table.Rows[0])).Count(c => c != ' '),
                    Is.EqualTo(part.Table.Rows[0].Sum(cell => cell.Text.Count(c => c != ' ')))
                );
            }
        }
    }

    [Test]
    public void TheTerminalGetsNoLineOver120Columns()
    {
        var lines = (Prpump.Run("report", scratch.Folder).Out + Prpump.Run("solvers").Out).Split('\n');
        Assert.That(lines.Max(line => line.Length), Is.InRange(100, 120));
    }

    [Test]
    public void OnThePageNoTableScrollsAndNoLabelsCollide() =>
        Assert.That(
            Browser.Evaluate(
                scratch["report.html"],
                1200,
                """
                const scrolling = [...document.querySelectorAll('.scroll')].filter(box => box.scrollWidth > box.clientWidth);
                const faults = [];
                for (const svg of document.querySelectorAll('svg')) {
                  const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
                  texts.forEach(([name, a], i) => {
                    if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) faults.push(name);
                    for (const [other, b] of texts.slice(0, i))
                      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) faults.push(name + ' on ' + other);
                  });
                }
                return [document.querySelectorAll('svg').length, scrolling.length, ...faults];
                """
            ),
            Is.EqualTo("3,0")
        );

    [Test]
    public void LatexTablesCompileAndFitThePage([Values(10, 11, 12)] int points)
    {
        var names = Directory.GetFiles(scratch["tables"], "*.tex").Select(Path.GetFileNameWithoutExtension).ToList();
        var body = string.Concat(names.Select(name => $"See Table~\\ref{{tab:{name}}}.\\input{{tables/{name}}}\\clearpage\n"));
        scratch.Write(
            $"p{points}.tex",
            $"\\documentclass[{points}pt]{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{body}\\end{{document}}\n"
        );
        string[] compile = ["pdflatex", "-interaction=nonstopmode", "-draftmode", $"p{points}.tex"];
        Tools.Run(compile, scratch.Folder);

        var second = Tools.Run(compile, scratch.Folder);
        Assert.That(second.Code, Is.Zero, second.Out);
        Assert.That(
            second.Out,
            Does.Not.Contain("Overfull").And.Not.Contain("too large").And.Not.Contain("undefined").And.Not.Contain("multiply")
        );
    }
}
