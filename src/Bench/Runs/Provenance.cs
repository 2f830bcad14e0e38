using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using PrpUmp.Bench.Programs;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench.Runs;

/// <summary>What produced a result.</summary>
internal static class Provenance
{
    private static readonly ConcurrentDictionary<Assembly, string> Builds = [];

    public static string Version { get; } =
        typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The hardware and runtime, but not the host's name: reports get published.</summary>
    public static string Machine { get; } =
        $"{Processor()}, {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    /// <summary>A digest of the solver's code, which changes with any edit even if no version number does.</summary>
    public static string BuildOf(ISolver solver) =>
        NamedSolver.PlainOf(solver) switch
        {
            ProgramSolver program => program.Build,
            var plain => Builds.GetOrAdd(plain.GetType().Assembly, BuildOf),
        };

    public static string Digest(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))))[..12];

    /// <summary>CPU seconds of the calling thread; null on systems other than Linux and macOS.</summary>
    public static double? ThreadSeconds()
    {
        const int Linux = 3,
            MacOS = 16;
        return
            (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
            && ClockGetTime(OperatingSystem.IsLinux() ? Linux : MacOS, out var time) == 0
            ? time.Seconds + (time.Nanoseconds / 1e9)
            : null;
    }

    // The compiler derives a module's id from its content.
    private static string BuildOf(Assembly assembly)
    {
        var used = assembly
            .GetReferencedAssemblies()
            .Where(name => name.Name!.StartsWith("PrpUmp.", StringComparison.Ordinal))
            .Select(Assembly.Load);
        return Digest(used.Prepend(assembly).Select(each => $"{each.ManifestModule.ModuleVersionId}"));
    }

    private static string Processor()
    {
        const string Info = "/proc/cpuinfo";
        var model = File.Exists(Info)
            ? File.ReadLines(Info).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        return model?.Split(':', 2)[1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
            ?? $"{RuntimeInformation.ProcessArchitecture}";
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ClockGetTime(int clock, out Timespec time);

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
