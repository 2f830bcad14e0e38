using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace PrpUmp.Bench.Harness;

/// <summary>Work to time. <paramref name="Prepare"/> runs untimed and returns one operation.</summary>
internal sealed record Workload(Func<Action> Prepare);

/// <summary>Seconds and bytes for one operation.</summary>
internal readonly record struct Timing(double Mean, double StandardError, double AllocatedBytes);

/// <summary>Times workloads with BenchmarkDotNet inside this process, since an installed tool has no sources to build from.</summary>
internal static class InProcess
{
    private static readonly Lock OneAtATime = new();

    /// <summary>What <see cref="WorkloadBenchmark"/> runs. BenchmarkDotNet builds the benchmark itself, so it cannot be handed in.</summary>
    internal static IReadOnlyList<Workload> Current { get; private set; } = [];

    internal static CancellationToken Cancellation { get; private set; }

    /// <returns>A timing for each workload; null for those left once cancelled.</returns>
    public static Timing?[] Measure(IReadOnlyList<Workload> workloads, Job job, bool memory, CancellationToken cancellation)
    {
        var timings = new Timing?[workloads.Count];
        if (workloads.Count == 0)
            return timings;

        var scratch = Directory.CreateTempSubdirectory("prpump-");
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(
                job.WithToolchain(new InProcessNoEmitToolchain(TimeSpan.FromHours(1), logOutput: false))
                    .WithPowerPlan(BenchmarkDotNet.Environments.PowerPlan.UserPowerPlan)
            )
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(scratch.FullName)
            .WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator);
        if (memory)
            config = config.AddDiagnoser(MemoryDiagnoser.Default);

        lock (OneAtATime)
        {
            try
            {
                Current = workloads;
                Cancellation = cancellation;
                foreach (var report in BenchmarkRunner.Run<WorkloadBenchmark>(config).Reports)
                {
                    if (report is not { Success: true, ResultStatistics: { } statistics })
                        continue;
                    timings[(int)report.BenchmarkCase.Parameters[nameof(WorkloadBenchmark.Index)]] = new Timing(
                        statistics.Mean / 1e9,
                        statistics.StandardError / 1e9,
                        report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0
                    );
                }
            }
            finally
            {
                Current = [];
                scratch.Delete(recursive: true);
            }
        }

        return cancellation.IsCancellationRequested || !timings.Contains(null)
            ? timings
            : throw new InvalidOperationException("BenchmarkDotNet could not time a workload.");
    }

    /// <summary>A few timed calls of an operation that the caller has already warmed up.</summary>
    public static Job FewCalls { get; } =
        Job
            .Default.WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(1)
            .WithIterationCount(5)
            .WithInvocationCount(4)
            .WithUnrollFactor(1)
            .WithGcForce(false);
}
