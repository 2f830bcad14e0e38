using System.Globalization;

namespace PrpUmp.Problem;

/// <summary>The volume a plan collects, and one sentence for each rule it breaks.</summary>
public sealed record CheckResult(double Volume, IReadOnlyList<string> BrokenRules)
{
    /// <summary>What the best plan has most of. Without economics and end values, it is the volume.</summary>
    public double Value { get; init; } = Volume;

    public bool IsValid => BrokenRules.Count == 0;

    /// <summary>What to add to a broken rule that is a slip in writing the plan down, and no fault of its routes.</summary>
    internal static string AdviceOn(string rule) =>
        rule.EndsWith(" is not listed", StringComparison.Ordinal) ? "; list every day and vehicle, an idle one with no wells"
        : rule.StartsWith("the plan states a ", StringComparison.Ordinal) ? $"; after editing a plan, delete its {rule.Split(' ')[4]}"
        : "";
}

/// <summary>Holds a plan against the rules. It reads only the instance's data and shares no logic with any solver.</summary>
public static class Checker
{
    public static CheckResult Check(Instance instance, Plan plan)
    {
        if (plan.Days.Count == 0)
            return new CheckResult(0, ["the plan has no days"]);

        var broken = new List<string>();
        var siteOf = SitesById(instance);
        int?[] lastVisit = [null, .. instance.Wells.Select(well => well.LastVisit)];
        var pinsMet = new HashSet<(int Site, Pin Pin)>();
        var firstVisit = new int[instance.Wells.Count + 1];
        var sites = new List<int>();
        var collected = default(VolumeSum);
        var value = default(VolumeSum);

        CheckListing(plan.Days.Select(day => day.Day), instance.Days, "", "day", broken);
        foreach (var day in plan.Days.OrderBy(day => day.Day))
        {
            CheckListing(day.Routes.Select(route => route.Vehicle), instance.Vehicles, $"day {day.Day}: ", "vehicle", broken);
            foreach (var route in day.Routes)
            {
                void Report(string rule) => broken.Add($"day {day.Day}, vehicle {route.Vehicle}: {rule}");

                sites.Clear();
                foreach (var id in route.Wells)
                {
                    if (!siteOf.TryGetValue(id, out var site))
                    {
                        Report($"there is no well \"{id}\"");
                        continue;
                    }

                    var well = instance.Wells[site - 1];
                    if (WhyNotReady(well, day.Day, lastVisit[site]) is { } why)
                        Report(why);
                    if (well.IsClosedOn(day.Day))
                        Report($"well \"{well.Id}\" is closed");
                    if (lastVisit[site] is > 0 and var last && day.Day - last > well.LongestGap)
                        Report($"well \"{well.Id}\" was last visited on day {last}, and its longest gap is {well.LongestGap}");
                    if (well.Pins.Count > 0)
                        pinsMet.UnionWith([(site, new Pin(day.Day)), (site, new Pin(day.Day, route.Vehicle))]);
                    collected.Add(well.VolumeAfter((long)day.Day - lastVisit[site]));
                    lastVisit[site] = day.Day;
                    if (firstVisit[site] == 0)
                        firstVisit[site] = day.Day;
                    sites.Add(site);
                }

                if (instance.HasValueRules && sites.Count > 0 && RouteMinutes(instance, sites) is var minutes && double.IsFinite(minutes))
                    value.Add(-instance.Economics.PerRoute - (instance.Economics.PerMinute * minutes));

                var exists = day.Day >= 1 && day.Day <= instance.Days && route.Vehicle >= 1 && route.Vehicle <= instance.Vehicles;
                var shift = exists ? instance.ShiftOf(day.Day, route.Vehicle) : instance.Shift;
                if (route.Wells.Count > 0 && shift == 0)
                    Report("is off, and so may visit no well");
                else if (route.Wells.Count == 0 && shift > 0 && !instance.AllowIdle)
                    Report("visits no well, and idling is not allowed");
                else if (sites.Count == route.Wells.Count)
                    CheckShift(instance, sites, shift, Report);
            }
        }

        CheckDueDays(instance, firstVisit, broken);
        CheckGapsAndPins(instance, lastVisit, pinsMet, broken);
        var volume = collected.Total;
        value.Add(instance.Economics.Price * volume);
        foreach (var (well, last) in instance.Wells.Zip(lastVisit.Skip(1)))
            value.Add(well.EndValueAfter(instance.Days + 1L - last) - well.EndValueAfter(instance.Days + 1L - well.LastVisit));

        var worth = instance.HasValueRules ? value.Total : volume;
        if (plan.Volume is { } stated && !(Math.Abs(stated - volume) <= Math.Max(1e-6, 1e-9 * volume)))
            broken.Add(Invariant($"the plan states a volume of {stated} but collects {volume}"));
        if (plan.StatedValue is { } claimed && !(Math.Abs(claimed - worth) <= Math.Max(1e-6, 1e-9 * Math.Abs(worth))))
            broken.Add(Invariant($"the plan states a value of {claimed} but is worth {worth}"));
        return new CheckResult(volume, broken) { Value = worth };
    }

