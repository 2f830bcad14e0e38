namespace PrpUmp.Heuristics.Search;

/// <summary>The parts of the search that the ablation switches off one at a time.</summary>
[Flags]
internal enum SearchParts
{
    None = 0,
    Force = 1,
    Push = 2,
    Radial = 4,
    Sequencing = 8,
    Shorten = 16,
    Relodge = 32,
    TimePrice = 64,
    Overtime = 128,
    Breeding = 256,
    Population = 512,
    Ventures = 1024,
    All = 2047,
}

internal static class SearchPartsExtensions
{
    /// <summary>Unlike <see cref="Enum.HasFlag"/>, this does not box before the JIT has optimised it.</summary>
    public static bool Has(this SearchParts parts, SearchParts part) => (parts & part) != 0;
}
