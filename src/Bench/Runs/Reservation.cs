using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Bench.Runs;

/// <summary>
/// Tells other commands which runs this one is making in a folder, before any is stored. It holds for as long as its file is
/// locked, so the system ends it with the process, even after a kill.
/// </summary>
internal sealed class Reservation(FileStream held) : IDisposable
{
    private const string Format = "prpump-reservation/1";
    private const int PollMilliseconds = 20;
    private const int MostPolls = 3000;
    private static readonly string[] Keys = ["format", "runs"];

    /// <param name="planned">The runs to make, without results.</param>
    /// <param name="admit">Given the runs that other commands have reserved. It throws to refuse.</param>
    public static Reservation Make(string folder, IEnumerable<StoredRun> planned, Action<List<StoredRun>> admit)
    {
        var running = Path.Combine(folder, ".running");
        AtomicFile.PrepareFolder(running);
        using var turn = AwaitTurn(Path.Combine(running, "lock"));
        admit([.. Directory.GetFiles(running, "*.json").SelectMany(ReadIfHeld)]);

        var path = Path.Combine(running, $"{Guid.NewGuid():N}.json");
        var runs = planned.DistinctBy(run => run.Key with { Seed = 0 }).Select(RunFile.ToJson);
        AtomicFile.WriteText(path, $"{{\"format\": \"{Format}\", \"runs\": [\n{string.Join(',', runs)}]}}\n");
        return new Reservation(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1, FileOptions.DeleteOnClose));
    }

    public void Dispose() => held.Dispose();

    // One command at a time looks and then reserves, so of two that clash exactly one is refused.
    private static FileStream AwaitTurn(string path)
    {
        for (var polls = 0; ; polls++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (polls < MostPolls && File.Exists(path))
            {
                Thread.Sleep(PollMilliseconds);
            }
            catch (UnauthorizedAccessException fault)
            {
                throw new InputException($"{path}: cannot be written: {fault.Message}");
            }
        }
    }

    private static List<StoredRun> ReadIfHeld(string path)
    {
        try
        {
            // This succeeds only if the owner has died, and then removes the file.
            new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose).Dispose();
            return [];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Read(path);
        }
    }

    private static List<StoredRun> Read(string path)
    {
        var runs = new List<StoredRun>();
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            var json = new JsonCursor(path, bytes);
            for (json.EnterObject(); json.NextKey(Keys) is { } key;)
            {
                if (key == "format")
                    json.Format(Format);
                else
                {
                    for (json.EnterArray(); json.NextItem();)
                        runs.Add(RunFile.Read(ref json, path));
                }
            }
        }
        catch (FileNotFoundException)
        {
            // Its owner has just ended, so its runs are stored.
        }

        return runs;
    }
}
