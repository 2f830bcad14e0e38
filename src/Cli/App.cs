using System.CommandLine;
using PrpUmp.Bench.Runs;
using PrpUmp.Cli.Commands;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Problem;

namespace PrpUmp.Cli;

/// <summary>Parses the command line, runs the command, and turns faults into messages and exit codes.</summary>
internal static class App
{
    /// <summary>In an order in which their examples work.</summary>
    public static RootCommand Commands(Terminal terminal)
    {
        var root = new RootCommand("Plans the routes of mobile oil-well swabbing units over several days.")
        {
            new ExamplesCommand(terminal),
            new SolveCommand(terminal),
            new CheckCommand(terminal),
            new VerifyCommand(terminal),
            new RenderCommand(terminal),
            new FleetCommand(terminal),
            new SolversCommand(terminal),
            new GenerateCommand(terminal),
            new ExportCommand(terminal),
            new CompareCommand(terminal),
            new ReportCommand(terminal),
            new Table1Command(terminal),
            new StudyCommand(terminal),
            new ProfileCommand(terminal),
        };
        root.Options.OfType<System.CommandLine.Help.HelpOption>().Single().Action = new HelpText(terminal);
        root.Options.OfType<VersionOption>().Single().Action = new VersionText();
        return root;
    }

    public static int Run(string[] args, Terminal terminal)
    {
        var root = Commands(terminal);

        // A file name may start with @, so response files are off.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Flags.OptionWithoutValue(parsed) is { } bare)
        {
            terminal.Fail(bare);
            return ExitCode.BadInput;
        }

        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
            var cause = parsed.UnmatchedTokens is [var stray, ..]
                ? $"unknown command, option or argument \"{stray}\""
                : parsed.Errors[0].Message.TrimEnd('.');
            terminal.Fail($"{cause}. See: prpump {command}--help");
            return ExitCode.BadInput;
        }

        try
        {
            var code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : code;
        }
        catch (Exception fault) when (fault is InputException or IOException or ContradictionException)
        {
            terminal.Fail(fault.Message);
            return fault is ContradictionException ? ExitCode.NoValidPlan : ExitCode.BadInput;
        }
        catch (Exception fault) when (OutOfMemory.Caused(fault))
        {
            terminal.Fail(OutOfMemory.Advice);
            return ExitCode.BadInput;
        }
    }
}