    internal static Dictionary<string, int> SitesById(Instance instance)
    {
        var sites = new Dictionary<string, int>(instance.Wells.Count);
        for (var i = 0; i < instance.Wells.Count; i++)
            sites[instance.Wells[i].Id] = i + 1;
        return sites;
    }

    /// <summary>The defining sum: travel in order, plus service in order.</summary>
    internal static double RouteMinutes(Instance instance, IReadOnlyList<int> sites)
    {
        if (sites.Count == 0)
            return 0;

        double travel = 0,
            service = 0;
        for (var i = 0; i < sites.Count; i++)
        {
            travel += instance.Minutes(i == 0 ? 0 : sites[i - 1], sites[i]);
            service += instance.Wells[sites[i] - 1].Service;
        }

        return travel + instance.Minutes(sites[^1], 0) + service;
    }

    private static string? WhyNotReady(Well well, int day, int? lastVisit)
    {
        if (day < well.FirstDay)
            return $"well \"{well.Id}\" is not ready before day {well.FirstDay}";
        if (lastVisit is null || (long)day - lastVisit > well.RefillDays)
            return null;
        return lastVisit == day
            ? $"well \"{well.Id}\" is visited twice in the day"
            : $"well \"{well.Id}\" was drained on day {lastVisit} and is not ready before day {lastVisit + 1L + well.RefillDays}";
    }

    private static void CheckDueDays(Instance instance, int[] firstVisit, List<string> broken)
    {
        for (var site = 1; site < firstVisit.Length; site++)
        {
            var (well, first) = (instance.Wells[site - 1], firstVisit[site]);
            if (well.DueDay is { } due && due <= instance.Days && (first == 0 || first > due))
                broken.Add(
                    $"well \"{well.Id}\" is due by day {due} and is {(first == 0 ? "never visited" : $"first visited on day {first}")}"
                );
        }
    }

    private static void CheckGapsAndPins(Instance instance, int?[] lastVisit, HashSet<(int, Pin)> pinsMet, List<string> broken)
    {
        for (var site = 1; site < lastVisit.Length; site++)
        {
            var well = instance.Wells[site - 1];
            if (lastVisit[site] is > 0 and var last && instance.Days - last >= well.LongestGap)
                broken.Add($"well \"{well.Id}\" is last visited on day {last}, and needs another visit by day {last + well.LongestGap}");
            foreach (var pin in well.Pins.Where(pin => pin.Day <= instance.Days && !pinsMet.Contains((site, pin))))
            {
                var vehicle = pin.Vehicle is null ? "" : $" and vehicle {pin.Vehicle}";
                broken.Add($"well \"{well.Id}\" is pinned to day {pin.Day}{vehicle}, and gets no such visit");
            }
        }
    }

    private static void CheckShift(Instance instance, List<int> sites, double shift, Action<string> report)
    {
        var minutes = RouteMinutes(instance, sites);
        if (minutes <= shift + Instance.ShiftTolerance)
            return;
        if (double.IsFinite(minutes))
        {
            report(Invariant($"takes {minutes:0.######} minutes, more than the shift of {shift}"));
            return;
        }

        string Name(int site) => site == 0 ? "the depot" : $"well \"{instance.Wells[site - 1].Id}\"";
        var gaps = sites.Prepend(0).Zip(sites.Append(0)).Where(leg => double.IsInfinity(instance.Minutes(leg.First, leg.Second)));
        foreach (var (from, to) in gaps)
            report($"there is no road from {Name(from)} to {Name(to)}");
        if (!gaps.Any())
            report("takes longer than the shift");
    }

    private static void CheckListing(IEnumerable<int> numbers, int count, string place, string noun, List<string> broken)
    {
        var listed = new bool[count + 1];
        var previous = 0;
        foreach (var number in numbers)
        {
            if (number < 1 || number > count)
            {
                broken.Add($"{place}{noun} {number} is outside 1 to {count}");
                continue;
            }

            if (listed[number])
                broken.Add($"{place}{noun} {number} is listed twice");
            else if (number < previous)
                broken.Add($"{place}{noun} {number} is listed after {noun} {previous}");
            listed[number] = true;
            previous = number;
        }

        for (var number = 1; number <= count; number++)
        {
            if (!listed[number])
                broken.Add($"{place}{noun} {number} is not listed");
        }
    }

    /// <summary>Kahan's summation, so that volumes with a few decimals add up to a number with as few.</summary>
    private struct VolumeSum
    {
        private double sum;
        private double lost;

        /// <summary>To the fifteen digits that a double holds for certain.</summary>
        public readonly double Total => double.IsInteger(sum) ? sum : double.Parse(Invariant($"{sum:G15}"), CultureInfo.InvariantCulture);

        public void Add(double volume)
        {
            var next = sum + (volume - lost);
            lost = next - sum - (volume - lost);
            sum = next;
        }
    }
}
