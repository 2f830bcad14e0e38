using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Search;

/// <summary>Some routes of the incumbent and some wells, with the rest of the plan held fixed.</summary>
internal sealed class Subproblem
{
    private readonly Lazy<Field> laidOut;
    private readonly Dictionary<int, int> ownSite = [];

    /// <param name="sites">The depot, every well of these routes, and any others.</param>
    /// <param name="borrowed">Wells that another subproblem is changing meanwhile. Here they keep their days.</param>
    /// <param name="keepsLastVisits">Whether no well may be visited after its present last visit.</param>
    public Subproblem(Instance instance, int[][] plan, int[] sites, int[] routes, IReadOnlySet<int> borrowed, bool keepsLastVisits)
    {
        for (var site = 1; site < sites.Length; site++)
            ownSite[sites[site]] = site;
        var outside = new List<(int Well, int Day)>();
        var visitsOf = new List<Pin>?[sites.Length];
        for (var route = 0; route < plan.Length; route++)
        {
            var (day, isInside) = (route / instance.Vehicles, Array.BinarySearch(routes, route) >= 0);
            foreach (var site in plan[route])
            {
                if (!ownSite.TryGetValue(site, out var own) || (!isInside && borrowed.Contains(site)))
                    continue;
                if (!isInside)
                    outside.Add((own, day));
                if (keepsLastVisits || borrowed.Contains(site))
                    (visitsOf[own] ??= []).Add(new Pin(day + 1));
            }
        }

        Well WellAt(int site)
        {
            var (well, visits) = (instance.Wells[sites[site] - 1], visitsOf[site] ?? []);
            var days = Enumerable.Range(1, instance.Days);
            return borrowed.Contains(sites[site])
                    ? new Well(well.Id, 0, well.Service, 0)
                    {
                        Pins = [.. visits.Select(visit => well.Pins.LastOrDefault(pin => pin.Day == visit.Day, visit))],
                        ClosedDays = [.. days.Except(visits.Select(visit => visit.Day))],
                    }
                : keepsLastVisits ? well with { ClosedDays = [.. well.ClosedDays, .. days.Skip(visits.LastOrDefault().Day)] }
                : well;
        }

        Borrowed = borrowed;
        laidOut = new(() => new Field(instance, sites, routes, WellAt) { FixedVisits = outside });
    }

    /// <summary>Laid out by the first thread that asks.</summary>
    public Field Field => laidOut.Value;

    private IReadOnlySet<int> Borrowed { get; }

    /// <summary>Gives a solution of this field the plan's routes.</summary>
    public void Read(int[][] plan, Solution solution)
    {
        foreach (var route in solution.Routes)
            solution.Replace(route, 1, 0, Array.ConvertAll(plan[Field.InstanceRoutes[route.Index]], site => ownSite[site]));
        solution.Commit();
    }

    /// <summary>Puts these routes into the plan, unless they lack a borrowed visit, which the other subproblem counts on.</summary>
    public void Write(SavedPlan found, int[][] plan)
    {
        var (sites, routes) = (Field.InstanceSites, Field.InstanceRoutes);
        var written = new int[routes.Length][];
        for (var route = 0; route < routes.Length; route++)
            written[route] = Array.ConvertAll(found[route].ToArray(), site => sites[site]);
        if (Borrowed.Count > 0 && written.Sum(route => route.Count(Borrowed.Contains)) != routes.Sum(route => plan[route].Count(Borrowed.Contains)))
            return;
        for (var route = 0; route < routes.Length; route++)
            plan[routes[route]] = written[route];
    }
}
