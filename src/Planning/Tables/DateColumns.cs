using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Tables;

/// <summary>What a table says of a well's past and its due date, as days of the plan. Day 0 is the day before the first.</summary>
internal readonly record struct WellDates(int? LastVisit, int? Due);

/// <summary>Reads the columns of last visits, due dates and closed dates.</summary>
internal sealed class DateColumns
{
    private static readonly HashSet<string> Negative =
    [
        "no",
        "none",
        "never",
        "nao",
        "nunca",
        "nenhum",
        "nenhuma",
        "ninguno",
        "ninguna",
        "false",
    ];

    private readonly HeaderRow top;
    private readonly TableOptions options;
    private readonly DateReader dates;
    private readonly List<(WellProperty Property, int Index, DayListReader Reader)> columns = [];

    public DateColumns(HeaderRow top, Choices choices, List<SheetRow> rows, Reading reading)
    {
        this.top = top;
        options = choices.Options;
        var found = WellProperty.Dated.SelectMany(top.Matches, (property, index) => (Property: property, Index: index)).ToList();
        dates = new DateReader(
            rows.Prepend(top.Row).SelectMany(_ => found, (row, column) => row[column.Index].Text),
            options.IsDayFirst,
            options.StartDate
        );
        foreach (var (property, index) in found)
        {
            var header = top.Headers[index];
            var isNumbered =
                top.IsChosen(property)
                || $"{header.Key} {header.Unit}" is var name
                    && (name.Contains("day", StringComparison.Ordinal) || name.Contains("dia", StringComparison.Ordinal));
            var reader = new DayListReader(
                dates,
                isNumbered && property != WellProperty.LastVisit,
                isPast: property == WellProperty.LastVisit
            );
            if (property != WellProperty.Closed && top.Matches(property) is [var one, var other, ..])
                throw new InputException(
                    $"{top.Sheet.Path}: two columns could give {Meaning(property)}; "
                        + $"choose with {top.ColumnFlag(property, one)} or {top.ColumnFlag(property, other)}"
                );

            var outcomes = rows.Select(row => row[index]).Where(cell => !IsEmpty(cell)).Select(cell => reader.TryRead(cell.Text, out _));
            var unread = ($"--column {property.Name}=none", "plan without that column");
            if (options.StartDate is null && outcomes.Contains(DateReader.NeedsStart))
                reading.Doubt(
                    top.Sheet.Place,
                    $"column {Reading.Quoted(top.Row[index])} gives {Meaning(property)}, and the plan has no dates",
                    ("--start-date YYYY-MM-DD", "this is the date of day 1"),
                    unread
                );
            else if (!top.IsChosen(property) && outcomes.Any() && outcomes.All(fault => fault == DayListReader.NoDays))
                reading.Doubt(
                    top.Sheet.Place,
                    $"column {Reading.Quoted(top.Row[index])} should give {Meaning(property)}, but holds no dates"
                        + (property == WellProperty.Closed ? "; write always for a well that is shut, or leave it out with --where" : ""),
                    unread
                );
            else
                columns.Add((property, index, reader));
        }
    }

    public IEnumerable<int> Columns => columns.Select(column => column.Index);

    /// <summary>By well, for those that have any.</summary>
    public Dictionary<string, WellDates> Known { get; } = [];

    /// <summary>Which columns were read, and how; null if none was.</summary>
    public string? Sentence =>
        columns.Count == 0
            ? null
            : $"Took {string.Join("; ", columns.Select(column => $"{Meaning(column.Property)} from \"{top.Row[column.Index].Text.ReplaceLineEndings(" ")}\""))}"
                + $"{(dates.OrderUsed is { } order ? $", {order}" : "")}.";

    /// <summary>Gives the well its closed days, and keeps its other dates for <see cref="Known"/>.</summary>
    /// <param name="faults">Gains what is wrong with the row's dates.</param>
    public Well Read(SheetRow row, Well well, List<string> faults)
    {
        var closed = new List<DayPattern>();
        var single = new Dictionary<WellProperty, int>();
        foreach (var (property, index, reader) in columns.Where(column => !IsEmpty(row[column.Index])))
        {
            var fault = reader.TryRead(row[index].Text, out var days);
            if (fault is null && property == WellProperty.ClosedFrom)
                fault = reader.TryRead($"from {row[index].Text}", out _);
            if (fault is null && property == WellProperty.Closed)
                closed.Add(days);
            else if (fault is null && days is { Width: 1, Spans: [var only] })
                single[property] = only.First;
            else
                Fault(
                    index,
                    $"\"{row[index].Text}\" {fault ?? "is not one date"}{(fault == DayListReader.NoDays ? ", such as 2027-03-05 or 5 Mar 2027" : "")}"
                );
        }

        int? DayOf(WellProperty property) => single.TryGetValue(property, out var day) ? day : null;
        var (from, until) = (DayOf(WellProperty.ClosedFrom), DayOf(WellProperty.ClosedUntil));
        if (until < from)
            Fault(top.Matches(WellProperty.ClosedUntil)[0], "the closure ends before it begins");
        else if ((from ?? until) is not null)
            closed.Add(new DayPattern(0, [(from ?? -DayPattern.Distant, until ?? DayPattern.Distant)]));

        if (faults.Count == 0 && (DayOf(WellProperty.LastVisit) ?? DayOf(WellProperty.Due)) is not null)
            Known[well.Id] = new WellDates(DayOf(WellProperty.LastVisit), DayOf(WellProperty.Due));
        return closed.Count == 0
            ? well
            : well with
            {
                ClosedDays =
                [
                    .. Enumerable.Range(1, options.Days ?? 0).Where(day => closed.Exists(days => days.Covers(day, options.StartDate))),
                ],
            };

        void Fault(int index, string cause) => faults.Add(Faults.At(row, index, top.Row[index].Text, cause));
    }

    private static bool IsEmpty(SheetCell cell) =>
        (WellCells.IsMissing(cell) && !cell.IsError) || Negative.Contains(Header.Fold(cell.Text));

    private static string Meaning(WellProperty property) =>
        property == WellProperty.LastVisit ? "last visits"
        : property == WellProperty.Due ? "due dates"
        : property == WellProperty.Closed ? "closed dates"
        : $"the {(property == WellProperty.ClosedFrom ? "first" : "last")} day of a closure";
}
