using System.Text;
using MimeKit;
using PrpUmp.Documents.Sheets;
using PrpUmp.Documents.Workbooks;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Documents;

/// <summary>Opens a file of tables. Its kind is told from its content, never from its name.</summary>
internal static class SheetFile
{
    private const int MostSheetsListed = 30;

    // The library of old workbooks looks its code pages up here too.
    static SheetFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Read(string path) => Read(path, TextFile.ReadBytes(path));

    /// <exception cref="InputException">No sheet has this name.</exception>
    public static Sheet Named(List<Sheet> sheets, string name) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase) && sheet.Separator is null)
        ?? throw new InputException(
            $"{sheets[0].Path}: there is no sheet \"{name}\""
                + (
                    sheets[0].Separator is null
                        ? $"; the sheets are {Figures.List(sheets.Select(sheet => $"\"{sheet.Name}\""), MostSheetsListed)}"
                        : " in a text file"
                )
        );

    /// <summary>The one table of a text file, or the sheets of a workbook with the visible ones first.</summary>
    /// <param name="encoding">That of a text file; by default it is inferred.</param>
    /// <param name="separator">That of a text file; by default it is inferred.</param>
    public static List<Sheet> Read(string path, byte[] bytes, Encoding? encoding = null, char? separator = null)
    {
        if (TextFile.IsZip(bytes) || TextFile.IsCompoundDocument(bytes))
            return [.. Workbook.Read(path, bytes).OrderBy(sheet => sheet.IsHidden)];

        if (TextFile.Start(bytes) is ['<', '?' or '!' or 'h' or 'H' or 't' or 'T', ..] start && start.Contains("</", StringComparison.Ordinal))
            throw new InputException(
                $"{path}: this is a web page or XML, whatever its name; open it in a spreadsheet and save it as xlsx or CSV"
            );

        var inferred = encoding is null && !Ascii.IsValid(bytes) ? Infer(bytes) : null;
        var sheet = DelimitedText.Sheet(path, TextFile.Decode(path, bytes, encoding ?? inferred), separator);
        return [sheet with { InferredEncoding = inferred?.WebName }];
    }

    /// <summary>An encoding by its name or its code page, as in gbk, cp1251 or 850; null if there is none such.</summary>
    public static Encoding? EncodingNamed(string name)
    {
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return ushort.TryParse(digits, out var page) && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    name.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase),
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                );
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static Encoding Infer(byte[] bytes)
    {
        using var text = new TextPart { Content = new MimeContent(new MemoryStream(bytes)) };
        text.GetText(out var encoding);

        // As on the web, the name Latin-1 stands for Windows-1252, which adds dashes and quotes to it.
        return encoding.CodePage == Encoding.Latin1.CodePage ? Encoding.GetEncoding(1252) : encoding;
    }
}
