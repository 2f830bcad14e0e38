using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Duals;

/// <summary>Days that are given the same prizes, and so need one pricing between them.</summary>
/// <param name="Fleet">Each shift that is worked on those days, the longest first, with its number of routes.</param>
/// <param name="IsOpen">By site: whether a route may visit the well on any of those days.</param>
internal sealed record Tie(int[] Days, (double Shift, int Routes)[] Fleet, bool[] IsOpen)
{
    public int Routes => Fleet.Sum(squad => squad.Routes);
}

/// <summary>Groups the working days. Any grouping gives a valid bound, and a finer one a lower bound.</summary>
internal static class Ties
{
    /// <summary>The days at either end of the horizon stand alone, as the refill rule binds least there, and the rest are tied.</summary>
    /// <param name="edge">How many days at each end stand alone.</param>
    public static Tie[] Of(ExactRules rules, int edge)
    {
        var flat = rules.Flat;
        return
        [
            .. rules
                .Squads.GroupBy(squad => Group(rules, edge, squad.Day))
                .OrderBy(squads => squads.Key)
                .Select(squads =>
                {
                    int[] days = [.. squads.Select(squad => squad.Day).Distinct()];
                    var fleet = squads.GroupBy(squad => squad.Shift, (shift, same) => (shift, same.Sum(squad => squad.Vehicles.Length)));
                    var isOpen = Enumerable
                        .Range(0, flat.Sites)
                        .Select(well => rules.MayReach(well) && Array.Exists(days, day => rules.IsOpen(well, day)));
                    return new Tie(days, [.. fleet.OrderDescending()], [.. isOpen]);
                }),
        ];
    }

    public static int Count(ExactRules rules, int edge) => rules.Squads.DistinctBy(squad => Group(rules, edge, squad.Day)).Count();

    // If a plan read backwards is as valid, the best prizes are the same for days equally far from either end.
    private static int Group(ExactRules rules, int edge, int day) =>
        Math.Min(day, rules.Flat.Days - 1 - day) is var depth && depth >= edge ? edge
        : rules.IsReversible ? depth
        : day == depth ? day
        : (2 * edge) - depth;
}
