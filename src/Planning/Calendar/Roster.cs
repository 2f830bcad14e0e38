using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Calendar;

/// <summary>One statement of a roster.</summary>
/// <param name="Vehicle">Null if it is for every vehicle.</param>
/// <param name="Place">Its row and column, for a message.</param>
internal sealed record RosterEntry(string? Vehicle, DayPattern Days, Hours Hours, string Place)
{
    public bool IsByDate => Days.Spans.Count > 0;

    /// <summary>The least wins: a date over a weekday, then the fewer days, then a vehicle's own entry over that for all.</summary>
    public (bool, long, bool) Rank => (!IsByDate, Days.Width, Vehicle is null);
}

/// <summary>Named vehicles with their hours by weekday or date.</summary>
internal sealed class Roster(string path, IReadOnlyList<string> names, IReadOnlyList<RosterEntry> entries)
{
    private readonly ILookup<string?, RosterEntry> entriesOf = entries.ToLookup(entry => entry.Vehicle);

    public string Path => path;

    /// <summary>Where it was read from, and which columns were not.</summary>
    public IReadOnlyList<string> Sentences { get; init; } = [];

    public IReadOnlyList<string> Names => names;

    /// <summary>Null if it lists only days off.</summary>
    public double? LongestShift => entries.Max(entry => entry.Hours.Minutes) is > 0 and var minutes ? minutes : null;

    /// <summary>Whether it gives the vehicle hours by weekday, so that the weekdays it leaves out are days off.</summary>
    public bool HasUsualWeek(string vehicle) => Of(vehicle).Any(entry => !entry.IsByDate && entry.Hours.Minutes > 0);

    /// <returns>Null if it says nothing of that day.</returns>
    /// <exception cref="InputException">Two entries of the same rank disagree.</exception>
    public RosterEntry? EntryFor(string vehicle, int day, Period period)
    {
        // Hours for all do not call a vehicle back from the workshop.
        var isAway = entriesOf[vehicle].Any(entry => entry is { IsByDate: true, Hours.Minutes: 0 } && entry.Days.Covers(day, period.Start));
        var best = (isAway ? entriesOf[vehicle] : Of(vehicle))
            .Where(entry => entry.Days.Covers(day, period.Start))
            .GroupBy(entry => entry.Rank)
            .MinBy(same => same.Key);
        return best?.DistinctBy(entry => entry.Hours).ToList() is [var one, var other, ..]
            ? throw new InputException($"{path}: {one.Place} and {other.Place} give \"{vehicle}\" different hours on {period.NameOf(day)}")
            : best?.First();
    }

    private IEnumerable<RosterEntry> Of(string vehicle) => entriesOf[vehicle].Concat(entriesOf[null]);
}
