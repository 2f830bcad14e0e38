using System.Collections.Concurrent;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem;

namespace PrpUmp.Bench.Runs;

/// <summary>The instances of a folder's runs, kept so that their plans can be checked again.</summary>
internal sealed class KeptInstances(string folder, Action<string> warn)
{
    private readonly ConcurrentDictionary<InstanceSummary, Lazy<Instance?>> loaded = [];
    private readonly ConcurrentDictionary<Instance, double> trivialBounds = [];
    private readonly ConcurrentDictionary<Instance, double> lowestValues = [];

    /// <summary>Writes the instance, unless the folder already has a true copy.</summary>
    public void Keep(Instance instance, InstanceSummary summary)
    {
        if (Find(summary) is null)
            InstanceFile.Write(instance, PathOf(summary));
        loaded[summary] = new Lazy<Instance?>(instance);
    }

    /// <returns>Null if the folder has no true copy.</returns>
    public Instance? Find(InstanceSummary summary) => loaded.GetOrAdd(summary, _ => new Lazy<Instance?>(() => Read(summary))).Value;

    /// <summary>What visiting every well as often as it can be visited would collect.</summary>
    /// <returns>Null if the folder has no true copy, or if more visits need not be worth more.</returns>
    public double? TrivialBound(InstanceSummary summary) =>
        Find(summary) is { HasValueRules: false } instance ? trivialBounds.GetOrAdd(instance, MostVolume) : null;

    /// <summary>No plan is worth less. It is 0 if the folder has no true copy.</summary>
    public double LowestValue(InstanceSummary summary) => Find(summary) is { } instance ? lowestValues.GetOrAdd(instance, LeastValue) : 0;

    // Every shift is used up for no oil, and every well ends at its worst.
    private static double LeastValue(Instance instance)
    {
        var (_, perMinute, perRoute) = instance.Economics;
        var shifts = instance.ShiftRows().SelectMany(row => row).Where(shift => shift > 0);
        double Loss(Well well) => well.EndValueAfter(instance.Days + 1L - well.LastVisit) - well.EndValue.DefaultIfEmpty().Min();
        return 0 - shifts.Sum(shift => perRoute + (perMinute * shift)) - instance.Wells.Sum(Loss);
    }

    private static double MostVolume(Instance instance)
    {
        // Over roads, a way through other wells may be shorter than the direct one.
        var flat = new FlatInstance(instance);
        bool MayBeReached(int site) =>
            flat.HasRoads
            || instance.Minutes(0, site) + instance.Wells[site - 1].Service + instance.Minutes(site, 0)
                <= instance.Shift + (2 * Instance.ShiftTolerance);
        return Enumerable.Range(1, instance.Wells.Count).Where(MayBeReached).Sum(site => flat.Volume[site] * flat.MostVisits(site));
    }

    private Instance? Read(InstanceSummary summary)
    {
        var path = PathOf(summary);
        try
        {
            if (!File.Exists(path))
                return null;
            var instance = InstanceFile.Read(path);
            if (InstanceSummary.Of(instance) == summary)
                return instance;
            warn($"{path}: this is no longer the instance that was run, so it is passed over");
        }
        catch (InputException fault)
        {
            warn($"passing over a damaged instance: {fault.Message}");
        }

        return null;
    }

    private string PathOf(InstanceSummary summary) =>
        Path.Combine(folder, $"{InstanceSummary.Plain(summary.Name)}.{InstanceSummary.Plain(string.Concat(summary.Hash.Take(10)))}.json");
}
