using System.Text.Json;
using System.Text.Json.Serialization;
using PrpUmp.Documents.Pages;
using PrpUmp.Problem;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Planning.Dispatch;

/// <summary>The planner's page. It carries the plan as data, which plan.js draws.</summary>
internal static class PlanPage
{
    private const double KilometresPerDegree = 111.195;
    private const int MostNotes = 20;

    /// <summary>Where the past is known, a plan must leave this share of its wells emptier than it found them to flatter the field.</summary>
    private const double DrainedShare = 0.15;

    private static readonly JsonSerializerOptions WithoutNulls = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static string Render(Timetable timetable, string?[] reasons)
    {
        var instance = timetable.Instance;
        var plan = timetable.Plan;
        var project = Projection(instance);
        string Time(Trip trip, double minutes) => timetable.HasClock ? timetable.TimeText(trip, minutes) : Invariant($"{minutes:0} min");

        // The serializer escapes < and &, so no name can end the script element.
        var data = JsonSerializer.Serialize(
            new
            {
                shift = instance.Shift,
                vehicles = instance.Vehicles,
                names = Enumerable.Range(1, instance.Vehicles).Select(timetable.NameOf),
                colours = Colours.All,
                unit = instance.IsOnGlobe ? "km" : "",
                days = Enumerable
                    .Range(1, instance.Days)
                    .Select(day => timetable.DateOf(day) is { } date ? Invariant($"{date:ddd yyyy-MM-dd}") : ""),
                depot = project(instance.Depot),
                end = project(instance.EndDepot ?? instance.Depot),
                wells = instance.Wells.Select(
                    (well, i) =>
                        new
                        {
                            id = well.Id,
                            at = project(well.Position),
                            volume = well.Volume,
                            fills = well.Fill.Count > 0 ? true : (bool?)null,
                            leftOut = reasons[i + 1],
                            place = instance.IsOnGlobe && well.Position is { } at ? Invariant($"{at.Y:0.00000}, {at.X:0.00000}") : null,
                            closed = well.ClosedDays.Count > 0 ? well.ClosedDays.Where(day => day <= instance.Days) : null,
                            due = well.DueDay <= instance.Days ? well.DueDay : null,
                        }
                ),
                trips = timetable.Trips.Select(trip => new
                {
                    day = trip.Day,
                    vehicle = trip.Vehicle,
                    shift = instance.ShiftOf(trip.Day, trip.Vehicle),
                    minutes = Math.Round(trip.Minutes, 2),
                    service = Math.Round(trip.Stops.Sum(stop => stop.Well.Service), 2),
                    volume = trip.Volume,
                    wells = trip.Stops.Select(stop => stop.Site - 1),
                    volumes = trip.Stops.Select(stop => stop.Volume),
                    leaves = Time(trip, 0),
                    returns = Time(trip, trip.Minutes),
                    arrivals = trip.Stops.Select(stop => Time(trip, stop.Arrival)),
                    departures = trip.Stops.Select(stop => Time(trip, stop.Departure)),
                }),
            },
            WithoutNulls
        );

        var visited = reasons.Skip(1).Count(reason => reason is null);
        var lead =
            $"The plan collects a volume of {Volume(plan.Volume!.Value)} in "
            + $"{Count(timetable.Trips.Sum(trip => trip.Stops.Count), "visit")} to {visited:N0} of "
            + $"{Count(instance.Wells.Count, "well")}, "
            + $"with {Count(instance.Vehicles, "vehicle")} over {Count(instance.Days, "day")}."
            + $"{(plan.Value != plan.Volume ? $" Its value is {Volume(plan.Value!.Value)}." : "")}{Proof(plan, instance.HasValueRules)}";
        var leftOut = string.Join(", ", reasons.OfType<string>().CountBy(reason => reason).Select(same => $"{same.Value} {same.Key}"));

        return Html.Page(
            $"Plan for {instance.Name}",
            $"""
            <p class="controls"><button id="view">Crew sheets</button> <button id="print">Print</button></p>
            <div id="overview">
            {Html.Paragraph(lead, "lead")}{FullStart(timetable)}{Notes(
                timetable.Options.Notes
            )}<noscript><p>The map and tables need JavaScript. dispatch.csv has the same routes.</p></noscript>
            <h2>Routes</h2>
            <p class="controls"><button id="previous" aria-label="Previous day">◀</button> <select id="day" aria-label="Day"></select> <button id="next" aria-label="Next day">▶</button></p>
            <div class="day"><figure id="frame"><svg id="map" role="img" aria-label="Map of the day's routes"></svg>
            <div class="controls zoom"><button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="fit">Routes</button><button id="all">Field</button></div>
            <figcaption>■ is the depot, and grey dots are the other wells. Numbers give the order of visits; wells too close to tell apart share a label. Drag to move, and zoom with the buttons or Ctrl and the wheel.</figcaption></figure>
            <div id="trips"></div></div>
            <h2>Calendar</h2>
            <p class="controls"><input id="find" type="search" placeholder="Find a well" aria-label="Find a well"></p>
            <p class="note" id="legend">Each mark is the number of the visiting vehicle.</p>
            <div class="scroll" id="calendar"></div>
            <h2>Use of the shift</h2>
            <p class="note">Dark is time at wells and light is driving, out of {(
                instance.HasOneShift ? $"{Volume(instance.Shift)} minutes" : "the shift, which is the length of the frame"
            )}.</p>
            <div class="scroll" id="shifts"></div>
            <h2>Wells left out</h2>
            {Html.Paragraph(leftOut.Length > 0 ? $"{leftOut}." : "None: every well is visited.")}<div class="scroll" id="left-out"></div>
            </div>
            <div id="sheets"></div>
            <script type="application/json" id="data">{data}</script>

            """,
            Html.Resource(typeof(PlanPage), "plan.css"),
            Html.Resource(typeof(PlanPage), "plan.js") + Html.Resource(typeof(PlanPage), "sheets.js")
        );
    }

