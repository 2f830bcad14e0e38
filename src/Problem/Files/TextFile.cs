using System.Text;
using System.Text.Unicode;

namespace PrpUmp.Problem.Files;

/// <summary>The one place where input is read and decoded.</summary>
internal static class TextFile
{
    private const int MostBytes = Limits.FileMegabytes << 20;
    private const int TrialBytes = 16 << 20;

    /// <summary>The file's text as UTF-8 without a byte-order mark, whether it was saved as UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
    public static ReadOnlyMemory<byte> ReadUtf8(string path) => Decode(path, ReadBytes(path));

    public static ReadOnlyMemory<byte> Decode(string path, byte[] bytes) => Decode(path, bytes, null, out _);

    /// <param name="given">The encoding of text that does not mark its own.</param>
    /// <param name="isAssumed">Whether the text is no Unicode, and was taken as Windows-1252.</param>
    public static ReadOnlyMemory<byte> Decode(string path, byte[] bytes, Encoding? given, out bool isAssumed)
    {
        if ((WideEncoding(bytes) ?? (bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? null : given)) is { } known)
            bytes = Encoding.Convert(known, Encoding.UTF8, bytes);

        var text = bytes.AsMemory();
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        if (text.Span.Trim(" \t\r\n"u8).IsEmpty)
            throw new InputException($"{path}: the file is empty");
        if (text.Span.Contains((byte)0))
            throw new InputException($"{path}: this is not a text file");

        isAssumed = !Utf8.IsValid(text.Span);
        return isAssumed ? Encoding.Convert(EncodingNamed("1252")!, Encoding.UTF8, text.ToArray()) : text;
    }

    /// <summary>An encoding by its name or its code page, as in gbk, cp1251 or 850; null if there is none such.</summary>
    public static Encoding? EncodingNamed(string name)
    {
        var pages = CodePagesEncodingProvider.Instance;
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return ushort.TryParse(digits, out var page) && page > 0
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// Reads a file with <paramref name="read"/>. A large one is first tried on its start alone, where too many wells
    /// already show, so that it is refused without being loaded and decoded whole.
    /// </summary>
    /// <param name="read">Given the bytes, and whether they are only the start.</param>
    public static T ReadWithinLimits<T>(string path, Func<byte[], bool, T> read)
    {
        try
        {
            if (File.Exists(path) && new FileInfo(path).Length > 2 * TrialBytes)
                read(ReadBytes(path, TrialBytes), true);
        }
        catch (InputException fault) when (!fault.IsPastLimit)
        {
            // The start alone is seldom a sound file; any real fault shows again below.
        }

        return read(ReadBytes(path), false);
    }

    /// <summary>The container of an xlsx workbook.</summary>
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The container of an old or an encrypted workbook.</summary>
    public static bool IsCompoundDocument(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static byte[] ReadBytes(string path, int mostRead = MostBytes)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, not a file");
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek && stream.Length > MostBytes)
                throw TooLarge(path);
            if (!stream.CanSeek || stream.Length == 0)
                return ReadPipe(stream, path);

            var bytes = new byte[Math.Min(stream.Length, mostRead)];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {fault.Message}");
        }
    }

    private static byte[] ReadPipe(Stream stream, string path)
    {
        using var all = new MemoryStream();
        var block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0;)
        {
            if (all.Length + read > MostBytes)
                throw TooLarge(path);
            all.Write(block, 0, read);
        }

        return all.ToArray();
    }

    // Without a mark, UTF-16 shows in the zero bytes of its first two characters.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static InputException TooLarge(string path) => new($"{path}: larger than the limit of {Limits.FileMegabytes} MB a file");
}
