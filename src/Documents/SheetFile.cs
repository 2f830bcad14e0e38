using System.Text;
using PrpUmp.Documents.Sheets;
using PrpUmp.Documents.Workbooks;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Documents;

/// <summary>Opens a file of tables. Its kind is told from its content, never from its name.</summary>
internal static class SheetFile
{
    private const int MostSheetsListed = 30;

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
    /// <param name="encoding">That of a text file which does not mark its own.</param>
    public static List<Sheet> Read(string path, byte[] bytes, Encoding? encoding = null)
    {
        if (TextFile.IsZip(bytes) || TextFile.IsCompoundDocument(bytes))
        {
            var sheets = Damage.Guard(path, () => TextFile.IsZip(bytes) ? new Xlsx(path, bytes).Sheets() : new Xls(path, bytes).Sheets());
            return sheets.Count == 0
                ? throw new InputException($"{path}: the workbook has no sheet of cells")
                :
                [
                    .. sheets
                        .Select(sheet =>
                            sheet with
                            {
                                Rows = Damage.Guard(path, sheet.Rows),
                                CountQuickly = () => Damage.Guard(path, sheet.CountQuickly),
                            }
                        )
                        .OrderBy(sheet => sheet.IsHidden),
                ];
        }

        var text = TextFile.Decode(path, bytes, encoding, out var isAssumed);
        if (
            text.Span.TrimStart(" \t\r\n"u8)
                is [(byte)'<', (byte)'?' or (byte)'!' or (byte)'h' or (byte)'H' or (byte)'t' or (byte)'T', ..] start
            && start[..Math.Min(start.Length, 4096)].IndexOf("</"u8) >= 0
        )
            throw new InputException(
                $"{path}: this is a web page or XML, whatever its name; open it in a spreadsheet and save it as xlsx or CSV"
            );
        return [DelimitedText.Sheet(path, text) with { IsEncodingAssumed = isAssumed }];
    }
}
