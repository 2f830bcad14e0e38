using System.CommandLine;
using PrpUmp.Bench.Runs;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Reports;

namespace PrpUmp.Cli.Commands;

internal sealed class ReportCommand : ProductCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The --out folder of compare, study or table1." };

    public ReportCommand(Terminal terminal)
        : base(terminal, "report", "Rebuild the report from stored runs.", "report results") => Add(folder);

    public static void WriteAndShow(Terminal terminal, RunStore store, bool withTable = true)
    {
        var (conclusion, table) = Report.Write(store);
        if (withTable)
            terminal.Show(table);
        terminal.SayParagraph(conclusion);
        terminal.Note($"wrote {Path.Combine(store.Folder, "report.html")}, with its tables and runs.csv");
    }

    /// <summary>Refuses an input that the report in this folder would replace.</summary>
    public static void Protect(IEnumerable<string?> inputs, RunStore store) =>
        Overwrite.Refuse(inputs, store.Folder, Report.RunsName, Report.BestKnownName, Report.Table1Name);

    protected override int Run(ParseResult arguments)
    {
        WriteAndShow(Terminal, new RunStore(arguments.GetRequiredValue(folder), Terminal.Warn));
        return ExitCode.Done;
    }
}
