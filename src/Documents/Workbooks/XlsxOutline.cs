using System.Text;
using System.Text.RegularExpressions;

namespace PrpUmp.Documents.Workbooks;

/// <summary>Outlines a worksheet from its raw bytes, which is many times quicker than parsing it.</summary>
internal static partial class XlsxOutline
{
    private const int FirstBufferBytes = 1 << 14;
    private const int LongestRowBytes = 64 << 20;

    public static SheetOutline Scan(Stream stream)
    {
        var outline = new SheetOutline();
        var buffer = new byte[FirstBufferBytes];
        var kept = 0;
        for (int read; (read = stream.Read(buffer.AsSpan(kept))) > 0;)
        {
            // Whatever prefix the namespace has, a row's end tag ends like this.
            var rest = buffer.AsSpan(0, kept + read);
            for (int end; (end = rest.IndexOf("row>"u8)) >= 0; rest = rest[(end + 1)..])
                outline.RowsWithValues += HoldsValue(rest[..end]) ? 1 : 0;

            rest.CopyTo(buffer);
            kept = rest.Length;
            if (kept > LongestRowBytes)
                throw new InvalidDataException("A row is too long.");
            if (kept > buffer.Length / 2)
                Array.Resize(ref buffer, 2 * buffer.Length);
        }

        foreach (Match merge in MergeCell().Matches(Encoding.UTF8.GetString(buffer, 0, kept)))
        {
            var (first, last) = (PlaceOf(merge.Groups[1].Value), PlaceOf(merge.Groups[2].Value));
            outline.Merges.Add(new MergedRange(first.Row, last.Row, first.Column, last.Column));
        }

        return outline;
    }

    /// <summary>The row, from 1, and the column, from 0, of a reference such as C7.</summary>
    public static (int Row, int Column) PlaceOf(string reference)
    {
        var (row, column) = (0, 0);
        foreach (var c in reference)
        {
            if (char.IsAsciiDigit(c))
                row = checked((10 * row) + (c - '0'));
            else if (char.IsAsciiLetter(c))
                column = checked((26 * column) + (char.ToUpperInvariant(c) - 'A' + 1));
        }

        return (row, column - 1);
    }

    // Text stands before an end tag only in a value or in a formula, and a formula may give nothing.
    private static bool HoldsValue(ReadOnlySpan<byte> row)
    {
        for (int tag; (tag = row.IndexOf("</"u8)) > 0; row = row[(tag + 1)..])
        {
            if (
                row[tag - 1] is not ((byte)'>' or <= (byte)' ')
                && row[tag..].IndexOf((byte)'>') is > 0 and var close
                && row[tag + close - 1] != 'f'
            )
                return true;
        }

        return false;
    }

    [GeneratedRegex("""mergeCell\s+ref\s*=\s*["']([A-Za-z$]+[0-9]+):([A-Za-z$]+[0-9]+)""")]
    private static partial Regex MergeCell();
}
