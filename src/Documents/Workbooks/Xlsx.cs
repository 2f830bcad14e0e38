using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Documents.Workbooks;

/// <summary>
/// Streams the stored values of an xlsx workbook. Elements are known by their local names alone, which is all that
/// Transitional and Strict Open XML have in common. A formula gives the result that was last saved.
/// </summary>
internal sealed class Xlsx(string path, byte[] bytes)
{
    public const string NoSavedValue = "a formula with no saved value";

    private static readonly XmlReaderSettings Settings = new() { CloseInput = true, CheckCharacters = false, IgnoreComments = true };
    private readonly CellStyles styles = new();
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    // Shared strings are read only as far as a cell has asked for, so that a huge workbook can be refused from its headers.
    private readonly List<string> strings = [];
    private IEnumerator<string>? moreStrings;

    // Programs that cannot calculate store 0 for each formula, and ask the spreadsheet to calculate on opening.
    private bool awaitsCalculation;

    public List<Sheet> Sheets()
    {
        var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileMegabytes << 20)
            throw new InputException($"{path}: unpacked, it is larger than the limit of {Limits.FileMegabytes} MB a file");
        foreach (var entry in archive.Entries)
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;

        var book = Related("").FirstOrDefault(part => part.Type == "officeDocument").Name ?? "xl/workbook.xml";
        if (
            !parts.ContainsKey(book)
            || !book.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
            || book.StartsWith("word/", StringComparison.Ordinal)
        )
            throw new InputException($"{path}: this is not an xlsx workbook; save it as xlsx or CSV");

