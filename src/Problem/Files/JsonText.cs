using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PrpUmp.Problem.Files;

/// <summary>JSON values as text, for writers that keep a well or a route to one line so that files read and diff well.</summary>
internal static class JsonText
{
    public static string Of(string? text) =>
        text is null ? "null" : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    public static string Of(double? number) =>
        number is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "null";

    public static string OfWhole(long? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "null";

    /// <summary>A whole file's JSON, indented to stand as a value in another.</summary>
    public static string Nested(string json) => json.TrimEnd().Replace("\n", "\n  ", StringComparison.Ordinal);

    public static void WriteLines<T>(TextWriter writer, IEnumerable<T> items, string indent, Func<T, string> line)
    {
        var separator = "\n";
        writer.Write('[');
        foreach (var item in items)
        {
            writer.Write($"{separator}{indent}  {line(item)}");
            separator = ",\n";
        }

        writer.Write(separator == "\n" ? "]" : $"\n{indent}]");
    }
}
