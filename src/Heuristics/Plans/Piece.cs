using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Plans;

/// <summary>The sites, routes and days of an instance, as <see cref="FlatInstance"/> takes them. Days count from 0.</summary>
/// <param name="Sites">The instance's site for each of these; the depot first.</param>
/// <param name="Shifts">By day, then vehicle: the shift as the instance gives it, with 0 for a vehicle that is off.</param>
/// <param name="Open">[day * sites + well]: whether a visit is allowed. Null where only first days forbid any.</param>
/// <param name="DueDays">By site: the last day for a visit that the well must get, or <see cref="Rules.NotDue"/>.</param>
internal sealed record Piece(int[] Sites, int Vehicles, double[] Shifts, bool[]? Open, int[] DueDays)
{
    // Plain loops, as compiling queries over numbers would take a short run longer than its search.
    public static Piece Whole(Instance instance)
    {
        var (sites, dueDays) = (new int[instance.Wells.Count + 1], new int[instance.Wells.Count + 1]);
        for (var site = 0; site < sites.Length; site++)
        {
            sites[site] = site;
            dueDays[site] = site > 0 && instance.Wells[site - 1].DueDay is { } due && due <= instance.Days ? due - 1 : Rules.NotDue;
        }

        var shifts = new double[instance.Days * instance.Vehicles];
        for (var route = 0; route < shifts.Length; route++)
            shifts[route] = instance.ShiftOfRoute(route);
        return new(sites, instance.Vehicles, shifts, OpenDays(instance), dueDays);
    }

    // A day on which the whole fleet is off is closed for every well, so that counts of possible visits leave it out.
    private static bool[]? OpenDays(Instance instance)
    {
        var isWorked = new bool[instance.Days];
        var hasRest = false;
        for (var day = 0; day < isWorked.Length; day++)
            hasRest |= !(isWorked[day] = instance.WorkingOn(day + 1) > 0);
        if (!hasRest && instance.Wells.All(well => well.ClosedDays.Count == 0))
            return null;

        var sites = instance.Wells.Count + 1;
        var open = new bool[instance.Days * sites];
        foreach (var (i, well) in instance.Wells.Index())
        {
            for (var day = (int)Math.Min(well.ReadyDay, int.MaxValue); day <= instance.Days; day++)
                open[((day - 1) * sites) + i + 1] = isWorked[day - 1] && !well.IsClosedOn(day);
        }

        return open;
    }
}
