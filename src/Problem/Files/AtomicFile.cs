using System.Collections.Concurrent;

namespace PrpUmp.Problem.Files;

/// <summary>Writes a file beside its destination and renames it, so that a reader sees the old content or all of the new.</summary>
internal static class AtomicFile
{
    // A folder of runs is written to thousands of times, and is searched for leftovers once.
    private static readonly ConcurrentDictionary<string, bool> Cleared = [];

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write) => WriteAll([(path, AsText(write))]);

    public static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            write(writer);
        };

    /// <summary>
    /// Replaces files that belong together. None is touched until all are drafted; one with no content is removed.
    /// A file keeps its permissions, and a link keeps leading to it.
    /// </summary>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream>? Write)> files)
    {
        var drafts = new Dictionary<string, FileStream>();
        try
        {
            foreach (var (path, write) in files)
                Guard(path, () => Draft(path, write, drafts));
            foreach (var (path, write) in files)
                Guard(path, write is null ? () => File.Delete(path) : () => Publish(drafts[path], RealPath.Of(path)));
        }
        finally
        {
            foreach (var draft in drafts.Values)
            {
                draft.Dispose();
                File.Delete(draft.Name);
            }
        }
    }

    /// <summary>Makes the folder and tries it, so that a bad path is refused before the long work and not after.</summary>
    public static void PrepareFolder(string folder) => Guard(folder, () =>
        {
            Directory.CreateDirectory(folder);
            ClearLeftovers(folder);
            File.Create(DraftIn(folder), 1, FileOptions.DeleteOnClose).Dispose();
        });

    /// <summary>Refuses a path that is a folder or, on Windows, a file that a spreadsheet has open.</summary>
    public static void RequireReplaceable(string path) => Guard(path, () =>
        {
            if (Directory.Exists(path))
                throw new IOException("it is a folder");
            if (OperatingSystem.IsWindows() && File.Exists(path))
                File.OpenWrite(path).Dispose();
        });

    // A draft stays open until it is published, which tells it from a leftover. It has no buffer, so closing it cannot fail.
    private static void Draft(string path, Action<Stream>? write, Dictionary<string, FileStream> drafts)
    {
        RequireReplaceable(path);
        if (write is null)
            return;

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(RealPath.Of(path))!).FullName;
        if (Cleared.TryAdd(folder, true))
            ClearLeftovers(folder);
        var stream = drafts[path] = new FileStream(DraftIn(folder), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (!OperatingSystem.IsWindows() && File.Exists(RealPath.Of(path)))
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(RealPath.Of(path)));
        var buffered = new BufferedStream(stream, 1 << 16);
        write(buffered);
        buffered.Flush();
        stream.Flush(flushToDisk: true);
    }

    // Windows moves no open file, and there only Replace hands the old file's access rules to the new one.
    private static void Publish(FileStream draft, string path)
    {
        if (OperatingSystem.IsWindows())
            draft.Dispose();
        if (OperatingSystem.IsWindows() && File.Exists(path))
            File.Replace(draft.Name, path, destinationBackupFileName: null, ignoreMetadataErrors: true);
        else
            File.Move(draft.Name, path, overwrite: true);
    }

    /// <summary>Removes the drafts of processes that were killed.</summary>
    private static void ClearLeftovers(string folder)
    {
        foreach (var file in Directory.GetFiles(folder, ".*.tmp").Where(file => Guid.TryParseExact(Path.GetFileName(file)[1..^4], "N", out _)))
        {
            try
            {
                new FileStream(file, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // Its writer is still at work, or it is another user's.
            }
        }
    }

    private static string DraftIn(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");

    private static void Guard(string path, Action action)
    {
        try
        {
            if (path.Length == 0)
                throw new IOException("the path is empty");
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // The last is how .NET reports a file that is too long for its file system.
            throw new InputException($"{path}: cannot be written: {fault.Message}");
        }
    }
}
