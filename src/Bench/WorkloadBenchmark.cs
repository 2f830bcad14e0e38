using System.ComponentModel;
using BenchmarkDotNet.Attributes;
using PrpUmp.Bench.Harness;

namespace PrpUmp.Bench;

/// <summary>Public only because BenchmarkDotNet requires it. Not for library users.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class WorkloadBenchmark
{
    private Action? operation;

    public static IEnumerable<int> Indexes => Enumerable.Range(0, InProcess.Current.Count);

    [ParamsSource(nameof(Indexes))]
    public int Index { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        InProcess.Cancellation.ThrowIfCancellationRequested();
        operation = InProcess.Current[Index].Prepare();
    }

    [Benchmark]
    public void Run() => operation!();
}
