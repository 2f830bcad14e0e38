using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PrpUmp.Documents.Pages;

namespace PrpUmp.Reports.Charts;

/// <summary>A bar for each of 1, 2, 3 and so on, whose dark part is what it has more than the one before.</summary>
/// <param name="Values">Null where there is no bar.</param>
internal sealed record GrowthChart(string Title, string XLabel, string YLabel, IReadOnlyList<double?> Values)
{
    private const double HalfBar = 0.35;
    private const int MostTicks = 20;

    public string ToSvg(string id)
    {
        var step = Math.Ceiling((double)Values.Count / MostTicks);
        var x = new LinearAxis { Title = XLabel, Minimum = 0.5, Maximum = Values.Count + 0.5, MajorStep = step, MinorStep = step };
        var least = Math.Min(0, Values.Min() ?? 0);
        var y = new LinearAxis { Title = YLabel, Minimum = least, AbsoluteMinimum = least, MaximumPadding = 0.03, MinimumRange = 0.01 };
        var model = Plot.WithAxes(x, y);
        x.MajorGridlineStyle = LineStyle.None;

        var bars = new RectangleBarSeries { StrokeThickness = 0 };
        foreach (var (i, value) in Values.Index().Where(each => each.Item is not null))
        {
            var before = Math.Min(value!.Value, i == 0 ? 0 : Values[i - 1] ?? value.Value);
            bars.Items.Add(new RectangleBarItem(i + 1 - HalfBar, 0, i + 1 + HalfBar, before) { Color = OxyColor.Parse(Colours.Sky) });
            bars.Items.Add(
                new RectangleBarItem(i + 1 - HalfBar, before, i + 1 + HalfBar, value.Value) { Color = OxyColor.Parse(Colours.Blue) }
            );
        }

        model.Series.Add(bars);
        return Plot.ToSvg(model, Title, id);
    }
}
