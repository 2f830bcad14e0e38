using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using static PrpUmp.Problem.Files.JsonText;

namespace PrpUmp.Bench.Runs;

/// <summary>
/// The stored form of a run. Version 1 lacks the keys from build to lateVolume, other than bestKnown. Version 3 is for a plan that
/// states its value, and adds that to each point of the trace.
/// </summary>
internal static class RunFile
{
    private const string Format = "prpump-run/3";
    private const string FormatWithoutValue = "prpump-run/2";
    private static readonly string[] Keys =
    [
        "format",
        "stage",
        "instance",
        "hash",
        "wells",
        "days",
        "vehicles",
        "solver",
        "seed",
        "timeLimit",
        "iterationLimit",
        "target",
        "threads",
        "version",
        "machine",
        "build",
        "program",
        "bestKnown",
        "knownBound",
        "cutAtLimit",
        "lateVolume",
        "error",
        "iterations",
        "threadSeconds",
        "trace",
        "plan",
    ];

    public static string ToJson(StoredRun run)
    {
        var instance = run.Instance;
        var settings = run.Settings;
        var hasValue = run.Plan.StatedValue is not null;
        string PointText(SolveProgress point) =>
            $"[{Of(point.Seconds)}, {Of(point.Volume)}, {Of(point.UpperBound)}{(hasValue ? $", {Of(point.Value)}" : "")}]";
        var trace = string.Join(", ", run.Trace.Select(PointText));
        string[] values =
        [
            Of(hasValue ? Format : FormatWithoutValue),
            Of(run.Stage),
            Of(instance.Name),
            Of(instance.Hash),
            Of(instance.Wells),
            Of(instance.Days),
            Of(instance.Vehicles),
            Of(run.Solver),
            OfWhole(run.Seed),
            Of(settings.TimeLimit),
            OfWhole(settings.Iterations),
            Of(settings.Target),
            Of(settings.Threads),
            Of(run.Version),
            Of(run.Machine),
            Of(run.Build),
            run.IsOfProgram ? "true" : "false",
            Of(run.Supplied.Volume),
            Of(run.Supplied.Bound),
            run.IsCutAtLimit ? "true" : "false",
            Of(run.LateVolume),
            Of(run.Error),
            OfWhole(run.Iterations),
            Of(run.ThreadSeconds),
            $"[{trace}]",
            Nested(PlanFile.ToJson(run.Plan)),
        ];
        return $"{{\n{string.Join(",\n", Keys.Zip(values, (key, value) => $"  \"{key}\": {value}"))}\n}}\n";
    }

    public static StoredRun Read(string path)
    {
        var json = new JsonCursor(path, TextFile.ReadUtf8(path).Span);
        return Read(ref json, path);
    }

    public static StoredRun Read(ref JsonCursor json, string path)
    {
        var values = new Dictionary<string, object>();
        json.EnterObject();
        while (json.NextKey(Keys) is { } key)
        {
            if (key == "format")
                json.Format(Format);
            if (json.IsNull)
                continue;
            values[key] = key switch
            {
                "trace" => ReadTrace(ref json),
                "plan" => PlanFile.Read(ref json),
                "wells" or "days" or "vehicles" or "threads" => json.Whole(),
                "seed" or "iterationLimit" or "iterations" => json.Long(),
                "timeLimit" or "target" or "bestKnown" or "knownBound" or "lateVolume" or "threadSeconds" => json.Number(),
                "program" or "cutAtLimit" => (object)json.Boolean(),
                _ => json.Text(),
            };
        }

        T Need<T>(string key) =>
            values.TryGetValue(key, out var value) ? (T)value : throw new InputException($"{path}: the key \"{key}\" is missing");
        T? Maybe<T>(string key) => (T?)values.GetValueOrDefault(key);

        Need<string>("format");
        return new StoredRun(
            Need<string>("stage"),
            new InstanceSummary(
                Need<string>("instance"),
                Need<string>("hash"),
                Need<int>("wells"),
                Need<int>("days"),
                Need<int>("vehicles")
            ),
            Need<string>("solver"),
            Need<long>("seed"),
            new RunSettings(Maybe<double?>("timeLimit"), Maybe<long?>("iterationLimit"), Maybe<double?>("target"), Need<int>("threads")),
            Need<Plan>("plan")
        )
        {
            Trace = Need<List<SolveProgress>>("trace"),
            Iterations = Need<long>("iterations"),
            ThreadSeconds = Maybe<double?>("threadSeconds"),
            Supplied = new KnownValues(Maybe<double?>("bestKnown"), Maybe<double?>("knownBound")),
            IsCutAtLimit = Maybe<bool?>("cutAtLimit") ?? false,
            LateVolume = Maybe<double?>("lateVolume"),
            IsOfProgram = Maybe<bool?>("program") ?? false,
            Build = Maybe<string>("build"),
            Error = Maybe<string>("error"),
            Version = Need<string>("version"),
            Machine = Need<string>("machine"),
        };
    }

    private static List<SolveProgress> ReadTrace(ref JsonCursor json)
    {
        var trace = new List<SolveProgress>();
        var point = new List<double?>();
        for (json.EnterArray(); json.NextItem(); point.Clear())
        {
            for (json.EnterArray(); json.NextItem();)
                point.Add(json.IsNull ? null : json.Number());
            trace.Add(
                point is [{ } seconds, var volume, var bound, ..] and { Count: <= 4 }
                    ? new SolveProgress(seconds, volume, bound) { Value = point.Count == 4 ? point[3] : volume }
                    : throw json.Fault("expected [seconds, volume, bound], which a value may follow")
            );
        }

        return trace;
    }
}
