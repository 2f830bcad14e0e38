using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Bench.Study;
using PrpUmp.Bench.Table1;
using PrpUmp.Documents;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Reports.Charts;
using PrpUmp.Reports.Sections;

namespace PrpUmp.Reports;

/// <summary>Builds <c>report.html</c>, <c>runs.csv</c> and the tables and figures of a folder from its stored runs alone.</summary>
public static class Report
{
    internal const string BestKnownName = "best-known.csv";
    internal const string RunsName = "runs.csv";
    internal const string Table1Name = "table1.csv";

    /// <returns>The conclusion with which the report opens.</returns>
    /// <exception cref="InputException">The folder has no runs, or runs that do not belong together.</exception>
    public static string Write(string folder) => Write(new RunStore(folder, _ => { })).Conclusion;

    /// <returns>The conclusion, and the table that best backs it.</returns>
    internal static (string Conclusion, TextTable Table) Write(RunStore store)
    {
        // Another shard may store a run meanwhile; whoever writes last must have seen them all.
        for (var attempt = 1; ; attempt++)
        {
            var count = store.Files().Length;
            var written = Write(store, store.Load());
            if (attempt == 3 || store.Files().Length == count)
                return written;
        }
    }

    private static (string, TextTable) Write(RunStore store, List<StoredRun> stored)
    {
        var folder = store.Folder;
        if (stored.Count == 0)
            throw new InputException($"{folder}: there are no stored runs here; compare, study and table1 write them to runs/");
        foreach (var same in stored.GroupBy(run => run.Instance))
            CrossCheck.Enforce([.. same.Select(run => run.Plan)], ShippedValues.For(same.Key));

        var copies = CopiesIn(store, stored);
        var leftOut = copies.Select(each => each.Copy).ToHashSet();
        var runs = stored.FindAll(run => !leftOut.Contains(run.Instance.Name));
        var document = new Document();
        var palette = new Palette(runs.Select(run => run.Solver));
        var stage = new[] { Stages.Compare, Stages.Study, Stages.Table1 }.FirstOrDefault(
            stage => runs.Exists(run => run.Stage == stage),
            runs[0].Stage
        );
        var result = new StudyResult(runs);
        var study = result.HasEveryVariant ? new StudySections(result, palette) : null;
        var comparison = new Comparison([.. runs.Where(run => run.Stage == stage)], runs);
        var findings = new Findings(comparison);
        var sections = new ComparisonSections(comparison, palette);

        var (title, opening, table) = stage switch
        {
            Stages.Study when study is not null => ("the paper's study", study.Opening(), study.ClaimTable()),
            Stages.Table1 when result.Table1.Rows.Count > 0 => (
                "Table 1",
                Table1Tables.Opening(result.Table1),
                Table1Tables.ForReading(result.Table1)
            ),
            _ => ("comparison of solvers", findings.Sentences().Prepend(findings.SetUp()), sections.Summary()),
        };
        var conclusion = string.Join(
            ' ',
            [.. Caveats.OfMissingRuns(store, stored), .. opening, .. Caveats.OfCopies(copies), .. Caveats.Of(runs)]
        );
        document.Lead(conclusion);
        AddPaper(document, result.Table1, study);

        document.Heading(stage == Stages.Study ? "The variants side by side" : "The solvers side by side");
        if (stage == Stages.Study && study is not null)
            document.Paragraph(string.Join(' ', findings.Sentences()));
        sections.AddTo(document);
        AddRuns(document, stored);
        if (stage != Stages.Table1)
            document.Attach(BestKnownName, CsvTable.Render(RunTables.BestKnown(stored)));
        document.Write(folder, $"PrpUmp: {title}");
        return (conclusion, table);
    }

    // Of instances that are the same, the figures keep the one of which most is known.
    private static List<(string Copy, string Original)> CopiesIn(RunStore store, List<StoredRun> runs) =>
        Copies.Among(
            runs.GroupBy(run => run.Instance)
                .OrderByDescending(same => same.Count())
                .ThenByDescending(same => ShippedValues.For(same.Key) is not null || same.Any(run => run.Supplied is not (null, null)))
                .Select(same => store.Instances.Find(same.Key))
                .OfType<Instance>()
        );

    private static void AddPaper(Document document, Table1Result table1, StudySections? study)
    {
        if (study is not null)
        {
            document.Table("claims", study.ClaimTable());
            document.Heading("The paper's tables and figure");
        }

        var ours = Table1Tables.ForReading(table1);
        var papers = Table1Tables.OfPaper(table1);
        document.Table("table1", ours);
        document.Table("table1-paper", papers);
        if (table1.Rows.Count > 0)
        {
            document.Attach(Table1Name, CsvTable.Render(Table1Tables.ForPrograms(table1)));
            document.Attach("table1.md", MarkdownTable.Render(ours) + (papers.Rows.Count > 0 ? $"\n{MarkdownTable.Render(papers)}" : ""));
        }

        study?.AddTo(document);
    }

    private static void AddRuns(Document document, List<StoredRun> runs)
    {
        document.Heading("How it was run");
        document.Table("settings", RunTables.Settings(runs));
        document.Table("failures", RunTables.Failures(runs));
        document.Table("overruns", RunTables.Overruns(runs));
        var plans = runs.FindAll(run => run.Plan.Volume is not null);
        document.Paragraph(
            Invariant(
                $"Of the {Figures.Count(plans.Count, "plan")} behind this report, {plans.Count(run => run.Recheck == Recheck.Passed):N0} passed the checker again when it was written. "
            ) + "Times and bounds cannot be checked in that way, and are taken as stored."
        );
        document.Attach(RunsName, CsvTable.Render(RunTables.All(runs)));
    }
}
