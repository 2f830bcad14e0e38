using System.Diagnostics;
using PrpUmp.Cli;
using PrpUmp.Cli.Screen;

namespace PrpUmp.Tests;

internal sealed record Outcome(int Code, string Out, string Error)
{
    /// <summary>Standard output with its paragraphs unwrapped.</summary>
    public string Prose => Out.ReplaceLineEndings(" ");
}

/// <summary>The command line, in this process or as a process of its own.</summary>
internal static class Prpump
{
    public static string Dll { get; } = Path.Combine(AppContext.BaseDirectory, "prpump.dll");

    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        var code = App.Run(args, new Terminal(output, error, isConsole: false, CancellationToken.None));
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public static Process Start(params string[] args) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Dll, .. args])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
}
