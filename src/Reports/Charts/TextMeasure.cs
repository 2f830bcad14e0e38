using OxyPlot;

namespace PrpUmp.Reports.Charts;

/// <summary>
/// Measures text at the size at which a browser draws it. OxyPlot's own measure takes pixels for points, and is a quarter
/// short.
/// </summary>
#pragma warning disable CS0618 // It is OxyPlot's only measure that needs no native library, and its SVG export uses it too.
internal sealed class TextMeasure() : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
{
    private const double PixelsPerPoint = 96.0 / 72;

    /// <summary>Room for a wider font, where a system has none with Arial's widths.</summary>
    private const double Margin = 1.15;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        // Its tables hold only Western letters, so any other counts as one of the widest.
        var size = base.MeasureText(string.Concat(text.Select(c => c <= 'ÿ' ? c : 'W')), fontFamily, PixelsPerPoint * fontSize, fontWeight);
        return new OxySize(Margin * size.Width, size.Height);
    }
}
