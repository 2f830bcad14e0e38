namespace PrpUmp.Problem.Solving;

/// <summary>Turns a solver's routes, which are site numbers by day and then vehicle, into a plan's days, and back.</summary>
internal static class SiteRoutes
{
    /// <exception cref="InvalidOperationException">The plan breaks a rule.</exception>
    public static Finding Check(Instance instance, IReadOnlyList<IReadOnlyList<int>> routes)
    {
        if (routes.Count != instance.Days * instance.Vehicles)
            throw new ArgumentException(
                $"A plan has one route for each day and vehicle: {instance.Days * instance.Vehicles}, not {routes.Count}.",
                nameof(routes)
            );

        var copy = new int[routes.Count][];
        var volume = 0.0;
        for (var route = 0; route < copy.Length; route++)
        {
            foreach (var site in copy[route] = [.. routes[route]])
                volume += site >= 1 && site <= instance.Wells.Count ? instance.Wells[site - 1].Volume : throw NoWell(site);
        }

        var days = ToDays(instance, copy);
        var check = Checker.Check(instance, new Plan(days));
        return check.IsValid
            ? new Finding(instance.HasValueRules ? check.Value : volume, copy, days) { Stated = check.Value, Volume = check.Volume }
            : throw new InvalidOperationException($"The solver's plan breaks a rule: {check.BrokenRules[0]}.");
    }

    public static bool AreValid(Instance instance, int[][] routes) => Checker.Check(instance, new Plan(ToDays(instance, routes))).IsValid;

    /// <summary>The routes of a valid plan.</summary>
    public static int[][] Of(Instance instance, Plan plan)
    {
        var siteOf = Checker.SitesById(instance);
        return [.. plan.Days.SelectMany(day => day.Routes).Select(route => route.Wells.Select(id => siteOf[id]).ToArray())];
    }

    private static InvalidOperationException NoWell(int site) =>
        new($"The solver's plan has site {site}, which is no well; wells count from 1, and a route leaves out the depot.");

    private static PlanDay[] ToDays(Instance instance, int[][] routes)
    {
        var days = new PlanDay[instance.Days];
        for (var day = 0; day < days.Length; day++)
        {
            var fleet = new Route[instance.Vehicles];
            for (var vehicle = 0; vehicle < fleet.Length; vehicle++)
            {
                var sites = routes[(day * fleet.Length) + vehicle];
                var ids = new string[sites.Length];
                for (var i = 0; i < ids.Length; i++)
                    ids[i] = instance.Wells[sites[i] - 1].Id;
                fleet[vehicle] = new Route(vehicle + 1, ids) { Minutes = Checker.RouteMinutes(instance, sites) };
            }

            days[day] = new PlanDay(day + 1, fleet);
        }

        return days;
    }
}
