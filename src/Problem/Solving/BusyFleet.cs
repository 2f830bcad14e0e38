namespace PrpUmp.Problem.Solving;

/// <summary>Proves by counting that a fleet which may not idle cannot be kept busy.</summary>
internal static class BusyFleet
{
    public const string Remedy = "Let vehicles rest with --allow-idle, or with \"allowIdle\": true in the instance file.";

    /// <returns>Null if the count does not rule out a plan.</returns>
    public static Conflict? FindShortage(Instance instance, DepotTrips trips)
    {
        if (instance.AllowIdle || instance.Shift == 0)
            return null;

        var wells = Enumerable.Range(1, instance.Wells.Count).Where(trips.MayReach).ToList();
        if (wells.Count == 0)
            return new(_ => "Every vehicle must visit a well every day, but no well can be reached and served within a shift", Remedy);

        // Visiting each well as early as it can be gives the most visits by every day.
        var visitsOn = new int[instance.Days + 1];
        var openOn = new int[instance.Days + 1];
        foreach (var well in wells)
        {
            var ready = 1L;
            for (var day = 1; day <= instance.Days; day++)
            {
                if (!trips.MayVisit(well, day))
                    continue;
                openOn[day]++;
                if (day < ready)
                    continue;
                visitsOn[day]++;
                ready = day + 1L + instance.Wells[well - 1].RefillDays;
            }
        }

        var (needed, possible) = (0, 0);
        for (var day = 1; day <= instance.Days; day++)
        {
            var working = instance.WorkingOn(day);
            needed += working;
            possible += visitsOn[day];
            if (possible < needed)
                return TooFewVisits(day == 1 ? "on" : "up to", day, needed, $"{possible} by then");
            if (openOn[day] < working)
                return TooFewVisits("on", day, working, $"{openOn[day]} on that day");
        }

        return null;
    }

    private static Conflict TooFewVisits(string span, int day, int needed, string possible) =>
        new(
            name =>
                $"Keeping every vehicle busy {span} {name(day)} takes {needed} visit{(needed == 1 ? "" : "s")}, "
                + $"but the wells within reach allow only {possible}",
            Remedy
        );
}
