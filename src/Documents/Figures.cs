namespace PrpUmp.Documents;

/// <summary>How figures are written for people.</summary>
internal static class Figures
{
    /// <summary>Three significant digits, never in exponent form.</summary>
    public static string Short(double value)
    {
        var decimals = value == 0 ? 0 : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 12);
        return Rounded(value, decimals);
    }

    /// <summary>The error to two significant digits, and the value to the same place.</summary>
    public static (string Value, string Error) WithError(double value, double error)
    {
        if (!(error > 1e-11 * Math.Abs(value)))
            return (Volume(value), "0");

        var decimals = 1 - (int)Math.Floor(Math.Log10(error));
        if (Math.Round(error * Math.Pow(10, decimals)) >= 100)
            decimals--;
        return (Rounded(value, decimals), Rounded(error, decimals));
    }

    /// <summary>A ratio of times, which repeats to two significant digits at best.</summary>
    public static string Times(double ratio) =>
        ratio < 9.95 ? Invariant($"{ratio:0.0}") : Invariant($"{Round(ratio, 1 - (int)Math.Floor(Math.Log10(ratio))):N0}");

    public static string Duration(double seconds) => seconds < 0.1 ? $"{Short(1000 * seconds)} ms" : $"{Short(seconds)} s";

    /// <summary>Two gaps, with as many decimals as it takes to tell them apart.</summary>
    public static (string, string) Percents(double one, double other)
    {
        var decimals = 2;
        while (decimals < 10 && one != other && Rounded(100 * one, decimals) == Rounded(100 * other, decimals))
            decimals++;
        return decimals == 2
            ? (Percent(one), Percent(other))
            : ($"{Rounded(100 * one, decimals)} %", $"{Rounded(100 * other, decimals)} %");
    }

    /// <summary>As in "a, b and c". A long list ends in a count of the rest.</summary>
    public static string List(IEnumerable<string> items, int most = 10)
    {
        var all = items.ToList();
        if (all.Count > most)
            all = [.. all.Take(most - 1), $"{all.Count - most + 1} more"];
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    /// <summary>Hides the noise of summation and keeps every digit that means something.</summary>
    public static string Volume(double volume) => Invariant($"{volume:G13}");

    /// <summary>A plan's volume, and its value where that differs.</summary>
    public static string Worth(double volume, double? value) =>
        $"volume {Volume(volume)}{(value is { } other && other != volume ? $", value {Volume(other)}" : "")}";

    /// <summary>A gap to a bound, which is a share of a positive one and else a difference.</summary>
    public static string Gap(double gap, double bound) => bound > 0 || gap == 0 ? Percent(gap) : Invariant($"{gap:G9}");

    /// <summary>A gap that is not zero never shows as zero.</summary>
    public static string Percent(double fraction) =>
        fraction is > 1e-11 and < 0.00005 ? "<0.01 %" : Invariant($"{(Math.Abs(fraction) < 0.00005 ? 0 : 100 * fraction):0.00} %");

    public static string Probability(double p) => p < 1e-4 ? Invariant($"{p:0.0e0}") : Invariant($"{p:0.0000}");

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static double Round(double value, int decimals) => Math.Round(value * Math.Pow(10, decimals)) / Math.Pow(10, decimals);

    private static string Rounded(double value, int decimals) =>
        (decimals < 0 ? Round(value, decimals) : value).ToString(
            $"F{Math.Max(0, decimals)}",
            System.Globalization.CultureInfo.InvariantCulture
        );
}
