namespace PrpUmp.Problem.Files;

/// <summary>Writes a file beside its destination and renames it, so that a reader sees the old content or all of the new.</summary>
internal static class AtomicFile
{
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
        var drafts = new Dictionary<string, string>();
        try
        {
            foreach (var (path, write) in files)
                Guard(path, () => Draft(path, write, drafts));
            foreach (var (path, write) in files)
                Guard(path, write is null ? () => File.Delete(path) : () => Publish(drafts[path], RealPath.Of(path)));
        }
        finally
        {
            foreach (var draft in drafts.Values.Where(File.Exists))
                File.Delete(draft);
        }
    }

    /// <summary>Makes the folder and tries it, so that a bad path is refused before the long work and not after.</summary>
    public static void PrepareFolder(string folder) => Guard(folder, () =>
        {
            Directory.CreateDirectory(folder);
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

    private static void Draft(string path, Action<Stream>? write, Dictionary<string, string> drafts)
    {
        RequireReplaceable(path);
        if (write is null)
            return;

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(RealPath.Of(path))!);
        using var stream = new FileStream(drafts[path] = DraftIn(folder.FullName), FileMode.CreateNew);
        if (!OperatingSystem.IsWindows() && File.Exists(RealPath.Of(path)))
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(RealPath.Of(path)));
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    // On Windows only Replace hands the old file's access rules to the new one.
    private static void Publish(string draft, string path)
    {
        if (OperatingSystem.IsWindows() && File.Exists(path))
            File.Replace(draft, path, destinationBackupFileName: null, ignoreMetadataErrors: true);
        else
            File.Move(draft, path, overwrite: true);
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
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written: {fault.Message}");
        }
    }
}
