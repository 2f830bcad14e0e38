using System.Text;

namespace PrpUmp.Problem.Files;

/// <summary>The one place where input is read and decoded.</summary>
internal static class TextFile
{
    private const int MostBytes = Limits.FileMegabytes << 20;
    private const int TrialBytes = 16 << 20;
    private const int StartBytes = 4096;
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    public static ReadOnlyMemory<byte> ReadUtf8(string path) => Decode(path, ReadBytes(path));

    /// <summary>The text as UTF-8 without a byte-order mark.</summary>
    /// <param name="encoding">That of text with no such mark; by default UTF-8.</param>
    public static ReadOnlyMemory<byte> Decode(string path, byte[] bytes, Encoding? encoding = null)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), encoding ?? StrictUtf8);
        using var copy = new MemoryStream(bytes.Length);
        using var writer = new StreamWriter(copy);
        try
        {
            // In blocks, as one string would treble the memory that a large matrix takes.
            var block = new char[StartBytes];
            for (int read; (read = reader.Read(block)) > 0;)
                writer.Write(block, 0, read);
            writer.Flush();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"{path}: this is not {reader.CurrentEncoding.WebName} text; save it as UTF-8");
        }

        var text = copy.GetBuffer().AsMemory(0, (int)copy.Length);
        return text.Span.Trim(" \t\r\n"u8).IsEmpty ? throw new InputException($"{path}: the file is empty")
            : text.Span.Contains((byte)0) ? throw new InputException($"{path}: this is not a text file; if it is one, save it as UTF-8")
            : text;
    }

    /// <summary>Enough of a file's first characters to tell its kind, whatever its encoding.</summary>
    public static string Start(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes, 0, Math.Min(bytes.Length, StartBytes)));
        return reader.ReadToEnd().TrimStart();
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

    private static InputException TooLarge(string path) => new($"{path}: larger than the limit of {Limits.FileMegabytes} MB a file");
}
