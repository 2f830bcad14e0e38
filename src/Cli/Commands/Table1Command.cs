using System.CommandLine;
using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Table1;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Model.Native;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;
using PrpUmp.Reports.Sections;

namespace PrpUmp.Cli.Commands;

internal sealed class Table1Command : ProductCommand
{
    private const string DefaultFolder = "out/table1";
    private readonly Argument<string?> source = new("FOLDER")
    {
        Description = "A folder of small instances. Default: the twelve of data/small, which are built in.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<double?> milpLimit = Flags.Positive(
        "--milp-limit",
        "SECONDS",
        "The time for each MILP engine on each instance. Default: "
            + $"{MilpLimits.Default.ScipSeconds} for SCIP and {MilpLimits.Default.CpSatSeconds} for CP-SAT."
    );
    private readonly Option<string?> folder = Flags.Text(
        "--out",
        "DIR",
        $"Where to write the table and its report. Default: {DefaultFolder}."
    );
    private readonly InstanceInput input;

    public Table1Command(Terminal terminal)
        : base(
            terminal,
            "table1",
            "Solve small instances exactly and time G1–G4 to those optima: the paper's Table 1.",
            "table1",
            "table1 data/small --milp-limit 1 --out brief-table1"
        )
    {
        Add(source);
        Add(milpLimit);
        Add(folder);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var instances = input.ReadAllOr(arguments, arguments.GetValue(source), PaperSizes.Small);
        instances.ForEach(instance => instance.RefuseValueRules("table1"));
        if (instances.CountBy(instance => instance.Name).FirstOrDefault(name => name.Value > 1).Key is { } shared)
            throw new InputException($"two instances are named \"{shared}\"; give each its own name");
        foreach (var (copy, original) in Copies.Among(instances))
        {
            Terminal.Warn($"{copy} is left out, as it is {original} under another name");
            instances.RemoveAll(instance => instance.Name == copy);
        }

        var store = new RunStore(arguments.GetValue(folder) ?? DefaultFolder, Terminal.Warn);
        ReportCommand.Protect(input.Files(arguments, arguments.GetValue(source)), store);
        OrTools.Require("table1");
        store.Prepare();
        var limit = Flags.Seconds(arguments.GetValue(milpLimit))?.TotalSeconds;
        var limits = limit is { } both ? new MilpLimits(both, both) : MilpLimits.Default;

        // A new table replaces the old one, so it cannot share the folder even with a command of the same settings.
        var planned = new Table1Experiment(limits, _ => { }, default).Planned(instances);
        using var reservation = Reservation.Make(store.Folder, planned, others =>
        {
            if (others.Count > 0)
                throw new InputException($"{store.Folder}: another command is making runs; use another --out folder");
        });
        var earlier = store.Load();
        if (earlier.Exists(run => run.Stage != Stages.Table1))
            throw new InputException($"{store.Folder}: holds the runs of another experiment; use another --out folder");

        var runs = Measure(instances, limits, store, earlier);
        if (runs == 0)
            return ExitCode.Interrupted;

        ReportCommand.WriteAndShow(Terminal, store, withTable: false);
        return ExitCode.Done;
    }

    /// <summary>Prints and stores each row as it ends.</summary>
    /// <returns>The number of runs stored.</returns>
    private int Measure(List<Instance> instances, MilpLimits limits, RunStore store, List<StoredRun> earlier)
    {
        var runs = new List<StoredRun>();
        GrowingTable? table = null;
        void Keep(List<StoredRun> row)
        {
            // Timings of different days do not belong in one table, so a new table replaces the old one whole.
            if (runs.Count == 0)
                earlier.ForEach(store.Delete);
            store.Instances.Keep(instances.Single(instance => instance.Name == row[0].Instance.Name), row[0].Instance);
            row.ForEach(store.Save);
            runs.AddRange(row);

            var result = Table1Result.Of(row);
            table!.Add(Table1Tables.Line(result, result.Rows[0]));
        }

        Terminal.WithProgress(report =>
            new Table1Experiment(limits, report, Terminal.Interrupt).Run(
                instances,
                timed => table = Terminal.Begin(Table1Tables.ForReading(Table1Result.Of(timed))),
                Keep
            )
        );
        if (runs.Count == 0)
            return 0;

        table!.Finish(Table1Tables.ForReading(Table1Result.Of(runs)));
        if (Table1Tables.OfPaper(Table1Result.Of(runs)) is { Rows.Count: > 0 } papers)
            Terminal.Show(papers);
        return runs.Count;
    }
}
