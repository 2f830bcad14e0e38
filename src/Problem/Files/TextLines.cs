using System.Text;

namespace PrpUmp.Problem.Files;

internal static class TextLines
{
    /// <summary>The lines of a text with any line ends, one at a time.</summary>
    public static IEnumerable<string> Of(ReadOnlyMemory<byte> text)
    {
        while (!text.IsEmpty)
        {
            var end = text.Span.IndexOfAny("\r\n"u8) is >= 0 and var found ? found : text.Length;
            yield return Encoding.UTF8.GetString(text.Span[..end]).TrimEnd('\u001A');
            text = text[Math.Min(text.Length, end + (text.Span[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }
    }
}
