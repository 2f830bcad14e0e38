namespace PrpUmp.Exact.Pricing;

/// <summary>
/// What a route pays, once, if it visits two of some wells and between them only wells that keep the toll in mind. The fewer those
/// are, the less the toll hinders pricing.
/// </summary>
/// <param name="Wells">At most three.</param>
/// <param name="Keepers">By site.</param>
internal readonly record struct Toll(int[] Wells, bool[] Keepers, double Price)
{
    /// <summary>At most 1 for a route, but a walk may pay again.</summary>
    public int TimesDue(int[] walk)
    {
        var (times, isOwed) = (0, false);
        foreach (var well in walk)
        {
            var counts = well == Wells[0] || well == Wells[1] || well == Wells[^1];
            times += counts && isOwed ? 1 : 0;
            isOwed = counts ? !isOwed : isOwed && Keepers[well];
        }

        return times;
    }
}
