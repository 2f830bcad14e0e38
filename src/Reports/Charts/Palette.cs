using OxyPlot;
using static PrpUmp.Documents.Pages.Colours;

namespace PrpUmp.Reports.Charts;

/// <summary>A line for each solver. Built-in solvers always keep theirs.</summary>
internal sealed class Palette(IEnumerable<string> solvers)
{
    private static readonly Dictionary<string, (string Colour, LineStyle Style)> BuiltIn = new()
    {
        ["search"] = (Black, LineStyle.Solid),
        ["exact"] = (Grey, LineStyle.Solid),
        ["ortools-routing"] = (Green, LineStyle.Solid),
        ["milp-scip"] = (Purple, LineStyle.Solid),
        ["milp-cpsat"] = (Purple, LineStyle.Dash),
        ["g1"] = (Orange, LineStyle.Solid),
        ["g2"] = (Vermilion, LineStyle.Solid),
        ["g3"] = (Sky, LineStyle.Solid),
        ["g4"] = (Blue, LineStyle.Solid),
        ["g1+pr"] = (Orange, LineStyle.Dash),
        ["g2+pr"] = (Vermilion, LineStyle.Dash),
        ["g3+pr"] = (Sky, LineStyle.Dash),
        ["g4+pr"] = (Blue, LineStyle.Dash),
    };

    private readonly List<string> others = [.. solvers.Except(BuiltIn.Keys).Order(StringComparer.Ordinal)];

    public (OxyColor Colour, LineStyle Style) Of(string solver)
    {
        var place = others.IndexOf(solver);
        var (colour, style) =
            place < 0 ? BuiltIn[solver] : (All[(place + 2) % All.Count], place < All.Count ? LineStyle.Dot : LineStyle.DashDot);
        return (OxyColor.Parse(colour), style);
    }
}
