using System.CommandLine;
using PrpUmp.Cli.Screen;

namespace PrpUmp.Cli.Commands;

/// <summary>A command of <c>prpump</c>, with the groups of options and the examples that its help shows.</summary>
internal abstract class ProductCommand : Command
{
    /// <param name="examples">Each works once those before it have run, this command's and the first of every earlier one.</param>
    protected ProductCommand(Terminal terminal, string name, string description, params string[] examples)
        : base(name, description)
    {
        Terminal = terminal;
        Examples = examples;
        SetAction(Run);
    }

    public IReadOnlyList<string> Examples { get; }

    /// <summary>The options that it shares with other commands, which the help lists after its own.</summary>
    public List<(string Title, Option[] Options)> Groups { get; } = [];

    protected Terminal Terminal { get; }

    public void AddGroup(string title, params Option[] options)
    {
        Groups.Add((title, options));
        Array.ForEach(options, Add);
    }

    /// <returns>The exit code.</returns>
    protected abstract int Run(ParseResult arguments);
}