    /// <summary>Oil that had gathered before day 1 is collected only once.</summary>
    private static string FullStart(Timetable timetable)
    {
        var instance = timetable.Instance;
        static bool StartsFull(Well well) => well.ReadyDay == 1 && well.VolumeAfter(1L - well.LastVisit) == well.Volume;
        static bool IsFullAfter(Well well, int days) => days > well.RefillDays && well.VolumeAfter(days) == well.Volume;
        var full = instance.Wells.Count(StartsFull);
        var visited = timetable
            .Trips.SelectMany(trip => trip.Stops, (trip, stop) => (stop.Well, trip.Day))
            .GroupBy(visit => visit.Well.Id, (_, visits) => visits.Last())
            .ToList();
        var drained =
            visited.Count(last => !IsFullAfter(last.Well, instance.Days + 1 - last.Day)) - visited.Count(last => !StartsFull(last.Well));
        var flatters = timetable.Options.KnowsPast
            ? drained > DrainedShare * visited.Count
            : visited.Exists(last => !IsFullAfter(last.Well, 1));
        return 2 * full > instance.Wells.Count && flatters
            ? Html.Paragraph(
                $"Most wells start full here ({full:N0} of {instance.Wells.Count:N0}), so as a rule later periods will yield less than this one. "
                    + "Plan the next with --after, which starts from the wells as this plan leaves them.",
                "caveat"
            )
            : "";
    }

    private static string Notes(IReadOnlyList<string> notes) =>
        notes.Count == 0
            ? ""
            : "<h2>How the table was read</h2>\n"
                + string.Concat(
                    notes
                        .Take(MostNotes)
                        .Select(note =>
                            Html.Paragraph(note, note.StartsWith(WellTable.WarningMark, StringComparison.Ordinal) ? "warning" : "note")
                        )
                )
                + (notes.Count > MostNotes ? Html.Paragraph($"There were {Count(notes.Count - MostNotes, "more warning")}.", "note") : "");

    // A file's routes can be checked, but not its word on how good they are.
    private static string Proof(Plan plan, bool byValue) =>
        (plan.IsFromSolver, plan) switch
        {
            (true, { Status: PlanStatus.Optimal }) => $" It is proved that no plan {(byValue ? "is worth" : "collects")} more.",
            (true, { UpperBound: { } bound, Gap: { } gap }) =>
                $" No plan can {(byValue ? "be worth" : "collect")} more than {Volume(bound)}, so the gap is at most {Gap(gap, bound)}.",
            (false, { Status: PlanStatus.Optimal }) => " Its file calls it optimal, which was not checked here.",
            (false, { UpperBound: { } bound, Gap: >= 0 }) =>
                $" Its file states an upper bound of {Volume(bound)}, which was not checked here.",
            _ => "",
        };

    // Degrees become kilometres from one site, which is true enough over a field and safe across the date line.
    private static Func<Position?, double[]?> Projection(Instance instance)
    {
        var origin = instance.Depot ?? instance.Wells.Select(well => well.Position).FirstOrDefault(at => at is not null) ?? default;
        var shrink = Math.Cos(double.DegreesToRadians(origin.Y));
        return position =>
            position is not { } at ? null
            : instance.IsOnGlobe
                ?
                [
                    Math.Round(Math.IEEERemainder(at.X - origin.X, 360) * shrink * KilometresPerDegree, 4),
                    Math.Round((at.Y - origin.Y) * KilometresPerDegree, 4),
                ]
            : [at.X, at.Y];
    }
}
