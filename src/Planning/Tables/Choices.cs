using System.Text;
using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Tables;

/// <summary>One <c>--where</c>: rows are kept whose cell under the header has this value, or has not.</summary>
internal sealed record Condition(string Header, string Value, bool IsNegated);

/// <summary>The options that are written as text, read and checked before any file is.</summary>
internal sealed class Choices
{
    /// <summary>What <c>--column</c> and <c>--unit</c> call the values of a table of road times.</summary>
    public const string MatrixName = "matrix";
    public const string ShiftName = "shift";
    public const string TableOrder = "table";
    public const string DepotFirstOrder = "depot-first";

    private readonly Dictionary<string, string> headers = [];
    private readonly Dictionary<string, string> units = [];
    private readonly Encoding? encoding;

    /// <exception cref="InputException">An option is malformed, or contradicts another.</exception>
    public Choices(TableOptions options)
    {
        Options = options;
        if (options.DecimalMark is not (null or '.' or ','))
            throw new InputException("the decimal mark must be a point or a comma");
        if (options.Separator is { } mark && !DelimitedText.MaySeparate(mark))
            throw new InputException("--separator needs one mark such as ^, or the word tab");
        if (options.MatrixOrder is not (null or TableOrder or DepotFirstOrder))
            throw new InputException($"--matrix-order needs {TableOrder} or {DepotFirstOrder}");
        if (options is { SkipHidden: true, KeepHidden: true })
            throw new InputException("--skip-hidden and --keep-hidden contradict each other");
        foreach (var (name, header) in options.Columns.Select(text => Pair("--column", "HEADER", text, MatrixName)))
            headers[name] = header;
        foreach (var (name, unit) in options.Units.Select(text => Pair("--unit", "UNIT", text, MatrixName, ShiftName)))
            units[name] = CheckedUnit(name, unit);
        Conditions = [.. options.Where.Select(ReadCondition)];
        encoding = options.Encoding is not { } named
            ? null
            : SheetFile.EncodingNamed(named)
                ?? throw new InputException($"--encoding {named} is not known; some that are: utf-8, windows-1252, gbk, cp850");
        ReadDepot(options.Depot);
        RefuseMatrixClashes();
    }

    public TableOptions Options { get; }

    public IReadOnlyList<Condition> Conditions { get; }

    /// <summary>The two parts of a depot that is given as a position.</summary>
    public (string A, string B)? DepotPlace { get; private set; }

    public string? DepotId { get; private set; }

    /// <summary>The minutes of <c>--shift</c>, which <c>--unit</c> may say is in another unit.</summary>
    public double? Shift => Options.Shift * Units.Factor(UnitOf(ShiftName) ?? "", Quantity.Minutes);

    public List<Sheet> SheetsOf(string path, byte[]? bytes = null) =>
        SheetFile.Read(path, bytes ?? TextFile.ReadBytes(path), encoding, Options.Separator);

    public string? HeaderOf(string name) => headers.GetValueOrDefault(name);

    /// <summary>Whether the user asks that a column of dates be left unread, as with <c>--column due=none</c>.</summary>
    public bool IsIgnored(WellProperty property) => property.Quantity == Quantity.Dates && HeaderOf(property.Name) == "none";

    /// <summary>Folded. Either coordinate's covers the other.</summary>
    public string? UnitOf(string name) =>
        units.GetValueOrDefault(name) ?? (name is "x" or "y" ? units.GetValueOrDefault(name == "x" ? "y" : "x") : null);

    private static (string Name, string Value) Pair(string flag, string valueName, string text, params string[] others) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, [_, ..] value]
        && (others.Intersect([name], StringComparer.OrdinalIgnoreCase).FirstOrDefault() ?? WellProperty.Named(name)?.Name) is { } known
            ? (known, value)
            : throw new InputException(
                $"{flag} needs NAME={valueName}, with a name among "
                    + $"{string.Join(", ", WellProperty.All.Select(property => property.Name).Concat(others))}; not \"{text}\""
            );

    private static string CheckedUnit(string name, string text)
    {
        Quantity[] allowed = name switch
        {
            MatrixName => [Quantity.Minutes, Quantity.Kilometres],
            ShiftName => [Quantity.Minutes],
            "volume" when Units.IsRate(text) => throw new InputException($"--unit {name}={text}: a rate is not what one visit collects"),
            "x" or "y" => [Quantity.Kilometres, Quantity.Degrees],
            _ when WellProperty.Named(name)!.Quantity == Quantity.Dates => throw new InputException($"--unit {name}: a date has no unit"),
            _ => [WellProperty.Named(name)!.Quantity],
        };
        var unit = Header.Fold(text);
        return unit.Length > 0 && allowed.Any(quantity => Units.Factor(unit, quantity) is not null)
            ? unit
            : throw new InputException(
                $"--unit {name}={text}: this unit is not known for {name}; use {string.Join(", or else ", allowed.Select(Units.Examples))}"
            );
    }

    private static Condition ReadCondition(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] header and not "!", var value]
            ? new Condition(header.TrimEnd('!').Trim(), value, IsNegated: header.EndsWith('!'))
            : throw new InputException($"--where needs HEADER=VALUE or HEADER!=VALUE, such as \"status=active\", not \"{text}\"");

    // Whatever is not two coordinates is an id.
    private void ReadDepot(string? text)
    {
        static bool IsCoordinate(string part) =>
            Angle.TryRead(part, isLatitude: true, out _) is null || Angle.TryRead(part, isLatitude: false, out _) is null;

        var parts = text?.Split(text.Contains(';') ? ';' : ',', StringSplitOptions.TrimEntries) ?? [];
        if (parts is [var a, var b] && IsCoordinate(a) && IsCoordinate(b))
            DepotPlace = (a, b);
        else if (parts is [""] || (parts.Length > 2 && parts.All(IsCoordinate)))
            throw new InputException(
                $"--depot needs an id, or two numbers with decimal points such as --depot=-5.14,-36.57, not \"{text}\""
            );
        else
            DepotId = text?.Trim();
    }

    private void RefuseMatrixClashes()
    {
        if (Options.Matrix is not null && Options.Detour is not null)
            throw new InputException("--detour cannot be combined with --matrix, which gives the roads themselves");

        var stray =
            Options.MatrixSheet is not null ? "--matrix-sheet"
            : Options.ZeroIsNoRoad ? "--zero-is-no-road"
            : Options.MatrixOrder is not null ? "--matrix-order"
            : Options.TransposeMatrix ? "--transpose-matrix"
            : Options.TrustMatrix ? "--trust-matrix"
            : UnitOf(MatrixName) is not null ? "--unit matrix"
            : HeaderOf(MatrixName) is not null ? "--column matrix"
            : null;
        if (Options.Matrix is null && stray is not null)
            throw new InputException($"{stray} applies to a file of road times, and no --matrix is given");
    }
}
