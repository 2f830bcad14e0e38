using PrpUmp.Documents;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Calendar;

/// <summary>The shift of each vehicle on each day, from the instance as it was read, the options, the workdays and the roster.</summary>
internal sealed class Fleet
{
    private const int DaysPerWeek = 7;
    private const int MostVehiclesDescribed = 6;

    private readonly Instance read;
    private readonly Period period;
    private readonly int moved;
    private readonly double? usualShift;
    private readonly Reading reading;
    private readonly SortedSet<int> unlisted = [];

    /// <param name="moved">How many days the instance's day 1 lies before the plan's.</param>
    /// <param name="usualShift">The minutes of a day on which a roster says nothing, if anything gives them.</param>
    public Fleet(Instance read, Period period, int moved, double? usualShift, Reading reading)
    {
        this.usualShift = usualShift;
        this.read = read;
        this.period = period;
        this.moved = moved;
        this.reading = reading;
        var (options, roster) = (period.Options, period.Roster);
        var days = options.Days ?? period.DaysLeft ?? (moved > 0 ? period.Inherited?.UsualDays : null) ?? read.Days;
        var own = roster?.Names.Count ?? read.Vehicles;
        var vehicles = options.Vehicles ?? own;
        InstanceRules.EnforceFleet(days, vehicles, options.Shift ?? 1, null);

        // A vehicle that is added works the longest shift of each day.
        var hours = Enumerable
            .Range(1, days)
            .Select(day => Enumerable.Range(0, own).Select(vehicle => HoursOf(day, vehicle)).ToList())
            .Select(row =>
                row.Concat(Enumerable.Repeat(row.MaxBy(each => each.Minutes), Math.Max(0, vehicles - own))).Take(vehicles).ToList()
            )
            .ToList();
        Shifts = [.. hours.Select(row => row.Select(each => each.Minutes).ToArray())];
        Starts = hours.Exists(row => row.Exists(each => each.Start is not null))
            ? [.. hours.SelectMany(row => row, (_, each) => each.Start)]
            : [];
        var names = roster?.Names ?? (period.Inherited?.Vehicles.Count == own ? period.Inherited.Vehicles : []);
        Names =
            names.Count == 0
                ? []
                : [.. Enumerable.Range(0, vehicles).Select(vehicle => vehicle < own ? names[vehicle] : $"Vehicle {vehicle + 1}")];
        NoteAssumptions(own, days);
    }

    /// <summary>A row for each day, with the minutes of each vehicle.</summary>
    public double[][] Shifts { get; }

    /// <inheritdoc cref="WeekRecord.ShiftStarts"/>
    public IReadOnlyList<double?> Starts { get; }

    /// <summary>Empty if the vehicles have none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Who works how much, if the options say anything of it.</summary>
    public string? Sentence
    {
        get
        {
            if (period.Roster is null && period.Options.Workdays is null)
                return null;

            var span = $"From {period.NameOf(1)} to {period.NameOf(Shifts.Length)}";
            string Work(string name, int vehicle) =>
                Invariant(
                    $"{name} works {Shifts.Sum(row => row[vehicle]) / 60:0.##} hours on {Figures.Count(Shifts.Count(row => row[vehicle] > 0), "day")}"
                );
            return period.Roster is null
                ? $"{span}, the fleet works on {Shifts.Count(row => row.Max() > 0)} of {Figures.Count(Shifts.Length, "day")}."
                : $"{span}, {Figures.List(Names.Select(Work), MostVehiclesDescribed)}.";
        }
    }

    private Hours HoursOf(int day, int vehicle)
    {
        var isWorkday = period.Workdays.Covers(day, period.Start);
        if (period.Roster is not { } roster)
            return isWorkday ? AsRead(day, vehicle) : default;

        // A date of the roster calls a vehicle in even on a day that is no workday.
        var name = roster.Names[vehicle];
        if (roster.EntryFor(name, day, period) is { } entry)
            return isWorkday || entry.IsByDate ? entry.Hours : default;
        if (!isWorkday || roster.HasUsualWeek(name))
            return default;
        if (usualShift is null)
            unlisted.Add(day);
        return new Hours(usualShift ?? 0);
    }

    // Past the instance's last day, its last week repeats.
    private Hours AsRead(int day, int vehicle)
    {
        var row = day + moved;
        if (row > read.Days)
            row -= DaysPerWeek * ((row - read.Days + DaysPerWeek - 1) / DaysPerWeek);
        var route = ((row - 1) * read.Vehicles) + vehicle;
        var minutes = row >= 1 ? read.ShiftOfRoute(route) : read.Shift;
        var start =
            row >= 1 && period.Inherited?.ShiftStarts is { } starts && starts.Count == read.Days * read.Vehicles ? starts[route] : null;
        return minutes > 0 ? new Hours(period.Options.Shift ?? minutes, start) : default;
    }

    private void NoteAssumptions(int own, int days)
    {
        var vehicles = Shifts[0].Length;
        if ((period.Roster is not null || period.Options.Workdays is not null) && Shifts.All(row => row.Max() == 0))
            throw new InputException(
                $"{period.Roster?.Path ?? "--workdays"}: no vehicle works from {period.NameOf(1)} to {period.NameOf(days)}{(unlisted.Count > 0 ? "; give the usual hours with --shift" : "")}"
            );
        if (period.Roster is null && !read.HasOneShift && days + moved > read.Days)
            reading.Warn(
                $"its shifts end on its day {read.Days}; later days repeat its last week, or have its longest shift where that has no such weekday"
            );
        if (vehicles > own && (period.Roster is not null || !read.HasOneShift))
            reading.Warn($"there are hours for {Figures.Count(own, "vehicle")}; each further one works the longest shift of each day");
        if (vehicles < own && period.Roster is not null)
            reading.Warn($"the roster has {own} vehicles, and only the first {vehicles} will be planned");
        if (period is { Earlier.Instance.HasOneShift: false, Roster: null, Options.Workdays: null } && read.HasOneShift)
            reading.Warn("the earlier plan had days off or unlike shifts, and this one has none; give --workdays or --roster again");
        if (
            period is { Earlier: null, Roster: null, Options.Workdays: null }
            && !read.HasOneShift
            && (period.Start?.DayNumber - period.Inherited?.Start?.DayNumber) % DaysPerWeek is not (null or 0)
        )
            reading.Warn(
                Invariant($"it was planned from {period.Inherited!.Start:ddd yyyy-MM-dd}, so its days off now fall on other weekdays")
            );
        if (unlisted.Count > 0)
            reading.Warn(
                $"where the roster gives a vehicle no hours it is off, as on {Figures.List(unlisted.Select(period.NameOf), 4)}; give the usual hours with --shift"
            );
    }
}
