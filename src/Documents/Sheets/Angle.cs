using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

/// <summary>Reads a latitude or a longitude: in decimal degrees or with minutes and seconds, and with a sign or a hemisphere.</summary>
internal static partial class Angle
{
    // Folded, in English, Portuguese and Spanish.
    private static readonly string[] North = ["n", "north", "norte"];
    private static readonly string[] South = ["s", "south", "sul", "sur"];
    private static readonly string[] East = ["e", "l", "east", "leste", "este"];
    private static readonly string[] West = ["w", "o", "west", "oeste"];

    /// <returns>1 or -1; 0 for a hemisphere of the other axis; null if the word names none.</returns>
    public static int? SignOf(string word, bool isLatitude) =>
        North.Contains(word) ? (isLatitude ? 1 : 0)
        : South.Contains(word) ? (isLatitude ? -1 : 0)
        : East.Contains(word) ? (isLatitude ? 0 : 1)
        : West.Contains(word) ? (isLatitude ? 0 : -1)
        : null;

    /// <summary>No angle reaches a thousand, so a lone point or comma is always a decimal mark.</summary>
    /// <returns>What is wrong with the text, or null.</returns>
    public static string? TryRead(string text, bool isLatitude, out double degrees)
    {
        if (
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out degrees)
            && double.IsFinite(degrees)
        )
            return null;

        var shown = $"\"{text[..Math.Min(text.Length, 40)]}\"";
        if (
            text.Length > 60
            || Parts().Match(LetterMarks().Replace(text.Replace('\u2212', '-').Replace('º', '°'), "$1 $2 $3 ").Trim())
                is not { Success: true } match
        )
            return $"{shown} is not a number, nor degrees, minutes and seconds";

        var numbers = match
            .Groups["number"]
            .Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            .ToList();
        if (
            numbers.SkipLast(1).Any(number => !double.IsInteger(number))
            || numbers.ElementAtOrDefault(1) >= 60
            || numbers.ElementAtOrDefault(2) > 60
        )
            return $"{shown} is not degrees, minutes and seconds, each of the last two under 60";

        var words = match
            .Groups["word"]
            .Captures.Select(word => Header.Fold(word.Value))
            .Where(word => Units.QuantityOf(word) != Quantity.Degrees)
            .ToList();
        var sign =
            words.Count == 0 ? 1
            : words.Count == 1 ? SignOf(words[0], isLatitude)
            : null;
        var isNegative = match.Groups["sign"].Value == "-";
        degrees = (isNegative || sign < 0 ? -1 : 1) * numbers.Select((number, i) => number / Math.Pow(60, i)).Sum();
        return sign switch
        {
            null => $"{shown} is not a number, nor degrees, minutes and seconds",
            0 => $"{shown} has the hemisphere of a {(isLatitude ? "longitude" : "latitude")}; are the two columns swapped?",
            1 when isNegative && words.Count > 0 => $"{shown} has a sign and a hemisphere that contradict each other",
            _ => null,
        };
    }

    // As in 5d12m43.2s, whose last letter would otherwise read as south.
    [GeneratedRegex(@"([0-9]+)\s*(?:deg|[dg°])\s*([0-9]+)\s*m(?:in)?\s*([0-9.,]+)\s*s(?:ec)?")]
    private static partial Regex LetterMarks();

    [GeneratedRegex(
        """^(?:(?<word>\p{L}+)\.?\s*)?(?<sign>[-+])?\s*(?<number>[0-9]+(?:[.,][0-9]+)?)(?:(?:[\s:°˚'′’´"″”-]+|\s*(?:deg|d)\s*)(?<number>[0-9]+(?:[.,][0-9]+)?)){0,2}[\s°˚'′’´"″”]*(?:(?<word>\p{L}+)\.?\s*){0,2}?$"""
    )]
    private static partial Regex Parts();
}
