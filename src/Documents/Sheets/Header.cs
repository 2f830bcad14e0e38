using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Sheets;

/// <summary>A column's header, folded so that case, accents, spaces and punctuation do not count.</summary>
/// <param name="Key">The name without its unit.</param>
/// <param name="Unit">What stands in brackets, or a last word that is a known unit; empty if neither.</param>
internal readonly partial record struct Header(string Key, string Unit)
{
    // Spelt out, as the tool runs without the system's Unicode tables.
    private const string Accented = "áàâãäåçéèêëíìîïñóòôõöúùûü";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuu";

    public static Header Of(string text)
    {
        text = text[..Math.Min(text.Length, 200)];
        var brackets = Brackets().Matches(text);
        var name = Brackets().Replace(text, " ").Trim();
        if (brackets.Count > 0)
            return new Header(Fold(name), Fold(brackets[^1].Groups[1].Value));

        var last = LastWord().Match(name);
        return last.Success && Units.IsKnown(Fold(last.Groups[2].Value)) && Words(last.Groups[1].Value) is not [.., "per" or "por"]
            ? new Header(Fold(last.Groups[1].Value), Fold(last.Groups[2].Value))
            : new Header(Fold(name), "");
    }

    public static string Fold(string text) => string.Concat(Unaccented(text).Where(c => char.IsLetterOrDigit(c) && c != 'º'));

    /// <summary>In small letters without accents, with its punctuation, and with plain spaces.</summary>
    public static string Unaccented(string text) =>
        string.Concat(
            text.ToLowerInvariant()
                .Where(c => c is < '\u0300' or > '\u036F')
                .Select(c => Accented.IndexOf(c) is >= 0 and var place ? Plain[place] : char.IsSeparator(c) ? ' ' : c)
        );

    /// <summary>The folded words of a text, which also part where a capital follows a small letter.</summary>
    public static List<string> Words(string text) => [.. Word().Matches(text).Select(word => Fold(word.Value))];

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{M}]+|[\p{Lu}\p{M}]+(?!\p{Ll})|\p{L}+|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[(\[{（]([^)\]}）]*)[)\]}）]")]
    private static partial Regex Brackets();

    // The last word follows a separator, with an optional "in" or "em", or starts with a capital as in refillDays.
    [GeneratedRegex(@"^(.+?)(?:[\s_,/-]+(?:(?i:in|em|en)[\s_]+)?|(?<=\p{Ll})(?=\p{Lu}))(\p{L}+)\.?$")]
    private static partial Regex LastWord();
}
