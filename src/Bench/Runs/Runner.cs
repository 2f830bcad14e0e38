using PrpUmp.Bench.Harness;
using PrpUmp.Bench.Programs;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Bench.Runs;

/// <summary>Does the jobs that a store lacks, several at a time, and stores each the moment it ends.</summary>
internal sealed class Runner(RunStore store, Action<JobProgress> report, Action<string> warn, CancellationToken cancellation)
{
    /// <summary>Runs at once; by default as many as the cores have room for.</summary>
    public int? Parallelism { get; init; }

    /// <summary>Whether stored runs of another build, or of a program since changed, are done again.</summary>
    public bool RedoesChanged { get; init; }

    /// <summary>Told how many stored runs are reused.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Which of how many equal parts of the jobs to do, counting from 1.</summary>
    public (int Part, int Parts) Shard { get; init; } = (1, 1);

    /// <returns>Every run in the store, the new ones included.</returns>
    public List<StoredRun> Run(IReadOnlyList<PlannedRun> allJobs)
    {
        List<PlannedRun> jobs = [.. allJobs.Where((_, i) => i % Shard.Parts == Shard.Part - 1)];
        store.Prepare();
        var runs = store.Load();
        using var reservation = store.Reserve([.. allJobs.Select(job => job.Blank)], ref runs);
        store.NoteAskedFor(allJobs.Select(job => job.Blank.Key));
        foreach (var job in jobs.DistinctBy(job => job.Summary))
            store.Instances.Keep(job.Instance, job.Summary);
        if (runs.Exists(run => run.Recheck == Recheck.NotDone))
            runs = store.Load();
        Supply(jobs, runs);

        // Shuffled, the runs done so far are a fair sample, which makes the time remaining honest.
        var pending = Pending(jobs, runs);
        new Random(0).Shuffle(pending);
        if (pending.Length > 0)
            RunAll(pending, runs);
        return runs;
    }

    /// <summary>Newly supplied values replace those with which an instance's runs were stored.</summary>
    private void Supply(IEnumerable<PlannedRun> jobs, List<StoredRun> runs)
    {
        var supplied = jobs.Where(job => job.Supplied is not null)
            .DistinctBy(job => job.Summary)
            .ToDictionary(job => job.Summary, job => job.Supplied!);
        foreach (var run in runs)
        {
            if (supplied.TryGetValue(run.Instance, out var values) && run.Supplied != values)
                store.Supply(run, values);
        }
    }

    /// <summary>The jobs to do. Stored runs that they replace are taken off the list.</summary>
    private PlannedRun[] Pending(List<PlannedRun> jobs, List<StoredRun> runs)
    {
        var stored = runs.ToDictionary(run => run.Key);
        var pending = new List<PlannedRun>();
        var changed = new List<PlannedRun>();
        foreach (var job in jobs)
        {
            var run = stored.GetValueOrDefault(job.Blank.Key);
            var isChanged = run?.Build != Provenance.BuildOf(job.Solver);

            // Whoever changes a solver after it failed wants to see whether it still does.
            if (
                run is null
                || run.Recheck == Recheck.Rejected
                || (isChanged && (RedoesChanged || run is { Error: not null, Build: not null }))
            )
                pending.Add(job);
            else if (isChanged)
                changed.Add(job);
        }

        var replaced = pending.Select(job => job.Blank.Key).ToHashSet();
        runs.RemoveAll(run => replaced.Contains(run.Key));
        if (pending.Count < jobs.Count)
            Note(
                Invariant(
                    $"reusing {jobs.Count - pending.Count:N0} of {jobs.Count:N0} runs from {store.Folder}; {pending.Count:N0} left to do"
                )
            );
        foreach (var (solver, count) in changed.CountBy(job => job.Solver))
        {
            var cause = NamedSolver.PlainOf(solver) is ProgramSolver ? "before its command or files changed" : "by another build";
            warn(
                $"{solver.Name}: {(count == 1 ? "1 reused run was" : $"{count} reused runs were")} made {cause}; "
                    + "for fresh results use another folder, or add --redo-changed"
            );
        }

        return [.. pending];
    }

    private void RunAll(PlannedRun[] pending, List<StoredRun> runs)
    {
        report(new JobProgress("warming up", 0, pending.Length));
        WarmUp.Solvers([.. pending.Select(job => job.Solver).Distinct()], cancellation);

        var byInstance = runs.GroupBy(run => run.Instance.Name)
            .ToDictionary(same => same.Key, same => same.Select(run => run.Plan).ToList());
        var done = 0;
        void Do(PlannedRun job)
        {
            if (job.Run(cancellation) is not { } run)
                return;
            store.Save(run);
            lock (runs)
            {
                runs.Add(run with { Plan = run.Plan with { Days = [] } });
                if (run.Error is not null)
                    warn($"{run.Solver} failed on {run.Instance.Name} with seed {run.Seed}: {run.BriefError}");
                report(new JobProgress($"{run.Stage}: {done + 1} of {pending.Length} runs", ++done, pending.Length));
                byInstance.TryAdd(run.Instance.Name, []);
                byInstance[run.Instance.Name].Add(runs[^1].Plan);
                CrossCheck.Enforce(byInstance[run.Instance.Name]);
            }
        }

        var atOnce = Parallelism ?? Math.Max(1, Environment.ProcessorCount / pending.Max(job => job.Options.Threads));
        Workers.Run(atOnce, pending, Do, cancellation);
    }
}
