using System.Globalization;
using ExcelNumberFormat;

namespace PrpUmp.Documents.Sheets;

/// <summary>A cell's trimmed text and, from a workbook, the number, the duration or the error that it stores.</summary>
internal readonly struct SheetCell
{
    private static readonly char[] Blanks = [' ', '\t', '\r', '\n', '\u00A0', '\u202F', '\u200B', '\u2009', '\u3000', '\uFEFF', '\u001A'];

    private readonly string? text;
    private readonly double value;
    private readonly NumberFormat? format;
    private readonly Kind kind;

    private SheetCell(Kind kind, string text, double value = 0, NumberFormat? format = null)
    {
        this.kind = kind;
        this.text = text;
        this.value = value;
        this.format = format;
    }

    private enum Kind : byte
    {
        Text,
        Number,
        Duration,
        Error,
    }

    /// <summary>For a number, all its digits, however the workbook shows it.</summary>
    public string Text => text ?? "";

    /// <summary>What the workbook shows, which is what counts for an id: 505706609 may be shown as 05-057-06609.</summary>
    public string Shown => format?.Format(value, CultureInfo.InvariantCulture).Trim(Blanks) is [_, ..] shown ? shown : Text;

    public double? Number => kind == Kind.Number ? value : null;

    public double? Minutes => kind == Kind.Duration ? Math.Round(value * 86400) / 60 : null;

    public bool IsError => kind == Kind.Error;

    public bool IsBlank => string.IsNullOrEmpty(text);

    public bool IsFormatted => format is not null;

    /// <summary>Whether the value is that of a merged cell that starts further left. Such a cell is no header of its own.</summary>
    public bool IsMergedFromLeft { get; init; }

    public static SheetCell Of(string text) => new(Kind.Text, text.Trim(Blanks));

    public static SheetCell OfNumber(double number, NumberFormat? format = null) =>
        new(
            Kind.Number,
            number.ToString(double.IsInteger(number) && Math.Abs(number) < 1e21 ? "F0" : "R", CultureInfo.InvariantCulture),
            number,
            format
        );

    /// <summary>A workbook counts time in days, which leaves noise below the second.</summary>
    public static SheetCell OfDuration(double days, NumberFormat? format = null)
    {
        var seconds = Math.Round(Math.Abs(days) * 86400, 3);
        var clock = Invariant(
            $"{(days < 0 ? "-" : "")}{Math.Floor(seconds / 3600)}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00.###}"
        );
        return new SheetCell(Kind.Duration, clock, days, format);
    }

    public static SheetCell OfError(string error) => new(Kind.Error, error);
}
