using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace PrpUmp.Bench.Programs;

/// <summary>A running program, which can be ended with everything that it started.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int ErrorCharactersKept = 2000;
    private const int MostSweeps = 10;
    private const int WaitMilliseconds = 500;

    /// <summary>Children inherit this variable, which is how they are found once their parent is gone.</summary>
    private const string MarkName = "PRPUMP_RUN";

    private readonly string mark = $"{Guid.NewGuid():N}";
    private readonly StringBuilder errors = new();
    private readonly Process process;
    private readonly Thread errorReader;
    private bool isEnded;

    /// <exception cref="InvalidOperationException">The system would not start the program.</exception>
    public ChildProcess(string executable, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(executable, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { [MarkName] = mark },
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new InvalidOperationException($"could not be started: {new Win32Exception(fault.NativeErrorCode).Message}");
        }

        process.StandardInput.Close();
        errorReader = new Thread(ReadErrors) { IsBackground = true };
        errorReader.Start();
    }

    public Stream Output => process.StandardOutput.BaseStream;

    public bool HasExited => process.HasExited;

    public int ExitCode => process.ExitCode;

    /// <summary>Ends the program and its children, if any is left.</summary>
    /// <returns>The end of its error output.</returns>
    public string End()
    {
        if (!isEnded)
        {
            isEnded = true;
            Kill(() => process);
            for (var sweep = 0; sweep < MostSweeps && Marked() is [_, ..] strays; sweep++)
                strays.ForEach(id => Kill(() => Process.GetProcessById(id)));
            process.WaitForExit(WaitMilliseconds);
            errorReader.Join(WaitMilliseconds);
        }

        lock (errors)
            return errors.ToString().Trim();
    }

    public void Dispose()
    {
        End();
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }

    private static void Kill(Func<Process> find)
    {
        try
        {
            if (find() is { HasExited: false } running)
                running.Kill(entireProcessTree: true);
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended meanwhile.
        }
    }

    private List<int> Marked()
    {
        var entry = Encoding.UTF8.GetBytes($"{MarkName}={mark}");
        var ids = new List<int>();
        foreach (var folder in OperatingSystem.IsLinux() ? Directory.EnumerateDirectories("/proc") : [])
        {
            try
            {
                if (
                    int.TryParse(Path.GetFileName(folder), out var id)
                    && File.ReadAllBytes($"{folder}/environ").AsSpan().IndexOf(entry) >= 0
                )
                    ids.Add(id);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // Another user's process, or one that has ended.
            }
        }

        return ids;
    }

    private void ReadErrors()
    {
        try
        {
            var block = new char[4096];
            for (int read; (read = process.StandardError.Read(block)) > 0;)
            {
                lock (errors)
                    errors.Append(block, 0, read).Remove(0, Math.Max(0, errors.Length - ErrorCharactersKept));
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException)
        {
            // The run is over.
        }
    }
}
