using PrpUmp.Problem.Files;
using static PrpUmp.Problem.Files.JsonText;

namespace PrpUmp.Bench.Runs;

/// <summary>The runs that the last command asked of a folder, by which a report knows whether it is final.</summary>
internal static class CampaignFile
{
    private const string Format = "prpump-campaign/1";
    private static readonly string[] Keys = ["format", "runs"];

    /// <summary>A line for each solver on each instance: the stage, the two names, and then the seeds.</summary>
    public static void Write(IEnumerable<RunKey> runs, string path) =>
        AtomicFile.WriteText(path, writer =>
        {
            writer.Write($"{{\n  \"format\": {Of(Format)},\n  \"runs\": ");
            WriteLines(writer, runs.GroupBy(run => run with { Seed = 0 }, run => OfWhole(run.Seed)), "  ", same =>
                $"[{Of(same.Key.Stage)}, {Of(same.Key.Instance)}, {Of(same.Key.Solver)}, {string.Join(", ", same)}]"
            );
            writer.Write("\n}\n");
        });

    public static List<RunKey> Read(string path)
    {
        var json = new JsonCursor(path, TextFile.ReadUtf8(path).Span);
        var runs = new List<RunKey>();
        for (json.EnterObject(); json.NextKey(Keys) is { } key;)
        {
            if (key == "format")
                json.Format(Format);
            else
                ReadRuns(ref json, runs);
        }

        return runs;
    }

    private static void ReadRuns(ref JsonCursor json, List<RunKey> runs)
    {
        for (json.EnterArray(); json.NextItem();)
        {
            var names = new List<string>();
            for (json.EnterArray(); json.NextItem();)
            {
                if (names is [var stage, var instance, var solver])
                    runs.Add(new RunKey(stage, instance, solver, json.Long()));
                else
                    names.Add(json.Text());
            }
        }
    }
}
