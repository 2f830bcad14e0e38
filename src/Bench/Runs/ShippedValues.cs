using System.Collections.Concurrent;
using PrpUmp.Documents;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Bench.Runs;

/// <summary>The best known volumes and bounds of the instances in <c>data/</c>, which are built in.</summary>
internal static class ShippedValues
{
    private static readonly Dictionary<string, KnownValues> ByName = new[] { "small", "large" }.SelectMany(Read).ToDictionary();
    private static readonly Dictionary<string, FieldRecipe> Recipes = PaperSizes
        .Small.Concat(PaperSizes.Large)
        .ToDictionary(recipe => recipe.Name);
    private static readonly ConcurrentDictionary<string, string> Hashes = [];

    /// <summary>The content decides, so a namesake or a shipped instance with another horizon has none.</summary>
    public static KnownValues? For(InstanceSummary instance) =>
        ByName.TryGetValue(instance.Name, out var values)
        && instance.Hash == Hashes.GetOrAdd(instance.Name, name => InstanceSummary.Of(FieldGenerator.Generate(Recipes[name])).Hash)
            ? values
            : null;

    private static Dictionary<string, KnownValues> Read(string set)
    {
        var name = $"{set}-best-known.csv";
        using var stream = typeof(ShippedValues).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return BestKnownFile.Read(SheetFile.Read(name, bytes)[0]);
    }
}
