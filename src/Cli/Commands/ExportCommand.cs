using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Model.Flow;
using PrpUmp.Model.Linear;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class ExportCommand : ProductCommand
{
    private readonly Argument<string> instancePath = InstanceInput.Argument();
    private readonly InstanceInput input;
    private readonly Option<string?> format = Flags
        .Text("--format", "FORMAT", "Write lp or mps. Default: mps if --out ends in .mps, and otherwise lp.")
        .AcceptOnlyFromAmong("lp", "mps");
    private readonly Option<bool> minimise = Flags.Switch(
        "--minimise",
        "Minimise the negated volume. CBC and GLPK need this to read an MPS file rightly."
    );
    private readonly Option<string?> path = Flags.Text("--out", "FILE", "The file to write. Default: standard output.");

    public ExportCommand(Terminal terminal)
        : base(
            terminal,
            "export",
            "Write the paper's mixed-integer model as an LP or MPS file, for any solver of such models.",
            "export data/small/I10-2-1.json --out model.lp",
            "export data/small/I10-2-1.json --minimise --out model.mps"
        )
    {
        Add(instancePath);
        minimise.Aliases.Add("--minimize");
        Add(format);
        Add(minimise);
        Add(path);
        input = new InstanceInput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var source = arguments.GetRequiredValue(instancePath);
        var instance = input.Read(arguments, source);
        var model = InstanceFile.Naming(source, () => new FlowModel(instance).Model);
        var file = arguments.GetValue(path);
        var isMps = arguments.GetValue(format) is { } name
            ? name == "mps"
            : file?.EndsWith(".mps", StringComparison.OrdinalIgnoreCase) == true;
        var negates = arguments.GetValue(minimise);
        Action<TextWriter> write = isMps
            ? writer => ModelWriter.WriteMps(model, writer, negates)
            : writer => ModelWriter.WriteLp(model, writer, negates);
        Overwrite.Refuse(input.Files(arguments, source), file is null ? [] : [file]);
        if (isMps && !negates)
            Terminal.Warn(
                "this MPS file maximises by an OBJSENSE section, which CBC ignores (so it minimises) and GLPK refuses; for those, add --minimise"
            );

        if (file is null)
        {
            write(Terminal.Out);
            return ExitCode.Done;
        }

        AtomicFile.WriteText(file, write);
        Terminal.Note($"wrote {file}: {model.Columns.Count} variables, {model.Rows.Count} constraints");
        return ExitCode.Done;
    }
}
