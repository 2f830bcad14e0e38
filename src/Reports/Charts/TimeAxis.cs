using System.Globalization;
using OxyPlot.Axes;

namespace PrpUmp.Reports.Charts;

/// <summary>A logarithmic axis that always has a few labels, and never more than there is room for.</summary>
internal sealed class TimeAxis : LogarithmicAxis
{
    private const int MostLabels = 8;
    private static readonly int[] RoundDigits = [1, 2, 5];
    private readonly List<double> labels;

    /// <summary>The axis runs between the round values that enclose these.</summary>
    public TimeAxis(double least, double most)
    {
        var decades = Enumerable.Range((int)Math.Floor(Math.Log10(least)) - 1, (int)Math.Log10(most / least) + 5).ToList();
        var round = decades.SelectMany(_ => RoundDigits, (power, digit) => digit * Math.Pow(10, power)).ToList();
        Minimum = round.FindLast(value => value < least);
        Maximum = round.Find(value => value > most);
        labels = round.FindAll(IsShown);
        for (var stride = 1; labels.Count > MostLabels; stride++)
            labels = [.. decades.Where(power => power % stride == 0).Select(power => Math.Pow(10, power)).Where(IsShown)];
        LabelFormatter = value => value.ToString("0.#########", CultureInfo.InvariantCulture);
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        majorLabelValues = labels;
        majorTickValues = labels;
        minorTickValues = [];
    }

    private bool IsShown(double value) => value >= Minimum && value <= Maximum;
}
