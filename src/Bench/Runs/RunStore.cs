using System.Security.Cryptography;
using System.Text;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;
using PrpUmp.Problem.Catalogue;
using PrpUmp.Problem.Files;
using static PrpUmp.Bench.Runs.InstanceSummary;

namespace PrpUmp.Bench.Runs;

/// <summary>A folder of runs, one file each, written atomically, so that shards and restarts can share it.</summary>
internal sealed class RunStore(string folder, Action<string> warn)
{
    // Where each loaded run was found, as users rename files.
    private readonly Dictionary<RunKey, string> files = [];
    private string[] loadedFiles = [];

    public string Folder => folder;

    public KeptInstances Instances { get; } = new(Path.Combine(folder, "instances"), warn);

    private string RunsFolder => Path.Combine(folder, "runs");

    public string[] Files() =>
        Directory.Exists(RunsFolder) ? [.. Directory.GetFiles(RunsFolder, "*.json").Order(StringComparer.Ordinal)] : [];

    /// <summary>How many files the last <see cref="Load"/> had to pass over.</summary>
    public int Damaged { get; private set; }

    private string CampaignPath => Path.Combine(folder, "campaign.json");

    public void NoteAskedFor(IEnumerable<RunKey> runs) => CampaignFile.Write(runs, CampaignPath);

    /// <summary>The runs that the last command asked for; none if the folder does not say.</summary>
    public List<RunKey> AskedFor()
    {
        try
        {
            return File.Exists(CampaignPath) ? CampaignFile.Read(CampaignPath) : [];
        }
        catch (InputException fault) when (!fault.IsLaterFormat)
        {
            warn($"passing over a damaged list of runs: {fault.Message}");
            return [];
        }
    }

    public void Prepare() => AtomicFile.PrepareFolder(RunsFolder);

    /// <summary>Keeps commands with clashing settings out of the folder, until disposed.</summary>
    /// <param name="stored">The runs that were last loaded, which are brought up to date.</param>
    /// <exception cref="InputException">The planned runs clash with stored runs, or with those of another command.</exception>
    public Reservation Reserve(IReadOnlyList<StoredRun> planned, ref List<StoredRun> stored)
    {
        RefuseMixture([.. stored, .. planned]);
        var reservation = Reservation.Make(folder, planned, others => RefuseMixture([.. others, .. planned], "another command is making"));
        try
        {
            // A command may have stored runs and ended since the folder was loaded.
            if (!Files().SequenceEqual(loadedFiles))
                RefuseMixture([.. stored = Load(), .. planned]);
            return reservation;
        }
        catch
        {
            reservation.Dispose();
            throw;
        }
    }

    public void Save(StoredRun run) => AtomicFile.WriteText(FileOf(run), RunFile.ToJson(run));

    public void Supply(StoredRun run, KnownValues values) => Save(RunFile.Read(FileOf(run)) with { Supplied = values });

    public void Delete(StoredRun run)
    {
        File.Delete(FileOf(run));
        files.Remove(run.Key);
    }

    /// <summary>
    /// All runs in a fixed order, audited and then without their routes. A damaged file is passed over with a warning,
    /// so its run counts as not done.
    /// </summary>
    /// <exception cref="InputException">The folder holds runs that do not belong together, or were stored by a later version.</exception>
    public List<StoredRun> Load()
    {
        var paths = loadedFiles = Files();
        var runs = new StoredRun?[paths.Length];
        var faults = new InputException?[paths.Length];
        Parallel.For(0, paths.Length, i =>
        {
            try
            {
                var run = RunFile.Read(paths[i]);
                run = RunAudit.Apply(run, Instances.Find(run.Instance));
                runs[i] = run with
                {
                    Plan = run.Plan with { Days = [] },
                    TrivialBound = Instances.TrivialBound(run.Instance),
                    LowestValue = Instances.LowestValue(run.Instance),
                };
            }
            catch (InputException fault)
            {
                faults[i] = fault;
            }
        });

        Damaged = faults.Count(fault => fault is not null);
        foreach (var fault in faults.OfType<InputException>())
            warn(fault.IsLaterFormat ? throw fault : $"passing over a damaged run: {fault.Message}");

        var found = runs.Zip(paths, (run, path) => (Run: run!, Path: path)).Where(each => each.Run is not null).ToList();
        foreach (var (run, path) in found.Where(each => each.Run.Recheck == Recheck.Rejected))
            warn($"{path}: {run.Error}");
        RefuseMixture([.. found.Select(each => each.Run)]);

        found = [.. found.OrderBy(each => each.Run.Recheck == Recheck.Rejected).DistinctBy(each => each.Run.Key)];
        foreach (var (run, path) in found)
            files[run.Key] = path;
        return
        [
            .. found
                .Select(each => each.Run)
                .OrderBy(run => run.Stage, StringComparer.Ordinal)
                .ThenBy(run => run.Instance.Name, StringComparer.Ordinal)
                .ThenBy(run => run.Solver, StringComparer.Ordinal)
                .ThenBy(run => run.Seed),
        ];
    }

    /// <summary>An instance's name must mean one instance, and runs that will be compared must have had the same settings.</summary>
    private void RefuseMixture(IReadOnlyCollection<StoredRun> runs, string has = "holds")
    {
        const string Remedy = "use another --out folder";
        if (
            runs.GroupBy(run => run.Instance.Name).FirstOrDefault(same => same.DistinctBy(run => run.Instance.Hash).Count() > 1) is
            { } changed
        )
            throw new InputException($"{folder}: {has} runs of a different instance named \"{changed.Key}\"; {Remedy}");

        void RequireSame<TKey>(IEnumerable<StoredRun> some, Func<StoredRun, TKey> among, Func<RunSettings, object?> value)
        {
            foreach (var group in some.GroupBy(among, run => run.Settings))
            {
                if (group.DistinctBy(value).ToList() is [var old, var other, ..])
                    throw new InputException($"{folder}: {has} runs with other settings ({old}; against {other}); {Remedy}");
            }
        }

        // In a plain comparison all solvers share one budget, except those whose names carry their own.
        static string BudgetGroup(StoredRun run) => run.Stage == Stages.Compare && !Setting.NamesBudget(run.Solver) ? "" : run.Solver;
        RequireSame(runs, run => (run.Stage, BudgetGroup(run)), settings => settings.TimeLimit);
        RequireSame(runs.Where(run => !run.IsOfProgram), run => (run.Stage, BudgetGroup(run)), settings => settings.Iterations);
        RequireSame(runs, run => run.Stage, settings => settings.Threads);
        RequireSame(runs.Where(run => run.Stage != Stages.Table1), run => (run.Stage, run.Instance.Name), settings => settings.Target);
    }

    private string FileOf(StoredRun run) => files.GetValueOrDefault(run.Key) ?? PathOf(run);

    // The digest tells apart what the readable part cannot, and keeps clashing runs from overwriting each other.
    private string PathOf(StoredRun run)
    {
        var digest = SHA256.HashData(
            Encoding.UTF8.GetBytes(Invariant($"{run.Stage}\n{run.Instance.Hash}\n{run.Solver}\n{run.Seed}\n{run.Settings}"))
        );
        return Path.Combine(
            RunsFolder,
            Invariant(
                $"{Plain(run.Stage)}.{Plain(run.Instance.Name)}.{Plain(run.Solver)}.{run.Seed}.{Convert.ToHexStringLower(digest)[..10]}.json"
            )
        );
    }
}
