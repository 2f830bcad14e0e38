namespace PrpUmp.Planning.Tables;

/// <summary>Tells Western text from other text that was taken as Windows-1252. No guess is made at which encoding that is.</summary>
internal static class Encodings
{
    public const string EncodingAdvice =
        "is not UTF-8 and was read as Windows-1252; if its letters look wrong, name its encoding, "
            + "as with --encoding gbk or --encoding windows-1251";

    private const string WesternLetters = "áàâãäåæçéèêëíìîïñóòôõöøúùûüß";
    private const string WesternMarks = "ºª°³²–—’\u00A0";

    /// <summary>Western words have accents one at a time, other than in endings such as ção.</summary>
    public static bool LooksGarbled(string text)
    {
        var lower = text.ToLowerInvariant().Replace("çã", "c", StringComparison.Ordinal).Replace("çõ", "c", StringComparison.Ordinal);
        return lower.Any(c => c > '~' && !WesternLetters.Contains(c) && !WesternMarks.Contains(c))
            || lower
                .Zip(lower.Skip(1))
                .Any(pair => WesternLetters.Contains(pair.First) && WesternLetters.Contains(pair.Second) && pair.First != 'ñ');
    }
}
