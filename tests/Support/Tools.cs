using System.Diagnostics;

namespace PrpUmp.Tests;

/// <summary>Other programs that tests call.</summary>
internal static class Tools
{
    /// <summary>Skips the test if the program is not on the PATH, except in CI, which installs them all.</summary>
    public static void Need(string program)
    {
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        if (!folders.Any(folder => File.Exists(Path.Combine(folder, program))) && Environment.GetEnvironmentVariable("CI") is null)
            Assert.Ignore($"{program} is not installed.");
    }

    /// <param name="variables">Each as NAME=VALUE.</param>
    public static Outcome Run(string[] command, string folder = null, params string[] variables)
    {
        Need(command[0]);
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var pair in variables.Select(variable => variable.Split('=', 2)))
            start.Environment[pair[0]] = pair[1];
        using var process = Process.Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
