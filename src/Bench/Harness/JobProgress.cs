namespace PrpUmp.Bench.Harness;

/// <summary>How far long work is: <paramref name="Done"/> of <paramref name="Total"/> steps, or 0 of 0 if that is not known.</summary>
internal readonly record struct JobProgress(string Activity, int Done, int Total);
