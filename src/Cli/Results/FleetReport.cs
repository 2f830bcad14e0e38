using System.Text;
using PrpUmp.Documents;
using PrpUmp.Documents.Pages;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using PrpUmp.Problem.Solving;
using PrpUmp.Reports.Charts;

namespace PrpUmp.Cli.Results;

/// <summary>The best plan found with one number of vehicles.</summary>
/// <param name="Newcomer">The name of the last of them, if it has one.</param>
internal sealed record FleetSize(Instance Instance, Plan Plan, string? Newcomer)
{
    public double HoursOffered => Instance.ShiftRows().Sum(row => row.Sum()) / 60;

    public double? HoursUsed => Plan.Volume is null ? null : Plan.Days.SelectMany(day => day.Routes).Sum(route => route.Minutes) / 60;
}

/// <summary>How the value grows with the fleet, from one vehicle on.</summary>
internal sealed class FleetReport(List<FleetSize> sizes, bool knowsPast)
{
    private const int LongestBar = 20;

    public static IReadOnlyList<string> Names { get; } = ["fleet.html", "fleet.csv"];

    private bool ShowsValue => sizes.Exists(size => size.Plan.Value != size.Plan.Volume);

    private string Measure => ShowsValue ? "value" : "volume";

    private TextTable Table =>
        new TextTable(
            $"The fleet for {sizes[0].Instance.Name}, over {Figures.Count(sizes[0].Instance.Days, "day")}",
            [
                "vehicles",
                "the last is",
                "volume",
                .. ShowsValue ? ["value"] : Array.Empty<string>(),
                "it adds",
                "hours used",
                "hours offered",
                "used (%)",
                "status",
            ],
            [
                .. sizes.Select(
                    (size, i) =>
                        (Cell[])[
                            Cell.Exact(i + 1),
                            size.Newcomer ?? "",
                            Cell.Volume(size.Plan.Volume),
                            .. ShowsValue ? [Cell.Volume(size.Plan.Value)] : Array.Empty<Cell>(),
                            Cell.Volume(Added(i)),
                            Cell.Figure($"{size.HoursUsed:0.0}"),
                            Cell.Figure($"{size.HoursOffered:0.0}"),
                            Cell.Figure($"{(size.HoursOffered > 0 ? 100 * size.HoursUsed / size.HoursOffered : null):0}"),
                            PlanFile.NameOf(size.Plan.Status),
                        ]
                ),
            ]
        )
        {
            Notes =
            [
                $"A {Measure} is proved to be the most only where its status is optimal. "
                    + "Elsewhere, what a vehicle adds may be off by what the solver missed.",
                .. knowsPast
                    ? Array.Empty<string>()
                    : ["Wells that start full flatter a larger fleet; more --days, or --after, shows what lasts."],
            ],
        };

    /// <summary>The table with its chart as a column of bars.</summary>
    public TextTable ScreenTable()
    {
        var most = sizes.Max(size => size.Plan.Value ?? 0);
        Cell Bar(FleetSize size) => new string('#', most > 0 ? (int)Math.Round(LongestBar * Math.Max(0, size.Plan.Value ?? 0) / most) : 0);
        var table = Table.WithoutBlankColumns();
        return table with
        {
            Headers = [.. table.Headers, "chart"],
            Rows = [.. table.Rows.Zip(sizes, (row, size) => (Cell[])[.. row, Bar(size)])],
        };
    }

    public void Write(string folder)
    {
        var title = $"{(ShowsValue ? "Value" : "Volume")} by size of fleet";
        var chart = new GrowthChart(title, "vehicles", Measure, [.. sizes.Select(size => size.Plan.Value)]);
        var page = Html.Page(
            "How many vehicles?",
            Html.Table(Table.WithoutBlankColumns())
                + $"<figure><h3>{Html.Text(chart.Title)}</h3>\n<div class=\"scroll chart\">{chart.ToSvg("fleet")}</div>\n"
                + "<figcaption>The dark part of a bar is what the last vehicle adds.</figcaption></figure>\n"
        );
        AtomicFile.WriteAll([
            .. Names.Zip(
                [page, CsvTable.Render(Table)],
                (name, text) => (Path.Combine(folder, name), (Action<Stream>?)(stream => stream.Write(Encoding.UTF8.GetBytes(text))))
            ),
        ]);
    }

    private double? Added(int i) =>
        (sizes[i].Plan.Value, i == 0 ? 0 : sizes[i - 1].Plan.Value) is ({ } value, { } before)
            ? Volumes.Difference(value, before)
            : null;
}
