using PrpUmp.Problem;

namespace PrpUmp.Planning.Calendar;

/// <summary>Joins plans that follow one another into one.</summary>
internal static class PlanChain
{
    /// <summary>
    /// Plans whose folders know their dates are placed by them: a later one replaces the days that it plans anew, and vehicles rest
    /// through a gap. Others are joined end to end.
    /// </summary>
    public static Plan Join(IReadOnlyList<string> paths, int vehicles)
    {
        var plans = paths.Select(FolderFiles.ReadPlan).ToList();
        if (plans is [var only])
            return only;

        var starts = paths.Select(path => FolderFiles.RecordBeside(Path.Combine(Path.GetDirectoryName(path) ?? "", FolderFiles.PlanName))?.Start).ToList();
        var days = new List<PlanDay>();
        foreach (var (i, plan) in plans.Index())
        {
            var before = starts.Contains(null) ? days.Count : starts[i]!.Value.DayNumber - starts[0]!.Value.DayNumber;
            if (before is < 0 or > Limits.Days)
                throw new InputException($"{paths[i]}: this plan begins {(before < 0 ? "before" : "more than a year after")} {paths[0]}");
            days.RemoveAll(day => day.Day > before);
            while (days.Count < before)
                days.Add(new PlanDay(days.Count + 1, [.. Enumerable.Range(1, vehicles).Select(vehicle => new Route(vehicle, []))]));
            days.AddRange(plan.Days.Select(day => day with { Day = before + day.Day }));
        }

        return new Plan(days);
    }
}
