using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using PrpUmp.Documents.Tables;
using PrpUmp.Heuristics;
using PrpUmp.Problem;

namespace PrpUmp.Benchmarks;

/// <summary>Holds <c>search</c> to its targets through <c>prpump solve</c>, one run at a time. Run it from the root of the repository.</summary>
/// <param name="release">The tool of release 0.2.0, which runs in turn with this one.</param>
/// <param name="isWhole">Whether to run every instance, and not a sample that takes five minutes.</param>
internal sealed class Targets(string tool, string release, bool isWhole)
{
    private const string Fields = "benchmarks/fields";
    private const double Exactly = 1e-6;

    /// <param name="sets">A folder with chao, dang and oplib, and for each a file such as chao-best-known.csv.</param>
    public TextTable Run(string? sets)
    {
        string[] trivial = ["Inst01", "Inst04", "Inst05", "Inst07"];
        var large = Directory.GetFiles("data/large", "*.json").Where(file => !trivial.Any(file.Contains));
        var plain = Sample(Directory.GetFiles($"{Fields}/shapes").Concat(large), oneIn: 2);
        List<Cell[]> rows =
        [
            Row("tiny fields, under the optimum", Gaps("tests/Value", "tests/Value/optima.csv", null), Exactly, Exactly),
            Row("filling, 2 s, under the reference", Gaps($"{Fields}/filling", $"{Fields}/filling/targets.csv", 2), 0, 1),
            Row("shapes and data/large, 2 s, under the release", plain.Select(file => GapOfRun(file, 2, Solve(release, file, 2).Value)), 0.1, 0.7),
            Row("hard, no stop option, under the target", Gaps($"{Fields}/hard", $"{Fields}/hard/targets.csv", null), 0, 0),
            Row("8 s cut off at 1, 2 and 4 s, under an eighth of that", Sample(plain, oneIn: 7, always: true).SelectMany(Interrupted), 0, 0),
            .. Largest(),
        ];
        (string Name, double Seconds, int OneIn, double Mean)[] known = [("chao", 2, 40, 0.02), ("dang", 5, 16, 0.15), ("oplib", 5, 9, 0.05)];
        foreach (var (name, seconds, oneIn, mean) in sets is null ? [] : known)
        {
            var gaps = Gaps($"{sets}/{name}", $"{sets}/{name}-best-known.csv", seconds, oneIn, stopsThere: true);
            rows.Add(Row($"{name}, {seconds} s, under the best known", gaps, mean, null));
        }

        return new TextTable("Gaps of search, in %", ["on", "runs", "mean", "allowed", "worst", "allowed at worst", "met"], rows);
    }

    private static Cell[] Row(string name, IEnumerable<double> measured, double mean, double? worst)
    {
        var gaps = measured.ToList();
        return
        [
            name,
            Cell.Exact(gaps.Count),
            Cell.Figure($"{gaps.Average():0.000}"),
            Cell.Figure($"{mean:0.###}"),
            Cell.Figure($"{gaps.Max():0.000}"),
            Cell.Figure($"{worst:0.###}"),
            gaps.Average() <= mean && !(gaps.Max() > worst) ? "yes" : "no",
        ];
    }

    /// <summary>A plan where none exists, or none where one does, is 100 % off.</summary>
    private static double Gap(string name, double? value, double? best)
    {
        var gap = value == best ? 0 : 100 * (best - value) / Math.Abs(best ?? 0) ?? 100;
        Console.Error.WriteLine($"{Path.GetFileName(name)}: {value} against {best}, {gap:0.000} %");
        return gap;
    }

    private static (double? Value, double Megabytes) Solve(string command, string file, double? seconds, params string[] more)
    {
        string[] limit = seconds is null ? [] : ["--time-limit", $"{seconds}"];
        string[] threads = more.Contains("--threads") ? [] : ["--threads", "1"];
        using var process = Process.Start(
            new ProcessStartInfo(command, ["solve", file, "--json", .. limit, .. threads, .. more]) { RedirectStandardOutput = true }
        )!;
        var (text, peak) = (process.StandardOutput.ReadToEndAsync(), 0L);
        for (; !process.WaitForExit(100); process.Refresh())
            peak = Math.Max(peak, process.PeakWorkingSet64);

        using var plan = JsonDocument.Parse(text.Result);
        var figure = plan.RootElement.TryGetProperty("value", out var value) ? value : plan.RootElement.GetProperty("volume");
        return (figure.ValueKind == JsonValueKind.Number ? figure.GetDouble() : null, peak / 1e6);
    }

    private static IEnumerable<double> Interrupted(string file)
    {
        var instance = InstanceFile.Read(file);
        double? Volume(double limit, CancellationToken cancellation) =>
            HeuristicSolvers.Named("search").Solve(instance, new() { TimeLimit = TimeSpan.FromSeconds(limit), Threads = 1 }, cancellation).Plan.Volume;

        // The first run pays for compiling.
        Volume(0.5, default);
        foreach (var seconds in new[] { 1.0, 2, 4 })
        {
            using var interruption = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
            yield return Gap($"{file} at {seconds} s", Volume(8, interruption.Token), Volume(seconds / 8, default));
        }
    }

    private double GapOfRun(string file, double? seconds, double? best, params string[] more) =>
        Gap(file, Solve(tool, file, seconds, more).Value, best);

    private List<string> Sample(IEnumerable<string> files, int oneIn, bool always = false) =>
        [.. files.Order(StringComparer.Ordinal).Where((_, i) => (isWhole && !always) || i % oneIn == oneIn / 2)];

    private IEnumerable<double> Gaps(string folder, string table, double? seconds, int oneIn = 1, bool stopsThere = false)
    {
        var rows = File.ReadLines(table).Select(line => line.Split(',')).ToList();
        var (points, column) = (Array.IndexOf(rows[0], "points"), Math.Max(1, Array.IndexOf(rows[0], "best_known")));
        var best = rows.Skip(1)
            .Where(row => points < 0 || int.Parse(row[points], CultureInfo.InvariantCulture) <= 400)
            .ToDictionary(row => row[0], row => double.TryParse(row[column], CultureInfo.InvariantCulture, out var value) ? value : (double?)null);
        return from file in Sample(Directory.GetFiles(folder).Where(file => best.ContainsKey(Path.GetFileNameWithoutExtension(file))), oneIn)
               let known = best[Path.GetFileNameWithoutExtension(file)]
               select GapOfRun(file, seconds, known, stopsThere ? ["--target", $"{known}"] : []);
    }

    private Cell[][] Largest()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var file = Path.Combine(folder.FullName, "largest.json");
            using (var generate = Process.Start(tool, ["generate", "--wells", "50000", "--days", "30", "--vehicles", "50", "--out", file]))
                generate.WaitForExit();
            var (ours, theirs) = (Solve(tool, file, 20, "--threads", "2"), Solve(release, file, 20, "--threads", "2"));
            return
            [
                Row("50,000 wells, 20 s, two threads, under the release", [Gap(file, ours.Value, theirs.Value)], 0.3, 0.3),
                Row("the same, peak memory in MB", [ours.Megabytes], 600, 600),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
