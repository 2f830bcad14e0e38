namespace PrpUmp.Problem.Solving;

/// <summary>Why an instance has no plan, and what would lift the obstacle.</summary>
/// <param name="Reason">A sentence without its full stop, given a way to name a day.</param>
internal sealed record Conflict(Func<Func<int, string>, string> Reason, string Remedy)
{
    private const int MostWellsNamed = 12;

    /// <summary>A conflict that counting shows, with no search. It proves that there is no plan.</summary>
    public static Conflict? Find(Instance instance, DepotTrips? trips = null)
    {
        if (instance.AllowIdle && !instance.HasDueWells && !instance.HasPins)
            return null;
        trips ??= new DepotTrips(instance);
        return new PinsAndGaps(instance, trips).FindConflict()
            ?? (instance.HasDueWells ? new DueWells(instance, trips).FindConflict() : null)
            ?? BusyFleet.FindShortage(instance, trips);
    }

    /// <summary>As in <c>"A", "B" and 3 more</c>.</summary>
    public static string Names(Instance instance, IEnumerable<int> sites)
    {
        List<string> names = [.. sites.Order().Select(site => $"\"{instance.Wells[site - 1].Id}\"")];
        if (names.Count > MostWellsNamed)
            names = [.. names.Take(MostWellsNamed - 1), $"{names.Count - MostWellsNamed + 1} more"];
        return names.Count < 2 ? string.Concat(names) : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }

    /// <param name="start">The date of day 1, if it is known.</param>
    public string Explain(DateOnly? start = null) =>
        $"{Reason(day => start is { } date ? Invariant($"day {day} ({date.AddDays(day - 1):ddd yyyy-MM-dd})") : $"day {day}")}. {Remedy}";
}
