using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace PrpUmp.Reports.Charts;

/// <summary>The frame that every chart has, and its export.</summary>
internal static class Plot
{
    public const int Width = 800;
    public const int Height = 360;
    public const int FontSize = 13;

    public static PlotModel WithAxes(Axis x, Axis y)
    {
        var grid = OxyColor.FromRgb(226, 230, 235);
        var model = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = FontSize,
            Padding = new OxyThickness(8, 8, 24, 8),
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColors.Gray,
        };

        x.Position = AxisPosition.Bottom;
        foreach (var axis in new[] { x, y })
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = grid;
            axis.AxisTitleDistance = 10;
            model.Axes.Add(axis);
        }

        return model;
    }

    /// <param name="id">Keeps this figure's clip paths apart from others on a page.</param>
    public static string ToSvg(PlotModel model, string title, string id, int height = Height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(model, Width, height, isDocument: false, new TextMeasure()));
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", title));
        foreach (
            var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path")
        )
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);

        // The legend is clipped to OxyPlot's own measure of its text.
        foreach (var text in svg.Descendants(svg.Name.Namespace + "text"))
            text.Parent!.Attribute("clip-path")?.Remove();
        foreach (var font in svg.Descendants().Attributes("font-family"))
            font.Value = "Arial, Helvetica, sans-serif";
        return $"{svg}\n";
    }
}
