using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PrpUmp.Reports.Charts;

/// <param name="Remark">Follows the solver's name in the legend.</param>
internal sealed record Curve(string Solver, IReadOnlyList<DataPoint> Points, string Remark = "");

/// <summary>A line chart with a curve for each solver.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves, Palette Palette)
{
    private const int LegendRowHeight = 20;
    private const int LegendSymbolLength = 30;

    /// <summary>A longer name would not fit the legend.</summary>
    private const int LongestName = 72;
    private const double ShortestLineRatio = 1.3;
    private const int MostPoints = 250;

    public bool IsLogarithmic { get; init; }

    public double YMaximum { get; init; } = double.NaN;

    /// <param name="id">Keeps this figure's clip paths apart from others on a page.</param>
    public string ToSvg(string id)
    {
        var xs = Curves.SelectMany(curve => curve.Points, (_, point) => point.X).DefaultIfEmpty(1).ToList();
        Axis x = IsLogarithmic ? new TimeAxis(xs.Min(), xs.Max()) : new LinearAxis { AbsoluteMinimum = 0, IntervalLength = 80 };
        var y = new LinearAxis
        {
            Title = YLabel,
            Minimum = 0,
            Maximum = YMaximum,
            MaximumPadding = 0.03,
            MinimumRange = 0.01,
            AbsoluteMinimum = 0,
        };
        x.Title = XLabel;
        var model = Plot.WithAxes(x, y);
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = LegendSymbolLength,
                LegendLineSpacing = 4,
                LegendFontSize = Plot.FontSize,
            }
        );
        foreach (var curve in Curves)
        {
            var (colour, style) = Palette.Of(curve.Solver);
            var series = new LineSeries
            {
                Title = Label(curve.Solver) + curve.Remark,
                Color = colour,
                LineStyle = style,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };

            // A solver that hands over one plan at the end of its run would otherwise leave no visible line.
            if (
                curve.Points is [var start, ..]
                && (curve.Points.Count == 1 || (IsLogarithmic && curve.Points[^1].X < ShortestLineRatio * start.X))
            )
                (series.MarkerType, series.MarkerFill) = (MarkerType.Circle, colour);
            var stride = 1 + (curve.Points.Count / MostPoints);
            series.Points.AddRange(curve.Points.Where((_, i) => i % stride == 0 || i == curve.Points.Count - 1));
            model.Series.Add(series);
        }

        var measure = new TextMeasure();
        var widest = model
            .Series.Select(series => measure.MeasureText(series.Title, model.DefaultFont, Plot.FontSize, FontWeights.Normal).Width)
            .DefaultIfEmpty()
            .Max();
        var namesInRow = Math.Max(1, (int)(0.85 * Plot.Width / (widest + (2 * LegendSymbolLength))));
        var height = Plot.Height + (LegendRowHeight * ((Curves.Count + namesInRow - 1) / namesInRow));
        return Plot.ToSvg(model, Label(Title, 200), id, height);
    }

    // OxyPlot reads _{ and ^{ as markup, and XML cannot hold control characters.
    private static string Label(string name, int longest = LongestName) =>
        string.Concat(name.EnumerateRunes().Take(longest).Select(c => System.Text.Rune.IsControl(c) ? " " : $"{c}"))
            .Replace("_{", "_ {", StringComparison.Ordinal)
            .Replace("^{", "^ {", StringComparison.Ordinal);
}
