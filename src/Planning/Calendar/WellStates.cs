using PrpUmp.Documents;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Planning.Calendar;

/// <summary>Gives each well its first day, its due day and its last visit, from the table's dates and from what earlier plans did.</summary>
/// <param name="moved">How many days an instance file's day 1 lies before the plan's.</param>
internal sealed class WellStates(Period period, Dictionary<string, WellDates> dates, int moved, Reading reading)
{
    private const int MostNamed = 6;

    private readonly Dictionary<string, int> firstDays = period.Earlier?.FirstDaysAfter(period.DaysPassed) ?? [];
    private readonly Dictionary<string, int?> lastVisits =
        period.Earlier?.Instance.Wells.ToDictionary(well => well.Id, well => Earlier(well.LastVisit, period.DaysPassed)) ?? [];
    private readonly List<string> replaced = [];
    private readonly List<string> undone = [];
    private readonly List<string> stale = [];
    private readonly List<string> waived = [];
    private readonly List<string> ahead = [];
    private readonly HashSet<string> overdue = [];

    /// <summary>By id, for the next plan.</summary>
    public Dictionary<string, WellPast> Past { get; } =
        period.Earlier?.PastAfter(period.DaysPassed) ?? period.Inherited?.Wells.ToDictionary() ?? [];

    /// <summary>How the plan follows the earlier one, if there is any.</summary>
    public string? Sentence { get; private set; }

    /// <summary>A last visit as a plan counts it that begins so many days later.</summary>
    public static int? Earlier(int? lastVisit, int days) => lastVisit is { } day ? Math.Max(day - days, -Limits.DaysSinceLastVisit) : null;

    public Instance Apply(Instance instance)
    {
        if (period.Earlier is null && dates.Count == 0)
            return instance;

        var wells = instance.Wells.Select(Apply);
        var applied = WithOverdueWells(instance.With(wells: instance.HasValueRules ? wells.Select(WithLastVisit) : wells));
        if (period.Earlier is { } earlier)
            Describe(earlier, applied);
        if (replaced.Count > 0)
            reading.Warn(
                $"the lastVisit of {Figures.List(replaced, MostNamed)} is replaced by the one that follows from the earlier plan; "
                    + "to keep the file's, leave out --after"
            );
        if (undone.Count > 0)
            reading.Warn(
                $"the last visit in the table lies before the one planned earlier for {Figures.List(undone, MostNamed)}, so the planned one is "
                    + "taken as not made; if it was made, mend or clear the cell"
            );
        if (stale.Count > 0)
            reading.Warn(
                $"the last visit of {Figures.List(stale, MostNamed)} is as the earlier plan read it, so that plan's visits are taken as made; "
                    + "if one was not, take it out of that plan.json"
            );
        if (waived.Count > 0)
            reading.Warn($"the due date has passed for {Figures.List(waived, MostNamed)}, and is taken as met by the last visit");
        if (ahead.Count > 0)
            reading.Warn(
                $"the last visit lies after day 1 for {Figures.List(ahead, MostNamed)}; no visit is planned until the refill after it"
            );
        return applied;
    }

