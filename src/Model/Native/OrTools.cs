using System.Runtime.InteropServices;
using PrpUmp.Problem;

namespace PrpUmp.Model.Native;

/// <summary>Whether OR-Tools' native library loads on this machine, and what to do if it does not.</summary>
internal static class OrTools
{
    private static readonly Lazy<string?> LoadedVersion = new(Load);

    /// <summary>Null if the library cannot be loaded.</summary>
    public static string? Version => LoadedVersion.Value;

    public static string Trouble =>
        $"OR-Tools' native library cannot be loaded. {Remedy(RuntimeInformation.RuntimeIdentifier)} "
        + "The solvers search and g1 to g4+pr work without it";

    /// <exception cref="InputException">The library cannot be loaded.</exception>
    public static void Require(string solver)
    {
        if (Version is null)
            throw new InputException($"{solver} cannot run: {Trouble}") { IsOfMachine = true };
    }

    internal static string Remedy(string platform) =>
        platform switch
        {
            "win-x64" => "Install the Microsoft Visual C++ Redistributable for x64 (winget install Microsoft.VCRedist.2015+.x64).",
            "win-arm64" =>
                "There is none for Windows on Arm: install the x64 .NET SDK and the x64 Visual C++ Redistributable, and build with those.",
            _ when platform.Contains("musl", StringComparison.Ordinal) =>
                "There is none for musl systems such as Alpine: use a Linux with glibc, such as Debian.",
            _ => $"Build and install PrpUmp on this platform ({platform}), as a package carries the library of the one that built it. "
                + "On Linux, also install the C++ runtime (libstdc++6).",
        };

    private static string? Load()
    {
        try
        {
            return Google.OrTools.Init.OrToolsVersion.VersionString();
        }
        catch (Exception fault)
            when (fault.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            return null;
        }
    }
}