        var related = Related(book);
        string PartOf(string type) => related.Find(part => part.Type == type).Name ?? $"xl/{type}.xml";
        ReadStyles(PartOf("styles"));
        moreStrings = Elements(PartOf("sharedStrings")).Where(xml => xml.LocalName == "si").Select(TextOf).GetEnumerator();
        return ReadBook(
            book,
            related.Where(part => part.Type == "worksheet").DistinctBy(part => part.Id).ToDictionary(part => part.Id, part => part.Name)
        );
    }

    private static string? Attribute(XmlReader xml, string localName)
    {
        string? value = null;
        for (var more = xml.MoveToFirstAttribute(); more; more = xml.MoveToNextAttribute())
            value = xml.LocalName == localName ? xml.Value : value;
        xml.MoveToElement();
        return value;
    }

    private static bool IsOn(string? flag) => flag is "1" or "true";

    private static int Whole(string? text) => text is null ? 0 : int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The text of a shared or inline string, without its phonetic guides.</summary>
    private static string TextOf(XmlReader xml)
    {
        var text = new StringBuilder();
        var (depth, isText, guideDepth) = (xml.Depth, false, int.MaxValue);
        for (var isEmpty = xml.IsEmptyElement; !isEmpty && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth <= guideDepth)
                guideDepth = xml.LocalName == "rPh" ? xml.Depth : int.MaxValue;
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
                isText = xml is { NodeType: XmlNodeType.Element, LocalName: "t", IsEmptyElement: false } && guideDepth == int.MaxValue;
            else if (isText)
                text.Append(xml.Value);
        }

        // Characters that XML cannot hold are written as in _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }

    /// <summary>The reader, standing on each start tag of a part in turn. A part that is not there has none.</summary>
    private IEnumerable<XmlReader> Elements(string part)
    {
        if (!parts.TryGetValue(part, out var entry))
            yield break;
        using var xml = XmlReader.Create(entry.Open(), Settings);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    private List<(string Id, string Type, string Name)> Related(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        string Resolve(string target) => Uri.UnescapeDataString(new Uri(new Uri($"file:///{folder}"), target).AbsolutePath.TrimStart('/'));
        return
        [
            .. Elements($"{folder}_rels/{part[folder.Length..]}.rels")
                .Where(xml => xml.LocalName == "Relationship" && xml["TargetMode"] != "External")
                .Select(xml => (xml["Id"] ?? "", (xml["Type"] ?? "").Split('/')[^1], Resolve(xml["Target"] ?? ""))),
        ];
    }

    private List<Sheet> ReadBook(string book, Dictionary<string, string> worksheets)
    {
        var sheets = new List<Sheet>();
        foreach (var xml in Elements(book))
        {
            if (xml.LocalName == "workbookPr")
                styles.CountsFrom1904 |= IsOn(xml["date1904"]);
            else if (xml.LocalName == "calcPr")
                awaitsCalculation = IsOn(xml["fullCalcOnLoad"]);
            else if (xml.LocalName == "sheet" && worksheets.TryGetValue(Attribute(xml, "id") ?? "", out var part))
                sheets.Add(SheetOf(xml["name"] ?? "", parts[part], part) with { IsHidden = xml["state"] is not (null or "visible") });
        }

        return sheets;
    }

    private Sheet SheetOf(string name, ZipArchiveEntry entry, string part)
    {
        var outline = new Lazy<SheetOutline>(() =>
        {
            using var stream = entry.Open();
            return XlsxOutline.Scan(stream);
        });
        return new Sheet(path, name, null, SheetOutline.Unmerge(Rows(part), outline)) { CountQuickly = () => outline.Value.RowsWithValues };
    }

    // Excel shows a cell's number format whether or not its style says to apply it.
    private void ReadStyles(string part)
    {
        var section = "";
        foreach (var xml in Elements(part))
        {
            if (xml.Depth == 1)
                section = xml.LocalName;
            else if (section == "numFmts" && xml.LocalName == "numFmt")
                styles.AddFormat(Whole(xml["numFmtId"]), xml["formatCode"] ?? "General");
            else if (section == "cellXfs" && xml.LocalName == "xf")
                styles.AddStyle(Whole(xml["numFmtId"]));
        }
    }

    private IEnumerable<SheetRow> Rows(string part)
    {
        var builder = new RowBuilder();
        var (number, column, isHidden) = (0, -1, false);
        foreach (var xml in Elements(part))
        {
            if (xml.LocalName == "c")
            {
                column = xml["r"] is { } reference ? XlsxOutline.PlaceOf(reference).Column : column + 1;
                builder.Put(column, CellOf(xml));
            }
            else if (xml.LocalName == "row")
            {
                if (builder.Take(number, isHidden) is { } row)
                    yield return row;
                number = xml["r"] is { } stated ? Whole(stated) : number + 1;
                isHidden = IsOn(xml["hidden"]) || xml["ht"] == "0";
                column = -1;
            }
        }

        if (builder.Take(number, isHidden) is { } last)
            yield return last;
    }

    private SheetCell CellOf(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return default;

        var (type, style) = (xml["t"], Whole(xml["s"]));
        var (value, isValue, hasFormula) = ("", false, false);
        for (var depth = xml.Depth; xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType is not (XmlNodeType.Element or XmlNodeType.EndElement))
            {
                value += isValue ? xml.Value : "";
                continue;
            }

            isValue = xml is { NodeType: XmlNodeType.Element, LocalName: "v", IsEmptyElement: false };
            hasFormula |= xml.LocalName == "f";
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "is" })
                return SheetCell.Of(TextOf(xml));
        }

        return (type, value.Trim()) switch
        {
            ("str" or "inlineStr", _) => SheetCell.Of(XmlConvert.DecodeName(value)),
            (_, "") => hasFormula ? SheetCell.OfError(NoSavedValue) : default,
            ("s", var index) => SheetCell.Of(SharedString(Whole(index))),
            ("e", var error) => SheetCell.OfError(error),
            ("b", var flag) => SheetCell.Of(IsOn(flag) ? "True" : "False"),
            ("d", var moment) => styles.CellOfIso(moment, style),
            (_, "0") when hasFormula && awaitsCalculation => SheetCell.OfError(NoSavedValue),
            (_, var digits) => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? styles.Cell(number, style)
                : SheetCell.Of(digits),
        };
    }

    private string SharedString(int index)
    {
        while (strings.Count <= index && moreStrings!.MoveNext())
            strings.Add(moreStrings.Current);
        return index >= 0 && index < strings.Count
            ? strings[index]
            : throw new InvalidDataException("A cell refers to a text that is not there.");
    }
}
