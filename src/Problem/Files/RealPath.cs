namespace PrpUmp.Problem.Files;

/// <summary>Where a path leads once its links are followed.</summary>
internal static class RealPath
{
    /// <summary>More links than this in one path are taken for a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>Case does not count, as it does not on Windows, on macOS or on a share mounted from either.</summary>
    public static bool AreSame(string one, string other) =>
        one.Length > 0 && other.Length > 0 && Of(one).Equals(Of(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path with no link in it. The file need not exist.</summary>
    public static string Of(string path)
    {
        var links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    private static string Follow(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        // A ".." in a link's target leaves the real folder, so the parent is followed first.
        var folder = Follow(parent, ref links);
        var real = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        if (new FileInfo(real).LinkTarget is not { } target)
            return real;
        return ++links > MostLinks
            ? throw new IOException($"{path}: its links form a loop")
            : Follow(Path.Combine(folder, target), ref links);
    }
}
