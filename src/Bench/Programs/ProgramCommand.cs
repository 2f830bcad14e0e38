using System.Security.Cryptography;
using System.Text.RegularExpressions;
using PrpUmp.Bench.Runs;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Bench.Programs;

/// <summary>The words of a program's command, which no shell ever sees.</summary>
internal sealed partial class ProgramCommand
{
    private static readonly string[] Placeholders = ["instance", "seed", "seconds"];
    private readonly List<string> words;

    /// <exception cref="InputException">The command is malformed, or its program is not there.</exception>
    public ProgramCommand(string text)
    {
        words = Split(text);
        if (words is [] or ["", ..])
            throw new InputException("the command is empty");
        foreach (var name in words.SelectMany(word => Braced().Matches(word)).Select(match => match.Groups[1].Value).Except(Placeholders))
        {
            if ((Spelling.Nearest(name, Placeholders) ?? (name is "time" or "limit" or "time_limit" ? "seconds" : null)) is { } meant)
                throw new InputException($"{{{name}}} is not replaced by anything; did you mean {{{meant}}}?");
        }

        Executable = Locate(words[0]);
    }

    public string Executable { get; }

    public bool NeedsTimeLimit => words.Exists(word => word.Contains("{seconds}", StringComparison.Ordinal));

    /// <summary>A digest of the words and of every file that one of them names, such as a script.</summary>
    public string Digest() => Provenance.Digest([.. words, .. words.Skip(1).Prepend(Executable).Select(DigestOfFile)]);

    /// <summary>Each placeholder is replaced in one pass, so a path that holds braces stays as it is.</summary>
    public IEnumerable<string> Arguments(string instance, long seed, double? seconds) =>
        words
            .Skip(1)
            .Select(word =>
                Braced()
                    .Replace(word, match =>
                        match.Groups[1].Value switch
                        {
                            "instance" => instance,
                            "seed" => Invariant($"{seed}"),
                            "seconds" => Invariant($"{seconds:0.#######}"),
                            _ => match.Value,
                        }
                    )
            );

    private static List<string> Split(string text)
    {
        if (text.Count(c => c == '"') % 2 != 0)
            throw new InputException("the command has a double quote that is never closed");
        return [.. Word().Matches(text).Select(match => match.Value.Replace("\"", "", StringComparison.Ordinal))];
    }

    private static string Locate(string program)
    {
        string[] onPath = Path.GetFileName(program) == program ? Variable("PATH") : [];
        string[] endings = OperatingSystem.IsWindows() ? [.. Variable("PATHEXT"), ""] : [""];
        var files = onPath
            .Append(".")
            .SelectMany(_ => endings, (folder, ending) => Path.Combine(folder, program + ending))
            .Where(File.Exists)
            .ToList();
        return files.Find(MayRun) is { } found
            ? Path.GetFullPath(found)
            : throw new InputException(
                files.Count > 0
                    ? $"\"{program}\" may not be run; name its interpreter first, or make it executable"
                    : $"there is no program \"{program}\"{(onPath.Length > 0 ? " on the PATH" : "")}"
            );
    }

    private static string[] Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static bool MayRun(string file) =>
        OperatingSystem.IsWindows()
        || (File.GetUnixFileMode(file) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0;

    private static string DigestOfFile(string word)
    {
        try
        {
            // A device or a pipe has no length, and reading one might never end.
            if (!File.Exists(word) || new FileInfo(RealPath.Of(word)).Length == 0)
                return "";
            using var stream = File.OpenRead(word);
            return Convert.ToHexString(SHA256.HashData(stream));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Braced();

    [GeneratedRegex("(?:\"[^\"]*\"|[^\\s\"])+")]
    private static partial Regex Word();
}
