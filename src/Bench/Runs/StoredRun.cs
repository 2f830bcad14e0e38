using System.Security.Cryptography;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Bench.Runs;

/// <summary>The experiments that may share a folder. Runs of different stages are never pooled.</summary>
internal static class Stages
{
    public const string Compare = "compare";
    public const string Table1 = "table1";
    public const string Study = "study";
    public const string EasyTarget = "easy-target";
    public const string HardTarget = "hard-target";
    public const string Beside = "beside";
}

/// <param name="Hash">SHA-256 of the instance as an instance file, so spacing and encoding of the source do not count.</param>
internal sealed record InstanceSummary(string Name, string Hash, int Wells, int Days, int Vehicles)
{
    public static InstanceSummary Of(Instance instance)
    {
        using var sha = SHA256.Create();
        using (var writer = new StreamWriter(new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write)))
            InstanceJsonWriter.Write(instance, writer);
        return new InstanceSummary(
            instance.Name,
            Convert.ToHexStringLower(sha.Hash!),
            instance.Wells.Count,
            instance.Days,
            instance.Vehicles
        );
    }

    /// <summary>The readable part of a file's name, safe on any system.</summary>
    public static string Plain(string name) =>
        string.Concat(name.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' ? c : '_'));
}

internal sealed record RunSettings(double? TimeLimit, long? Iterations, double? Target, int Threads)
{
    public static RunSettings Of(SolveOptions options) =>
        new(options.TimeLimit?.TotalSeconds, options.Iterations, options.Target, options.Threads);

    public override string ToString() =>
        string.Join(
            ", ",
            new[]
            {
                TimeLimit is null ? null : Invariant($"time limit {TimeLimit} s"),
                Iterations is null ? null : Invariant($"{Iterations} iterations"),
                Target is null ? null : Invariant($"target {Target}"),
                Threads == 1 ? "1 thread" : $"{Threads} threads",
            }.OfType<string>()
        );
}

/// <summary>What makes a run one of a kind within a folder.</summary>
internal sealed record RunKey(string Stage, string Instance, string Solver, long Seed);

/// <summary>How a stored run fared against the instance kept beside it.</summary>
internal enum Recheck
{
    /// <summary>The folder does not hold the instance.</summary>
    NotDone,
    Passed,

    /// <summary>The file does not say what its plan does. The run counts as failed.</summary>
    Rejected,
}

/// <summary>A finished run with all that a report needs.</summary>
internal sealed record StoredRun(string Stage, InstanceSummary Instance, string Solver, long Seed, RunSettings Settings, Plan Plan)
{
    // What stopping may take beyond the time limit before it is called an overrun.
    private const double StopSeconds = 0.05;
    private const double StopShare = 0.05;
    private const int BriefLength = 240;

    public IReadOnlyList<SolveProgress> Trace { get; init; } = [];

    public long Iterations { get; init; }

    /// <summary>CPU time of the thread that called the solver, where the system tells it.</summary>
    public double? ThreadSeconds { get; init; }

    /// <summary>The best known value and bound that the user supplied.</summary>
    public KnownValues Supplied { get; init; } = new(null, null);

    /// <summary>Whether the run itself left out what came after its time limit. Those of format version 1 did not.</summary>
    public bool IsCutAtLimit { get; init; }

    /// <summary>The value of a better plan that came too late to count.</summary>
    public double? LateVolume { get; init; }

    /// <summary>A digest of the code that ran; null in format version 1.</summary>
    public string? Build { get; init; }

    /// <summary>Whether the solver was a program, which is told no number of iterations.</summary>
    public bool IsOfProgram { get; init; }

    /// <summary>Found out on loading, and never stored.</summary>
    public Recheck Recheck { get; init; }

    /// <summary>What visiting every well as often as it can be visited would collect. Found out on loading.</summary>
    public double? TrivialBound { get; init; }

    /// <summary>No plan of its instance is worth less. Found out on loading.</summary>
    public double LowestValue { get; init; }

    /// <summary>Why the run failed, if it did.</summary>
    public string? Error { get; init; }

    /// <summary>The error's first line and its last, which is where a program's error output names the cause.</summary>
    public string? BriefError =>
        Error?.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) switch
        {
            [var first, var only] => $"{Shortened(first)} {Shortened(only)}",
            [var first, .., var last] => $"{Shortened(first)} … {Shortened(last)}",
            _ => Error is null ? null : Shortened(Error.Trim()),
        };

    public string Version { get; init; } = Provenance.Version;

    public string Machine { get; init; } = Provenance.Machine;

    public bool IsOverrun =>
        LateVolume is not null || Plan.Seconds > Settings.TimeLimit + Math.Max(StopSeconds, StopShare * Settings.TimeLimit ?? 0);

    /// <summary>The wall time in which a plan could have counted.</summary>
    public double? CountedSeconds => Plan.Seconds > Settings.TimeLimit ? Settings.TimeLimit : Plan.Seconds;

    public RunKey Key => new(Stage, Instance.Name, Solver, Seed);

    public string Status => Error is null ? PlanFile.NameOf(Plan.Status) : "failed";

    /// <summary>Those without a plan that might have had one. Table 1 shows for itself where an engine found none.</summary>
    public static List<StoredRun> FailuresIn(IReadOnlyList<StoredRun> runs)
    {
        var hopeless = runs.Where(run => run.Plan.Status == PlanStatus.Infeasible).Select(run => run.Instance).ToHashSet();
        return
        [
            .. runs.Where(run =>
                run.Error is not null || (run.Plan.Value is null && run.Stage != Stages.Table1 && !hopeless.Contains(run.Instance))
            ),
        ];
    }

    public StoredRun AsFailed(string error) =>
        this with
        {
            Plan = new Plan([]) { Status = PlanStatus.Unknown, Seconds = Plan.Seconds },
            Trace = [],
            LateVolume = null,
            Error = error,
        };

    /// <summary>When the run first had this value.</summary>
    public double? SecondsTo(double value) =>
        Trace
            .Where(point => point.Value is { } had && Volumes.Reaches(had, value))
            .Select(point => (double?)point.Seconds)
            .FirstOrDefault();

    private static string Shortened(string line) => line.Length <= BriefLength ? line : $"{line[..BriefLength]}…";
}
