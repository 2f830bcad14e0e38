using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Commands;

internal sealed class ExamplesCommand : ProductCommand
{
    private readonly Option<string?> folder = Flags.Text("--out", "DIR", "Where to write them. Default: the current folder.");

    public ExamplesCommand(Terminal terminal)
        : base(
            terminal,
            "examples",
            "Write the files that the examples use: data/, examples/ and a Slurm script. No file is replaced.",
            "examples"
        ) => Add(folder);

    protected override int Run(ParseResult arguments)
    {
        var root = arguments.GetValue(folder) ?? ".";
        var assembly = typeof(ExamplesCommand).Assembly;
        var names = assembly.GetManifestResourceNames();
        var written = 0;
        AtomicFile.PrepareFolder(root);
        foreach (var name in names)
        {
            // A build on Windows names its resources with backslashes.
            var path = Path.Combine(root, name.Replace('\\', '/'));
            if (Path.Exists(path))
                continue;

            using var content = assembly.GetManifestResourceStream(name)!;
            var isScript = content.ReadByte() == '#' && content.ReadByte() == '!';
            content.Position = 0;
            AtomicFile.WriteAll([(path, content.CopyTo)]);
            if (isScript && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
            written++;
        }

        var kept = written < names.Length ? $", and left {names.Length - written} that were there already" : "";
        Terminal.Note($"wrote {Figures.Count(written, "file")} under {(root == "." ? "the current folder" : root)}{kept}");
        return ExitCode.Done;
    }
}
