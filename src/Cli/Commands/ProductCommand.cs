using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PrpUmp.Cli;

/// <summary>A command of <c>prpump</c>, with the examples that its help shows.</summary>
internal abstract class ProductCommand : Command
{
    protected ProductCommand(Terminal terminal, string name, string description, params string[] examples)
        : base(name, description)
    {
        Terminal = terminal;
        Examples = examples;
        SetAction(Run);
    }

    public IReadOnlyList<string> Examples { get; }

    protected Terminal Terminal { get; }

    /// <returns>The exit code.</returns>
    protected abstract int Run(ParseResult arguments);
}

internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var code = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is ProductCommand one
            ? one.Examples
            : command.Subcommands.OfType<ProductCommand>().Select(each => each.Examples[0]);
        parseResult.InvocationConfiguration.Output.WriteLine(
            $"Examples:{string.Concat(examples.Select(example => $"\n  prpump {example}"))}"
        );
        return code;
    }
}
