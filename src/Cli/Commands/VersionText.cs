using System.CommandLine;
using System.CommandLine.Invocation;
using PrpUmp.Bench.Runs;
using PrpUmp.Model.Native;

namespace PrpUmp.Cli.Commands;

/// <summary><c>--version</c>. Asking OR-Tools for its own also shows that its native library loads.</summary>
internal sealed class VersionText : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var streams = parseResult.InvocationConfiguration;
        var version = OrTools.Version;
        streams.Output.WriteLine($"prpump {Provenance.Version}, {(version is null ? "without OR-Tools" : $"with OR-Tools {version}")}");
        if (version is null)
            streams.Error.WriteLine($"warning: {OrTools.Trouble}");
        return ExitCode.Done;
    }
}
