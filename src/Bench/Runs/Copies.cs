using PrpUmp.Problem;

namespace PrpUmp.Bench.Runs;

/// <summary>Finds instances that differ only in their own name, and in the names and the order of their wells.</summary>
internal static class Copies
{
    /// <returns>The name of each copy, with that of the first instance like it.</returns>
    public static List<(string Copy, string Original)> Among(IEnumerable<Instance> instances) =>
        [
            // The volumes tell most instances apart, which spares them the hash.
            .. from alike in instances.GroupBy(instance => instance.Wells.Select(well => well.Volume).Order().Sum())
            where alike.Count() > 1
            from same in alike.GroupBy(instance => InstanceSummary.Of(Nameless(instance)))
            from copy in same.Skip(1)
            select (copy.Name, same.First().Name),
        ];

    // Wells that the key cannot tell apart keep their order, so a copy may be missed, but none is ever made up.
    private static Instance Nameless(Instance instance)
    {
        var roads = (instance.Travel as MatrixTravel)?.Rows;
        var wells = instance.Wells.Select(well => roads is null ? well : well with { Position = null }).ToList();
        (double?, double?, double?) PlaceOf(int site) =>
            roads is null
                ? (wells[site - 1].Position?.X, wells[site - 1].Position?.Y, null)
                : (roads[0][site], roads[site][0], roads[site].Where(double.IsFinite).Order().Sum());
        var order = wells.Index().OrderBy(each => (PlaceOf(each.Index + 1), each.Item.Volume, each.Item.Service, each.Item.RefillDays));
        int[] sites = [0, .. order.Select(each => each.Index + 1)];
        return new Instance(
            "copy",
            instance.Days,
            instance.Vehicles,
            (0, instance.ShiftRows()),
            sites.Skip(1).Select((site, i) => wells[site - 1] with { Id = Invariant($"{i + 1}") }),
            roads is null ? instance.Travel : new MatrixTravel([.. sites.Select(from => Array.ConvertAll(sites, to => roads[from][to]))]),
            roads is null ? instance.Depot : null,
            instance.AllowIdle,
            roads is null ? instance.EndDepot : null,
            instance.Economics
        );
    }
}
