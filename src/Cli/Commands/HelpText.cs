using System.CommandLine;
using System.CommandLine.Invocation;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents.Tables;

namespace PrpUmp.Cli.Commands;

/// <summary><c>--help</c>, with a command's own options first and the shared ones in groups.</summary>
internal sealed class HelpText(Terminal terminal) : SynchronousCommandLineAction
{
    private const string Indent = "  ";

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        terminal.SayParagraph(command.Description!);
        if (command is ProductCommand one)
            ShowCommand(one);
        else
            ShowRoot([.. command.Subcommands.OfType<ProductCommand>()]);
        return ExitCode.Done;
    }

    private static string UsageOf(Argument argument) =>
        argument.Arity switch
        {
            { MinimumNumberOfValues: 0 } => $"[{argument.Name}]",
            { MaximumNumberOfValues: > 1 } => $"{argument.Name}...",
            _ => argument.Name,
        };

    private static (string, string) LineOf(Option option) =>
        ($"{string.Join(", ", option.Aliases.Prepend(option.Name))} {option.HelpName}".TrimEnd(), option.Description!);

    private void ShowRoot(List<ProductCommand> commands)
    {
        Section("Usage", ["prpump COMMAND [options]", "prpump COMMAND --help", "prpump --version"]);
        Definitions([("Commands", [.. commands.Select(each => (each.Name, each.Description!))])]);
        Section("Examples", commands.Select(each => $"prpump {each.Examples[0]}"));
    }

    private void ShowCommand(ProductCommand command)
    {
        var own = command.Options.Except(command.Groups.SelectMany(group => group.Options));
        Section("Usage", [string.Join(' ', ["prpump", command.Name, .. command.Arguments.Select(UsageOf), "[options]"])]);
        Definitions([
            ("Arguments", [.. command.Arguments.Select(argument => (argument.Name, argument.Description!))]),
            ("Options", [.. own.Select(LineOf), ("--help, -h", "Show this help.")]),
            .. command.Groups.Select(group => (group.Title, group.Options.Select(LineOf).ToList())),
        ]);
        Section("Examples", command.Examples.Select(example => $"prpump {example}"));
        if (command.Examples.Any(example => example.Contains('/')))
        {
            terminal.Say("");
            terminal.SayParagraph("The files that these use come from prpump examples, and from the examples of prpump --help in order.");
        }
    }

    private void Definitions(List<(string Title, List<(string Term, string Meaning)> Lines)> sections)
    {
        var column = sections.SelectMany(section => section.Lines).Max(line => line.Term.Length) + Indent.Length;
        IEnumerable<string> Wrapped((string Term, string Meaning) line) =>
            TableLayout
                .Screen.Wrap(line.Meaning, terminal.Width - column - Indent.Length)
                .Select((text, i) => (i == 0 ? line.Term : "").PadRight(column) + text);

        foreach (var (title, lines) in sections.Where(section => section.Lines.Count > 0))
            Section(title, lines.SelectMany(Wrapped));
    }

    private void Section(string title, IEnumerable<string> lines)
    {
        terminal.Say("");
        terminal.SayParagraph($"{title}:");
        foreach (var line in lines)
            terminal.Say(Indent + line);
    }
}