    private Well Apply(Well well)
    {
        var (cell, due) = dates.GetValueOrDefault(well.Id);
        var past = Past.GetValueOrDefault(well.Id);

        // A cell that has not changed since an earlier plan read it says nothing of that plan's visits.
        if (cell == past.Reported && cell < past.LastVisit)
        {
            stale.Add(well.Id);
            cell = null;
        }

        var firstDay = (long)Math.Max(well.FirstDay, cell is null ? firstDays.GetValueOrDefault(well.Id) : 1);
        if (cell > 1)
            ahead.Add(well.Id);

        // What really happened wins over what was planned.
        if (cell < past.LastVisit)
        {
            undone.Add(well.Id);
            var wasMetEarlier = cell >= 1 - period.DaysPassed && cell <= past.DueMet;
            past = past with { DueMet = wasMetEarlier ? past.DueMet : null };
        }

        past = past with { LastVisit = cell ?? past.LastVisit, Reported = cell ?? past.Reported };
        if (past.LastVisit is { } last)
            firstDay = Math.Max(firstDay, last + 1L + well.RefillDays);
        if (past != default)
            Past[well.Id] = past;

        // A due date that has passed counts as met if the last visit came so late that no other could have followed in time.
        var isMet = due is not null && (due == past.DueMet || (due < 1 && past.LastVisit + (long)well.RefillDays >= due));
        if (due < 1 && !isMet)
            overdue.Add(well.Id);
        else if (due < 1 && due != past.DueMet && past.LastVisit < due)
            waived.Add(well.Id);
        return well with
        {
            FirstDay = (int)Math.Min(firstDay, int.MaxValue),
            DueDay =
                due is null ? well.DueDay
                : due >= 1 && !isMet ? due
                : null,
        };
    }

    // A longest gap counts only from a planned visit, so one that an earlier plan began ends in a due day.
    private Well WithLastVisit(Well well)
    {
        var planned = Past.GetValueOrDefault(well.Id).LastVisit;
        var known = new[] { planned, lastVisits.GetValueOrDefault(well.Id), moved > 0 ? well.LastVisit : null }.Max();
        if (moved == 0 && known is not null && well.LastVisit is not null && known != well.LastVisit)
            replaced.Add(well.Id);

        var gapEnd = planned + (long?)well.LongestGap is { } end ? (int?)Math.Min(end, int.MaxValue) : null;
        if (gapEnd < 1)
            overdue.Add(well.Id);
        return well with
        {
            LastVisit = known is { } day ? Math.Clamp(day, -Limits.DaysSinceLastVisit, 0) : well.LastVisit,
            DueDay = gapEnd >= 1 ? new[] { gapEnd, well.DueDay }.Min() : well.DueDay,
        };
    }

    private Instance WithOverdueWells(Instance instance)
    {
        if (overdue.Count == 0)
            return instance;

        reading.Warn(
            $"the due date has passed for {Figures.List(instance.Wells.Select(well => well.Id).Where(overdue.Contains), MostNamed)}; "
                + "each is now due on the first day on which it can be visited. If it has been served, clear the date or give its last visit"
        );
        var trips = new DepotTrips(instance);
        int? FirstChance(int site) =>
            Enumerable.Range(1, instance.Days).Where(day => trips.MayVisit(site, day)).Select(day => (int?)day).FirstOrDefault();
        return instance.With(
            wells: instance.Wells.Select((well, i) => overdue.Contains(well.Id) ? well with { DueDay = FirstChance(i + 1) } : well)
        );
    }

    private void Describe(PlanFolder earlier, Instance instance)
    {
        var before = earlier.Instance.Wells.Select(well => well.Id).ToHashSet();
        var kept = instance.Wells.Count(well => before.Contains(well.Id));
        var gap = period.DaysPassed - earlier.Instance.Days;
        var joint =
            period.DaysPassed == 0 ? "replaces the earlier one"
            : gap < 0
                ? $"keeps the first {Figures.Count(period.DaysPassed, "day")} of the earlier one, and plans anew from {period.NameOf(1)}"
            : $"begins {(period.Start is null ? "" : $"on {period.NameOf(1)}, ")}{(gap == 0 ? "straight" : Figures.Count(gap, "day"))} after the earlier one";
        string[] facts =
        [
            $"it finds {Figures.Count(instance.Wells.Count(well => well.ReadyDay > 1), "well")} still refilling",
            .. instance.Wells.Count > kept ? [$"{instance.Wells.Count - kept} joined"] : Array.Empty<string>(),
            .. before.Count > kept ? [$"{before.Count - kept} left the field"] : Array.Empty<string>(),
        ];
        Sentence = $"This plan {joint}; {Figures.List(facts)}.";
        if (kept == 0)
            reading.Warn("no well has the id of one in the earlier plan, so every well starts as if there were none");
    }
}
