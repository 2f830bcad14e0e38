namespace PrpUmp.Documents.Sheets;

/// <summary>Writes an option so that it can be pasted into a shell, whatever the user's text in it.</summary>
internal static class Flag
{
    public static string Of(string name, string value)
    {
        value = value.ReplaceLineEndings(" ");
        var quoted =
            value.Length > 0 && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '=' or '_' or '.' or ',' or '-' or '/' or ':') ? value
            : value.AsSpan().ContainsAny("\"$`!\\") ? $"'{value.Replace("'", "'\\''", StringComparison.Ordinal)}'"
            : $"\"{value}\"";
        return value.StartsWith('-') ? $"{name}={quoted}" : $"{name} {quoted}";
    }
}
