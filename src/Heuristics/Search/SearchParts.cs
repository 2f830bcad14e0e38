namespace PrpUmp.Heuristics.Search;

/// <summary>The parts of the search that the ablation switches off one at a time.</summary>
[Flags]
internal enum SearchParts
{
    None = 0,
    Force = 1,
    Push = 2,
    Sequencing = 4,
    Shorten = 8,
    RebuildingWithOvertime = 16,
    SmallMoves = 32,
    Breeding = 64,
    Population = 128,
    Ventures = 256,
    Juggling = 512,
    Mending = 1024,
    Alternation = 2048,
    Scouting = 4096,
    RoutePrices = 8192,
    All = 16383,

    /// <summary>Those that let a route run past its shift.</summary>
    WithOvertime = RebuildingWithOvertime | SmallMoves | Juggling,
}

internal static class SearchPartsExtensions
{
    /// <summary>Unlike <see cref="Enum.HasFlag"/>, this does not box before the JIT has optimised it.</summary>
    public static bool Has(this SearchParts parts, SearchParts part) => (parts & part) != 0;
}
