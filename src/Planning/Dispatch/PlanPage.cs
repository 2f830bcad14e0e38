using System.Text.Json;
using PrpUmp.Documents.Pages;
using PrpUmp.Problem;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Planning.Dispatch;

/// <summary>The planner's page. It carries the plan as data, which plan.js draws.</summary>
internal static class PlanPage
{
    private const double KilometresPerDegree = 111.195;
    private const int MostNotes = 20;

    public static string Render(Timetable timetable, string?[] reasons, IReadOnlyList<string> notes)
    {
        var instance = timetable.Instance;
        var plan = timetable.Plan;
        var project = Projection(instance);

        // The serializer escapes < and &, so no name can end the script element.
        var data = JsonSerializer.Serialize(
            new
            {
                shift = instance.Shift,
                vehicles = instance.Vehicles,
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
                            leftOut = reasons[i + 1],
                        }
                ),
                trips = timetable.Trips.Select(trip => new
                {
                    day = trip.Day,
                    vehicle = trip.Vehicle,
                    minutes = Math.Round(trip.Minutes, 2),
                    service = Math.Round(trip.Stops.Sum(stop => stop.Well.Service), 2),
                    volume = trip.Volume,
                    wells = trip.Stops.Select(stop => stop.Site - 1),
                    arrivals = trip.Stops.Select(stop =>
                        timetable.StartTime is null ? Invariant($"{stop.Arrival:0} min") : timetable.TimeText(stop.Arrival)
                    ),
                }),
            }
        );

        var visited = reasons.Skip(1).Count(reason => reason is null);
        var lead =
            $"The plan collects a volume of {Volume(plan.Volume!.Value)} in "
                + $"{Count(timetable.Trips.Sum(trip => trip.Stops.Count), "visit")} to {visited:N0} of "
            + $"{Count(instance.Wells.Count, "well")}, "
            + $"with {Count(instance.Vehicles, "vehicle")} over {Count(instance.Days, "day")}.{Proof(plan)}";
        var leftOut = string.Join(", ", reasons.OfType<string>().CountBy(reason => reason).Select(same => $"{same.Value} {same.Key}"));

        return Html.Page(
            $"Plan for {instance.Name}",
            $"""
            {Html.Paragraph(lead, "lead")}{Notes(
                notes
            )}<noscript><p>The map and tables need JavaScript. dispatch.csv has the same routes.</p></noscript>
            <h2>Routes</h2>
            <p class="controls"><button id="previous" aria-label="Previous day">◀</button> <select id="day" aria-label="Day"></select> <button id="next" aria-label="Next day">▶</button></p>
            <div class="day"><figure id="frame"><svg id="map" role="img" aria-label="Map of the day's routes"></svg>
            <div class="controls zoom"><button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="fit">Routes</button><button id="all">Field</button></div>
            <figcaption>■ is the depot, and grey dots are the other wells. Numbers give the order of visits; wells too close to tell apart share a label. Drag to move, and zoom with the buttons or Ctrl and the wheel.</figcaption></figure>
            <div id="trips"></div></div>
            <h2>Calendar</h2>
            <p class="controls"><input id="find" type="search" placeholder="Find a well" aria-label="Find a well"></p>
            <p class="note">Each mark is the number of the visiting vehicle.</p>
            <div class="scroll" id="calendar"></div>
            <h2>Use of the shift</h2>
            <p class="note">Dark is time at wells and light is driving, out of {Volume(instance.Shift)} minutes.</p>
            <div class="scroll" id="shifts"></div>
            <h2>Wells left out</h2>
            {Html.Paragraph(leftOut.Length > 0 ? $"{leftOut}." : "None: every well is visited.")}<div class="scroll" id="left-out"></div>
            <script type="application/json" id="data">{data}</script>

            """,
            Html.Resource(typeof(PlanPage), "plan.css"),
            Html.Resource(typeof(PlanPage), "plan.js")
        );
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
    private static string Proof(Plan plan) =>
        (plan.IsFromSolver, plan) switch
        {
            (true, { Status: PlanStatus.Optimal }) => " It is proved that no plan collects more.",
            (true, { UpperBound: { } bound, Gap: { } gap }) =>
                $" No plan can collect more than {Volume(bound)}, so the gap is at most {Percent(gap)}.",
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
