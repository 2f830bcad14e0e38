namespace PrpUmp.Problem.Solving;

/// <summary>Proves by counting that a fleet which may not idle cannot be kept busy.</summary>
internal static class BusyFleet
{
    private const string Remedy = "Let vehicles rest with --allow-idle, or with \"allowIdle\": true in the instance file.";

    /// <summary>For a run that ended without a plan: why there is none, if that is known, and how to lift the rule.</summary>
    public static string? Explain(Instance instance, PlanStatus status)
    {
        if (instance.AllowIdle)
            return null;

        var reason = FindShortage(instance, new DepotTrips(instance))
            ?? (
                status == PlanStatus.Infeasible
                    ? "The wells cannot be shared out so that every vehicle has a route that fits on every day"
                    : "More time or another solver may find a plan, unless the vehicles cannot all be kept busy every day"
            );
        return $"{reason}. {Remedy}";
    }

    /// <returns>The reason, or null if the count does not rule out a plan.</returns>
    public static string? FindShortage(Instance instance, DepotTrips trips)
    {
        if (instance.AllowIdle)
            return null;

        var wells = instance.Wells.Where((_, i) => trips.MayReach(i + 1)).ToList();
        if (wells.Count == 0)
            return "Every vehicle must visit a well every day, but no well can be reached and served within a shift";

        // Visiting each well as early as it is ready gives the most visits by every day.
        var visitsOn = new long[instance.Days];
        foreach (var well in wells)
        {
            for (long day = well.FirstDay - 1; day < instance.Days; day += well.RefillDays + 1L)
                visitsOn[day]++;
        }

        var possible = 0L;
        for (var days = 1; days <= instance.Days; days++)
        {
            possible += visitsOn[days - 1];
            if (possible >= (long)days * instance.Vehicles)
                continue;
            return $"Keeping every vehicle busy {(days == 1 ? "on day 1" : $"up to day {days}")} takes {days * instance.Vehicles} "
                + $"visit{(days * instance.Vehicles == 1 ? "" : "s")}, but the wells within reach allow only {possible} by then";
        }

        return null;
    }
}
